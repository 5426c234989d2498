// Fits the ranker's weights to uses.csv and copies.csv. With --repos DIR, it first makes those again from the tuning cases.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { buildSync } from "esbuild";
import { main, ROOT, run, scratchFolder } from "../../../scripts/lib/programs.mjs";
import { chanceOf } from "./logistic.mjs";
import { allWeights, MODEL_NAMES, readRows, weightsFrom, writeRows } from "./model.mjs";

const ORDINARY_FIXES = "6";
const FOLDS = 5;
const LEVELS = [0.85, 0.7, 0.5, 0.25, 0.1, 0];

function collect(scorerFlags) {
  // Inside the checkout, so that it finds the parsers.
  const folder = scratchFolder(join(ROOT, "node_modules", ".cache"));
  const [cli, groups] = [join(folder, "echo.cjs"), join(folder, "groups.jsonl")];
  const entryPoints = [join(import.meta.dirname, "echo-features.ts")];
  buildSync({ entryPoints, outfile: cli, bundle: true, platform: "node", external: ["@ast-grep/*"] });
  const score = ["test/bench/score.mjs", ...scorerFlags, "--cli", cli, "--groups", groups, "--json"];
  for (const more of [[], ["--ordinary", ORDINARY_FIXES]])
    run(process.execPath, [...score, ...more], { stdio: ["ignore", "ignore", "inherit"] });
  writeRows(
    readFileSync(groups, "utf8")
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  );
}

/** Each group gets its chance from weights that never saw its lint rule or, for a real fix, its repository. */
function crossValidated(model) {
  const groups = readRows(model);
  const folds = [...new Set(groups.map(({ fold }) => fold))].sort();
  return Array.from({ length: FOLDS }, (_, part) => {
    const isLeftOut = ({ fold }) => folds.indexOf(fold) % FOLDS === part;
    const weights = weightsFrom(
      model,
      groups.filter((group) => !isLeftOut(group)),
    );
    return groups.filter(isLeftOut).map((group) => ({ ...group, chance: chanceOf(group.features, weights) }));
  }).flat();
}

function reliability(groups) {
  const right = (some) =>
    `${Math.round((100 * some.reduce((sum, { siblings, others }) => sum + siblings / (siblings + others), 0)) / some.length)}% of ${some.length}`;
  return LEVELS.map((from, at) => {
    const some = groups.filter(({ chance }) => chance >= from && chance < (LEVELS[at - 1] ?? 1));
    const linted = some.filter(({ kind }) => kind === "rule");
    return { from, all: right(some), ...(linted.length > 0 && { "of rule cases": right(linted) }) };
  });
}

await main(() => {
  const { values } = parseArgs({ options: { repos: { type: "string" }, work: { type: "string" } } });
  if (values.repos) collect(Object.entries(values).flatMap(([name, value]) => [`--${name}`, value]));
  writeFileSync(join(ROOT, "src/echo/rank/weights.json"), `${JSON.stringify(allWeights(), null, 2)}\n`);
  for (const model of MODEL_NAMES) {
    console.log(model);
    console.table(reliability(crossValidated(model)));
  }
});
