// What the adapters are written with: ways to reach a node's parts, and the shapes that several grammars share.
import type { Node } from "../syntax/node";
import { isName } from "../syntax/roles";
import type { Arm, ImportEntry, Readers, Variable } from "./adapter";

export const words = (list: string): ReadonlySet<string> => new Set(list.match(/\S+/g));

/** Each key lists the words that share a value. */
export const table = <Value>(rows: Record<string, Value>): ReadonlyMap<string, Value> =>
  new Map(Object.entries(rows).flatMap(([keys, value]) => [...words(keys)].map((key) => [key, value] as const)));

/** The members of a module or a type, as a key of a table. */
export const within = (owner: string, members: string): string =>
  [...words(members)].map((member) => `${owner}.${member}`).join(" ");

export const present = (...nodes: (Node | undefined)[]): Node[] => nodes.filter((node) => node !== undefined);

export function field(node: Node | undefined, name: string): Node | undefined {
  const found = node?.native?.field(name);
  return node && found ? node.childAt(found.range().start.index + node.shift) : undefined;
}

/** All children in these fields. */
export const fields = (node: Node, ...names: string[]): Node[] =>
  names
    .flatMap((name) => node.native?.fieldChildren(name) ?? [])
    .flatMap((child) => node.childAt(child.range().start.index + node.shift) ?? []);

export const named = (node: Node | undefined): Node[] => node?.children.filter((each) => each.named) ?? [];

export const child = (node: Node | undefined, ...kinds: string[]): Node | undefined =>
  node?.children.find(({ kind }) => kinds.includes(kind));

export const children = (node: Node | undefined, kind: string): Node[] =>
  node?.children.filter((each) => each.kind === kind) ?? [];

/** The child that follows a token. */
export const after = (node: Node | undefined, token: string): Node | undefined => child(node, token)?.sibling(1);

export const inField =
  (name: string) =>
  (node: Node): Node | undefined =>
    field(node, name);

export const inFields =
  (...names: string[]) =>
  (node: Node): Node[] =>
    fields(node, ...names);

export const firstNamed = (node: Node): Node | undefined => named(node)[0];

export const lastNamed = (node: Node): Node | undefined => named(node).at(-1);

export function ifElse(test: Node | undefined, body: Node | undefined, otherwise?: Node): Arm[] {
  return test ? [{ tests: [test], body }, ...(otherwise ? [{ tests: [], body: otherwise }] : [])] : [];
}

/** An `if` or a ternary, in the fields that most grammars give it. */
export const conditional = (node: Node): Arm[] =>
  ifElse(field(node, "condition"), field(node, "consequence"), field(node, "alternative"));

export const whileLoop = (node: Node): Arm[] => ifElse(field(node, "condition"), field(node, "body"));

/** An `if` whose `elif` and `else` clauses are all its own children. */
export const chain = (node: Node): Arm[] =>
  [node, ...fields(node, "alternative")].map((clause) => ({
    tests: fields(clause, "condition"),
    body: field(clause, "consequence") ?? field(clause, "body"),
  }));

const ACCESS = /member|attribute|subscript|element_ref|selector|index|^call$|^scope/;
const isBound = (node: Node): boolean =>
  (isName(node) || node.kind === "shorthand_property_identifier_pattern") &&
  !/^(property|type|field)_/.test(node.kind) &&
  node.sibling(1)?.kind !== "(";

/** The variables of a name or a pattern. What is known of the whole says nothing of a pattern's parts. */
export function bound(target: Node | undefined, known: Omit<Variable, "name"> = {}): Variable[] {
  if (!target || ACCESS.test(target.kind)) return [];
  if (isName(target)) return [{ ...known, name: target }];
  const parts = target.descendants((node) => !ACCESS.test(node.kind) && node.sibling(-1)?.kind !== "=");
  return parts.filter(isBound).map((name) => ({ name }));
}

/** A declaration with its name, its type and its value in these fields. */
export const variableIn =
  (name: string, type = "type", value = "value") =>
  (node: Node): Variable[] =>
    bound(field(node, name), { type: field(node, type), value: field(node, value) });

/** A parameter's default is only one of the values that it may have. */
export const parameterIn =
  (name: string) =>
  (node: Node): Variable[] =>
    bound(field(node, name), { type: field(node, "type") });

export const itemIn =
  (name: string, collection: string) =>
  (node: Node): Variable[] =>
    bound(field(node, name), { type: field(node, "type"), value: field(node, collection), isItem: true });

/** A list of parameters, some of which are bare names. */
export const bareNames = (node: Node): Variable[] =>
  named(node)
    .filter(isName)
    .map((name) => ({ name }));

export const items = (list: string): string[] =>
  list
    .split(",")
    .map((item) => item.trim())
    .filter(Boolean);

export const lastName = (path: string): string | undefined => /([\w$]+)\W*$/.exec(path)?.[1];

/** An import that brings in no name of its own, such as a header. */
export const namelessImport = (code: string): ImportEntry[] => [{ module: code, path: code, statement: code }];

/** `import a.b.C`, `import a.b.C as D` or `import a.b.*`, with any keyword and separator. */
export function qualifiedImport(code: string): ImportEntry[] {
  const [, path = "", original] = /^\w+ (?:static |function |const )?\\?(?:([\w.\\]+)[.\\])?(\w+|\*)/.exec(code) ?? [];
  return [{ name: original === "*" ? undefined : lastName(code), module: code, path, original, statement: code }];
}

/** A keyword may share its kind with the statement that it starts, and is not read. */
export const read = <Reading>(readers: Readers<Reading> | undefined, node: Node): Reading | undefined => {
  const reader = readers?.get(node.kind);
  return reader && node.named ? reader(node) : undefined;
};
