import { readdirSync } from "node:fs";
import { join } from "node:path";
import { Mocha } from "mocha";
import CountingReporter from "../../scripts/lib/counting-reporter.cjs";

/** VS Code calls this inside the extension host; a rejection becomes exit code 1. */
export async function run(): Promise<void> {
  const mocha = new Mocha({
    timeout: 300_000,
    slow: 300_000,
    color: false,
    // The title that was asked for may be in the other window.
    failZero: !process.env.ECHOFIX_TEST_GREP,
    reporter: CountingReporter,
  });
  if (process.env.ECHOFIX_TEST_GREP) mocha.fgrep(process.env.ECHOFIX_TEST_GREP);
  for (const name of readdirSync(__dirname).sort()) {
    if (name.endsWith(".test.js")) mocha.addFile(join(__dirname, name));
  }
  const failures = await new Promise<number>((resolve) => mocha.run(resolve));
  if (failures > 0) throw new Error(`${failures} failing`);
}
