// Whether the code after a statement can be reached through it.
import { adapterOf } from "../languages/adapters";
import { read } from "../languages/reading";
import { namedChildren } from "../semantics/operation";
import type { Node } from "../syntax/node";
import { isArgumentList, isBlock, isCall } from "../syntax/roles";
import type { Arm } from "../languages/adapter";

/** Nodes that only hold the one that runs. */
const HOLDER = /^(expression_statement|else_clause|control_structure_body|default_case|parenthesized_\w+)$/;

export const isElse = ({ tests, present = [] }: Arm): boolean => tests.length + present.length === 0;

/** What a call is spelt as before its arguments, such as `os.Exit` or `panic!`. */
export function calleeOf(call: Node): string {
  const list = call.children.find((child) => isArgumentList(child) || child.kind === "call_suffix");
  return call.tree.text.slice(call.start, list?.start ?? call.end).trim();
}

/** The expression of a statement that is nothing more. */
export function heldBy(node: Node): Node {
  const inner = HOLDER.test(node.kind) ? namedChildren(node).at(-1) : undefined;
  return inner ? heldBy(inner) : node;
}

/** Whether every way through the node ends in a jump, a throw or a call that does not return. */
export function leaves(statement: Node | undefined): boolean {
  if (!statement) return false;
  const node = heldBy(statement);
  const { exits, exitCalls, exitNames, branches, loops, tries, handlers } = adapterOf(node).flow;
  if (exits.has(node.kind)) return true;
  // Ruby's `raise` and PHP's `die` need no arguments.
  if (isCall(node) || node.isLeaf)
    return exitCalls.has(calleeOf(node)) || (isCall(node) && exitNames?.test(calleeOf(node)) === true);
  const parts = namedChildren(node);
  const handler = tries.has(node.kind) ? parts.findIndex(({ kind }) => handlers.has(kind)) : -1;
  if (handler !== -1)
    return (
      leaves(parts[handler - 1]) &&
      parts.every((part) => !handlers.has(part.kind) || leaves(namedChildren(part).at(-1)))
    );
  if (isBlock(node)) return leaves(parts.at(-1));
  const arms = loops.has(node.kind) ? undefined : read(branches, node);
  return arms !== undefined && arms.some(isElse) && arms.every(({ body }) => leaves(body));
}
