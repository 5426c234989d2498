// What a name stands for and what type a value has, as far as its own file tells. Undefined is "unknown".
import { importsOf } from "../languages/imports";
import type { Node, Tree } from "../syntax/node";
import { functionOf, isBlock, isCall, isFunction, isName, isNull, isString, isType } from "../syntax/roles";
import { indexOfToken } from "../syntax/tokens";
import { COLLECTION, namedChildren, operationOf, unwrapped, type Operation } from "./operation";
import { bindingOf, isBinding } from "./variables";

const SELF = /^(\$?this|self|cls|super|base)$/;
/** Where a method of the same class is called by its name alone. */
const IMPLICIT_SELF = /^(java|csharp|kotlin|swift|ruby)$/;
/** A declaration is among the first places that have its name. */
const MOST_TRIES = 12;

export const isSelf = (node: Node): boolean => SELF.test(node.text);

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

const declarations = new WeakMap<Tree, Map<string, Node | undefined>>();

/** Where a file declares a name outside its functions: a field, a global, a function or a type. */
export function declarationIn(tree: Tree, name: string): Node | undefined {
  const known = declarations.get(tree) ?? new Map<string, Node | undefined>();
  declarations.set(tree, known);
  if (known.has(name)) return known.get(name);
  let found: Node | undefined;
  let start = indexOfToken(tree.text, name);
  for (let tries = 0; !found && start !== -1 && tries < MOST_TRIES; tries++) {
    const node = tree.nodeAt({ start, end: start + name.length });
    const isField = (): boolean => isBinding(node) || /field|property/.test(node.parent?.kind ?? "");
    if (node.text === name && (declaredBy(node) ?? (!functionOf(node) && isField()))) found = node;
    start = indexOfToken(tree.text, name, start + name.length);
  }
  known.set(name, found);
  return found;
}

function moduleNamed(name: Node): string | undefined {
  const found = importsOf(name.tree).find((each) => each.name === name.text);
  if (!found) return undefined;
  const module = found.module.replace(/^(import( static)?|use) |^node:|;$/g, "");
  // `import os.path` names `os`.
  return module.startsWith(`${name.text}.`) && name.tree.language.family === "python" ? name.text : module;
}

/** A path of names, as `os.path`, that starts with a module or a type. */
function namespaceOf(node: Node): string | undefined {
  const member = operationOf(node);
  if (member?.sort === "member") {
    const outer = namespaceOf(member.parts.get("receiver") as Node);
    return outer && `${outer}.${member.name}`;
  }
  if (!node.isLeaf || isSelf(node) || bindingOf(node.text, node)) return undefined;
  const module = moduleNamed(node);
  if (module) return module.startsWith(".") ? node.text : module;
  return /^[A-Z][a-z]|^(console|process|window|std)$|^[A-Z]+$/.test(node.text) && !typeOf(node) ? node.text : undefined;
}

/** `module NAME`, `global`, `own` for what the repository declares, `local` for a variable, or `method` of a value. */
export function originOf({ node, name, parts }: Operation): string {
  const receiver = parts.get("receiver");
  if (receiver) {
    const namespace = namespaceOf(unwrapped(receiver));
    return namespace ? `module ${namespace}` : "method";
  }
  const { tree } = node;
  if (/^[^A-Z]/.test(name) && bindingOf(name, node)) return "local";
  const found = importsOf(tree).find((each) => each.name === name);
  if (found?.module.startsWith(".")) return "own";
  if (found) return `module ${found.module.replace(/^(import( static)?|use) |^node:|(\.|::|\\)\w+;$|::\w+$/g, "")}`;
  if (IMPLICIT_SELF.test(tree.language.family) && /^[a-z_]/.test(name)) return "method";
  // A method of that name is not what a bare name calls.
  const declaration = declarationIn(tree, name);
  return declaration && !declaredBy(declaration)?.parent?.closest(isType) ? "own" : "global";
}

export function formOf(node: Node): string {
  if (isNull(node)) return "null";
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

function plainType(text: string): string | undefined {
  const name = /([\w$]+)\s*(\[\])?[\s?!*&]*$/.exec(
    text.replace(/<[^]*>|(?<=\w)\[.+\]|\|\s*(null|undefined|None)/g, ""),
  );
  if (!name?.[1] || /^(var|auto|any|Any|unknown|let|val)$/.test(name[1])) return undefined;
  return (/^(str|string)$/i.test(name[1]) ? "string" : name[1]) + (name[2] ?? "");
}

function declaredTypeOf(binding: Node): string | undefined {
  for (const holder of binding.ancestors().slice(0, 3)) {
    if (isBlock(holder) || isFunction(holder)) break;
    const field = holder.native?.field("type");
    const type = field?.text() ?? holder.children.find(({ kind }) => /_type$|^type_annotation$/.test(kind))?.text;
    if (type && plainType(type)) return plainType(type);
    const value = holder.children.find((child) => child.named && /^:?=$/.test(child.sibling(-1)?.kind ?? ""));
    if (value) return isName(value) ? undefined : evidentTypeOf(value);
    if (/parameter/.test(holder.kind)) break;
  }
  return undefined;
}

function evidentTypeOf(node: Node): string | undefined {
  const form = formOf(node);
  if (form === "string" || form === "template") return "string";
  if (form === "number" || form === "boolean") return form;
  const name = isCall(node) ? operationOf(node)?.name : undefined;
  const isMade = /^(new_|object_creation)/.test(node.kind) || /^(python|kotlin|swift)$/.test(node.tree.language.family);
  return name && isMade && /^[A-Z]/.test(name) ? plainType(name) : undefined;
}

export function typeOf(value: Node): string | undefined {
  const node = unwrapped(value);
  if (isSelf(node)) return namedChildren(node.closest(isType) ?? node).find(isName)?.text;
  const member = operationOf(node);
  const field = member?.sort === "member" && isSelf(member.parts.get("receiver") as Node) ? member.name : undefined;
  if (!field && !isName(node)) return evidentTypeOf(node);
  const binding = field
    ? declarationIn(node.tree, field)
    : (bindingOf(node.text, node) ?? declarationIn(node.tree, node.text));
  return binding && !declaredBy(binding) ? declaredTypeOf(binding) : undefined;
}
