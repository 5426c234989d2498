// Finds the name of the call that a place or a fix is about, which is where a language server is asked.
import { contains, LineIndex, type Position, type Span } from "../../../platform/positions";
import type { Question } from "../../../platform/type-servers/type-server";
import { operationOf, type Operation } from "../../semantics/operation";
import type { Node, Tree } from "../../syntax/node";
import { isBlock, isCall, statementOf } from "../../syntax/roles";

export interface Call extends Question {
  name: string;
  family: string;
}

/** How many statements above inserted lines may hold the call that they belong to. */
const NEAREST_SOURCE = 3;

function callsIn(node: Node, name: string | undefined): Operation[] {
  const calls = node.descendants((each) => !isBlock(each)).filter(isCall);
  return calls.flatMap((each) => operationOf(each) ?? []).filter((call) => name === undefined || call.name === name);
}

/** The call that is the span, or else the only one there. Of two, either may be meant. */
export function callAt(tree: Tree, span: Span, name?: string): Operation | undefined {
  const calls = callsIn(statementOf(tree.nodeAt(span)), name).filter(
    ({ node }) => node.start <= span.end && span.start <= node.end,
  );
  // A mark may hold the semicolon too.
  const exact = calls.find(({ node }) => contains(span, node) && span.end - span.start <= node.text.length + 1);
  return exact ?? (calls.length === 1 ? calls[0] : undefined);
}

/** The call that lines were inserted for. */
export function callAbove(tree: Tree, { start }: Span, name: string): Operation | undefined {
  const first = statementOf(tree.nodeAt({ start, end: start + 1 }));
  const above = first.parent?.children.slice(Math.max(0, first.index - NEAREST_SOURCE), first.index) ?? [];
  const calls = above.flatMap((statement) => callsIn(statement, name));
  return calls.length === 1 ? calls[0] : undefined;
}

/** From the start of the call to the end of its name. */
export function calleeOf({ node, name, parts }: Operation): Span {
  return {
    start: node.start,
    end: node.tree.text.indexOf(name, parts.get("receiver")?.end ?? node.start) + name.length,
  };
}

/** Where the call's name is in `text`. If that has changed since, its line is found by its words. */
export function positionIn(text: string, call: Operation): Position | undefined {
  const { lines } = call.node.tree;
  const position = lines.positionAt(calleeOf(call).end - call.name.length);
  if (text === lines.text) return position;
  const line = lines.lines(position.line).trimEnd();
  const start = text.indexOf(line);
  const isUnique = start !== -1 && !text.includes(line, start + 1);
  return isUnique ? new LineIndex(text).positionAt(start + position.column - 1) : undefined;
}
