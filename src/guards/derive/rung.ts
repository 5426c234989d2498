import { newSpan, outermost, type Node, type Template } from "../../echo";
import { contains, type Span } from "../../platform/positions";
import type { Matcher, Rule } from "../model";
import type { Shape } from "./shape";

/** One way to say a fix as a rule. Nothing about it is validated yet. */
export interface Rung {
  /** The node, before the fix, that it must match. */
  target: Node;
  /** Other code that the rule looks at. */
  context: Node[];
  /** The same pattern with ever fewer exceptions. The first that passes the fix's own test is used. */
  matchers: Matcher[];
  fix?: string;
  shape: Shape;
  /** Nothing but its place ties the target to the fix, so only siblings can show that it holds in other files. */
  isIncidental?: boolean;
}

export const spanAround = (spans: readonly Span[]): Span => ({
  start: Math.min(...spans.map((span) => span.start)),
  end: Math.max(...spans.map((span) => span.end)),
});

/** What a node became in the fixed file. Undefined where the fix removed it. */
export function twinOf(node: Node, template: Template): Node | undefined {
  for (const change of outermost(template.changes)) {
    const at = [change.parent, ...change.parent.ancestors()].indexOf(node);
    if (at !== -1) return [change.newParent, ...change.newParent.ancestors()][at];
    if (change.removed.includes(node)) return undefined;
  }
  const distance = (other: Node): number => Math.abs(other.index - node.index);
  const copies = (node.parent && twinOf(node.parent, template))?.children.filter((other) => other.key === node.key);
  return copies?.sort((a, b) => distance(a) - distance(b))[0];
}

/** Where these nodes are in the fixed file, with all that the fix wrote in their place or in them. */
export function spanAfter(nodes: readonly Node[], template: Template): Span {
  const within = outermost(template.changes).filter(({ removed }) =>
    removed.some((old) => nodes.some((node) => contains(old, node))),
  );
  return spanAround([...nodes.flatMap((node) => twinOf(node, template) ?? []), ...within.map(newSpan)]);
}

/** The node stands where this one does: as a condition, as a whole statement, on the left of an assignment. */
export function positionOf(node: Node): Rule {
  const { parent } = node;
  if (!parent) return {};
  const isShell = /^parenthesized|^condition_clause$|^expression_list$|_assignable_/.test(parent.kind);
  const inside = { kind: parent.kind, ...(isShell && positionOf(parent)) };
  return node.index === 0 && parent.kind.includes("assignment") ? { inside, nthChild: 1 } : { inside };
}
