import { groupBy } from "../../platform/group-by";
import { isLimitReason } from "../../platform/limits";
import type { Skipped } from "../model";

const MOST_NAMED = 3;

/** "12 generated, 1 too slow to parse (a.ts)". A file that is past a limit may have the bug, so it is named. */
export function countByReason(skipped: readonly Skipped[]): string {
  return [...groupBy(skipped, ({ reason }) => reason)]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([reason, files]) => {
      const names = files.slice(0, MOST_NAMED).map(({ path }) => path);
      if (files.length > MOST_NAMED) names.push("…");
      return `${files.length} ${reason}${isLimitReason(reason) ? ` (${names.join(", ")})` : ""}`;
    })
    .join(", ");
}

/** For a result that has no list of skipped files: one sentence, or none. */
export function noteOnLimits(skipped: readonly Skipped[]): string[] {
  const overLimit = skipped.filter(({ reason }) => isLimitReason(reason));
  return overLimit.length > 0 ? [`Files not searched: ${countByReason(overLimit)}.`] : [];
}
