import type { Merge, PlannedFile } from "../../src/actions/echo/fix-plan";
import { applyEdits } from "../../src/platform/positions";

/** For the fixes of `plannedFile`, which never overlap. It needs no parser. */
export const merge: Merge = (_file, fixes) => ({ edits: fixes.flatMap(({ edits }) => edits) });

/** Each line that starts with "bug" gets a line above it, and becomes "fixed". */
export function plannedFile(path: string, before: string, absolutePath: string): PlannedFile {
  const fixes = before.split("\n").flatMap((text, at) => {
    const range = { start: { line: at + 1, column: 1 }, end: { line: at + 1, column: 4 } };
    return text.startsWith("bug") ? [{ id: `${path}:${at + 1}`, range, edits: [{ range, text: "guard\nfixed" }] }] : [];
  });
  const edits = fixes.flatMap((fix) => fix.edits);
  const findingIds = fixes.map(({ id }) => id);
  return {
    absolutePath,
    path,
    before,
    after: applyEdits(before, edits),
    edits,
    fixes,
    findingIds,
    hasOwnChanges: false,
  };
}
