import { type Finding, fileKey } from "../../src/echo/model";
import { type Axis, RATING_SCALES, type Status } from "../../src/rating/rating";

export type Column = "finding" | Axis | "status";

/** Null is the engine's order, best first. */
export type Sort = { column: Column; isReversed: boolean } | null;

const STATUS_ORDER: readonly Status[] = ["Open", "Deferred", "Skipped", "Fixed", "Gone"];

function rank(finding: Finding, column: Axis | "status"): number {
  if (column === "status") return STATUS_ORDER.indexOf(finding.status);
  const scale: readonly string[] = RATING_SCALES[column];
  return finding.rating ? scale.indexOf(finding.rating[column]) : scale.length;
}

/** The most pressing value comes first. Ties keep the engine's order. */
export function sorted(findings: readonly Finding[], sort: Sort): readonly Finding[] {
  if (!sort) return findings;
  const { column, isReversed } = sort;
  const compare = (a: Finding, b: Finding): number =>
    column === "finding"
      ? fileKey(a).localeCompare(fileKey(b)) || a.range.start.line - b.range.start.line
      : rank(a, column) - rank(b, column);
  return findings.toSorted((a, b) => (isReversed ? compare(b, a) : compare(a, b)));
}

/** A heading sorts, then reverses, then gives the engine's order back. */
export function nextSort(sort: Sort, column: Column): Sort {
  if (sort?.column !== column) return { column, isReversed: false };
  return sort.isReversed ? null : { column, isReversed: true };
}
