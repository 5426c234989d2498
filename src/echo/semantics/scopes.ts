// What a file declares, and which declaration a name refers to. Only the code that has the name is read.
import { contains } from "../../platform/positions";
import type { Signature, TypeDeclaration, Variable } from "../languages/adapter";
import { adapterOf } from "../languages/adapters";
import { read } from "../languages/reading";
import type { Node } from "../syntax/node";
import { isBlock, isCall, isFunction } from "../syntax/roles";
import { hasToken, indexOfToken } from "../syntax/tokens";

export type Declaration = { node: Node } & (
  ({ sort: "variable" } & Variable) | ({ sort: "function" } & Signature) | ({ sort: "type" } & TypeDeclaration)
);

export type Declared<Sort> = Extract<Declaration, { sort: Sort }>;

/** Besides blocks, loops and handlers, these keep their variables to themselves. */
const BINDS = /^(if_|match_arm$|using_statement$|try_with|\w*switch_statement$)/;
const MOST_ASSIGNMENTS = 8;

const own = new WeakMap<Node, Declaration[]>();
const inside = new WeakMap<Node, Map<string, Declaration[]>>();

/** What this very node declares. Of one that does not parse, nothing is believed. */
export function declarationsOf(node: Node): Declaration[] {
  const { variables, functions, types } = adapterOf(node).declarations;
  if (!variables.has(node.kind) && !functions.has(node.kind) && !types.has(node.kind)) return [];
  const known = own.get(node);
  if (known) return known;
  const [signature, type] = [read(functions, node), read(types, node)];
  const found: Declaration[] = (read(variables, node) ?? []).map((each) => ({ ...each, sort: "variable", node }));
  if (signature) {
    const isBroken = node.children.some(({ kind }) => kind === "ERROR");
    found.push({ ...(isBroken ? { name: signature.name, isOpaque: true } : signature), sort: "function", node });
  }
  if (type) found.push({ ...type, sort: "type", node });
  own.set(node, found);
  return found;
}

export const functionAt = (node: Node): Declared<"function"> | undefined =>
  declarationsOf(node).find((each) => each.sort === "function");

export const typeAt = (node: Node): Declared<"type"> | undefined =>
  adapterOf(node).declarations.types.has(node.kind)
    ? declarationsOf(node).find((each) => each.sort === "type")
    : undefined;

function isScope(node: Node): boolean {
  const { declarations, flow } = adapterOf(node);
  const { namespaces, functions, declaresByAssigning } = declarations;
  if (!node.parent || isFunction(node) || typeAt(node)) return true;
  if (functions.has(node.kind) && functionAt(node)) return true;
  const isInNamespace =
    namespaces?.has(node.parent.kind) && node.kind !== "compound_statement" && node.kind !== "block";
  if (declaresByAssigning ?? (namespaces?.has(node.kind) || (isInNamespace && isBlock(node)))) return false;
  return isBlock(node) || flow.handlers.has(node.kind) || flow.loops.has(node.kind) || BINDS.test(node.kind);
}

/** PHP writes the `$` of a field only where it declares it. */
const isNamed = ({ name }: Declaration, wanted: string, isMember: boolean): boolean =>
  name?.text === wanted || (isMember && name?.text === `$${wanted}`);

/** The declarations of a name that belong to this scope, in the order of the text. */
export function declaredIn(scope: Node, name: string, isMember = false): Declaration[] {
  const known = inside.get(scope) ?? new Map<string, Declaration[]>();
  inside.set(scope, known);
  const key = isMember ? `.${name}` : name;
  const cached = known.get(key);
  if (cached) return cached;
  const found = declarationsOf(scope).filter((each) => each.sort === "variable" && isNamed(each, name, isMember));
  const { declaresByAssigning } = adapterOf(scope).declarations;
  const pending = scope.children.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    // Only a block that is given to a call, as in Ruby, declares anything inside one.
    if (!node.text.includes(name) || node.kind === "ERROR" || (isCall(node) && !declaresByAssigning)) continue;
    const isInner = isScope(node);
    found.push(
      ...declarationsOf(node).filter((each) => !(isInner && each.sort === "variable") && isNamed(each, name, isMember)),
    );
    if (!isInner) for (const child of node.children.toReversed()) pending.push(child);
  }
  known.set(key, found);
  return found;
}

