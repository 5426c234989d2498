// What can be said of one use of a call, an operator or a construct. A rule is learnt from the facts that a fix changed.
import { callbackOf, caughtBy, handlerOf, laterUsesOf, useOf, variableFor } from "../flow/use";
import { namedChildren, operationOf, unwrapped, type Operation } from "../semantics/operation";
import type { Repository } from "../semantics/repository";
import { formOf, originOf, typeOf } from "../semantics/resolve";
import type { Node } from "../syntax/node";
import { isBlock, isName } from "../syntax/roles";
import { abridge, partsOfName } from "../syntax/tokens";

/**
 * A fact that is missing is unknown, or does not apply. SLOT is one of an operation's, or `last`.
 *
 *     origin, called on, arity, use, body         has TOKEN      later USE      passes caught
 *     SLOT form, SLOT head, SLOT word, SLOT type      SLOT has WORD      in handler, in callback
 */
export type Facts = Readonly<Record<string, string>>;

export const YES = "yes";
const LONGEST_LITERAL = 300;
/** In a string, a format's verb counts as a word. */
const WORD_IN_STRING = /%[-+#\d.]*\w|\\?\w+/g;

/** What tells a part from others of its form: the function that it calls, its member or its value. */
function headOf(node: Node, form: string): string | undefined {
  if (/^(call|member|operator)$/.test(form)) return operationOf(node)?.name;
  if (form === "name") return /^[A-Z]/.test(node.text) || node.kind.includes("type") ? node.text : undefined;
  return /^(string|number|boolean|collection)$/.test(form) ? abridge(node.key, 30) : undefined;
}

/** The word that says what a value is: `err` of both `readErr` and `ErrClosed`. */
function wordOf(node: Node): string | undefined {
  const name = isName(node) ? node.text : operationOf(node)?.name;
  const words = partsOfName(name ?? "").filter((word) => !/^\d/.test(word));
  return /^Err[A-Z]/.test(name ?? "") ? words[0] : words.at(-1);
}

function addPart(facts: Record<string, string | undefined>, slot: string, part: Node, repository?: Repository): void {
  const node = unwrapped(part);
  const form = formOf(node);
  facts[`${slot} form`] = form;
  facts[`${slot} head`] = headOf(node, form);
  if (/^(name|member|call)$/.test(form)) {
    facts[`${slot} word`] = wordOf(node);
    facts[`${slot} type`] = typeOf(node, repository);
  }
  if (form === "function" && node.children[0]?.text === "async") facts[`${slot} has async`] = YES;
  if (form === "string" && node.end - node.start < LONGEST_LITERAL)
    for (const word of node.text.match(WORD_IN_STRING) ?? []) facts[`${slot} has ${word}`] = YES;
  // An object of options is a list of keywords.
  if (node.kind === "object")
    for (const member of namedChildren(node)) facts[`${slot} has ${/^[\w.]*/.exec(member.text)?.[0] ?? ""}`] = YES;
}

function addConstruct(facts: Record<string, string | undefined>, node: Node): void {
  for (const child of node.children) {
    if (!child.named && /^[^\s()[\]{},;:.]/.test(child.text)) facts[`has ${child.text}`] = YES;
    else if (/_clause$/.test(child.kind)) facts[`has ${child.children[0]?.text ?? ""}`] = YES;
  }
  const body = node.children.find((child) => child.named && (isBlock(child) || /block$|body$/.test(child.kind)));
  if (!body) return;
  const statements = namedChildren(body).filter(({ text }) => text !== "pass");
  facts.body = statements.length === 0 ? "empty" : "filled";
  if (statements.some(({ tree, start }) => tree.text.startsWith("default", start))) facts["has default"] = YES;
}

/** `follows` also asks what is later done with the result, which takes a walk through the function. */
export function factsOf(operation: Operation, follows = false, repository?: Repository): Facts {
  const { node, sort, parts } = operation;
  const positions = [...parts].filter(([slot]) => /^\d/.test(slot));
  const facts: Record<string, string | undefined> = { arity: String(positions.length), use: useOf(node) };
  if (sort === "call" || sort === "member") facts.origin = originOf(operation);
  if (parts.get("receiver")?.isLeaf) facts["called on"] = parts.get("receiver")?.text;
  if (sort === "construct") addConstruct(facts, node);
  for (const [slot, part] of parts) addPart(facts, slot, part, repository);
  const last = positions.at(-1);
  if (last && sort === "call")
    for (const aspect of ["form", "word"]) facts[`last ${aspect}`] = facts[`${last[0]} ${aspect}`];

  const handler = handlerOf(node);
  const caught = handler && caughtBy(handler);
  if (handler) facts["in handler"] = YES;
  if (handler !== node && [...parts.values()].some(({ text }) => text === caught)) facts["passes caught"] = YES;
  facts["in callback"] = callbackOf(node);
  const variable = follows ? variableFor(node) : undefined;
  for (const use of variable ? laterUsesOf(variable, node) : []) facts[`later ${use}`] = YES;
  return Object.fromEntries(Object.entries(facts).filter((fact): fact is [string, string] => fact[1] !== undefined));
}

const LITERAL = /^(string|number|boolean|collection)$/;

export const classOf = (form = "nothing"): string =>
  LITERAL.test(form) || form === "null" || form === "template" ? form : "value";

const FORM_WORDS: Record<string, string> = {
  null: "null",
  template: "an interpolated string",
  value: "a computed value",
};
export const formInWords = (form?: string): string => FORM_WORDS[classOf(form)] ?? `a ${classOf(form)}`;
