// Where the fix uses the exception that was caught, another place uses its own, and names it if it has not yet.
import type { Splice } from "../../platform/positions";
import { freshNodes } from "../edits/edits";
import type { Change } from "../edits/tree-diff";
import { caughtBy, handlerOf } from "../flow/use";
import type { Node } from "../syntax/node";
import { blockOf, functionOf, isMemberName, isName } from "../syntax/roles";
import { countToken, wordsOf } from "../syntax/tokens";

export interface Caught {
  name: string;
  /** What gives the handler that name. */
  binding?: Splice;
}

/** Whether a name of the fixed code stands for what its handler caught. */
export function isCaught(leaf: Node): boolean {
  const handler = isName(leaf) && !isMemberName(leaf) ? handlerOf(leaf) : undefined;
  return (
    handler !== undefined && leaf.start >= (blockOf(handler)?.start ?? Infinity) && caughtBy(handler) === leaf.text
  );
}

/** Whether a change only gives a handler's exception a name. */
export function namesCaught(change: Change): boolean {
  const [first] = change.added;
  const handler = first && handlerOf(first);
  if (!handler || first.start >= (blockOf(handler)?.start ?? 0)) return false;
  const words = freshNodes(change).flatMap((node) => (node.isLeaf ? wordsOf(node.text) : []));
  const name = caughtBy(handler);
  return words.some((word) => word === name) && words.every((word) => word === name || word === "as");
}

function bindingOf(handler: Node, name: string): Splice | undefined {
  const head = handler.children.filter(({ start }) => start < (blockOf(handler)?.start ?? 0));
  const last = head.findLast(({ text }) => text !== ":");
  const after = (node: Node | undefined, text: string): Splice | undefined =>
    node && { start: node.end, end: node.end, text };
  switch (handler.tree.language.family) {
    case "python":
      return last?.named ? after(last, ` as ${name}`) : undefined;
    case "script":
      return head.length === 1 ? after(last, ` (${name})`) : undefined;
    case "ruby":
      return after(last, ` => ${name}`);
    case "php":
      return after(head.at(-2), ` ${name}`);
    case "csharp":
      return after(head.find(({ kind }) => kind === "catch_declaration")?.children.at(-2), ` ${name}`);
    default:
      return undefined;
  }
}

/** What stands at `place` for the exception that the fix calls `wanted`. Undefined outside a handler. */
export function caughtAt(place: Node, wanted: string): Caught | undefined {
  const handler = handlerOf(place);
  if (!handler) return undefined;
  const own = caughtBy(handler);
  if (own !== undefined) return own === "_" ? undefined : { name: own };
  // Python takes the name away when the handler ends, so only other handlers may have it too.
  const { text } = functionOf(place) ?? handler;
  const isFree = (name: string): boolean =>
    countToken(handler.text, name) === 0 && (countToken(text, name) === 0 || countToken(text, `as ${name}`) > 0);
  const name = [wanted, wanted.replace(/\w+/, "cause")].find(isFree);
  const binding = name === undefined ? undefined : bindingOf(handler, name);
  return name !== undefined && binding ? { name, binding } : undefined;
}
