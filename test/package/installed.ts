// What must work wherever Echofix is installed, on a machine that has nothing but git and the Node that runs it.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { createMessageConnection, type PublishDiagnosticsParams } from "vscode-languageserver/node";
import { URI } from "vscode-uri";
import manifest from "../../package.json";
import { findOnPath } from "../../scripts/lib/programs.mjs";
import { makeFolder, makeRepo } from "../support/repo";
import { makeShop, parser } from "../support/shop";

/** The extension runs on the editor's own Node, so not even that is on this PATH. */
function bareEnvironment(): Record<string, string> {
  const home = makeFolder();
  if (process.platform === "win32") {
    return { PATH: dirname(findOnPath("git.exe")), USERPROFILE: home, SystemRoot: process.env.SystemRoot! };
  }
  symlinkSync(findOnPath("git"), join(home, "git"));
  return { PATH: home, HOME: home };
}

/** By grammar: a file's ending, and a function around a call. */
const SAMPLES: Record<string, [string, string]> = {
  c: ["c", "void f() { CALL; }"],
  cpp: ["cpp", "void f() { CALL; }"],
  csharp: ["cs", "class A { void F() { CALL; } }"],
  go: ["go", "package a\nfunc f() { CALL }"],
  java: ["java", "class A { void f() { CALL; } }"],
  kotlin: ["kt", "fun f() { CALL }"],
  php: ["php", "<?php function f() { CALL; }"],
  python: ["py", "def f():\n    CALL"],
  ruby: ["rb", "def f\n  CALL\nend"],
  rust: ["rs", "fn f() { CALL; }"],
  swift: ["swift", "func f() { CALL }"],
};

/** Adds the tests to the suite that calls it. `cli` gives the installed dist/cli.js. */
export function itWorksInstalled(cli: () => string): void {
  function json(cwd: string, ...args: string[]) {
    const options = { cwd, env: bareEnvironment(), encoding: "utf8" } as const;
    const { status, stdout, stderr } = spawnSync(process.execPath, [cli(), ...args, "--json"], options);
    assert.equal(status, 0, stdout + stderr);
    return JSON.parse(stdout);
  }

  it("echoes a fix, and applies it", () => {
    const repo = makeShop();
    json(repo.root, "echo", "--apply", "bug", "--yes");
    assert.equal(repo.read("src/order.js"), parser("orderTotal", ", 10"));
  });

  it("parses with every grammar that it depends on", () => {
    const grammars = Object.keys(manifest.dependencies).flatMap((name) => /lang-(.*)/.exec(name)?.[1] ?? []);
    const files = (name: string, call: string) =>
      Object.fromEntries(
        grammars.map((each) => [`${name}.${SAMPLES[each]![0]}`, `${SAMPLES[each]![1].replace("CALL", call)}\n`]),
      );
    // Another argument, so that only a parser sees the same shape.
    const siblings = files("sibling", "openChannel(limit(2))");
    const repo = makeRepo({ ...files("fixed", "openChannel(1)"), ...siblings });
    repo.write(files("fixed", "openChannel(1, true)"));
    const { findings } = json(repo.root, "echo");
    assert.deepEqual(findings.map(({ path }) => path).sort(), Object.keys(siblings).sort());
  });

  it("serves an agent", async () => {
    const client = new Client({ name: "test", version: "1" });
    const server = { command: process.execPath, args: [cli(), "mcp"], cwd: makeShop().root, env: bareEnvironment() };
    try {
      await client.connect(new StdioClientTransport(server));
      const reply = await client.callTool({ name: "echo_fix", arguments: {} });
      assert.match(JSON.stringify(reply.structuredContent), /src\/order\.js/);
    } finally {
      await client.close();
    }
  });

  it("marks a relapse for an editor", async () => {
    const repo = makeShop();
    json(repo.root, "guard", "add", "--name", "Radix");
    const child = spawn(process.execPath, [cli(), "lsp", "--stdio"], { env: bareEnvironment() });
    const connection = createMessageConnection(child.stdout, child.stdin);
    try {
      const marked = new Promise<PublishDiagnosticsParams>((resolve) =>
        connection.onNotification("textDocument/publishDiagnostics", (params: PublishDiagnosticsParams) => {
          if (params.diagnostics.length > 0) resolve(params);
        }),
      );
      connection.onRequest(() => null);
      connection.listen();
      await connection.sendRequest("initialize", { processId: null, rootUri: null, capabilities: {} });
      await connection.sendNotification("initialized", {});
      const uri = URI.file(repo.path("src/tax.js")).toString();
      const textDocument = { uri, languageId: "javascript", version: 1, text: parser("tax") };
      await connection.sendNotification("textDocument/didOpen", { textDocument });
      assert.match(String((await marked).diagnostics[0]?.message), /^Radix/);
    } finally {
      connection.dispose();
      child.kill();
    }
  });
}
