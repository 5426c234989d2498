// Finds the operation that an edit is about, on both sides of the fix.
import { contains } from "../../platform/positions";
import { addedNodes, insertsLines } from "../edits/edits";
import type { Change } from "../edits/tree-diff";
import { tryAround } from "../flow/enclosing";
import { variableFor } from "../flow/use";
import {
  namedChildren,
  operationAround,
  operationAt,
  operationOf,
  unwrapped,
  type Operation,
} from "../semantics/operation";
import type { Node } from "../syntax/node";
import {
  blockOf,
  headNodes,
  isArgumentList,
  isBlock,
  isCall,
  isFunction,
  isStatement,
  isValuePath,
  statementOf,
} from "../syntax/roles";
import type { Rarity } from "../workspace/rarity";

/** How many statements above inserted lines are searched for the call that they belong to. */
const NEAREST_SOURCE = 3;

export const CALLS_BASE = /^(?:await )?(super|base|parent)\b/;

export interface Sides {
  before: Operation;
  after?: Operation;
}

/** The fixed form of an operation that holds the change. */
function around(before: Operation | undefined, { parent, newParent }: Change): Sides[] {
  if (!before) return [];
  const depth = [parent, ...parent.ancestors()].indexOf(before.node);
  if (depth === -1) return keptIn([statementOf(newParent)], before);
  const node = [newParent, ...newParent.ancestors()][depth];
  return [{ before, after: node && operationOf(node) }];
}

const callsIn = (statements: readonly Node[]): Operation[] =>
  statements.flatMap(headNodes).flatMap((node) => (isCall(node) && operationOf(node)) || []);

/** Inserted lines belong to the call that gave the value that they are about, or else to a neighbour that works on it. */
function sidesOfInsertion(change: Change): Sides[] {
  const { parent, newParent, added, index } = change;
  const isClause = !isBlock(parent) || namedChildren(parent).length === 0 || added[0]?.text.startsWith("default");
  if (isClause) return around(operationAt(parent), change);
  const mentioned = new Set(addedNodes([change]).flatMap((node) => (isValuePath(node) ? node.key : [])));
  const earlier = parent.children.slice(Math.max(0, index - NEAREST_SOURCE), index).reverse();
  const source = callsIn(earlier).find(({ node }) => mentioned.has(variableFor(node)?.key ?? ""));
  const neighbours = [parent.children[index - 1] ?? [], parent.children[index] ?? []].flat();
  const call =
    source ?? callsIn(neighbours).find(({ parts }) => [...parts.values()].some(({ key }) => mentioned.has(key)));
  const at = call && statementOf(call.node).index;
  return at === undefined
    ? []
    : keptIn(newParent.children.slice(at < index ? at : change.newIndex + added.length).slice(0, 1), call);
}

/** The same code in the fixed tree. */
function keptIn(nodes: readonly Node[], before: Operation | undefined): Sides[] {
  const same = nodes
    .flatMap((node) => node.descendants())
    .find(({ kind, key }) => kind === before?.node.kind && key === before.node.key);
  const after = same && operationOf(same);
  return before && after ? [{ before, after }] : [];
}

/** Lines at the top of a loop or a handler, or around all of its body, are what it needs. So is an override's call of its base. */
function ownerOfBody(change: Change): Sides[] {
  const { parent, index, removed } = change;
  const statements = namedChildren(parent);
  const isAtTop = parent.children.slice(0, index).every((child) => !child.named);
  const isAll = removed.length === 0 || statements.every((statement) => removed.includes(statement));
  const method = isBlock(parent) && parent.parent && isFunction(parent.parent) ? operationOf(parent.parent) : undefined;
  if (method && change.added.some(({ text }) => CALLS_BASE.test(text))) return around(method, change);
  const owner =
    isBlock(parent) && isAtTop && isAll && parent.parent && !isFunction(parent.parent)
      ? operationOf(parent.parent)
      : undefined;
  return owner?.sort === "construct" && /^(for_in|enhanced_for|foreach|catch|except|rescue)/.test(owner.name)
    ? around(owner, change)
    : [];
}

