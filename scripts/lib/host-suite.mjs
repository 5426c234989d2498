// Prepares the mocha suite that runs inside an extension host, the same for the browser and the desktop.
import fs from "node:fs";
import path from "node:path";
import { build } from "esbuild";
import { ROOT, scratchFolder } from "./programs.mjs";

/** An otherwise empty extension carries the tests, so that the code under test is the packaged one. */
const CARRIER = {
  name: "suite",
  publisher: "local",
  version: "0.0.1",
  engines: { vscode: "^1.0.0" },
  main: "index.js",
  // The tests supply these adapters and this model.
  contributes: {
    debuggers: ["test-debugpy", "test-scripted"].map((type) => ({ type, label: type })),
    languageModelChatProviders: [{ vendor: "scripted", displayName: "Scripted" }],
  },
};

export async function prepareHostSuite(testFiles) {
  // Inside the checkout, so that it finds mocha.
  const suite = scratchFolder(path.join(ROOT, ".vscode-test"));
  fs.writeFileSync(path.join(suite, "package.json"), JSON.stringify(CARRIER));
  await build({
    absWorkingDir: ROOT,
    entryPoints: ["test/host/index.ts", ...testFiles],
    entryNames: "[name]",
    outdir: suite,
    bundle: true,
    platform: "node",
    packages: "external",
  });

  // Two folders, so that the multi-root case needs no second window.
  const home = fs.realpathSync(scratchFolder());
  const folders = ["first", "second"].map((name) => ({ path: name }));
  for (const folder of folders) fs.mkdirSync(path.join(home, folder.path));
  const workspace = path.join(home, "tests.code-workspace");
  // The tests make and remove repositories, which the editor's own git would complain of.
  // Only the test of language servers asks them, since that opens documents at no set time.
  const settings = { "git.enabled": false, "echofix.echo.types": false };
  fs.writeFileSync(workspace, JSON.stringify({ folders, settings }));
  return { workspace, extensionDevelopmentPath: suite, extensionTestsPath: path.join(suite, "index.js") };
}
