// How the ledger's operations grow from 500 rows to 5,000. Each runs whole, with its git, in this process.
import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "../../../scripts/lib/programs.mjs";
import { median } from "../averages.mjs";
import { git, loadModules } from "../setup.mjs";

const MOST = 12;
const COMMITS = 50;
const TARGETS = ["NEXT", "LATER", "SOMEDAY"];
const MODULES = [
  "actions/ledger/list",
  "actions/ledger/release",
  "actions/ledger/rows",
  "actions/ledger/scan",
  "actions/ledger/verify",
  "ledger/add",
  "ledger/format/read",
  "ledger/format/template",
];

/** The rows come in over fifty commits, ten days apart. */
function makeRepository({ addRows, emptyLedger, readLedger }, root, count) {
  mkdirSync(root);
  git(root, "init", "--quiet");
  let text = emptyLedger("standard", "2026-01-01");
  for (let commit = 0; commit < COMMITS; commit++) {
    const rows = Array.from({ length: count / COMMITS }, (_, at) => ({
      section: ((commit + at) % 4) + 1,
      target: TARGETS[at % TARGETS.length],
      finding: `The export of \`module${commit}\` drops row ${at}`,
      note: "Seen while reading the logs of the nightly run.",
      place: { path: `src/module${commit}.ts`, line: at + 1 },
    }));
    ({ text } = addRows(readLedger(text), rows, { archives: [], today: "2026-01-01" }));
    writeFileSync(join(root, "UNFORGET.md"), text);
    git(root, "add", "UNFORGET.md");
    const date = new Date(Date.now() - (COMMITS - commit) * 864e6).toISOString();
    git(root, "commit", "--quiet", "-m", "Defer", `--date=${date}`);
  }
  return { cwd: root, count };
}

/** `add` comes last, since it changes the ledger. */
const operationsOf = (ledger) => ({
  list: async ({ cwd, count }) => assert.equal((await ledger.listAction.run({}, { cwd })).rows.length, count),
  scan: async ({ cwd, count }) => {
    const { stale } = await ledger.scanAction.run({}, { cwd });
    assert.ok(stale.length > count / 3 && stale[0].ageDays === COMMITS * 10);
  },
  verify: async ({ cwd, count }) => assert.equal((await ledger.verifyAction.run({}, { cwd })).rowsChecked, count),
  "promote preview": async ({ cwd, count }) =>
    assert.ok((await ledger.promoteAction.run({}, { cwd })).moves.length > count / 2),
  add: async ({ cwd }) => assert.ok((await ledger.addAction.run({ finding: "One more" }, { cwd })).row),
});

/** By the clock, since processor time would leave out git. */
async function millisecondsOf(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Gives rows of a name, a figure and the most that it may be. */
export async function bench(_clone, rounds = 7) {
  const scratch = scratchFolder();
  const ledger = await loadModules(...MODULES);
  const [few, many] = [500, 5000].map((count) => makeRepository(ledger, join(scratch, `${count}`), count));
  const figures = [];
  for (const [name, operation] of Object.entries(operationsOf(ledger))) {
    await operation(many);
    const times = [];
    for (let round = 0; round < rounds; round++)
      times.push([await millisecondsOf(() => operation(few)), await millisecondsOf(() => operation(many))]);
    const [small, large] = [0, 1].map((side) => median(times.map((pair) => pair[side])));
    console.log(`ledger ${name}: ${small.toFixed(0)} ms for 500 rows, ${large.toFixed(0)} ms for 5,000`);
    figures.push([`ledger ${name}, 5,000 rows against 500`, large / small, MOST]);
  }
  return figures;
}
