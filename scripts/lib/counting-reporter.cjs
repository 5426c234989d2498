// Counts tests across processes: each run of mocha adds a line to the file that ECHOFIX_TEST_TOTALS names.
/* eslint-disable @typescript-eslint/no-require-imports -- mocha loads a reporter with require */
const fs = require("node:fs");
const { reporters } = require("mocha");

module.exports = class CountingReporter extends reporters.Spec {
  constructor(runner, options) {
    super(runner, options);
    runner.on("retry", (test, error) => console.log(`    trying again: ${test.title}\n${error.stack}`));
    const flaky = [];
    runner.on("pass", (test) => test.currentRetry() > 0 && flaky.push(test.fullTitle()));
    runner.once("end", () => {
      const totals = { passed: runner.stats.passes, failed: runner.stats.failures, flaky };
      if (process.env.ECHOFIX_TEST_TOTALS)
        fs.appendFileSync(process.env.ECHOFIX_TEST_TOTALS, `${JSON.stringify(totals)}\n`);
    });
  }
};
