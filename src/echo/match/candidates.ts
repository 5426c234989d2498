import type { Probe } from "../pattern/probe";
import type { Node, Tree } from "../syntax/node";
import {
  bracelessBodyOf,
  isAssignedTo,
  isBlock,
  isCall,
  isLiteral,
  isOperation,
  isStatement,
  isString,
  statementOf,
} from "../syntax/roles";

/** In a long statement, only what stands this close to the hit is tried. */
const REACH = 400;

const holdsAlike = (a: Node, b: Node): boolean =>
  !a.parent || !isOperation(a.parent) || (a.parent.kind === b.parent?.kind && a.index === b.index);

const methodAfter = ({ tree, end }: Node): string | undefined =>
  /^\s*\.(\w+)\(/.exec(tree.text.slice(end, end + 80))?.[1];

/** A call that is put into a chain, as in `a.lower().split()`, suits only what the next call is made on. */
function fitsChain(focus: Node, [added]: readonly Node[], node: Node): boolean {
  const next = added && isCall(added) && added.text.startsWith(`${focus.text}.`) ? methodAfter(focus) : undefined;
  return next === undefined || next === methodAfter(node);
}

function mayStandFor({ focus, template, change, placement }: Probe, node: Node): boolean {
  if (placement) return node.kind === focus.kind || (isStatement(focus) && isStatement(node));
  if (!focus.named)
    return node.kind === focus.kind && node.text === focus.text && node.parent?.kind === focus.parent?.kind;
  // A `1` that is shifted is not the `1` that is assigned.
  if (isLiteral(focus) && !isString(focus) && !holdsAlike(focus, node)) return false;
  if (change.removed.length === 0 || !template.holes.has(focus))
    return (
      (node.kind === focus.kind && isStatement(node) === isStatement(focus)) ||
      (node.kind === focus.kind && !node.isLeaf)
    );
  if (isStatement(focus) || isStatement(node)) return node.kind === focus.kind;
  if (isAssignedTo(node) !== isAssignedTo(focus) || !fitsChain(focus, change.added, node)) return false;
  // What the fix only wraps can be any value, if it stands in the same slot.
  const isSameSlot =
    node.parent?.kind === focus.parent?.kind &&
    node.named &&
    !isLiteral(node) &&
    node.sibling(-1)?.kind === focus.sibling(-1)?.kind &&
    (node.key === focus.key || node.index === focus.index || node.sibling(1)?.kind === focus.sibling(1)?.kind);
  return isSameSlot || (node.kind === focus.kind && !node.isLeaf);
}

/** The nodes of the statement at `offset` that could stand where the probe's focus does. */
export function candidatesAt(probe: Probe, tree: Tree, offset: number): Node[] {
  const hit = tree.nodeAt({ start: offset, end: offset + 1 });
  if (!hit.isLeaf) return [];
  const statement = statementOf(hit);
  const isNear = (node: Node): boolean => !isBlock(node) && node.end > offset - REACH && node.start < offset + REACH;
  const own = bracelessBodyOf(hit) ?? statement;
  const nodes = probe.placement && isStatement(probe.focus) ? [own] : statement.descendants(isNear);
  // A clause is found by a word in its body.
  const clauses = probe.placement && !isBlock(probe.change.parent) ? statement.ancestors().slice(0, 3) : [];
  return [...nodes, ...clauses].filter((node) => mayStandFor(probe, node));
}
