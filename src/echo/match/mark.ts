import { contains, type Span } from "../../platform/positions";
import { insertsLines } from "../edits/edits";
import { variableFor } from "../flow/use";
import { operationOf } from "../semantics/operation";
import { spanOfRun, type Node } from "../syntax/node";
import { bracelessBodyOf, headNodes, isBlock, isCall, isStatement, readablePart, statementOf } from "../syntax/roles";
import type { Site } from "./placement";

const TALLEST_MARK = 6;

/** What gets the squiggle. Of a compound statement, that is its head. */
export function spanToMark(node: Node, site: Site): Span {
  const { lines } = node.tree;
  const lineOf = (offset: number, within: Span): Span => {
    const line = lines.lineAt(offset);
    const [text, start] = [lines.lines(line), lines.lineStart(line)];
    return {
      start: Math.max(within.start, start + text.search(/\S/)),
      end: Math.min(within.end, start + text.trimEnd().length),
    };
  };
  const isCompact = (run: readonly Node[]): boolean => {
    const height = lines.lineAt(spanOfRun(run).end) - lines.lineAt(spanOfRun(run).start);
    return height === 0 || (height < TALLEST_MARK && !run.some((each) => each.descendants().some(isBlock)));
  };
  if ("side" in site && insertsLines(site.change)) {
    const body = bracelessBodyOf(node);
    if (body && contains(site.beside, body) && isCompact([body])) return spanOfRun([body]);
    // After a block, the line next to the gap is a brace; the statement below says more.
    const next = site.beside.parent?.children.slice(site.beside.index + 1).find((each) => each.named);
    const marked = site.side === "after" && !isCompact([site.beside]) ? (next ?? site.beside) : site.beside;
    return isCompact([marked])
      ? spanOfRun([marked])
      : lineOf(marked === site.beside && site.side === "after" ? marked.end - 1 : marked.start, marked);
  }
  const run = "replaces" in site && isStatement(node) ? site.replaces : [readablePart(node)];
  return isCompact(run) ? spanOfRun(run) : lineOf("side" in site ? site.beside.end - 1 : node.start, spanOfRun(run));
}

/** A whole operation if it is short. Else its first line. */
export function headOf(node: Node): Span {
  const { lines } = node.tree;
  const isShort = lines.lineAt(node.end) - node.line < TALLEST_MARK && !node.text.includes("{\n");
  if (isShort && !node.children.some(isBlock)) return spanOfRun([node]);
  return { start: node.start, end: node.start + (/.*\S/.exec(node.text)?.[0].length ?? 0) };
}

/** A missing check is marked at the call that gave the value, or at a method of the value that is called right below. */
export function uncheckedUseOf(call: Node): Span {
  const [variable, next] = [variableFor(call)?.text, statementOf(call).sibling(1)];
  const isCalledOn = (node: Node): boolean =>
    isCall(node) && operationOf(node)?.parts.get("receiver")?.text === variable;
  return headOf((variable && next && headNodes(next).find(isCalledOn)) || call);
}
