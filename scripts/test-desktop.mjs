// npm run test:desktop: runs test/host/ in desktop VS Code, which it downloads into .vscode-test/.
import { build } from "./lib/checkout.mjs";
import { installDebugpy } from "./lib/host-install.mjs";
import { GITHUB_ENVIRONMENT, writeSettings } from "./lib/host.mjs";
import { ROOT, SetupError, main, scratchFolder } from "./lib/programs.mjs";
import { Tally } from "./lib/tally.mjs";
import { testFilesByStage } from "./lib/test-files.mjs";

await main(async () => {
  build();
  // Imported late: on a fresh clone they are installed only now.
  const { downloadAndUnzipVSCode, runTests } = await import("@vscode/test-electron");
  const { prepareHostSuite } = await import("./lib/host-suite.mjs");
  const vscodeExecutablePath = await downloadAndUnzipVSCode().catch((error) => {
    throw new SetupError(
      `VS Code could not be downloaded (${error.message}).\n\`npm test\` runs the same suite from npm.`,
    );
  });

  const suite = await prepareHostSuite(
    testFilesByStage(process.argv.length > 2 ? process.argv.slice(2) : ["host"]).host,
  );
  const profile = scratchFolder();
  writeSettings(profile, {});
  const tally = new Tally();
  await tally.stage((env) =>
    runTests({
      vscodeExecutablePath,
      extensionDevelopmentPath: [ROOT, suite.extensionDevelopmentPath],
      extensionTestsPath: suite.extensionTestsPath,
      extensionTestsEnv: { ...env, ...GITHUB_ENVIRONMENT, ECHOFIX_PYTHON: installDebugpy() },
      launchArgs: [suite.workspace, `--user-data-dir=${profile}`, "--disable-workspace-trust"],
    }).then(
      () => true,
      () => false,
    ),
  );
  return tally.finish();
});
