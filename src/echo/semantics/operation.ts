// One view of a call, an access, an operator or any other construct, which holds across the grammars.
import type { Node } from "../syntax/node";
import {
  isArgumentList,
  isAttribute,
  isBlock,
  isCall,
  isFunction,
  isName,
  isOperation,
  isParenthesized,
} from "../syntax/roles";

export interface Operation {
  node: Node;
  sort: "call" | "member" | "operator" | "construct" | "name";
  /** The function, the member, the operator, the name, or the grammar's name for the construct. */
  name: string;
  /** By slot: `receiver`, a position from `1`, or a keyword such as `encoding=`. */
  parts: Map<string, Node>;
}

const ACCESS = /^(\.|\?\.|&\.|->|\?->|::)$/;
const TYPE_ARGUMENTS = /^type_(arguments|argument_list)$|^template_argument_list$/;
/** Nodes that hold one argument and its label, if it has one. */
const ARGUMENT = /^(argument|value_argument|keyword_argument|pair|element_value_pair)$/;
const TRAILING_BLOCK = /^(do_block|block|class_body|annotated_lambda|lambda_literal|initializer_expression)$/;
const CREATION = /^(composite_literal|struct_expression|jsx_(opening|self_closing)_element)$/;
const NAMED_VALUE = /^(keyed_element|field_initializer|jsx_attribute)$/;
const ASSIGNMENT = /assignment/;
const NO_OPERATION =
  /string|_suffix$|^(expression_statement|expression_list|interpolation|template_substitution|pass_statement|literal_value|literal_element|initializer_expression|field_initializer_list)$/;
export const COLLECTION =
  /^(list|dictionary|set|(symbol_|string_)?array|object|hash)(_literal|_comprehension|_creation_expression)?$/;

export const namedChildren = (node: Node): Node[] => node.children.filter((child) => child.named);

export const isCreation = ({ kind }: Node): boolean => CREATION.test(kind);

export const unwrapped = (node: Node): Node => (isParenthesized(node) ? unwrapped(node.children[1] as Node) : node);

