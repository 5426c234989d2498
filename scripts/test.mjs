// npm test [-- unit | package | types | host | ui | PATH...] [--grep TEXT]. With --slow, all but unit is the default.
import { parseArgs } from "node:util";
import { build } from "./lib/checkout.mjs";
import { installChromium, installCompilers, installDebugpy, installHost } from "./lib/host-install.mjs";
import { installLanguageServers } from "./lib/language-servers.mjs";
import { MOCHA, runInParallel } from "./lib/mocha.mjs";
import { SetupError, main, succeeds } from "./lib/programs.mjs";
import { Tally } from "./lib/tally.mjs";
import { needsTypeScript, testFilesByStage } from "./lib/test-files.mjs";
import { packTemporaryVsix } from "./lib/vsix.mjs";

function readArguments() {
  try {
    return parseArgs({ allowPositionals: true, options: { grep: { type: "string" }, slow: { type: "boolean" } } });
  } catch {
    throw new SetupError("Usage: npm test [-- [unit | package | types | host | ui | PATH]... [--grep TEXT]]");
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
  const usual = values.slow ? ["package", "types", "host", "ui"] : ["unit"];
  const files = testFilesByStage(positionals.length > 0 ? positionals : usual);
  const grep = values.grep ? ["--fgrep", values.grep] : [];
  const tally = new Tally();
  build();

  // Extra certificates double the time that Node takes to start, and only the package tests use a network.
  const offline = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  await runInParallel(tally, files.unit, grep, offline);
  await runInParallel(tally, files.package, grep, process.env);
  if (files.types.length > 0) {
    installCompilers();
    await runInParallel(tally, files.types, grep, { ...offline, PATH: await installLanguageServers() });
  }
  if (files.host.length + files.ui.length === 0) return tally.finish();

  await installHost();
  installChromium();
  if (files.host.length > 0) offline.ECHOFIX_PYTHON = installDebugpy();
  const shared = { ...offline, ECHOFIX_VSIX: await packTemporaryVsix(), ECHOFIX_TEST_GREP: values.grep };
  const [program, ...prefix] = [...networkIsolation(), process.execPath];
  const isolated = (args) =>
    tally.stage((env) => succeeds(program, [...prefix, ...args], { env: { ...shared, ...env } }));

  for (const window of [files.host.filter((file) => !needsTypeScript(file)), files.host.filter(needsTypeScript)])
    if (window.length > 0) await isolated(["scripts/test-host.mjs", ...window]);
  if (files.ui.length > 0) {
    // A second try has a new window and a new repository. A test that needs it is named as flaky.
    const patience = ["--timeout", "600000", "--slow", "600000", "--retries", process.env.ECHOFIX_TEST_RETRIES ?? "1"];
    await isolated([...MOCHA, "--require", "test/ui/support/hooks.ts", ...patience, "--exit", ...grep, ...files.ui]);
  }
  return tally.finish();
});
