import { groupBy } from "../../platform/group-by";
import type { Skipped } from "../model";

/** "12 generated, 1 binary". */
export function countByReason(skipped: readonly Skipped[]): string {
  return [...groupBy(skipped, ({ reason }) => reason)]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([reason, files]) => `${files.length} ${reason}`)
    .join(", ");
}