/** The name at the end of `a.b.c<T>`. */
function lastNameIn(node: Node | undefined): Node | undefined {
  if (!node || node.isLeaf || isName(node)) return node && /^[\w$#@]/.test(node.text) ? node : undefined;
  if (isCall(node) || isParenthesized(node) || /subscript|index/.test(node.kind)) return undefined;
  return lastNameIn(namedChildren(node).findLast((child) => !TYPE_ARGUMENTS.test(child.kind)));
}

/** What stands before the dot of a name, within `whole`. */
function receiverOf(name: Node, whole: Node): Node | undefined {
  for (let node: Node | undefined = name; node && node !== whole; node = node.parent) {
    const operator = node.sibling(TYPE_ARGUMENTS.test(node.sibling(-1)?.kind ?? "") ? -2 : -1);
    if (!operator) continue;
    if (!ACCESS.test(operator.text)) return undefined;
    // Kotlin and Swift keep the dot and the name in a node of their own.
    const before = operator.sibling(-1) ?? operator.parent?.sibling(-1);
    return before?.named ? before : before?.sibling(-1);
  }
  return undefined;
}

function argumentListOf(call: Node): Node | undefined {
  const own = call.children.findLast(
    (child) =>
      isArgumentList(child) || (/_(suffix|argument_list)$/.test(child.kind) && !TYPE_ARGUMENTS.test(child.kind)),
  );
  return own && !own.kind.endsWith("_suffix") ? own : own?.children.find(isArgumentList);
}

function addArguments(parts: Map<string, Node>, list: Node): void {
  let position = 0;
  for (const argument of namedChildren(list)) {
    const inner = ARGUMENT.test(argument.kind) ? namedChildren(argument) : [argument];
    const label = inner.length > 1 ? /^\w+/.exec(inner[0]?.text ?? "")?.[0] : undefined;
    parts.set(label ? `${label}=` : String(++position), inner.at(-1) ?? argument);
  }
}

function asCall(node: Node): Operation | undefined {
  const list = argumentListOf(node);
  const head = namedChildren(node).filter(
    (child) =>
      (!list || child.end <= list.start) &&
      !TYPE_ARGUMENTS.test(child.kind) &&
      !TRAILING_BLOCK.test(child.kind) &&
      !child.kind.endsWith("_suffix"),
  );
  const name = lastNameIn(head.at(-1));
  if (!name) return undefined;
  const receiver = receiverOf(name, node);
  const parts = new Map<string, Node>(receiver ? [["receiver", receiver]] : []);
  if (list) addArguments(parts, list);
  return { node, sort: "call", name: name.text, parts };
}

/** `Server{…}` and `<a …>` take named values, as a call does. */
function asCreation(node: Node): Operation | undefined {
  const name = lastNameIn(namedChildren(node)[0]);
  const receiver = name && receiverOf(name, node);
  if (!name) return undefined;
  const parts = new Map<string, Node>(receiver ? [["receiver", receiver]] : []);
  const values = namedChildren(node.kind.startsWith("jsx") ? node : (node.children.at(-1) ?? node));
  for (const value of values.filter(({ kind }) => NAMED_VALUE.test(kind)))
    parts.set(`${value.children[0]?.text ?? ""}=`, value.children.at(-1) ?? value);
  return { node, sort: "call", name: name.text, parts };
}

function asMember(node: Node): Operation | undefined {
  if (
    !/member|attribute$|selector|field_(expression|access)|navigation_expression|^scope|^conditional_access/.test(
      node.kind,
    )
  )
    return undefined;
  const name = lastNameIn(node);
  const receiver = name && receiverOf(name, node);
  return receiver && { node, sort: "member", name: name.text, parts: new Map([["receiver", receiver]]) };
}

const numbered = (nodes: readonly Node[]): Map<string, Node> =>
  new Map(nodes.map((node, at) => [String(at + 1), node]));

function asOperator(node: Node): Operation | undefined {
  const operands = namedChildren(node).filter(({ kind }) => kind !== "custom_operator");
  const isInfix = operands.length === 2 && node.children[0]?.named && node.children.at(-1)?.named;
  if (!isInfix || isFunction(node) || !(isOperation(node) || ASSIGNMENT.test(node.kind))) return undefined;
  const name = node.children.slice(1, -1).map((token) => token.text);
  return { node, sort: "operator", name: name.join(" "), parts: numbered(operands) };
}

function asConstruct(node: Node): Operation {
  const named = namedChildren(node).filter((child) => !isBlock(child) && !/block|body/.test(child.kind));
  const right = named.find((child) => /^:?=$/.test(child.sibling(-1)?.kind ?? ""));
  const value = right?.kind === "expression_list" ? right.children[0] : right;
  const parts = value ? new Map([["value", value]]) : numbered(named);
  return { node, sort: "construct", name: node.kind.replace(/^typed_/, ""), parts };
}

/** Undefined for a name, a literal, and the nodes that only hold others together. */
export function operationOf(node: Node): Operation | undefined {
  if (node.isLeaf || !node.parent) return undefined;
  if (isCall(node) || (isAttribute(node) && node.kind.endsWith("annotation"))) return asCall(node);
  if (CREATION.test(node.kind)) return asCreation(node);
  if (isArgumentList(node) || isBlock(node) || isParenthesized(node) || ARGUMENT.test(node.kind)) return undefined;
  return NO_OPERATION.test(node.kind) || COLLECTION.test(node.kind)
    ? undefined
    : (asMember(node) ?? asOperator(node) ?? asConstruct(node));
}

/** The nearest operation that has this node as a part, or inside one. A call counts before the access that names it. */
export function operationAround(node: Node): Operation | undefined {
  for (let outer = node.parent; outer; outer = outer.parent) {
    const operation = operationOf(outer);
    if (!operation) continue;
    const call =
      operation.sort === "call"
        ? undefined
        : outer.parent && (isCall(outer.parent) || CREATION.test(outer.parent.kind)) && operationOf(outer.parent);
    return call && ![...call.parts.values()].includes(outer) ? call : operation;
  }
  return undefined;
}

/** The operation that a node is, or else is a part of. The access in `a.b()` is the call's. */
export function operationAt(node: Node): Operation | undefined {
  const outer = operationAround(node);
  const isCallee = outer?.sort === "call" && slotOf(outer, node) === undefined && node.parent === outer.node;
  return isCallee ? outer : (operationOf(node) ?? outer);
}

/** The call or the member that a name is the name of. Else the name by itself, as of a type or a constant. */
export function operationNamedBy(name: Node): Operation {
  const outer = operationAround(name);
  const isIts = outer?.name === name.text && outer.sort !== "construct" && slotOf(outer, name) === undefined;
  return isIts ? outer : { node: name, sort: "name", name: name.text, parts: new Map() };
}

export const slotOf = ({ parts }: Operation, node: Node): string | undefined =>
  [...parts].find(([, part]) => part.start <= node.start && node.end <= part.end)?.[0];

/** "an except clause", from the grammar's name for it. */
export const constructInWords = (kind: string): string =>
  `${/^[aeiou]/.test(kind) ? "an" : "a"} ${kind.replaceAll("_", " ")}`;
