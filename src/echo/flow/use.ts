// Where a value goes inside its function, and what stands around it.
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

const HANDLER = /^(catch_clause|catch_block|except_clause|except_group_clause|rescue)$/;
const KEEPS = /declarat|assignment|field_definition/;
const MOST_LATER_USES = 30;

function holderOf(node: Node): Node | undefined {
  const { parent } = node;
  return parent && (isParenthesized(parent) || parent.kind === "expression_list") ? holderOf(parent) : parent;
}

/** What becomes of the value of an expression, in a word or two. */
export function useOf(node: Node): string {
  const holder = holderOf(node);
  if (!holder || holder.kind === "expression_statement" || isStatement(node)) return "dropped";
  const keyword = holder.children[0]?.named ? undefined : holder.children[0]?.text;
  if (keyword === "await" || keyword === "yield") return "awaited";
  if (keyword === "return" || isFunction(holder)) return "returned";
  if (keyword === "throw" || keyword === "raise") return "thrown";
  if (keyword && /^(void|defer|go|try)$/.test(keyword)) return `marked \`${keyword}\``;
  if (/^(with_item|as_pattern|resource)$/.test(holder.kind)) return "closed by its block";
  if (KEEPS.test(holder.kind) || holder.kind === "equals_value_clause") return "kept";
  if (/^(if|elif|unless|while|condition|not_|unary|ternary|conditional|boolean_)/.test(holder.kind)) return "tested";
  if (COLLECTION.test(holder.kind)) return "collected";
  const outer = operationAround(node);
  if (!outer || outer.sort === "construct") return `in ${constructInWords(outer?.name ?? holder.kind)}`;
  if (outer.sort === "operator") return /^(&&|\|\|)$/.test(outer.name) ? "tested" : `an operand of \`${outer.name}\``;
  return slotOf(outer, node) === "receiver" ? `followed by \`${outer.name}\`` : `passed to \`${outer.name}\``;
}

/** The `catch` that a node runs in. A function that is declared there may run anywhere. */
export function handlerOf(node: Node): Node | undefined {
  const found = node.closest((outer) => HANDLER.test(outer.kind) || isFunction(outer));
  return found && HANDLER.test(found.kind) ? found : undefined;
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
  const holder = useOf(node) === "kept" ? holderOf(node)?.closest(({ kind }) => KEEPS.test(kind)) : undefined;
  if (!holder) return undefined;
  const target = namedChildren(holder).find(
    (child) => child.end <= node.start && !/type|modifier|binding_pattern_kind/.test(child.kind),
  );
  return target && /list|declarat|pattern/.test(target.kind) ? target.descendants().find(isName) : target;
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
  return [...uses];
}

export function allowsAwait(node: Node): boolean {
  const owner = functionOf(node);
  // CommonJS has no `await` at its top level.
  if (!owner) return node.tree.language.family === "script" && !/\brequire\(|\bmodule\.exports\b/.test(node.tree.text);
  const body = owner.children.at(-1);
  return (
    hasToken(node.tree.text.slice(owner.start, body?.start), "async") ||
    (node.tree.language.name === "swift" && owner.kind === "lambda_literal")
  );
}
