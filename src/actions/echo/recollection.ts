import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { isReportName, REPORT_FOLDER, type Pattern, type Recollection } from "../../echo";
import { GUARD_FOLDER } from "../../guards/model";
import type { CurrentFix } from "../../recurrence/commits";

export const NOTHING_RECALLED: Recollection = { recurrences: [], guarded: [] };

/** Other tools keep their notes in the same folder. */
function hasReports(root: string): boolean {
  try {
    return readdirSync(join(root, REPORT_FOLDER)).some(isReportName);
  } catch {
    return false;
  }
}

/** Loads nothing in a repository that has neither reports nor guards. */
export async function recollect(patterns: readonly Pattern[], current: CurrentFix): Promise<Recollection> {
  if (!existsSync(join(current.root, GUARD_FOLDER)) && !hasReports(current.root)) return NOTHING_RECALLED;
  return (await import("./rare/recurrence")).recall(patterns, current);
}
