// The tests that have been made on every way to a node in its function, and how each came out.
import { contains, type Span } from "../../platform/positions";
import type { Arm } from "../languages/adapter";
import { adapterOf } from "../languages/adapters";
import { read } from "../languages/reading";
import { namedChildren, operationOf } from "../semantics/operation";
import type { Node } from "../syntax/node";
import { isBlock, isCall, isFunction, isMemberName, isNull, isStatement } from "../syntax/roles";
import { indexOfToken, wordsOf } from "../syntax/tokens";
import { Claims, junctionOf, NOTHING_KNOWN, operatorOf, plainKey, type Atom, type Claim } from "./claims";
import { loopAround } from "./enclosing";
import { atomsOf, entails, without } from "./entailment";
import { calleeOf, heldBy, isElse, leaves } from "./exits";

export interface Known {
  claim: Claim;
  /** The branch, the operand or the statement that makes the test. */
  test: Node;
  /** From where on it holds. */
  since: number;
}

/** How many statements of a block are read, going back from the node. */
const MOST_STATEMENTS = 60;
/** Each way through a chain of tests repeats those before it, so a longer chain is not read. */
const MOST_ARMS = 40;
const FALLBACK = /^(\?\?|\?:)$/;
const TARGETS = /_list$|pattern$|^directly_assignable_expression$|^left_assignment_list$/;

const claims = new Claims();
const afterStatements = new WeakMap<Node, Claim | undefined>();

export const armsOf = (node: Node): Arm[] => read(adapterOf(node).flow.branches, node) ?? [];

/** The assignment that has this node as its target. */
export function assignmentTo(node: Node): Node | undefined {
  const { parent } = node;
  if (!parent) return undefined;
  if (TARGETS.test(parent.kind) || (parent.kind === "directly_assignable_expression" && parent.end === node.end))
    return assignmentTo(parent);
  const { flow, declarations } = adapterOf(node);
  if (flow.assignments.has(parent.kind)) return namedChildren(parent)[0] === node ? parent : undefined;
  const declares = (holder: Node): boolean =>
    read(declarations.variables, holder)?.some(({ name }) => contains(node, name)) ?? false;
  return [parent, parent.parent].find((holder) => holder && declares(holder));
}

