// Where a value goes inside its function, and what stands around it.
import { contains } from "../../platform/positions";
import { adapterOf } from "../languages/adapters";
import { COLLECTION, constructInWords, namedChildren, operationAround, slotOf } from "../semantics/operation";
import type { Node } from "../syntax/node";
import {
  functionOf,
  isBlock,
  isCleanupWord,
  isFunction,
  isMemberName,
  isName,
  isParenthesized,
  isStatement,
} from "../syntax/roles";
import { hasToken, indexOfToken } from "../syntax/tokens";
import { Claims, isOptionalAccess, junctionOf, plainKey, type Claim } from "./claims";
import { armsOf, assignmentTo, guardOf, mentionsOf } from "./dominators";
import { entails } from "./entailment";

const KEEPS = /declarat|assignment|field_definition/;
const MOST_LATER_USES = 30;

const HOLDS_VALUE = /^(expression_list|non_null_expression|control_structure_body|else_clause|argument_list)$/;

/** Ruby keeps what a `return` gives in a list of arguments. */
const isSeenThrough = (node: Node): boolean =>
  isParenthesized(node) ||
  (HOLDS_VALUE.test(node.kind) && (node.kind !== "argument_list" || node.parent?.kind === "return"));

/** The node that takes the value, and the child of it that has the value. */
function holderOf(node: Node): { holder?: Node; value: Node } {
  const { parent } = node;
  if (!parent) return { value: node };
  const { flow } = adapterOf(node);
  const isArm = armsOf(parent).some(({ body }) => body === node);
  const isLast =
    flow.givesLastExpression &&
    (parent.kind === "block"
      ? node.sibling(1)?.kind === "}" && node.children.at(-1)?.kind !== ";"
      : parent.kind === "expression_statement" && !node.sibling(1));
  const isRight = node.index === 2 && junctionOf(parent) !== undefined;
  const passesOn =
    isSeenThrough(parent) ||
    isArm ||
    isLast === true ||
    isRight ||
    (parent.kind === "try_expression" && node.sibling(-1)?.kind === "try_operator");
  return passesOn ? holderOf(parent) : { holder: parent, value: node };
}

/** What becomes of the value of an expression, in a word or two. */
export function useOf(node: Node): string {
  const { holder, value } = holderOf(node);
  if (!holder || holder.kind === "expression_statement" || isStatement(value)) return "dropped";
  // The body of a loop or of a branch that is a statement.
  if (isBlock(value) && !isFunction(holder)) return "dropped";
  const [first] = holder.children;
  const keyword = first && (!first.named || first.kind === "throw_keyword") ? first.text.replace(/@$/, "") : undefined;
  if (keyword === "await" || keyword === "yield" || holder.kind === "await_expression") return "awaited";
  if (keyword === "return" || isFunction(holder) || /^(arrow_expression_clause|function_body)$/.test(holder.kind))
    return "returned";
  if (keyword === "throw" || keyword === "raise") return "thrown";
  if (keyword && /^(void|defer|go|try)$/.test(keyword)) return `marked \`${keyword}\``;
  if (/^(with_item|as_pattern|resource)$/.test(holder.kind)) return "closed by its block";
  if (KEEPS.test(holder.kind) || holder.kind === "equals_value_clause") return "kept";
  if (
    /^(if|els?if|else_if|unless|guard|while|until|assert|condition|not_|unary|ternary|conditional|boolean_)/.test(
      holder.kind,
    )
  )
    return "tested";
  if (keyword === "!" || first?.kind === "bang") return "tested";
  if (COLLECTION.test(holder.kind)) return "collected";
  const outer = operationAround(value);
  if (!outer || outer.sort === "construct") return `in ${constructInWords(outer?.name ?? holder.kind)}`;
  if (outer.sort === "operator")
    return junctionOf(outer.node) !== undefined ? "tested" : `an operand of \`${outer.name}\``;
  return slotOf(outer, node) === "receiver" ? `followed by \`${outer.name}\`` : `passed to \`${outer.name}\``;
}

/** The `catch` that a node runs in. A function that is declared there may run anywhere. */
export function handlerOf(node: Node): Node | undefined {
  const { handlers } = adapterOf(node).flow;
  const found = node.closest((outer) => handlers.has(outer.kind) || isFunction(outer));
  return found && handlers.has(found.kind) ? found : undefined;
}

