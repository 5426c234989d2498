// What an expression may stand for, and how a type that is written out reads as one. Undefined is "unknown".
import { adapterOf } from "../languages/adapters";
import type { Node, Tree } from "../syntax/node";
import { isNull, isString } from "../syntax/roles";
import { hasToken } from "../syntax/tokens";
import { namedChildren } from "./operation";
import { functionAt, ownerAround, typeAt, type Declared } from "./scopes";

/** A value of a type. Several results at once are a `tuple`, and an `Array` has its item for an argument. */
export interface Instance {
  sort: "instance";
  name: string;
  args: (Value | undefined)[];
  /** The names before its own, as in `os.File`. */
  qualifier?: string[];
  /** Where its name is looked up. Absent for a type of the standard library. */
  at?: Node;
  /** Where no lookup is needed. */
  declarations?: Declared<"type">[];
}

export type Value =
  | Instance
  | { sort: "type"; instance: Instance }
  | { sort: "function"; overloads: Declared<"function">[] }
  /** A module, or anything that was not found in the repository, by its whole name. */
  | { sort: "path"; path: string; from: Tree; isImported?: boolean }
  | { sort: "union"; options: (Value | undefined)[] };

const UNTOLD = /^(var|auto|any|Any|unknown|dynamic|mixed|_|interface\{\})$/;
const ARGUMENTS = /^(type_arguments|type_argument_list|template_argument_list|type_parameter)$/;
const QUALIFIED = /^(qualified_|scoped_|nested_type|attribute$|member_expression$|user_type$|scope_resolution$)/;
const HOLDER =
  /^(type|type_annotation|type_descriptor|type_projection|parameter_declaration|catch_type|type_list|(parenthesized|nullable|optional|pointer|reference|named|readonly|abstract|dynamic|literal|primary_constructor_base)_type)$/;

export const instance = (name: string, ...args: (Value | undefined)[]): Instance => ({
  sort: "instance",
  name: /^(str|string)$/i.test(name) ? "string" : name,
  args,
});

export const optionsOf = (value: Value | undefined): (Value | undefined)[] =>
  value?.sort === "union" ? value.options.flatMap(optionsOf) : [value];

export function unionOf(values: readonly (Value | undefined)[]): Value | undefined {
  const options = values.flatMap(optionsOf);
  return options.length > 1 && options.some(Boolean) ? { sort: "union", options } : options[0];
}

/** `Promise<Response>`, `string[]` or `os.File,error`, as an adapter's library spells it. */
export function libraryType(spelt: string): Instance {
  if (spelt.includes(",")) return instance("tuple", ...spelt.split(",").map(libraryType));
  if (spelt.endsWith("[]")) return instance("Array", libraryType(spelt.slice(0, -2)));
  const [path = "", argument] = spelt.split(/[<>]/);
  const names = path.split(".");
  return { ...instance(names.pop() ?? "", ...(argument ? [libraryType(argument)] : [])), qualifier: names };
}

export function instanceOf(type: Declared<"type">): Instance {
  const name = type.name?.text ?? "";
  // Other parts of a named type, such as its `impl`, may stand elsewhere in the file.
  return {
    ...instance(name),
    at: type.node,
    declarations: name && !type.node.parent?.closest(isHidden) ? undefined : [type],
  };
}

const isHidden = (node: Node): boolean => typeAt(node) !== undefined;

export function selfAt(node: Node): Value | undefined {
  const owner = ownerAround(node);
  return owner?.sort === "function" ? writtenType(owner.owner) : owner && instanceOf(owner);
}

/** Python's grammar has one kind for the `[T]` of a definition and the `[int]` of a type. */
const listsTypeParameters = ({ kind, parent }: Node): boolean =>
  /^(type|template)_parameter(s|_list)$/.test(kind) ||
  (kind === "type_parameter" && /_definition$/.test(parent?.kind ?? ""));

