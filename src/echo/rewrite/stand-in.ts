// Whether a piece of the candidate can be written where the fix has a piece of its own.
import type { Node } from "../syntax/node";
import { partsOfName } from "../syntax/tokens";

/** `size=3` and `*rest` are no values. */
const NO_VALUE = /^(keyword_argument|(list|dictionary)_splat|spread_element|(hash_)?splat_argument|block_argument)$/;

/** Go wraps each side of an assignment in a list, even of one. */
export const unlisted = (node: Node, slot: Node): Node =>
  node.kind === "expression_list" && node.kind !== slot.kind && node.children.length === 1
    ? (node.children[0] as Node)
    : node;

/** The words of a parameter's name and type. Nothing for any other node, or where no type is given. */
function wordsOfParameter({ parent }: Node): string[] | undefined {
  const isTyped =
    parent && /parameter(_declaration)?$/.test(parent.kind) && parent.children.some((child) => /type/.test(child.kind));
  return isTyped ? partsOfName(parent.text) : undefined;
}

/** `found` is the counterpart of `example` in the pre-fix code, which the fix repeats at `slot`. */
export function canStandIn(found: Node, example: Node, slot: Node): boolean {
  if (found.kind !== slot.kind && NO_VALUE.test(found.kind)) return false;
  if (found.kind === "expression_list" && found.children.length !== slot.children.length) return false;
  // Two parameters may have nothing in common but their position.
  const [own, other] = [wordsOfParameter(example), wordsOfParameter(found)];
  return !own || !other || own.some((word) => other.includes(word));
}
