// A headless Chromium, signed in to a throwaway VS Code.
import fs from "node:fs";
import path from "node:path";
import { chromium } from "playwright-core";
import { findChromium, hostPaths } from "./host-install.mjs";
import { startHost } from "./host.mjs";
import { scratchFolder } from "./programs.mjs";

/** Nothing is timed; this only ends a test that would otherwise wait for ever. */
export const PATIENCE_MS = Number(process.env.ECHOFIX_TEST_PATIENCE_MS ?? 120_000);

/** The other built-in extensions would only slow each window down. */
const BUILT_INS = ["git", "git-base", "ms-vscode.js-debug", "theme-defaults", "theme-seti", "typescript-basics"];

/** `node_modules` holds the TypeScript that the extension runs. */
const TYPESCRIPT = ["typescript-language-features", "node_modules"];

function builtInsFolder(hasTypeScript) {
  const [original, copy] = [path.join(hostPaths().server, "lib", "vscode"), scratchFolder()];
  for (const name of [...BUILT_INS, ...(hasTypeScript ? TYPESCRIPT : [])]) {
    fs.cpSync(path.join(original, "extensions", name), path.join(copy, "extensions", name), { recursive: true });
  }
  // They take packages from VS Code's own.
  fs.symlinkSync(path.join(original, "node_modules"), path.join(copy, "node_modules"));
  return path.join(copy, "extensions");
}

export async function startWorkbench(vsix, { settings, vscodeOptions = [], asksForTrust, hasTypeScript }) {
  const options = [...vscodeOptions, `builtin-extensions-dir=${builtInsFolder(hasTypeScript)}`];
  const extraArgs = options.flatMap((option) => ["--vscode-option", option]);
  const host = await startHost({ vsix, settings, extraArgs, asksForTrust });
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--disable-gpu", "--disk-cache-size=500000000"],
  });
  const context = await browser.newContext({
    viewport: { width: 1400, height: 860 },
    // Compressing the workbench for every window costs more than sending it over loopback.
    extraHTTPHeaders: { "Accept-Encoding": "identity" },
    deviceScaleFactor: Number(process.env.ECHOFIX_SCREENSHOT_SCALE ?? 1),
  });
  context.setDefaultTimeout(PATIENCE_MS);
  await context.request.post(`${host.url}/login`, { form: { password: host.password }, maxRedirects: 0 });
  const remote = (file) => `vscode-remote://${new URL(host.url).host}${encodeURI(file)}`;

  return {
    profile: host.profile,
    newPage: () => context.newPage(),
    /** `place` is `{ folder }` or `{ workspace }`; `payload` maps the workbench's options to paths. */
    async open(page, place, payload = {}) {
      const pairs = Object.entries(payload).map(([name, file]) => [name, remote(file)]);
      await page.goto(`${host.url}/?${new URLSearchParams({ ...place, payload: JSON.stringify(pairs) })}`);
    },
    async stop(options) {
      await browser.close();
      host.stop(options);
    },
  };
}