/** Where a variable, or a path of fields, is written within a span. With `partly`, also where only its start is. */
export function mentionsOf(value: string, within: Span, beside: Node, partly = false): Node[] {
  const { tree } = beside;
  const root = wordsOf(value)[0] ?? value;
  const mentions: Node[] = [];
  const text = tree.text.slice(within.start, within.end);
  for (let at = indexOfToken(text, root); at !== -1; at = indexOfToken(text, root, at + root.length)) {
    let node: Node | undefined = tree.nodeAt({ start: within.start + at, end: within.start + at + root.length });
    if (isMemberName(node) || node.isLiteralText || node.parent?.isLiteralText) continue;
    for (; node && node.end - node.start <= 2 * value.length + 20; node = node.parent) {
      const key = plainKey(node.key);
      if (!value.startsWith(key)) break;
      if (key === value || (partly && /^(\.|->|\[)/.test(value.slice(key.length)))) mentions.push(node);
      if (key === value) break;
    }
  }
  return mentions;
}

/** Whether the node can run after the assignment, other than by going round a loop. */
function reaches(assignment: Node, node: Node): boolean {
  // Its value is worked out before it is stored.
  if (contains(assignment, node)) return false;
  let inner = assignment;
  for (; inner.parent && !contains(inner.parent, node); inner = inner.parent)
    if (isBlock(inner.parent) && leaves(inner.parent)) return false;
  const bodies = inner.parent ? armsOf(inner.parent).flatMap(({ body }) => body ?? []) : [];
  return ![assignment, node].every((each) => bodies.some((body) => contains(body, each)));
}

function hasChanged(value: string, since: number, node: Node): boolean {
  const assignmentsIn = (span: Span): Node[] =>
    mentionsOf(value, span, node, true).flatMap((each) => assignmentTo(each) ?? []);
  if (assignmentsIn({ start: since, end: node.start }).some((each) => reaches(each, node))) return true;
  // A loop that was entered after the test brings its later assignments round.
  for (let loop = loopAround(node); loop && loop.start >= since; loop = loopAround(loop))
    if (assignmentsIn(loop).some((each) => !leaves(each.closest(isBlock)))) return true;
  return false;
}

/** What an arm that ends by giving a variable a value leaves known, as in `if (!list) list = []`. */
function assignedBy(body: Node | undefined): Claim | undefined {
  let last = body && heldBy(body);
  while (last && isBlock(last)) last = namedChildren(last).map(heldBy).at(-1);
  const [target, , value] = last?.children ?? [];
  if (!last || !target || !value || !adapterOf(last).flow.assignments.has(last.kind) || operatorOf(last) !== "=")
    return undefined;
  return isNull(value) ? NOTHING_KNOWN : claims.presence(target, true);
}

function afterBranch(node: Node, arms: readonly Arm[]): Claim | undefined {
  if (adapterOf(node).flow.loops.has(node.kind) || arms.length > MOST_ARMS) return undefined;
  const bodies = [...arms.map(({ body }) => body), ...(arms.some(isElse) ? [] : [undefined])];
  if (!bodies.some((body) => leaves(body) || assignedBy(body))) return undefined;
  const ways = bodies.flatMap((body, at): Claim[] => {
    if (leaves(body)) return [];
    const changes = (value: string): boolean =>
      body !== undefined && mentionsOf(value, body, node, true).some((each) => assignmentTo(each));
    const entered = without(claims.ofWay(arms, at), ({ values }) => values.some(changes));
    // An `else if` may leave in its turn.
    return [{ all: [entered, assignedBy(body) ?? (body && claimAfter(body)) ?? NOTHING_KNOWN] }];
  });
  return ways.length > 0 ? { any: ways } : undefined;
}

function afterAssertion(node: Node): Claim | undefined {
  const { flow } = adapterOf(node);
  const isKeyword = node.kind === "assert_statement";
  const asserted = isKeyword || isCall(node) ? flow.assertions.get(isKeyword ? "assert" : calleeOf(node)) : undefined;
  if (!asserted) return undefined;
  const first = isKeyword ? namedChildren(node)[0] : operationOf(node)?.parts.get("1");
  return first && (asserted === "true" ? claims.of(first, true) : claims.presence(first, true));
}

/** What is known once a statement has run and has not left. */
function claimAfter(statement: Node): Claim | undefined {
  const node = heldBy(statement);
  const arms = armsOf(node);
  if (arms.length > 0) return afterBranch(node, arms);
  const [left, , right] = node.children;
  const junction = junctionOf(node);
  if (left && junction !== undefined) return leaves(right) ? claims.of(left, !junction) : undefined;
  if (left && FALLBACK.test(operatorOf(node) ?? "")) return leaves(right) ? claims.presence(left, true) : undefined;
  const value = node.children.at(-1);
  const isKept = value?.sibling(-1)?.kind === "=";
  return isKept ? claimAfter(value) : afterAssertion(node);
}

/** What it took to get from a node into this child of it. */
function onEntering(inner: Node, outer: Node, node: Node): Known[] {
  const junction = junctionOf(outer);
  const [left] = outer.children;
  if (left && junction !== undefined)
    return inner === left ? [] : [{ claim: claims.of(left, junction), test: left, since: left.end }];
  const arms = armsOf(outer);
  for (const [at, arm] of arms.entries()) {
    if (arm.body && contains(arm.body, node))
      return [{ claim: claims.ofWay(arms, at), test: outer, since: arm.body.start }];
    // The test of an `elif` runs once those before it have failed.
    const test = at > 0 ? arm.tests.find((each) => contains(each, node)) : undefined;
    if (test) return [{ claim: claims.ofWay(arms.slice(0, at), at), test: outer, since: test.start }];
  }
  return [];
}

function earlierInBlock(inner: Node, block: Node): Known[] {
  const known: Known[] = [];
  // A jump to a label, or a throw, may have skipped what stands before.
  const isEntry = ({ kind }: Node): boolean => /^(labeled_statement|named_label_statement|rescue|ensure)$/.test(kind);
  if (isEntry(inner)) return known;
  for (const statement of block.children.slice(Math.max(0, inner.index - MOST_STATEMENTS), inner.index).reverse()) {
    if (isEntry(statement)) break;
    if (!afterStatements.has(statement)) afterStatements.set(statement, claimAfter(statement));
    const claim = afterStatements.get(statement);
    if (claim) known.push({ claim, test: statement, since: statement.end });
  }
  return known;
}

/** Nearest first. A callback keeps what was known where it was written. */
function testsBefore(node: Node): Known[] {
  const known: Known[] = [];
  for (let inner = node; inner.parent && !(isFunction(inner) && isStatement(inner)); inner = inner.parent) {
    const outer = inner.parent;
    known.push(...(isBlock(outer) ? earlierInBlock(inner, outer) : onEntering(inner, outer, node)));
  }
  return known;
}

/** The nearest test that a claim about a node cannot be had without. Undefined where the claim is not known to hold. */
export function guardOf(node: Node, wanted: Claim): Known | undefined {
  const subjects = new Set(atomsOf(wanted).map(({ subject }) => subject));
  const all: Claim[] = [];
  for (const known of testsBefore(node)) {
    const isLost = ({ subject, values }: Atom): boolean =>
      !subjects.has(subject) || values.some((value) => hasChanged(value, known.since, node));
    all.push(without(known.claim, isLost));
    if (entails({ all }, wanted)) return known;
  }
  return undefined;
}
