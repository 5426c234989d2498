// The language servers that Echofix can start. Each has been tried; another that speaks LSP is one more row.

export interface KnownServer {
  name: string;
  protocol: "lsp" | "tsserver";
  /** Its name on PATH. */
  program: string;
  /** Its script under `node_modules`, if npm installs it. */
  script?: string;
  args: string[];
  env?: Record<string, string>;
}

export interface Family {
  /** For people. */
  title: string;
  languages: string[];
  install: string;
  /** The first that is found is used. */
  servers: KnownServer[];
}

export const FAMILIES: Family[] = [
  {
    title: "JavaScript and TypeScript",
    languages: ["javascript", "typescript", "tsx"],
    install: "npm install --global typescript",
    servers: [
      {
        name: "tsserver",
        protocol: "tsserver",
        program: "tsserver",
        script: "typescript/lib/tsserver.js",
        args: ["--disableAutomaticTypingAcquisition", "--suppressDiagnosticEvents"],
      },
      // From version 7 there is no tsserver, and the compiler speaks LSP.
      { name: "tsc", protocol: "lsp", program: "tsc", script: "typescript/bin/tsc", args: ["--lsp", "--stdio"] },
    ],
  },
  {
    title: "Python",
    languages: ["python"],
    install: "npm install --global pyright",
    servers: [
      {
        name: "Pyright",
        protocol: "lsp",
        program: "pyright-langserver",
        script: "pyright/langserver.index.js",
        args: ["--stdio"],
      },
    ],
  },
  {
    title: "Go",
    languages: ["go"],
    install: "go install golang.org/x/tools/gopls@latest",
    // An echo works offline, so missing modules are not downloaded.
    servers: [{ name: "gopls", protocol: "lsp", program: "gopls", args: [], env: { GOPROXY: "off" } }],
  },
];
