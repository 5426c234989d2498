import { countOf } from "../platform/wording";
import type { HistoryResult } from "./model";

export const countFindings = ({ fixes }: HistoryResult): number =>
  fixes.reduce((sum, { findings }) => sum + findings.length, 0);

/** The outcome in one sentence, for the terminal and the editor alike. */
export function summarise(result: HistoryResult): string {
  if (result.fixesFound === 0) return "No commit has a message that reads like a bug fix.";
  const fixes = countOf(result.fixesEchoed, "past fix", "past fixes");
  if (result.fixes.length === 0) return `No echoes of ${fixes}.`;
  const share = result.fixesEchoed > 1 ? `${result.fixes.length} of ${fixes}` : fixes;
  return `${countOf(countFindings(result), "echo", "echoes")} from ${share}.`;
}