/** Statements that become a `try`, a `with` or a test, which is there for one of their calls. */
export function sidesOfEnclosure(change: Change, all: readonly Change[], rarity: Rarity): Sides[] {
  const { removed } = change;
  // The diff may pair the new block with a later one of its statements.
  const added = all.filter(({ parent }) => parent === change.parent).flatMap((each) => each.added);
  if (!removed.some(isStatement) || removed.some(blockOf) || !added.some(blockOf)) return [];
  const calls = callsIn(removed.slice(0, NEAREST_SOURCE));
  const isCaught = ({ before, after }: Sides): boolean =>
    after !== undefined && tryAround(after.node) !== undefined && !tryAround(before.node);
  const kept = calls.flatMap((call) => keptIn(added, call));
  // The rarest is the likeliest to throw.
  const caught = kept.filter(isCaught).sort((a, b) => rarity(b.before.name) - rarity(a.before.name));
  return (caught.length > 0 ? caught : kept).slice(0, 1);
}

/** An argument that the fix splits into several says how that call wants them. */
export function sidesOfSplit(change: Change): Sides[] {
  const list = change.parent.closest((node) => isArgumentList(node) || isStatement(node));
  const sides = list && isArgumentList(list) ? around(operationAround(list), change) : [];
  return sides.filter(
    ({ before, after }) =>
      change.removed.length > 0 && after?.name === before.name && after.parts.size > before.parts.size,
  );
}

/** One more variable on the left of an assignment takes a result of what stands on its right. */
function sidesOfTarget({ parent, newParent }: Change): Sides[] {
  const isTargets = parent.index === 0 && /list$/.test(parent.kind) && /^:?=$/.test(parent.sibling(1)?.text ?? "");
  const value = isTargets ? parent.sibling(2)?.children[0] : undefined;
  return value && newParent.parent ? keptIn([newParent.parent], operationOf(value)) : [];
}

/** What is added deep in an argument, as a flag or an option, is added to the call. */
function operationToAddTo(node: Node): Operation | undefined {
  const own = operationAt(node);
  // What is assigned to a property is given to it, and a declaration is about its value.
  const target = own?.name === "=" ? operationOf(own.parts.get("1") as Node) : undefined;
  if (target?.sort === "member") return target;
  if (/declaration/.test(own?.name ?? "") && isStatement(node)) return callsIn([node])[0];
  const list =
    own?.sort === "call"
      ? undefined
      : node.closest((each) => isArgumentList(each) || isBlock(each) || isFunction(each));
  return list && isArgumentList(list) && own?.sort !== "member" ? operationAround(list) : own;
}

/** For an edit that only adds, or that gives a part another value. */
export function anchorsOf(change: Change): Sides[] {
  if (insertsLines(change)) {
    const owner = namedChildren(change.parent).length > 0 ? ownerOfBody(change) : [];
    return [...owner, ...sidesOfInsertion(change)];
  }
  if (change.removed.some(isStatement) && change.added.some(blockOf)) return ownerOfBody(change);
  const targets = sidesOfTarget(change);
  if (targets.length > 0) return targets;
  const [only] = change.removed.length === 1 ? change.removed : [];
  const value = only && unwrapped(only.kind === "expression_statement" ? (only.children[0] ?? only) : only);
  const own = value && operationAt(value);
  if (!own || own.node !== value) return around(operationToAddTo(change.parent), change);
  const outer = isStatement(only) ? [] : around(operationToAddTo(change.parent), change);
  const kept = [...change.moved].find(([, old]) => contains(old, value))?.[0];
  const inner = keptIn(kept ? [kept] : [], own);
  const [other] = change.added.length === 1 ? change.added : [];
  if (inner.length === 0) {
    const after = other && operationOf(unwrapped(other));
    return after ? [{ before: own, after }] : outer.filter(({ before }) => before.name.endsWith("parameter"));
  }
  // What is wrapped may need it wherever it stands, or its place may need it whatever stands there.
  const calls = outer.filter(({ before }) => before.sort === "call" || before.sort === "member");
  const awaits = outer.filter(({ before }) => before.name.startsWith("await") && before.sort === "construct");
  if (awaits.length > 0) return [...awaits, ...inner];
  return own.sort !== "call" && calls.length > 0 ? calls : [...inner, ...calls];
}
