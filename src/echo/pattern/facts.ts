// What can be said of one use of a call, an operator or a construct. A rule is learnt from the facts that a fix changed.
import { tryAround } from "../flow/enclosing";
import { callbackOf, caughtBy, handlerOf, laterUsesOf, useOf, variableFor } from "../flow/use";
import { namedChildren, operationAround, operationOf, unwrapped, type Operation } from "../semantics/operation";
import type { Repository } from "../semantics/repository";
import { formOf, originOf, typeOf } from "../semantics/resolve";
import type { Node } from "../syntax/node";
import {
  functionOf,
  headNodes,
  isAssignedTo,
  isBlock,
  isFunction,
  isName,
  isStatement,
  statementOf,
} from "../syntax/roles";
import { abridge, hasToken, isWord, partsOfName } from "../syntax/tokens";
import { isSharedName } from "./shape";
import { surroundingsOf } from "./surroundings";

/**
 * A fact that is missing is unknown, or does not apply. SLOT is an operation's, a shape's hole, or `last`.
 *
 *     origin, called on, arity, body, subject, made with new     has TOKEN, passes caught, kept with KEYWORD
 *     use, setting, targets, later USE                   in handler, in callback, in try
 *     held, and those of surroundings.ts
 *     mentions WORD, and in its function: after WORD, before WORD
 *     SLOT form, SLOT head, SLOT word, SLOT type, SLOT has WORD
 */
export type Facts = Readonly<Record<string, string>>;

export const YES = "yes";
const EMPTY_COLLECTION = /^(list|dict|set)\(\)$/;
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
  const words = partsOfName(name ?? "").filter((word) => /^\D./.test(word));
  return /^Err[A-Z]|^(e|[eE]rror)$/.test(name ?? "") ? "err" : words.at(-1);
}

function addPart(facts: Record<string, string | undefined>, slot: string, part: Node, repository?: Repository): void {
  const node = unwrapped(part);
  const form = EMPTY_COLLECTION.test(node.text) ? "collection" : formOf(node);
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
  // What a handler catches, or a loop goes over.
  const names = headNodes(node).filter((each) => each.end <= body.start && isSharedName(each));
  if (names.length > 0) facts.subject = names.map(({ text }) => text).join(" ");
  facts.body = statements.length === 0 ? "empty" : "filled";
  if (statements.some(({ tree, start }) => tree.text.startsWith("default", start))) facts["has default"] = YES;
}

/** An object of options gives each of its values. */
const valuesIn = (part: Node): Node[] =>
  part.kind === "object" ? namedChildren(part).map((member) => member.children.at(-1) ?? member) : [part];

/** Two, in `value, ok := …`. */
function targetsOf(value: Node): number {
  const target = value.closest(({ index, kind }) => index > 0 && kind !== "await")?.parent?.children[0];
  return target && /list$|tuple|^array_pattern$/.test(target.kind) ? namedChildren(target).length : 1;
}

const TYPE_POSITION = /^type$|^type_(annotation|arguments)$/;
const HEAD_OF_HANDLER = /^(catch_(clause|block|declaration)|except(_group)?_clause|rescue)$/;

/** The few places that give an expression another meaning. */
function settingOf(node: Node, use: string): string {
  const head = node.closest((outer) => isBlock(outer) || isStatement(outer) || HEAD_OF_HANDLER.test(outer.kind));
  if (head && head !== node && HEAD_OF_HANDLER.test(head.kind)) return "caught";
  if (
    node
      .ancestors()
      .slice(0, 4)
      .some(({ kind }) => TYPE_POSITION.test(kind))
  )
    return "a type";
  if (isAssignedTo(node)) return "assigned to";
  if (/interpolat|substitution/.test(node.parent?.kind ?? "")) return "in a string";
  if (/^(dropped|returned|thrown|tested)$/.test(use)) return use;
  if (/^in an? (for|enhanced for|range)/.test(use)) return "looped over";
  const call = use.startsWith("passed") ? operationAround(node) : undefined;
  const receiver = call?.parts.get("receiver");
  if (call && isFunction(node)) return use;
  return receiver && /^module |^own$/.test(originOf(call as Operation))
    ? `passed to \`${abridge(receiver.text, 20)}\``
    : "a value";
}

