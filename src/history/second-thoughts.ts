// Tells where somebody later chose the old form, which is then no oversight.
import {
  codeKey,
  languageOf,
  tokensOf,
  withoutComments,
  wordsOf,
  type Echo,
  type FileChange,
  type Language,
  type Pattern,
} from "../echo";
import type { Hunk } from "../platform/git-log";
import { applyEdits, LineIndex } from "../platform/positions";
import type { Present } from "./present";

/** Code without layout, comments and semicolons, so that a formatter's changes are none. */
export const bare = (text: string, language: Language): string => codeKey(text, language).replace(/[;,]/g, "");

/** How many lines a formatter may have spread a piece of code over, on each side. */
const LAYOUT_LINES = 3;

const occurrences = (text: string, part: string): number => text.split(part).length - 1;

/** Whether each place that the fix changed still reads as the fix left it. */
export function stillStands(pattern: Pattern, files: readonly FileChange[], present: Present): boolean {
  return pattern.origins.every(({ path, range: { start, end } }) => {
    const language = languageOf(path);
    const after = files.find((file) => file.path === path)?.after ?? "";
    const lines = new LineIndex(after);
    const around = (reach: number): string =>
      withoutComments(lines.lines(start.line - reach, end.line + reach), language);
    // What a deletion leaves is the lines on either side, next to each other.
    const reach = start.line === end.line && start.column === end.column ? 1 : 0;
    const [fixed, inContext] = [bare(around(reach), language), bare(around(reach + 2), language)];
    const words = wordsOf(around(reach));
    return present.textsFor(path).some((text) => {
      if (text === after) return true;
      if (!words.every((word) => text.includes(word))) return false;
      const today = bare(text, language);
      // The same line elsewhere in the file must not vouch for this one.
      return (
        today.includes(inContext) || occurrences(today, fixed) >= Math.max(1, occurrences(bare(after, language), fixed))
      );
    });
  });
}

/** Whether a place is in a file that the fix changed, and that has been worked on again since. It has been seen twice. */
export const wasLeftTwice = ({ path }: Echo, files: readonly FileChange[], present: Present): boolean =>
  files.some((file) => file.path === path && file.after !== present.codebase.textOf(path));

/** Whether a place is the fixed code itself, which an echo can miss once it has been moved or laid out anew. */
export function isTheFix({ path, range }: Echo, { before, after }: Pattern, present: Present): boolean {
  const language = languageOf(path);
  const lines = new LineIndex(present.codebase.textOf(path) ?? "");
  const [first, last, fixed] = [range.start.line, range.end.line, bare(after, language)];
  const code = (from: number, to: number): string => (to < 1 ? "" : bare(lines.lines(from, to), language));
  // Less than the fixed code is taken on each side, so that it cannot stand wholly in a neighbour.
  const above = code(first - LAYOUT_LINES, first - 1).slice(-Math.max(1, fixed.length - 1));
  const below = code(last + 1, last + LAYOUT_LINES).slice(0, fixed.length - 1);
  return !bare(before, language).includes(fixed) && (above + code(first, last) + below).includes(fixed);
}

/** How many more of each name and operator `after` has. */
function gains(before: string, after: string, language: Language): Map<string, number> {
  const counts = new Map<string, number>();
  for (const [text, step] of [[before, -1] as const, [after, 1] as const])
    for (const token of tokensOf(withoutComments(text, language)))
      if (!/^[()[\]{};,."'`]$/.test(token)) counts.set(token, (counts.get(token) ?? 0) + step);
  return counts;
}

/** Whether a hunk left this place as it is today, by taking the fix out of it. */
export function undoes(hunk: Hunk, echo: Echo, text: string, pattern: Pattern): boolean {
  const language = languageOf(echo.path);
  const { start, end } = echo.range;
  const own = new LineIndex(text).lines(start.line, Math.min(end.line, start.line + 2));
  const [before, after] = [bare(hunk.before, language), bare(hunk.after, language)];
  if (!after.includes(bare(own, language))) return false;
  const fixedText =
    echo.fix &&
    applyEdits(
      text,
      echo.fix.edits.filter((edit) => Math.abs(edit.range.start.line - start.line) <= 12),
    );
  const wanted = fixedText ? gains(text, fixedText, language) : gains(pattern.before, pattern.after, language);
  const made = gains(hunk.before, hunk.after, language);
  const added = [...wanted].filter(([, gain]) => gain > 0).map(([token]) => token);
  // The author may have spelt the fix a little otherwise here, so most of its tokens are enough.
  if (added.length > 0) return added.filter((token) => (made.get(token) ?? 0) < 0).length > added.length * 0.7;
  // The fix only deletes or reorders, so it shows in how the lines followed each other.
  if (!fixedText) return false;
  const growth = new LineIndex(fixedText).lineCount - new LineIndex(text).lineCount;
  const fixed = bare(new LineIndex(fixedText).lines(start.line - 1, end.line + growth + 1), language);
  return occurrences(before, fixed) > occurrences(after, fixed);
}
