// The stage of `npm test` that runs test/host/ inside the real extension host.
import { PATIENCE_MS, startWorkbench } from "./lib/browser.mjs";
import { prepareHostSuite } from "./lib/host-suite.mjs";
import { SetupError, main } from "./lib/programs.mjs";
import { needsTypeScript } from "./lib/test-files.mjs";

/** Mocha's report shares a channel with the workbench's start-up messages, and debugpy's as it ends. */
const NOISE =
  /^(Resolv\w+ connection token|Creating a socket|\w+ (fetching )?additional builtin|Timed out waiting for authentication|Extension host .*responsive|Server\[pid=\d+\] disconnected|\[[\w -]+)/;

await main(async () => {
  const files = process.argv.slice(2);
  const { workspace, ...payload } = await prepareHostSuite(files);
  // A release build reads the address's `payload` only with this option.
  const vscodeOptions = ["enable-smoke-test-driver"];
  const workbench = await startWorkbench(process.env.ECHOFIX_VSIX, {
    vscodeOptions,
    hasTypeScript: files.some(needsTypeScript),
  });
  let exitCode = 1;
  try {
    const page = await workbench.newPage();
    let finish, silence;
    const finished = new Promise((resolve, reject) => {
      finish = resolve;
      silence = setTimeout(() => reject(new SetupError("The extension host went silent.")), 3 * PATIENCE_MS).unref();
    });
    // The workbench calls these two globals when it runs extension tests.
    await page.exposeFunction("codeAutomationExit", finish);
    await page.exposeFunction("codeAutomationLog", (_level, args) => {
      if (NOISE.test(args[0])) return;
      silence.refresh();
      console.log(...args);
    });
    await workbench.open(page, { workspace }, payload);
    exitCode = await finished;
    return exitCode;
  } finally {
    await workbench.stop({ keepProfile: exitCode !== 0 });
  }
});
