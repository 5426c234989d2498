import type { Finding } from "../echo/model";
import type { Range } from "../platform/positions";

/** Still waits for the user: it has a diagnostic and a code lens. */
export const isOpen = (finding: Finding): boolean => finding.status === "Open" && finding.verdict !== "OK";

export const isDeferred = (finding: Finding): boolean => finding.status === "Deferred";

export const isFixable = (finding: Finding): boolean => isOpen(finding) && finding.fix !== undefined;

/** What "Fix all" changes. A REVIEW or an unsafe edit is made only when the user picks it. */
export const fixableBugs = (findings: readonly Finding[]): Finding[] =>
  findings.filter((finding) => finding.verdict === "BUG" && isOpen(finding) && finding.fix?.safety === "safe");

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
