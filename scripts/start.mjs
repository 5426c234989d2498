// npm start: builds, makes a demo repository with a bug just fixed, prints its echoes, and opens it in VS Code.
import { spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { build } from "./lib/checkout.mjs";
import { installHost } from "./lib/host-install.mjs";
import { startHost } from "./lib/host.mjs";
import { ROOT, SetupError, findOnPath, main, run } from "./lib/programs.mjs";
import { packTemporaryVsix } from "./lib/vsix.mjs";

const NEXT_STEP = 'In VS Code, press F1 and run "Echofix: Echo this fix".';

function findDesktopCode() {
  if (process.platform === "win32") {
    // `code` is a batch file there, which needs a shell; the program itself is one folder up.
    const launcher = findOnPath("code.cmd");
    return launcher && [path.resolve(launcher, "../../Code.exe")].find(fs.existsSync);
  }
  if (process.platform === "linux" && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) return undefined;
  const onMac = "/Applications/Visual Studio Code.app/Contents/Resources/app/bin/code";
  return findOnPath("code", "code-insiders", "codium") ?? [onMac].find(fs.existsSync);
}

function openOnDesktop(demo) {
  const code = findDesktopCode();
  if (!code) return console.log("Desktop VS Code was not found. To use it in a browser: npm start -- --browser");
  const args = ["--new-window", `--extensionDevelopmentPath=${ROOT}`, demo, path.join(demo, "src", "cart.ts")];
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const editor = spawn(code, args, { env, detached: true, stdio: "ignore" });
  editor.on("error", (error) => console.error(`VS Code did not start: ${error.message}`));
  editor.unref();
  console.log(NEXT_STEP);
}

async function serveInBrowser(demo) {
  await installHost();
  const host = await startHost({ vsix: await packTemporaryVsix() });
  process.once("exit", () => host.stop());
  console.log(`\nOpen      ${host.url}/?folder=${encodeURI(demo)}\nPassword  ${host.password}\n`);
  console.log(`${NEXT_STEP} Ctrl+C here stops it.`);
}

await main(async () => {
  const args = process.argv.slice(2);
  if (args.some((arg) => arg !== "--browser")) throw new SetupError("Usage: npm start [-- --browser]");
  build();
  // Imported late: on a fresh clone it is installed only now.
  const tsx = await import("tsx/cjs/api");
  const { makeDemo } = tsx.require("../src/extension/start/demo.ts", import.meta.url);
  // It outlives this script, for the editor that opens it.
  const demo = await makeDemo(path.join(fs.mkdtempSync(path.join(os.tmpdir(), "echofix-demo-")), "shop"));
  console.log(`A missing await was just fixed in src/cart.ts of ${demo}\n\n$ echofix echo`);
  run(process.execPath, [path.join(ROOT, "dist", "cli.js"), "echo"], { cwd: demo });
  console.log();
  if (args.includes("--browser")) await serveInBrowser(demo);
  else openOnDesktop(demo);
});
