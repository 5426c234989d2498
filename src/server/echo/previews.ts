import type { EchoSession } from "../../actions/echo/session";
import { fileKey, type Finding } from "../../echo";
import { LineIndex, applyEdits } from "../../platform/positions";
import { UserError } from "../../platform/user-error";
import { type DiffLine, diffLines, unchangedLines } from "../../protocol/diff-lines";
import type { FixPlan, OriginalFix } from "../../protocol/requests/echo";
import { uriOf } from "../editor";

const CONTEXT_LINES = 2;

/** The finding's fix as a diff or, where there is none to offer, its code. */
export function excerptOf(finding: Finding, session: EchoSession): DiffLine[] {
  const text = session.textOf(finding);
  // The range of a fixed finding refers to a text that is gone.
  if (text === undefined || finding.status === "Fixed") return unchangedLines(finding.code, finding.range.start.line);
  if (finding.fix) return diffLines(text, applyEdits(text, finding.fix.edits), CONTEXT_LINES);
  const first = Math.max(1, finding.range.start.line - CONTEXT_LINES);
  return unchangedLines(new LineIndex(text).lines(first, finding.range.end.line + CONTEXT_LINES), first);
}

export function originalFixOf(finding: Finding, session: EchoSession): OriginalFix {
  const pattern = session.result().patterns.find(({ id }) => id === finding.patternId);
  const origin = pattern?.origins[0];
  const file = session.fixFiles.find(({ path }) => path === origin?.path);
  if (file) return { path: file.path, before: file.before, after: file.after, range: origin?.range };
  // The finding's own name gives a described example the right syntax colours.
  if (pattern?.after) return { path: fileKey(finding), before: pattern.before, after: pattern.after };
  throw new UserError("no-fix", {
    message: "This pattern has no fix to compare with.",
    nextStep: "Add a rewrite to its description.",
  });
}

export async function planFixes(
  { ids, onlyIfSafe }: { ids: string[]; onlyIfSafe?: string[] },
  texts: ReadonlyMap<string, string>,
  session: EchoSession,
): Promise<FixPlan> {
  const { files, skipped } = await session.planFixes(ids, { currentText: (file) => texts.get(file), onlyIfSafe });
  return {
    files: files.map(({ absolutePath, before, after, ...file }) => ({
      ...file,
      uri: uriOf(absolutePath),
      diff: diffLines(before, after, CONTEXT_LINES),
    })),
    skipped,
  };
}
