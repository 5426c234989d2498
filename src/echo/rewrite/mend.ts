// What an edit needs beside itself, so that the code around it keeps its meaning: parentheses, a semicolon, comments.
import { applySplicesIn, contains, overlaps, type Span, type Splice } from "../../platform/positions";
import { indentAt, lineBreakAt, opensLine } from "../syntax/layout";
import type { Node, Tree } from "../syntax/node";
import { parseSnippet } from "../syntax/parser";
import { isBlock, isOperation, isStatement, statementOf } from "../syntax/roles";
import { commentsIn } from "../syntax/tokens";
import { adapterFor } from "../languages/adapters";
import { mixesWithFallback } from "./precedence";

const insertAt = (offset: number, text: string): Splice => ({ start: offset, end: offset, text });

/** The operations that an edit changes an operator of, and their operands. Each must stay one expression. */
function unitsOf(tree: Tree, splices: readonly Splice[]): Node[] {
  return splices.flatMap((splice) => {
    const node = tree.nodeAt(splice);
    const holder = node.named ? node : node.parent;
    const isInside = holder && isOperation(holder) && (holder.start < splice.start || splice.end < holder.end);
    if (!isInside || /^(assign|arrow|lambda)/.test(holder.kind)) return [];
    const isKept = (child: Node): boolean => isOperation(child) && !splices.some((each) => overlaps(each, child));
    return [holder, ...holder.children.filter(isKept)];
  });
}

/** With parentheses where another operator would bind its neighbours in another way. */
export function withGrouping(tree: Tree, splices: readonly Splice[]): Splice[] {
  const units = adapterFor(tree.language.family).flow.ignoresPrecedence ? [] : unitsOf(tree, splices);
  const whole = units[0]?.closest(
    (node) => !node.parent || !isOperation(node.parent) || /^assign/.test(node.parent.kind),
  );
  if (!whole) return [...splices];
  let edited = [...splices];
  for (const unit of units.filter((each) => each !== whole && contains(whole, each))) {
    const inner = edited.filter((splice) => contains(whole, splice));
    const parsed = parseSnippet(`x = (${applySplicesIn(tree.text, whole, inner)});`, tree.language);
    const shift = parsed.text.indexOf("(") + 1;
    const above = inner.filter((splice) => splice.end <= unit.start && !contains(unit, splice));
    const start = shift + applySplicesIn(tree.text, { start: whole.start, end: unit.start }, above).length;
    const own = inner.filter((splice) => contains(unit, splice));
    const span = { start, end: start + applySplicesIn(tree.text, unit, own).length };
    const node = parsed.nodeAt(span);
    const isWhole = node.start === span.start && node.end === span.end;
    if (!isWhole || (node.parent && mixesWithFallback(node, node.parent)))
      edited = [insertAt(unit.start, "("), ...edited, insertAt(unit.end, ")")];
  }
  return edited;
}

/** Without semicolons, a line that opens with a bracket continues the line above. */
export function withSeparator(tree: Tree, splices: readonly Splice[]): Splice[] {
  if (tree.language.family !== "script") return [...splices];
  return splices.map((splice) => {
    const first = splice.start + (/^\s*/.exec(tree.text.slice(splice.start, splice.start + 200))?.[0].length ?? 0);
    const statement = statementOf(tree.nodeAt({ start: first, end: first + 1 }));
    if (statement.start !== first || !isStatement(statement)) return splice;
    const opens = /^\s*[([`]/;
    const previous = statement.sibling(-1);
    const isOpenAbove = previous?.named === true && !/;$/.test(previous.text) && !previous.children.some(isBlock);
    const joinsNext = splice.start === splice.end && opens.test(statement.text) && /[^;}\s]\r?\n\s*$/.test(splice.text);
    const text = joinsNext ? splice.text.replace(/\s*$/, ";$&") : splice.text;
    return { ...splice, text: isOpenAbove && opens.test(text) ? text.replace(/^\s*/, "$&;") : text };
  });
}

/** The comments that the splices would take away. */
export function commentsLost(tree: Tree, splices: readonly Splice[]): string[] {
  const written = splices.map(({ text }) => text).join("\n");
  const isInText = (span: Span): boolean =>
    tree.nodeAt(span).closest(({ kind }) => /string|regex|jsx_text/.test(kind)) !== undefined;
  return splices.flatMap(({ start, end }) =>
    commentsIn(tree.text.slice(start, end), tree.language)
      .filter(({ text, at }) => !written.includes(text) && !isInText({ start: start + at, end: start + at + 1 }))
      .map(({ text }) => text),
  );
}

/** Those comments, on lines of their own above the statement. Undefined where it does not open a line. */
export function commentsAbove(node: Node, comments: readonly string[]): Splice | undefined {
  const { text } = node.tree;
  const { start } = statementOf(node);
  if (!opensLine(text, start)) return undefined;
  const indent = indentAt(text, start);
  const lines = comments.map((comment) => indent + comment + lineBreakAt(text, start));
  return insertAt(start - indent.length, lines.join(""));
}
