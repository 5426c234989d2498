// The try, the loop and the lock that a node runs in, within its own function.
import { contains } from "../../platform/positions";
import { adapterOf } from "../languages/adapters";
import { read } from "../languages/reading";
import { operationOf } from "../semantics/operation";
import type { Node } from "../syntax/node";
import { isFunction, statementsBefore } from "../syntax/roles";

/** A function that is declared inside a construct may run anywhere, so the search ends at one. */
function around(node: Node, holds: (outer: Node) => boolean): Node | undefined {
  const found = node.parent?.closest((outer) => isFunction(outer) || holds(outer));
  return found && !isFunction(found) ? found : undefined;
}

/** The `try` that has a handler, and whose protected body holds the node. */
export function tryAround(node: Node): Node | undefined {
  const { tries, handlers } = adapterOf(node).flow;
  return around(node, (outer) => {
    const handler = tries.has(outer.kind) ? outer.children.find(({ kind }) => handlers.has(kind)) : undefined;
    return handler !== undefined && node.end <= handler.start;
  });
}

/** The loop that runs the node again and again. What it iterates over runs only once. */
export function loopAround(node: Node): Node | undefined {
  const { loops } = adapterOf(node).flow;
  return around(node, (outer) => read(loops, outer)?.some((part) => contains(part, node)) ?? false);
}

/** The construct that holds a lock while the node runs, or the statement that took one and has not given it up. */
export function lockAround(node: Node): Node | undefined {
  const { locks, lockCalls } = adapterOf(node).flow;
  const holds = (outer: Node): boolean => {
    const body = read(locks, outer);
    return body !== undefined && contains(body, node);
  };
  // The locked part may itself be the function: a lambda, or a synchronized method.
  const owner = node.parent?.closest(isFunction);
  const construct =
    around(node, holds) ??
    (owner && (holds(owner) ? owner : around(owner, (outer) => holds(outer) && read(locks, outer) === owner.parent)));
  if (construct) return construct;
  const held = new Map<string | undefined, Node>();
  for (const statement of statementsBefore(node).sort((a, b) => a.start - b.start)) {
    const call = operationOf(
      statement.kind === "expression_statement" ? (statement.children[0] ?? statement) : statement,
    );
    const takes = call?.sort === "call" ? lockCalls?.get(call.name) : undefined;
    const lock = (call?.parts.get("receiver") ?? call?.parts.get("1"))?.key;
    if (takes) held.set(lock, statement);
    else if (takes === false) held.delete(lock);
  }
  return [...held.values()].at(-1);
}
