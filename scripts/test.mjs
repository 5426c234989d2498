// npm test [-- unit | host | ui | PATH...] [--grep TEXT]
import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { build } from "./lib/checkout.mjs";
import { installChromium, installDebugpy, installHost } from "./lib/host-install.mjs";
import { SetupError, main, succeeds, toolSucceeds } from "./lib/programs.mjs";
import { Tally } from "./lib/tally.mjs";
import { testFilesByStage } from "./lib/test-files.mjs";
import { packTemporaryVsix } from "./lib/vsix.mjs";

// Mocha adds named files to the `spec` of its configuration, so to run only some it gets the rest as flags.
const config = JSON.parse(readFileSync(new URL("../.mocharc.json", import.meta.url), "utf8"));
const MOCHA = [
  "--no-config",
  ...config.require.flatMap((name) => ["--require", name]),
  "--fail-zero",
  "--reporter",
  "scripts/lib/counting-reporter.cjs",
];

function readArguments() {
  try {
    return parseArgs({ allowPositionals: true, options: { grep: { type: "string" } } });
  } catch {
    throw new SetupError("Usage: npm test [-- [unit | host | ui | PATH]... [--grep TEXT]]");
  }
}

/** The command that gives a program a network of its own with only loopback, where the system allows one. */
function networkIsolation() {
  const unshare = ["unshare", ...(process.getuid() === 0 ? [] : ["--map-root-user"]), "--net"];
  if (succeeds(unshare[0], [...unshare.slice(1), "ip", "link", "set", "lo", "up"], { stdio: "ignore" })) {
    return [...unshare, process.execPath, "scripts/with-loopback.mjs"];
  }
  console.log("No network namespace is available, so the test host shares this machine's loopback.");
  return [];
}

await main(async () => {
  const { positionals, values } = readArguments();
  const files = testFilesByStage(positionals);
  const grep = values.grep ? ["--fgrep", values.grep] : [];
  const tally = new Tally();
  build();

  if (files.unit.length > 0) {
    const args = [...MOCHA, "--timeout", String(config.timeout), ...grep, ...files.unit];
    await tally.stage((env) => toolSucceeds("mocha/bin/mocha.js", args, { env: { ...process.env, ...env } }));
  }
  if (files.host.length + files.ui.length === 0) return tally.finish();

  await installHost();
  installChromium();
  if (files.host.length > 0) process.env.ECHOFIX_PYTHON = installDebugpy();
  const shared = { ...process.env, ECHOFIX_VSIX: await packTemporaryVsix(), ECHOFIX_TEST_GREP: values.grep };
  const [program, ...prefix] = [...networkIsolation(), process.execPath];
  const isolated = (args) =>
    tally.stage((env) => succeeds(program, [...prefix, ...args], { env: { ...shared, ...env } }));

  if (files.host.length > 0) await isolated(["scripts/test-host.mjs", ...files.host]);
  if (files.ui.length > 0) {
    // VS Code drops a key or a click now and then. A second try has a new window and a new repository.
    const patience = ["--timeout", "600000", "--slow", "600000", "--retries", process.env.ECHOFIX_TEST_RETRIES ?? "1"];
    const setUp = ["--require", "test/ui/support/hooks.ts", ...patience, "--exit"];
    await isolated(["node_modules/mocha/bin/mocha.js", ...MOCHA, ...setUp, ...grep, ...files.ui]);
  }
  return tally.finish();
});
