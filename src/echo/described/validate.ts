import { applySplicesIn, contains, overlaps, type Span } from "../../platform/positions";
import { UserError } from "../../platform/user-error";
import { spanOfChanges, type Edit } from "../edits/edits";
import { readEdits } from "../edits/read-edits";
import { templateOf } from "../edits/template";
import { newSpan, oldSpan } from "../edits/tree-diff";
import type { Match, Finder } from "../evidence/match";
import type { FileChange } from "../model";
import type { Tree } from "../syntax/node";
import { parseFile } from "../syntax/parser";
import { codeKey } from "../syntax/tokens";
import { WHOLE_FILE } from "./written";

/** Inserted lines have no place in the old text but between two statements, so neighbours count. */
function touches(tree: Tree, a: Span, b: Span): boolean {
  return (
    overlaps(a, b) ||
    contains(a, b) ||
    tree.text.slice(Math.min(a.end, b.end), Math.max(a.start, b.start)).replace(/[\s;]/g, "") === ""
  );
}

function matchesAt(finder: Finder, path: string, tree: Tree, place: Span): Match[] {
  return finder
    .matches({ path }, tree, WHOLE_FILE)
    .filter((match) => !match.isFixed && touches(tree, match.span, place));
}

function reproduces(match: Match, { before, after }: Edit): boolean {
  const offer = match.fix();
  if (typeof offer !== "object") return false;
  const { start, end } = before.lines.rangeOf(match.span);
  const lines = { start: before.lines.lineStart(start.line), end: before.lines.lineStart(end.line + 1) };
  const edited = applySplicesIn(
    before.text,
    lines,
    offer.splices.filter((splice) => contains(lines, splice)),
  );
  return codeKey(after.text, after.language).includes(codeKey(edited, after.language).replace(/,$/, ""));
}

/** Holds an edited pattern to the test that an inferred one passes, and records the outcome in it. */
export function validateAgainstFix(finder: Finder, files: readonly FileChange[]): void {
  const { edits } = readEdits(files, (_path, text, language) => parseFile(text, language));
  const tried = edits
    .filter((edit) => finder.family === undefined || edit.before.language.family === finder.family)
    .map((edit) => ({ edit, before: matchesAt(finder, edit.path, edit.before, spanOfChanges(edit.changes, oldSpan)) }))
    .filter(({ before }) => before.length > 0);
  const passed = tried.filter(
    ({ edit, before }) =>
      matchesAt(finder, edit.path, edit.after, spanOfChanges(edit.changes, newSpan)).length < before.length,
  );
  const [first] = passed;
  if (!first) {
    throw new UserError("no-valid-pattern", {
      message:
        tried.length === 0
          ? "The pattern does not match the code that was fixed."
          : "The pattern still matches the code after the fix.",
      nextStep: "Change the pattern, or search for it by itself, without the fix.",
    });
  }
  const { pattern } = finder;
  const rewrites =
    pattern.rewrite !== undefined && passed.some(({ edit, before }) => before.some((match) => reproduces(match, edit)));
  const rewriteVerdict = rewrites
    ? " Its rewrite reproduces the fix."
    : pattern.rewrite === undefined
      ? ""
      : " Its rewrite does not reproduce the fix, so findings have no edit.";
  Object.assign(pattern, {
    validated: true,
    validation: `Matches ${first.edit.path}:${first.before[0]?.node.line ?? 1} before the fix and not after it.${rewriteVerdict}`,
    editKind: templateOf(first.edit).kind,
    origins: passed.map(({ edit }) => ({
      path: edit.path,
      range: edit.after.lines.rangeOf(spanOfChanges(edit.changes, newSpan)),
    })),
  });
  if (rewrites || pattern.rewrite === undefined) return;
  const matches = finder.matches.bind(finder);
  finder.matches = (...where) =>
    matches(...where).map((match) => ({ ...match, fix: () => "the rewrite does not reproduce the fix" }));
}
