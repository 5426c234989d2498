// Finds the operation that an edit is about, on both sides of the fix.
import { contains } from "../../platform/positions";
import { addedNodes, insertsLines } from "../edits/edits";
import type { Change } from "../edits/tree-diff";
import { variableFor } from "../flow/use";
import { namedChildren, operationAround, operationOf, slotOf, unwrapped, type Operation } from "../semantics/operation";
import type { Node } from "../syntax/node";
import { headNodes, isBlock, isCall, isStatement, statementOf } from "../syntax/roles";

/** How many statements above inserted lines are searched for the call that they belong to. */
const NEAREST_SOURCE = 3;

export interface Sides {
  before: Operation;
  /** Absent where the fix replaced the operation. */
  after?: Operation;
}

/** The fixed form of an operation that holds the change. */
function around(before: Operation | undefined, { parent, newParent }: Change): Sides[] {
  if (!before) return [];
  const node = [newParent, ...newParent.ancestors()][[parent, ...parent.ancestors()].indexOf(before.node)];
  return [{ before, after: node && operationOf(node) }];
}

const operationAt = (node: Node): Operation | undefined => {
  const outer = operationAround(node);
  // The access in `a.b()` is the call's.
  const isCallee = outer?.sort === "call" && slotOf(outer, node) === undefined && node.parent === outer.node;
  return isCallee ? outer : (operationOf(node) ?? outer);
};

function sidesOfInsertion(change: Change): Sides[] {
  const { parent, newParent, added } = change;
  const isClause = !isBlock(parent) || namedChildren(parent).length === 0 || added[0]?.text.startsWith("default");
  if (isClause) return around(operationAt(parent), change);
  // Inserted lines belong to the call that gave the value that they are about.
  const mentioned = new Set(addedNodes([change]).map(({ key }) => key));
  const earlier = parent.children.slice(Math.max(0, change.index - NEAREST_SOURCE), change.index).reverse();
  const call = earlier.flatMap(headNodes).find((node) => isCall(node) && mentioned.has(variableFor(node)?.key ?? ""));
  const before = call && operationOf(call);
  if (!before) return [];
  const same = newParent.children[statementOf(before.node).index]
    ?.descendants()
    .find(({ kind, key }) => kind === before.node.kind && key === before.node.key);
  const after = same && operationOf(same);
  return after ? [{ before, after }] : [];
}

export function anchorsOf(change: Change): Sides[] {
  if (insertsLines(change)) return sidesOfInsertion(change);
  const [only] = change.removed.length === 1 ? change.removed : [];
  const value = only && unwrapped(only.kind === "expression_statement" ? (only.children[0] ?? only) : only);
  const own = value && operationAt(value);
  if (!own || own.node !== value) return around(operationAt(change.parent), change);
  const kept = [...change.moved].find(([, old]) => contains(old, value))?.[0];
  const wrapped = kept?.descendants().find((node) => node.kind === value.kind && node.key === value.key);
  const outer = isStatement(only) ? [] : around(operationAt(change.parent), change);
  if (!wrapped) return [{ before: own }];
  // What is wrapped may need it wherever it stands, or its place may need it whatever stands there.
  const inner = own.sort === "member" ? [] : [{ before: own, after: operationOf(wrapped) }];
  return [...inner, ...outer.filter(({ before }) => before.sort === "call")];
}
