import type { Issue } from "../../platform/github/issues";
import { IssueIndex } from "../likeness/likeness";
import { rolesOf, type TriageSettings } from "../settings";
import type { Rejection } from "./out-of-scope";

/** A pointer is only a hint, so it takes less likeness than a duplicate flag. */
const RESEMBLANCE = 0.3;

/** Gives, for an issue, the earlier rejection that it resembles: a file in .out-of-scope/, or "#12" for a wontfix. */
export function rejectionFinder(
  issues: readonly Issue[],
  records: readonly Rejection[],
  settings: TriageSettings,
): (issue: Issue) => string | undefined {
  const refused = issues.filter((issue) => !issue.isOpen && rolesOf(issue, ["wontfix"], settings).length > 0);
  const rejections = [...records, ...refused.map(({ number, title, body }) => ({ path: `#${number}`, title, body }))];
  if (rejections.length === 0) return () => undefined;
  // The open issues are there to tell rare words from common ones.
  const texts = [...rejections, ...issues.filter(({ isOpen }) => isOpen)];
  const index = new IssueIndex(texts.map(({ title, body }, number) => ({ number, title, body })));
  return ({ title, body }) => {
    const alike = index
      .like({ title, body })
      .similar.filter(({ number, score }) => number < rejections.length && score >= RESEMBLANCE);
    // A record holds the reason, so it is preferred to the issue that it came from.
    return rejections[(alike.find(({ number }) => number < records.length) ?? alike[0])?.number ?? -1]?.path;
  };
}
