import { contains, overlaps, type Span } from "../../platform/positions";
import { isBinding } from "../semantics/variables";
import type { Node, Tree } from "../syntax/node";
import {
  isBlock,
  isCalledName,
  isCleanupWord,
  isExit,
  isName,
  isVariable,
  isValuePath,
  isStatement,
  scopeOf,
  statementOf,
} from "../syntax/roles";
import { hasToken, withoutComments } from "../syntax/tokens";
import { oldSpan, type Change } from "./tree-diff";

/** Changes that only make sense together: those in one statement, or a new variable and its uses. */
export interface Edit {
  path: string;
  before: Tree;
  after: Tree;
  changes: Change[];
}

const NEAR_LINES = 3;
const LINKED_LINES = 25;
/** Longer code links no two changes. In deeply nested code, the keys of all its nodes would take quadratic time. */
const LONGEST_LINK = 1000;

export const addedNodes = (changes: readonly Change[]): Node[] =>
  changes.flatMap((change) => change.added.flatMap((node) => node.descendants()));

/** Added nodes that were not there before: all but the moved ones and what those hold. */
export const freshNodes = (change: Change): Node[] =>
  change.added.flatMap((node) => (change.moved.has(node) ? [] : node.descendants((child) => !change.moved.has(child))));

/** Whether the change adds whole statements, clauses or members, and removes nothing. */
export function insertsLines(change: Change): boolean {
  const [first] = change.added;
  if (change.removed.length > 0 || !first) return false;
  if (isStatement(first)) return true;
  const { text } = first.tree;
  const opensLine = /\n[ \t]*$/.test(text.slice(Math.max(0, first.start - 200), first.start));
  return opensLine && /_(clause|case|block|entry)$|^(rescue|when)$/.test(first.kind);
}

export function spanOfChanges(changes: readonly Change[], spanOf: (change: Change) => Span): Span {
  const spans = changes.map(spanOf);
  return { start: Math.min(...spans.map((span) => span.start)), end: Math.max(...spans.map((span) => span.end)) };
}

interface Facts {
  change: Change;
  span: Span;
  lines: [number, number];
  statement: Node | undefined;
  /** Variables that the change introduces, and all the names and pieces of code that it adds. */
  declared: string[];
  addedKeys: Set<string>;
}

/** The variables that a change brings in: bound by the added code, and unknown to the lines around it before. */
export function declaredBy(change: Change): string[] {
  const { lines, language } = change.parent.tree;
  const { start, end } = lines.rangeOf(oldSpan(change));
  const around = withoutComments(lines.lines(start.line - 12, end.line + 12), language).replace(/(\.|->)\w+/g, "");
  const bound = freshNodes(change).filter((node) => isName(node) && isBinding(node));
  const isDeclaration = (name: Node): boolean => /declarat|for/.test(name.parent?.kind ?? "");
  return bound.filter((name) => isDeclaration(name) || !hasToken(around, name.text)).map((name) => name.text);
}

function factsOf(change: Change): Facts {
  const span = oldSpan(change);
  const { lines } = change.parent.tree;
  const nodes = addedNodes([change]).filter((node) => node.named && node.end - node.start <= LONGEST_LINK);
  const place = isBlock(change.parent) ? change.removed[0] : change.parent;
  return {
    change,
    span,
    lines: [lines.lineAt(span.start), lines.lineAt(span.end)],
    statement: place && statementOf(place),
    declared: declaredBy(change),
    addedKeys: new Set(nodes.map((node) => node.key)),
  };
}

function feeds(from: Facts, to: Facts): boolean {
  if (from.declared.some((name) => to.addedKeys.has(name))) return true;
  // A new default value, and the lines that make up for it.
  const { kind, children } = from.change.parent;
  if (/default_parameter|optional_parameter/.test(kind) && insertsLines(to.change))
    return to.addedKeys.has(children[0]?.key ?? "");
  const kept = new Set(from.change.moved.values());
  const lost = from.change.removed.flatMap((node) => [node, ...node.children]).filter((node) => !kept.has(node));
  return insertsLines(to.change) && lost.some((node) => node.tokens.length > 2 && to.addedKeys.has(node.key));
}

/** Two insertions in one block that act on the same thing, such as taking a lock and releasing it. */
function bracket(a: Facts, b: Facts): boolean {
  if (!insertsLines(a.change) || !insertsLines(b.change) || a.change.parent !== b.change.parent) return false;
  const callsOf = ({ change }: Facts): string[] =>
    addedNodes([change])
      .filter((node) => isName(node) && isCalledName(node))
      .map((name) => name.text);
  const [opening, closing] = a.span.start < b.span.start ? [a, b] : [b, a];
  const isSameObject = addedNodes([closing.change]).some(
    (node) => isValuePath(node) && opening.addedKeys.has(node.key),
  );
  return isSameObject && callsOf(closing).some(isCleanupWord) && !callsOf(opening).some(isCleanupWord);
}

/** A whole statement that comes or goes because its neighbour changed: code moved between them, or a new branch's exit. */
function completes({ change: whole }: Facts, { change: other, statement, addedKeys }: Facts): boolean {
  const [added] = whole.added;
  if (!statement || statement.parent !== whole.parent || Math.abs(statement.index - whole.index) > 1) return false;
  if (added) return insertsLines(whole) && isExit(added) && other.removed.includes(statement) && isExit(statement);
  const values = whole.removed.flatMap((node) => node.descendants()).filter(isVariable);
  return other.moved.size > 0 && values.length > 0 && values.every(({ key }) => addedKeys.has(key));
}

function belongTogether(a: Facts, b: Facts): boolean {
  const distance = Math.max(a.lines[0] - b.lines[1], b.lines[0] - a.lines[1]);
  if (overlaps(a.span, b.span) || contains(a.span, b.span) || contains(b.span, a.span)) {
    if (!insertsLines(a.change) && !insertsLines(b.change)) return true;
    if (a.change.parent !== b.change.parent) return true;
  }
  if (distance <= NEAR_LINES && (completes(a, b) || completes(b, a))) return true;
  if (distance <= NEAR_LINES && a.statement !== undefined && a.statement === b.statement) return true;
  return (
    distance <= LINKED_LINES &&
    scopeOf(a.change.parent) === scopeOf(b.change.parent) &&
    (feeds(a, b) || feeds(b, a) || bracket(a, b))
  );
}

export function groupChanges(changes: readonly Change[]): Change[][] {
  let groups: Facts[][] = [];
  for (const facts of changes.map(factsOf)) {
    const linked = groups.filter((group) => group.some((other) => belongTogether(facts, other)));
    groups = [...groups.filter((group) => !linked.includes(group)), [...linked.flat(), facts]];
  }
  return groups.map((group) => group.map((facts) => facts.change));
}

/** Leaves out the edits inside moved code, which the text of the move already has. */
export const outermost = (changes: readonly Change[]): Change[] =>
  changes.filter((change) => !change.parent.closest((node) => changes.some((other) => other.removed.includes(node))));
