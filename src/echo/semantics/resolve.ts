// What a name stands for and what type a value has. Undefined is "unknown".
import { adapterOf } from "../languages/adapters";
import { importsOf } from "../languages/imports";
import type { Node } from "../syntax/node";
import { isFunction, isName, isNull, isString, isType } from "../syntax/roles";
import { Inference } from "./inference";
import { COLLECTION, namedChildren, operationOf, unwrapped, type Operation } from "./operation";
import type { Repository } from "./repository";
import { lookUp } from "./scopes";
import { nameOfType } from "./values";

export const isSelf = (node: Node): boolean => adapterOf(node).declarations.self.has(node.text);

/** The function or type that this name declares, if it does. */
export function declaredBy(name: Node): Node | undefined {
  const { parent } = name;
  if (!parent) return undefined;
  if (isFunction(parent) || isType(parent)) return /arrow|lambda|closure/.test(parent.kind) ? undefined : parent;
  if (/^(function_declarator|(abstract_)?method_signature|method_elem|function_signature(_item)?)$/.test(parent.kind))
    return parent;
  const value = /declarator|field_definition|^pair$/.test(parent.kind) ? namedChildren(parent).at(-1) : undefined;
  return value && isFunction(value) ? value : undefined;
}

function moduleNamed(name: Node): string | undefined {
  const found = importsOf(name.tree).find((each) => each.name === name.text);
  if (!found) return undefined;
  const { path, original = "default" } = found;
  // Files spell the way to one of the repository's own modules differently.
  if (path.startsWith(".")) return name.text;
  return original === "default" ? path : path + adapterOf(name).modules.separator + original;
}

/** A path of names, as `os.path`, that starts with a module or a type. */
function namespaceOf(node: Node): string | undefined {
  const { modules, library } = adapterOf(node);
  const member = operationOf(node);
  if (member?.sort === "member") {
    const outer = namespaceOf(member.parts.get("receiver") as Node);
    return outer && outer + modules.separator + member.name;
  }
  if (!node.isLeaf || isSelf(node)) return undefined;
  const { declarations, isLocal } = lookUp(node.text, node);
  if (isLocal && declarations.some(({ sort }) => sort === "variable")) return undefined;
  const isShared = /^[A-Z][a-z]|^[A-Z]+$/.test(node.text) || library.globals?.has(node.text) === true;
  return moduleNamed(node) ?? (node.sibling(1)?.text === "::" || (isShared && !typeOf(node)) ? node.text : undefined);
}

/** `module NAME`, `global`, `own` for what the repository declares, `local` for a variable, or `method` of a value. */
export function originOf({ node, name, parts }: Operation): string {
  const receiver = parts.get("receiver");
  if (receiver) {
    const namespace = namespaceOf(unwrapped(receiver));
    return namespace ? `module ${namespace}` : "method";
  }
  const { declarations, isLocal } = lookUp(name, node);
  const isVariable = declarations.some((each) => each.sort === "variable" && !(each.value && isFunction(each.value)));
  if (isLocal) return isVariable ? "local" : "own";
  const found = importsOf(node.tree).find((each) => each.name === name);
  if (found) return /^(\.|(crate|super|self)\b)/.test(found.path) ? "own" : `module ${found.path}`;
  if (declarations.length > 0) return "own";
  const { hasImplicitSelf } = adapterOf(node).declarations;
  const mayBeMethod = hasImplicitSelf && node.tree.language.family !== "c" && !/new_|creation/.test(node.kind);
  return mayBeMethod && (/^[a-z_]/.test(name) || node.tree.language.family === "csharp") ? "method" : "global";
}

export function formOf(node: Node): string {
  if (isNull(node)) return "null";
  if (node.kind === "regex") return "regex";
  if (isString(node) || node.kind === "concatenated_string") {
    return node.descendants().some(({ kind }) => /interpolat|substitution/.test(kind)) ? "template" : "string";
  }
  if (/^(true|false)$/i.test(node.text)) return "boolean";
  if (/^-?\.?\d[\w.]*$/.test(node.text)) return "number";
  if (isFunction(node)) return "function";
  if (COLLECTION.test(node.kind)) return "collection";
  if (/splat|spread|variadic/.test(node.kind)) return "spread";
  if (isName(node) || node.isLeaf) return "name";
  const operation = operationOf(node);
  return operation && operation.sort !== "construct" ? operation.sort : node.kind;
}

/** The name of a value's type. With a repository, the files that it leads to are parsed. */
export const typeOf = (value: Node, repository?: Repository): string | undefined =>
  nameOfType(new Inference(repository).valueOf(value));
