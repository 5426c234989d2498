import { caveatOf, type Finding } from "../echo/model";
import type { Range } from "../platform/positions";
import { oneLine } from "../platform/wording";

/** Still waits for the user: it has a diagnostic and a code lens. */
export const isOpen = (finding: Finding): boolean => finding.status === "Open" && finding.verdict !== "OK";

export const isDeferred = (finding: Finding): boolean => finding.status === "Deferred";

export const isFixable = (finding: Finding): boolean => isOpen(finding) && finding.fix !== undefined;

/** What "Fix all" is about. It makes the safe edits, and lists the rest. A REVIEW is fixed only when the user picks it. */
export const fixableBugs = (findings: readonly Finding[]): Finding[] =>
  findings.filter((finding) => finding.verdict === "BUG" && isFixable(finding));

export const hasSafeFix = ({ fix }: Pick<Finding, "fix">): boolean => fix?.safety === "safe";

/** A quick fix has only its title to say why it is unsafe. */
export function quickFixTitle(title: string, finding: Pick<Finding, "fix">): string {
  const caveat = caveatOf(finding);
  return caveat ? `${title} (unsafe: ${oneLine(caveat).replace(/\.$/, "")})` : title;
}

interface EditorPosition {
  line: number;
  character: number;
}

/** Editors count from 0. */
export function toEditorRange({ start, end }: Range): { start: EditorPosition; end: EditorPosition } {
  return {
    start: { line: start.line - 1, character: start.column - 1 },
    end: { line: end.line - 1, character: end.column - 1 },
  };
}