/** The fields that a type's methods declare: by assigning to them, or as a constructor's parameters. */
function impliedFields({ node, body }: Declared<"type">, name: string): Declaration[] {
  const { declarations, flow } = adapterOf(node);
  if (declarations.fieldPrefix === undefined || !body || (declarations.fieldPrefix === "" && !name.startsWith("@")))
    return [];
  const parameters = body.children
    .filter((member) => /^(constructor|__construct)$/.test(functionAt(member)?.name?.text ?? ""))
    .flatMap((member) => declaredIn(member, name, true))
    .filter((each) => each.sort === "variable" && each.isField);
  if (parameters.length > 0) return parameters;
  const target = declarations.fieldPrefix + name;
  const { text, start } = body;
  const fields: Declaration[] = [];
  for (let at = indexOfToken(text, target); at !== -1; at = indexOfToken(text, target, at + 1)) {
    if (!/^ ?(:|(\|\|)?=[^=])/.test(text.slice(at + target.length, at + target.length + 5))) continue;
    const left = node.tree.nodeAt({ start: start + at, end: start + at + target.length });
    const assignment = left.parent;
    if (!assignment || left.index > 0 || !flow.assignments.has(assignment.kind) || typeAround(left)?.node !== node)
      continue;
    const [, operator, second] = assignment.children;
    const type = operator?.kind === ":" ? second : undefined;
    fields.push({ sort: "variable", node: assignment, name: left, type, value: assignment.children.at(-1) });
    if (fields.length === MOST_ASSIGNMENTS) break;
  }
  return fields;
}

/** A type's own members of this name, without those of its bases. */
export function membersOf(type: Declared<"type">, name: string): Declaration[] {
  const { node, body } = type;
  if (!body || !hasToken(node.text, name)) return [];
  // The parameters of a primary constructor stand beside the body.
  const written = [...declaredIn(body, name, true), ...(body === node ? [] : declaredIn(node, name, true))];
  const isTold = written.some((each) => each.sort !== "variable" || (each.type ?? each.value));
  return isTold ? [...new Set(written)] : [...written, ...impliedFields(type, name)];
}

/** The type whose instance `this` is, or a method that is written outside its type. */
export function ownerAround(node: Node): Declared<"type"> | Declared<"function"> | undefined {
  const { rebindsSelf, functions } = adapterOf(node).declarations;
  for (let inner = node; inner.parent; inner = inner.parent) {
    const outer = inner.parent;
    if (rebindsSelf?.has(outer.kind)) return undefined;
    const method = functions.has(outer.kind) ? functionAt(outer) : undefined;
    if (method?.owner) return method;
    const type = typeAt(outer);
    // Only its methods take an object literal for `this`.
    if (type && (type.body !== outer || functionAt(inner))) return type;
  }
  return undefined;
}

function typeAround(node: Node): Declared<"type"> | undefined {
  const owner = ownerAround(node);
  return owner?.sort === "type" ? owner : undefined;
}

/** Of the variables of one scope, a use means the last that was declared before it. */
function visibleAt(use: Node, declarations: Declaration[]): Declaration[] {
  if (adapterOf(use).declarations.declaresByAssigning) return declarations;
  const variables = declarations.filter((each) => each.sort === "variable");
  const earlier = variables.findLast(({ name, value }) => name.start <= use.start && !(value && contains(value, use)));
  if (earlier) return [earlier];
  // A later one is meant only from inside a function, which runs later.
  const scope = use.closest(isFunction);
  return declarations.filter((each) => each.sort !== "variable" || (scope && !contains(scope, each.name)));
}

/**
 * The declarations of the nearest scope that has the name, as far as its own file tells. Members are left to the
 * caller: `local` are those inside the type around the use, and `outer` those of the file.
 */
export function lookUp(name: string, use: Node): { declarations: Declaration[]; isLocal: boolean } {
  let isLocal = true;
  for (let scope = use.parent; scope; scope = scope.parent) {
    const isOfType = typeAt(scope) ?? (scope.parent && typeAt(scope.parent)?.body === scope);
    if (!scope.parent || (isOfType && adapterOf(use).declarations.hasImplicitSelf)) isLocal = false;
    if (isOfType || !isScope(scope)) continue;
    const found = visibleAt(use, declaredIn(scope, name)).filter((each) => each.sort !== "function" || !each.owner);
    if (found.length > 0) return { declarations: found, isLocal };
  }
  return { declarations: [], isLocal: false };
}