/** The variable that holds the exception, if the handler has one. */
export function caughtBy(handler: Node): string | undefined {
  const body = handler.children.find((child) => isBlock(child) || /block$|^\{$|^then$/.test(child.kind));
  const names = handler.descendants((node) => node.end <= (body?.start ?? handler.end)).filter(isName);
  return names.findLast((name) => /^[$a-z_]/.test(name.text) && !isMemberName(name) && name.sibling(1)?.text !== ".")
    ?.text;
}

/** The name of the call that is given the function around a node, as `forEach`. */
export function callbackOf(node: Node): string | undefined {
  const owner = functionOf(node);
  const call = owner && !isStatement(owner) ? operationAround(owner) : undefined;
  return call?.sort === "call" ? call.name : undefined;
}

/** The variable that keeps the value. Of several, as in `file, err :=`, the first. */
export function variableFor(node: Node): Node | undefined {
  if (node.parent && /await|cast|^try_expression/.test(node.parent.kind)) return variableFor(node.parent);
  const holder = useOf(node) === "kept" ? holderOf(node).holder?.closest(({ kind }) => KEEPS.test(kind)) : undefined;
  if (!holder) return undefined;
  const target = namedChildren(holder).find(
    (child) => child.end <= node.start && !/type|modifier|binding_pattern_kind/.test(child.kind),
  );
  return target && /list|declarat|pattern/.test(target.kind) ? target.descendants().find(isName) : target;
}

/** Where a variable is used after a node, in its function, until it is given another value. */
export function usesAfter(variable: string, after: Node): Node[] {
  const rest = { start: after.end, end: (functionOf(after) ?? after.tree.root).end };
  const later = mentionsOf(variable, rest, after).slice(0, MOST_LATER_USES);
  const next = later.findIndex((mention) => assignmentTo(mention));
  return next === -1 ? later : later.slice(0, next);
}

/** The branch whose test has this use, if the claim holds on one of its ways. */
export function branchTesting(use: Node, claim: Claim): Node | undefined {
  const branch = use.closest((outer) =>
    armsOf(outer).some(({ tests, present = [] }) => [...tests, ...present].some((test) => contains(test, use))),
  );
  const arms = branch ? armsOf(branch) : [];
  return [...arms.keys(), arms.length].some((at) => entails(new Claims().ofWay(arms, at), claim)) ? branch : undefined;
}

function isDereferenced(value: Node): boolean {
  const outer = operationAround(value);
  const next = value.sibling(1);
  if (next && isOptionalAccess(next.children[0] ?? next)) return false;
  const isPointedAt = value.sibling(-1)?.kind === "*" && value.index === 1;
  return isPointedAt || next?.kind === "[" || (outer !== undefined && slotOf(outer, value) === "receiver");
}

/** Whether a value that fails the claim can reach a use in spite of the branch. It may be reported or released. */
export function getsPast(branch: Node, use: Node, claim: Claim): boolean {
  const isHandedOn = !contains(branch, use) && useOf(use).startsWith("passed") && !isCleanupWord(useOf(use));
  return (isHandedOn || isDereferenced(use)) && !guardOf(use, claim);
}

/** A test for null after which the variable is used whichever way the test came out. */
function isTestedInVain(variable: Node, after: Node): boolean {
  const [first, ...uses] = usesAfter(plainKey(variable.key), after);
  const [isThere, isNot] = [new Claims().presence(variable, true), new Claims().presence(variable, false)];
  const branch = first && branchTesting(first, isThere);
  // An error is good when it is null.
  return (
    branch !== undefined &&
    uses.some((use) => getsPast(branch, use, isThere) && (isDereferenced(use) || !guardOf(use, isNot)))
  );
}

/** What is done with a variable after a node, in its function: the members that are called, and `useOf` for the rest. */
export function laterUsesOf(variable: Node, after: Node): string[] {
  const { tree, text } = variable;
  const end = (functionOf(after) ?? tree.root).end;
  const uses = new Set<string>();
  let start = indexOfToken(tree.text, text, after.end);
  for (let count = 0; start !== -1 && start < end && count < MOST_LATER_USES; count++) {
    let value = tree.nodeAt({ start, end: start + text.length });
    start = indexOfToken(tree.text, text, start + text.length);
    if (value.text !== text || isMemberName(value)) continue;
    // Closing `response.Body` is done to `response`.
    for (let outer = operationAround(value); outer?.sort === "member"; outer = operationAround(value))
      value = outer.node;
    const use = useOf(value);
    const isCompared = /^an operand of `([!=]==?|is( not)?)`$/.test(use);
    if (/^(followed by|passed to) /.test(use) && isCleanupWord(use)) uses.add("released");
    const isTested = isCompared || use === "tested";
    if (value.text === text || use.startsWith("followed")) uses.add(isTested ? "tested" : use);
    else if (isTested) uses.add(`tested for \`${value.text.slice(text.length).replace(/^\W+/, "")}\``);
  }
  if (uses.has("tested") && isTestedInVain(variable, after)) uses.delete("tested");
  return [...uses];
}

export function allowsAwait(node: Node): boolean {
  const owner = functionOf(node);
  // A default value and a field's value are worked out apart from the function around them.
  const holder = node.closest(
    (each) => each === owner || /^(formal_parameters|parameters|class_body)$/.test(each.kind),
  );
  if (holder !== owner) return false;
  // CommonJS has no `await` at its top level.
  if (!owner) return node.tree.language.family === "script" && !/\brequire\(|\bmodule\.exports\b/.test(node.tree.text);
  const body = owner.children.at(-1);
  return (
    hasToken(node.tree.text.slice(owner.start, body?.start), "async") ||
    (node.tree.language.name === "swift" && owner.kind === "lambda_literal")
  );
}
