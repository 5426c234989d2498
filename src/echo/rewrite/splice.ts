// Fits finished code into its place, with the spaces, line breaks and parentheses that it needs there.
import type { Span, Splice } from "../../platform/positions";
import { insertsLines } from "../edits/edits";
import type { Change } from "../edits/tree-diff";
import type { Site } from "../match/placement";
import { indentAt, indentUnit, lineBreakAt, lineEndAt, opensLine } from "../syntax/layout";
import { spanOfRun, type Node, type Tree } from "../syntax/node";
import { isBraceless, isOperation, isStatement } from "../syntax/roles";
import { withoutComments } from "../syntax/tokens";
import { needsParentheses } from "./precedence";

type Gap = Extract<Site, { side: string }>;

const insertAt = (offset: number, text: string): Splice => ({ start: offset, end: offset, text });

const runTogether = (left = "", right = ""): boolean => /^\w\w$/.test(left + right);

function replacement(change: Change, added: Node, run: readonly [Node, ...Node[]], code: string): Splice {
  const [first] = run;
  const span = spanOfRun(run);
  const isWhole = change.added.length === 1 && run.length === 1;
  const text = isWhole && isOperation(added) && needsParentheses(added, first, added) ? `(${code})` : code;
  const [before = "", after] = [first.tree.text[span.start - 1], first.tree.text[span.end]];
  const authorAddedSpace =
    /\S/.test(change.parent.tree.text[spanOfRun(change.removed).start - 1] ?? "") &&
    added.tree.text[added.start - 1] === " ";
  const lead = runTogether(before, text[0]) || (authorAddedSpace && first.index > 0 && /[^\s(]/.test(before));
  return { ...span, text: (lead ? " " : "") + text + (runTogether(text.at(-1), after) ? " " : "") };
}

/** A deleted statement takes its lines with it, and a deleted word the space on one side. */
function withSeparatingSpace(run: readonly [Node, ...Node[]]): Span {
  const { text } = run[0].tree;
  const { start, end } = spanOfRun(run);
  const lineEnd = lineEndAt(text, end);
  if (opensLine(text, start) && text.slice(end, lineEnd).trim() === "") {
    return {
      start: start - indentAt(text, start).length,
      end: Math.min(text.length, lineEnd + lineBreakAt(text, lineEnd).length),
    };
  }
  const previous = run[0].sibling(-1);
  if (previous && /^\s+$/.test(text.slice(previous.end, start))) return { start: previous.end, end };
  // Where it clings to the word before it, as the `?` of `try?` does, the space parts the two words that remain.
  if (/\w/.test(text[start - 1] ?? "")) return { start, end };
  return { start, end: end + (/^ */.exec(text.slice(end, lineEnd))?.[0].length ?? 0) };
}

/** A comment belongs to the statement under it, so new lines go above both. */
function aboveComments(tree: Tree, lineStart: number): number {
  const previous = tree.text.lastIndexOf("\n", lineStart - 2) + 1;
  const line = tree.text.slice(previous, lineStart);
  const isComment = lineStart > 1 && line.trim() !== "" && withoutComments(line, tree.language).trim() === "";
  return isComment ? aboveComments(tree, previous) : lineStart;
}

function firstLines({ tree: { text }, start, end, parent }: Node, code: string): Splice {
  const [outer, unit] = [indentAt(text, start), indentUnit(text, start)];
  const lines = `\n${outer}${code}`.replaceAll("\n", `\n${unit}`);
  const lineEnd = lineEndAt(text, end);
  return (parent?.end ?? end) > lineEnd ? insertAt(lineEnd, lines) : insertAt(end, `${lines}\n${outer}`);
}

function insertedLines({ change, beside, side }: Gap, code: string): Splice {
  const { text, language } = beside.tree;
  if (beside.text === "{") return firstLines(beside, code);
  // `braced` then gives these lines their block.
  if (isBraceless(beside)) {
    const gap = `\n${indentAt(text, beside.start)}`;
    return side === "before" ? insertAt(beside.start, code + gap) : insertAt(beside.end, gap + code);
  }
  if (!opensLine(text, beside.start)) {
    const separator = /[;}]$/.test(side === "before" ? code : beside.text) || !isStatement(beside) ? " " : "; ";
    return side === "before" ? insertAt(beside.start, code + separator) : insertAt(beside.end, separator + code);
  }
  const indent = indentAt(text, beside.start);
  if (side === "before") {
    const { end } = spanOfRun(change.added);
    const standsApart =
      code.includes("\n") && /^[ \t\r]*\n[ \t\r]*\n/.test(change.newParent.tree.text.slice(end, end + 200));
    return insertAt(
      aboveComments(beside.tree, beside.start - indent.length),
      `${indent}${code}\n${standsApart ? "\n" : ""}`,
    );
  }
  const rest = text.slice(beside.end, lineEndAt(text, beside.end));
  return insertAt(
    withoutComments(rest, language).trim() === "" ? beside.end + rest.length : beside.end,
    `\n${indent}${code}`,
  );
}

const isFirstOnLine = ({ tree, start }: Node): boolean => opensLine(tree.text, start);

function insertedItem({ change, beside, side }: Gap, code: string): Splice {
  const added = spanOfRun(change.added);
  const [left, right] = [change.added[0]?.sibling(-1), change.added.at(-1)?.sibling(1)];
  const spaceBefore = left && left.end < added.start ? " " : "";
  const spaceAfter = right && added.end < right.start ? " " : "";
  if (side === "before") return insertAt(beside.start, code + spaceAfter);
  const next = beside.sibling(1);
  // A list with a line for each item and a comma after the last keeps that form.
  const closer = next?.text === "," ? next.sibling(1) : undefined;
  if (next && closer && !closer.named && code.startsWith(",") && [beside, closer].every(isFirstOnLine))
    return insertAt(
      lineEndAt(next.tree.text, next.end),
      `\n${indentAt(next.tree.text, beside.start)}${code.slice(1).trim()},`,
    );
  if (!next || !/^[([{,]$/.test(beside.text) || /^[)\]}]$/.test(next.text))
    return insertAt(beside.end, spaceBefore + code);
  // In a list with an item on each line, the new item gets a line too.
  const gap = beside.tree.text.slice(beside.end, next.start);
  return insertAt(next.start, code + (/^\s*\n\s*$/.test(gap) ? gap : spaceAfter));
}

/** In a list such as Go's `var ( … )`, nothing but a line break parts the items. */
function isPartedByLines({ change, beside }: Gap): boolean {
  const { text } = change.newParent.tree;
  const { start, end } = spanOfRun(change.added);
  const fillsItsLines = opensLine(text, start) && text.slice(end, lineEndAt(text, end)).trim() === "";
  const hasCommas = change.newParent.children.some((child) => child.text === ",");
  return fillsItsLines && !hasCommas && beside.kind === change.added[0]?.kind;
}

export function spliceAt(site: Site, code: string): Splice {
  if ("side" in site)
    return insertsLines(site.change) || isPartedByLines(site) ? insertedLines(site, code) : insertedItem(site, code);
  const run = site.replaces as [Node, ...Node[]];
  const [added] = site.change.added;
  return added ? replacement(site.change, added, run, code) : { ...withSeparatingSpace(run), text: "" };
}