function addMentions(facts: Record<string, string | undefined>, word: string, node: Node, inFunction: boolean): void {
  if (hasToken((isAssignedTo(node) ? statementOf(node) : node).uncommented, word)) facts[`mentions ${word}`] = YES;
  const scope = inFunction ? (functionOf(node) ?? node.tree.root) : undefined;
  if (scope && hasToken(node.tree.text.slice(scope.start, node.start), word)) facts[`after ${word}`] = YES;
  if (scope && hasToken(node.tree.text.slice(node.end, scope.end), word)) facts[`before ${word}`] = YES;
}

export interface Asked {
  /** Also what is later done with the result, which takes a walk through the function. */
  follows?: boolean;
  /** Words to look for anywhere in the operation. */
  words?: readonly string[];
  /** The parts whose types are also sought in other files. */
  typed?: { slots: readonly string[]; repository: Repository };
  /** The shape that the operation is a part of. */
  shape?: { root: Node; holes: ReadonlyMap<string, Node> };
}

export function factsOf(operation: Operation, { follows = false, words = [], shape, typed }: Asked = {}): Facts {
  const { node, sort, parts } = operation;
  const whole = shape?.root ?? node;
  const use = useOf(whole);
  const positions = [...parts].filter(([slot]) => /^\d/.test(slot));
  const facts: Record<string, string | undefined> = {
    arity: String(positions.length),
    use,
    setting: settingOf(whole, use),
  };
  if (sort === "call" && node.children[0]?.text === "new") facts["made with new"] = YES;
  if (use === "kept") facts.targets = String(targetsOf(whole));
  if (tryAround(node)) facts["in try"] = YES;
  if (use === "kept")
    for (const { named, text } of statementOf(node).children)
      if (!named && isWord(text)) facts[`kept with ${text}`] = YES;
  for (const word of words) addMentions(facts, word, node, follows);
  if (sort === "call" || sort === "member") facts.origin = originOf(operation);
  if (parts.get("receiver")?.isLeaf) facts["called on"] = parts.get("receiver")?.text;
  if (sort === "construct") addConstruct(facts, node);
  for (const [slot, part] of [...parts, ...(shape?.holes ?? [])])
    addPart(facts, slot, part, typed?.slots.includes(slot) ? typed.repository : undefined);
  const last = positions.at(-1);
  if (last && sort === "call")
    for (const aspect of ["form", "word"]) facts[`last ${aspect}`] = facts[`${last[0]} ${aspect}`];

  const handler = handlerOf(node);
  const caught = handler && caughtBy(handler);
  if (handler) facts["in handler"] = YES;
  if (handler !== node && [...parts.values()].flatMap(valuesIn).some(({ text }) => text === caught))
    facts["passes caught"] = YES;
  facts["in callback"] = callbackOf(node);
  Object.assign(facts, surroundingsOf(whole, handler));
  const variable = follows ? variableFor(node) : undefined;
  if (variable) facts.held = YES;
  for (const later of variable ? laterUsesOf(variable, node) : []) facts[`later ${later}`] = YES;
  return Object.fromEntries(Object.entries(facts).filter((fact): fact is [string, string] => fact[1] !== undefined));
}

const LITERAL = /^(string|number|boolean|collection|regex)$/;

export const classOf = (form = "nothing"): string =>
  LITERAL.test(form) || form === "null" || form === "template" ? form : "value";

const FORM_WORDS: Record<string, string> = {
  null: "null",
  regex: "a regular expression",
  template: "an interpolated string",
  value: "a computed value",
};
export const formInWords = (form?: string): string => FORM_WORDS[classOf(form)] ?? `a ${classOf(form)}`;
