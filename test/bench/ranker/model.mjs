// The ranker's data, and how it becomes weights. uses.csv has a row for each group of a rule's uses in the tuning
// cases, and copies.csv one for each place that looks like the fixed code.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fit } from "./logistic.mjs";

const LABELS = ["case", "kind", "fold", "siblings", "others"];
/**
 * `trust` is what a kind of case counts for. Only a linter's answer is complete. Elsewhere a place that is not known as a
 * sibling counts as `unlabelled` wrong ones: less for a copy, since authors miss siblings, and more for a group, since
 * a wrong one is many wrong findings. An ordinary fix has no answer at all.
 */
const MODELS = {
  uses: { ridge: 1.5, trust: { rule: 3, ordinary: 0.5 }, unlabelled: 2 },
  copies: { ridge: 0.2, trust: { change: 2, insert: 2, ordinary: 0.2 }, unlabelled: 0.5 },
};
const isLinted = ({ kind }) => kind === "rule" || kind === "autofix";
const dataOf = (model) => join(import.meta.dirname, `${model}.csv`);

export const MODEL_NAMES = Object.keys(MODELS);

export function writeRows(all) {
  for (const model of MODEL_NAMES) {
    // A linter's violations are no copies of each other.
    const own = all.filter((row) => row.model === model && !(model === "copies" && isLinted(row)));
    const names = [...new Set(own.flatMap(({ features }) => Object.keys(features)))].sort();
    const rows = own.map((row) => [
      ...LABELS.map((label) => row[label]),
      ...names.map((name) => Number((row.features[name] ?? 0).toFixed(2)) || ""),
    ]);
    writeFileSync(dataOf(model), [[...LABELS, ...names], ...rows].map((row) => `${row.join(",")}\n`).join(""));
  }
}

export function readRows(model) {
  const [header, ...rows] = readFileSync(dataOf(model), "utf8")
    .trimEnd()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  return rows.map(([id, kind, fold, siblings, others, ...values]) => ({
    case: id,
    kind,
    fold,
    siblings: Number(siblings),
    others: Number(others),
    features: Object.fromEntries(
      values.flatMap((value, at) => (value ? [[header[LABELS.length + at], Number(value)]] : [])),
    ),
  }));
}

/** The uses of one group are much alike, and so are the groups of one case, so both count by their square root. */
function sharesOfUses(rows) {
  const sizeOf = ({ siblings, others }) => Math.sqrt(siblings + others);
  const totals = new Map();
  for (const row of rows) totals.set(row.case, (totals.get(row.case) ?? 0) + sizeOf(row));
  return (row) => Math.min(0.5, 2 / Math.sqrt(totals.get(row.case))) / sizeOf(row);
}

export function weightsFrom(model, rows) {
  const { ridge, trust, unlabelled } = MODELS[model];
  const shareOf = model === "uses" ? sharesOfUses(rows) : () => 1;
  const weighted = rows.map((row) => {
    const each = (trust[row.kind] ?? 1) * shareOf(row);
    return {
      features: row.features,
      right: each * row.siblings,
      wrong: each * row.others * (isLinted(row) ? 1 : unlabelled),
    };
  });
  return fit(weighted, ridge);
}

export const allWeights = () =>
  Object.fromEntries(MODEL_NAMES.map((model) => [model, weightsFrom(model, readRows(model))]));
