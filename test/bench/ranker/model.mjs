// The ranker's data, and how it becomes weights. groups.csv has a row for each group of uses in the tuning cases.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fit } from "./logistic.mjs";

const DATA = join(import.meta.dirname, "groups.csv");
const LABELS = ["case", "kind", "fold", "siblings", "others"];
const RIDGE = 1;
/** Only a lint rule's answer is complete, and an ordinary fix has none at all. */
const TRUST = { rule: 2, ordinary: 0.5 };

export function writeGroups(groups) {
  const names = [...new Set(groups.flatMap(({ features }) => Object.keys(features)))].sort();
  const rows = groups.map((group) => [
    ...LABELS.map((label) => group[label]),
    ...names.map((name) => Number((group.features[name] ?? 0).toFixed(2)) || ""),
  ]);
  writeFileSync(DATA, [[...LABELS, ...names], ...rows].map((row) => `${row.join(",")}\n`).join(""));
}

export function readGroups() {
  const [header, ...rows] = readFileSync(DATA, "utf8")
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
export function weightsFrom(groups) {
  const sizeOf = ({ siblings, others }) => Math.sqrt(siblings + others);
  const totals = new Map();
  for (const group of groups) totals.set(group.case, (totals.get(group.case) ?? 0) + sizeOf(group));
  const rows = groups.map((group) => {
    const each = ((TRUST[group.kind] ?? 1) * Math.min(0.5, 2 / Math.sqrt(totals.get(group.case)))) / sizeOf(group);
    return { features: group.features, right: each * group.siblings, wrong: each * group.others };
  });
  return fit(rows, RIDGE);
}
