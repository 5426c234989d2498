import { structuredPatch } from "diff";
import { applySplicesIn, type LineIndex, type Splice, type TextEdit } from "../../platform/positions";

export interface DiffLine {
  sign: " " | "-" | "+";
  /** In the text before the edits. An added line has none. */
  line?: number;
  /** Without its line end. */
  text: string;
}

/** The time of a comparison grows with the square of the edits in it. */
const MOST_EDITS_AT_ONCE = 40;

/** What edits do to a text, in runs of lines. Only the lines near them are compared, so a long file costs no more. */
export function diffOfEdits(lines: LineIndex, edits: readonly TextEdit[], context: number): DiffLine[][] {
  const windows: { first: number; last: number; splices: Splice[] }[] = [];
  for (const { range, text } of edits.toSorted((a, b) => a.range.start.line - b.range.start.line)) {
    const [first, last] = [Math.max(1, range.start.line - context), range.end.line + context];
    const splice = { ...lines.spanOf(range), text };
    const previous = windows.at(-1);
    if (!previous || first > previous.last + 1) windows.push({ first, last, splices: [splice] });
    else if (previous.splices.length >= MOST_EDITS_AT_ONCE && range.start.line > previous.last - context) {
      previous.last = Math.min(previous.last, range.start.line - 1);
      windows.push({ first: previous.last + 1, last, splices: [splice] });
    } else {
      previous.last = Math.max(previous.last, last);
      previous.splices.push(splice);
    }
  }

  const hunks = windows.flatMap(({ first, last, splices }) => {
    const span = { start: lines.lineStart(first), end: lines.lineStart(last + 1) };
    const after = applySplicesIn(lines.text, span, splices);
    return structuredPatch("", "", lines.lines(first, last), after, "", "", { context }).hunks.map((hunk) => {
      let line = first + hunk.oldStart - 1;
      return hunk.lines.flatMap((entry): DiffLine[] => {
        const [sign, text] = [entry[0], entry.slice(1).replace(/\r$/, "")];
        if (sign === "+") return [{ sign, text }];
        return sign === "-" || sign === " " ? [{ sign, line: line++, text }] : [];
      });
    });
  });
  const runs: DiffLine[][] = [];
  for (const hunk of hunks) {
    const [run, next] = [runs.at(-1), hunk[0]?.line];
    if (run && next !== undefined && run.findLast(({ line }) => line)?.line === next - 1)
      for (const line of hunk) run.push(line);
    else runs.push(hunk);
  }
  return runs;
}
