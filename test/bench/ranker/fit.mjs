// Fits the ranker's weights to groups.csv. With --repos DIR, it first makes that file again from the tuning cases.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { buildSync } from "esbuild";
import { main, ROOT, run, scratchFolder } from "../../../scripts/lib/programs.mjs";
import { chanceOf } from "./logistic.mjs";
import { readGroups, weightsFrom, writeGroups } from "./model.mjs";

const ORDINARY_FIXES = "4";
const FOLDS = 5;
const LEVELS = [0.85, 0.7, 0.4, 0.15, 0];

function collect(scorerFlags) {
  // Inside the checkout, so that it finds the parsers.
  const folder = scratchFolder(join(ROOT, "node_modules", ".cache"));
  const [cli, groups] = [join(folder, "echo.cjs"), join(folder, "groups.jsonl")];
  const entryPoints = [join(import.meta.dirname, "echo-features.ts")];
  buildSync({ entryPoints, outfile: cli, bundle: true, platform: "node", external: ["@ast-grep/*"] });
  const score = ["test/bench/score.mjs", ...scorerFlags, "--cli", cli, "--groups", groups, "--json"];
  for (const more of [[], ["--ordinary", ORDINARY_FIXES]])
    run(process.execPath, [...score, ...more], { stdio: ["ignore", "ignore", "inherit"] });
  writeGroups(
    readFileSync(groups, "utf8")
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  );
}

/** Each group gets its chance from weights that never saw its lint rule or, for a real fix, its repository. */
function crossValidated(groups) {
  const folds = [...new Set(groups.map(({ fold }) => fold))].sort();
  return Array.from({ length: FOLDS }, (_, part) => {
    const isLeftOut = ({ fold }) => folds.indexOf(fold) % FOLDS === part;
    const weights = weightsFrom(groups.filter((group) => !isLeftOut(group)));
    return groups.filter(isLeftOut).map((group) => ({ ...group, chance: chanceOf(group.features, weights) }));
  }).flat();
}

function reliability(groups) {
  const right = (some) =>
    `${Math.round((100 * some.reduce((sum, { siblings, others }) => sum + siblings / (siblings + others), 0)) / some.length)}% of ${some.length}`;
  return LEVELS.map((from, at) => {
    const some = groups.filter(({ chance }) => chance >= from && chance < (LEVELS[at - 1] ?? 1));
    return { from, "all groups": right(some), "of rule cases": right(some.filter(({ kind }) => kind === "rule")) };
  });
}

await main(() => {
  const { values } = parseArgs({ options: { repos: { type: "string" }, work: { type: "string" } } });
  if (values.repos) collect(Object.entries(values).flatMap(([name, value]) => [`--${name}`, value]));
  const groups = readGroups();
  writeFileSync(join(ROOT, "src/echo/rank/weights.json"), `${JSON.stringify(weightsFrom(groups), null, 2)}\n`);
  console.table(reliability(crossValidated(groups)));
});
