import { spawn } from "node:child_process";
import { join } from "node:path";
import { createMessageConnection, CancellationTokenSource } from "vscode-languageserver/node";
import { ROOT } from "../../scripts/lib/programs.mjs";

/** The built language server, driven as the extension drives it. */
export async function startServer() {
  const child = spawn(process.execPath, [join(ROOT, "dist/server.js"), "--stdio"], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  const connection = createMessageConnection(child.stdout, child.stdin);
  let onFindings = () => {};
  connection.onNotification("echofix/changed", ({ result }) => result.findings.length > 0 && onFindings());
  connection.onRequest(() => null);
  connection.listen();
  await connection.sendRequest("initialize", { processId: process.pid, rootUri: null, capabilities: {} });

  async function ask(method, params, token) {
    const reply = await connection.sendRequest(method, params, ...(token ? [token] : []));
    if (reply.failure) throw new Error(reply.failure.message);
  }
  const open = (cwd) => ask("echofix/open", { input: {}, cwd, folders: [cwd], unsaved: {} });

  return {
    /** Milliseconds until the first findings, and until the end. */
    async echo(cwd) {
      const started = performance.now();
      let first;
      onFindings = () => (first ??= performance.now() - started);
      await open(cwd);
      await ask("echofix/scan", {});
      return { first, total: performance.now() - started };
    },

    /** Milliseconds from cancelling a scan, at its first progress report, until it has stopped. */
    async cancelledEcho(cwd) {
      await open(cwd);
      const source = new CancellationTokenSource();
      let cancelledAt;
      const listener = connection.onNotification("echofix/progress", () => {
        cancelledAt ??= performance.now();
        source.cancel();
      });
      await ask("echofix/scan", {}, source.token).catch(() => undefined);
      listener.dispose();
      return performance.now() - cancelledAt;
    },

    stop() {
      connection.dispose();
      child.kill();
    },
  };
}
