import { oppositeOf } from "../pattern/rule";
import { isHole, isLabelled, partsOf, type ShapeTree } from "../pattern/shape";
import type { Node } from "../syntax/node";
import { isArgumentList, isStatement } from "../syntax/roles";

export type Holes = ReadonlyMap<string, Node>;

/** The name that a shape is found by stands at most this far below its root. */
const DEEPEST = 10;

const kindOf = (kind: string): string => kind.replace(/^typed_|^nullsafe_/, "");

/** The parts in their order, with any other children between them. */
function inOrder(parts: readonly ShapeTree[], nodes: readonly Node[], holes: Holes): Holes | undefined {
  const [first, ...rest] = parts;
  if (first === undefined) return holes;
  for (const [at, node] of nodes.entries()) {
    const found = matchShape(first, node, holes);
    const all = found && inOrder(rest, nodes.slice(at + 1), found);
    if (all) return all;
  }
  return undefined;
}

/** An argument has its position, unless it has a label. */
function asArguments(parts: readonly ShapeTree[], nodes: readonly Node[], holes: Holes): Holes | undefined {
  let found: Holes | undefined = holes;
  for (const [at, part] of parts.entries()) {
    if (isHole(part) && !part.hole) continue;
    const hasLabel = typeof part === "object" && "kind" in part && isLabelled(part);
    found = found && inOrder([part], hasLabel ? nodes : nodes.slice(at, at + 1), found);
  }
  return found;
}

function matchShape(shape: ShapeTree, node: Node, holes: Holes): Holes | undefined {
  if (typeof shape === "string")
    return node.end - node.start < 100 && (node.key === shape || node.text === oppositeOf(shape)) ? holes : undefined;
  if (isHole(shape)) {
    const known = holes.get(shape.hole);
    if (known) return known.key === node.key ? holes : undefined;
    return node.named ? new Map([...holes, [shape.hole, node]]) : undefined;
  }
  if (kindOf(node.kind) !== kindOf(shape.kind)) return undefined;
  const nodes = partsOf(node);
  const named = nodes.filter((child) => child.named);
  if (shape.count !== undefined && shape.count !== named.length) return undefined;
  return isArgumentList(node) ? asArguments(shape.parts, named, holes) : inOrder(shape.parts, nodes, holes);
}

/** The code around one of a shape's tokens that has the shape. */
export function shapeAround(shape: ShapeTree, token: Node): { root: Node; holes: Holes } | undefined {
  let root: Node | undefined = token;
  for (let depth = 0; root && depth < DEEPEST; depth++, root = root.parent) {
    const holes = matchShape(shape, root, new Map());
    if (holes) return { root, holes };
    // A keyword belongs to its own statement, and a name may stand in the body of another.
    if (isStatement(root) && !token.named) break;
  }
  return undefined;
}
