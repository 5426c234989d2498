export const CLIENT_NAMES = ["claude", "cursor", "gemini", "vscode"] as const;
export type ClientName = (typeof CLIENT_NAMES)[number];

interface Client {
  /** Its settings for one repository, from the root. */
  file: string;
  section: string;
  entry: (platform: NodeJS.Platform) => object;
  /** The path that shows that a team uses it. Without one, it is always set up. */
  sign?: string;
}

const direct = (...folder: string[]): object => ({ command: "echofix", args: ["mcp", ...folder] });

/** On Windows npm installs echofix.cmd, which a client that uses no shell cannot start. */
const throughCmd = (platform: NodeJS.Platform, ...folder: string[]): object =>
  platform === "win32" ? { command: "cmd", args: ["/c", "echofix", "mcp", ...folder] } : direct(...folder);

// Gemini CLI and VS Code find a .cmd file by themselves, so their entries serve a team on every system.
export const CLIENTS: Record<ClientName, Client> = {
  claude: { file: ".mcp.json", section: "mcpServers", entry: throughCmd },
  cursor: {
    file: ".cursor/mcp.json",
    section: "mcpServers",
    entry: (platform) => ({ type: "stdio", ...throughCmd(platform, "${workspaceFolder}") }),
    sign: ".cursor",
  },
  gemini: { file: ".gemini/settings.json", section: "mcpServers", entry: () => direct(), sign: ".gemini" },
  vscode: {
    file: ".vscode/mcp.json",
    section: "servers",
    entry: () => ({ type: "stdio", ...direct("${workspaceFolder}") }),
    sign: ".vscode/mcp.json",
  },
};
