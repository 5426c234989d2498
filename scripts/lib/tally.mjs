// Adds up what the stages of a run passed and failed.
import fs from "node:fs";
import path from "node:path";
import { scratchFolder } from "./programs.mjs";

export class Tally {
  passed = 0;
  failed = 0;
  /** The titles of the tests that passed only on a second try. They count among the passed. */
  flaky = [];

  /** Runs a stage that counts its tests into the file it is given. One that fails without saying so is one failure. */
  async stage(run) {
    const file = path.join(scratchFolder(), "totals");
    fs.writeFileSync(file, "");
    const succeeded = await run({ ECHOFIX_TEST_TOTALS: file });
    const counts = fs
      .readFileSync(file, "utf8")
      .split("\n")
      .filter(Boolean)
      .map((line) => JSON.parse(line));
    const sum = (key) => counts.reduce((total, count) => total + count[key], 0);
    this.passed += sum("passed");
    // A crashed extension host reports success, but no totals.
    this.failed += Math.max(sum("failed"), succeeded && counts.length > 0 ? 0 : 1);
    this.flaky.push(...counts.flatMap(({ flaky }) => flaky));
  }

  check(succeeded) {
    this[succeeded ? "passed" : "failed"]++;
  }

  /** The last line is in the form that CI systems read, so the flaky tests stand above it. */
  toString() {
    const flaky = [
      `${this.flaky.length} flaky, passed only on a second try:`,
      ...this.flaky.map((each) => `  ${each}`),
    ];
    return [...(this.flaky.length > 0 ? flaky : []), `${this.passed} passed, ${this.failed} failed`].join("\n");
  }

  /** Hands the totals to the run around this one, or else prints them. Returns the exit code. */
  finish() {
    // A run that tested nothing has not passed.
    if (this.passed + this.failed === 0) this.failed = 1;
    const outer = process.env.ECHOFIX_TEST_TOTALS;
    if (outer) fs.appendFileSync(outer, `${JSON.stringify(this)}\n`);
    else console.log(String(this));
    return this.failed === 0 ? 0 : 1;
  }
}