const isTypeParameter = (name: Node): boolean =>
  (name.tree.language.family === "python" && name.tree.text.includes(`TypeVar("${name.text}"`)) ||
  name
    .ancestors()
    .some(
      (outer) =>
        outer.children.length < 20 &&
        outer.children.some(
          (child) =>
            listsTypeParameters(child) &&
            child.children.some((each) => hasToken(each.text.slice(0, name.text.length + 1), name.text)),
        ),
    );

function namedType(name: Node, qualifier: Node[], list: readonly Node[]): Value | undefined {
  const { wrappers, self } = adapterOf(name).declarations;
  const args = list.map(writtenType);
  if (self.has(name.text)) return selfAt(name);
  if (wrappers?.has(name.text)) return args[0];
  if (name.text === "Union") return unionOf(list.filter((each) => !isNull(each)).map(writtenType));
  if (UNTOLD.test(name.text) || (qualifier.length === 0 && isTypeParameter(name))) return undefined;
  const path = qualifier.flatMap(({ text }) => text.split(/\.|::|\\/));
  return { ...instance(name.text, ...args), at: name, qualifier: path };
}

/** The values of a type as the code writes it. Being optional, or behind a pointer, makes no other type. */
export function writtenType(node: Node | undefined): Value | undefined {
  if (!node) return undefined;
  const parts = namedChildren(node).filter(
    ({ kind }) => !/^(lifetime|mutable_specifier|type_qualifier|type_modifiers)$/.test(kind),
  );
  const [first] = parts;
  const [literal, signature] = [typeAt(node), functionAt(node)];
  if (literal) return instanceOf(literal);
  if (signature) return { sort: "function", overloads: [signature] };
  if (isNull(node)) return instance("void");
  if (isString(node)) {
    // Python quotes the name of a type that is declared later.
    const name = node.tree.language.family === "python" ? /^["'](\w+)["']$/.exec(node.text)?.[1] : "string";
    return name ? { ...instance(name), at: node } : undefined;
  }
  if (!first || node.kind === "sized_type_specifier")
    return /^[\w ]+$/.test(node.text) ? namedType(node, [], []) : undefined;
  if (/^(union_type|binary_operator)$/.test(node.kind))
    return unionOf(parts.filter((each) => !isNull(each)).map(writtenType));
  if (/^(array|slice)_type$/.test(node.kind))
    return instance("Array", writtenType(node.tree.language.family === "go" ? parts.at(-1) : first));
  if (node.kind === "parameter_list")
    return parts.length === 1 ? writtenType(first) : instance("tuple", ...parts.map(writtenType));
  if (node.kind === "parameter_declaration") return writtenType(parts.at(-1));
  if (HOLDER.test(node.kind)) return parts.length === 1 ? writtenType(first) : undefined;
  if (/^(struct|union|enum|class)_specifier$/.test(node.kind)) return writtenType(first);
  const list =
    node.kind === "subscript"
      ? parts.slice(1)
      : parts.filter(({ kind }) => ARGUMENTS.test(kind)).flatMap(namedChildren);
  const names = node.kind === "subscript" ? [first] : parts.filter(({ kind }) => !ARGUMENTS.test(kind));
  const last = names.at(-1);
  if (!last || !(QUALIFIED.test(node.kind) || list.length > 0)) return undefined;
  if (last.isLeaf) return namedType(last, names.slice(0, -1), list);
  const inner = names.length === 1 && QUALIFIED.test(last.kind) ? namedChildren(last) : undefined;
  const name = inner?.at(-1);
  return inner && name ? namedType(name, inner.slice(0, -1), list) : writtenType(last);
}

/** The one name that all of a value's types have. */
export function nameOfType(value: Value | undefined): string | undefined {
  const names = optionsOf(value).map((option) => {
    if (option?.sort !== "instance" || /^(|void|tuple)$/.test(option.name)) return undefined;
    return option.name === "Array" ? `${nameOfType(option.args[0]) ?? ""}[]` : option.name;
  });
  return names.every((name) => name === names[0]) && names[0] !== "[]" ? names[0] : undefined;
}
