// Follows names, imports, members and calls to what an expression stands for. Undefined is "unknown".
import type { Export } from "../languages/adapter";
import { adapterFor, adapterOf } from "../languages/adapters";
import { importsOf } from "../languages/imports";
import { read } from "../languages/reading";
import type { Node, Tree } from "../syntax/node";
import { isBlock, isCall, isFunction, isName, isNull, isString } from "../syntax/roles";
import { hasToken } from "../syntax/tokens";
import { namedChildren, operationOf, unwrapped, type Operation } from "./operation";
import type { Repository } from "./repository";
import { declaredIn, functionAt, lookUp, membersOf, typeAt, type Declaration, type Declared } from "./scopes";
import {
  instance,
  instanceOf,
  libraryType,
  nameOfType,
  optionsOf,
  selfAt,
  unionOf,
  writtenType,
  type Instance,
  type Value,
} from "./values";

/** One question may take this many steps. That ends every cycle, and bounds how many files it parses. */
const MOST_STEPS = 150;
const MOST_RETURNS = 8;
const MOST_FILES = 4;
/** The types whose first argument is their item. */
const SEQUENCE =
  /^(Array|ReadonlyArray|(Mutable|Array|IReadOnly|I)?(List|Set|Collection)|list|set|Sequence|Iterable|IEnumerable|Vec|vector)$/;

function literalType(node: Node): Instance | undefined {
  if (isString(node) || node.kind === "concatenated_string") {
    if (/^(regex|char_literal)$/.test(node.kind)) return undefined;
    return instance(/^r?b/i.test(node.text) ? "bytes" : "string");
  }
  if (node.end - node.start > 30) return undefined;
  if (/^(true|false)$/i.test(node.text)) return instance("boolean");
  return /^-?\.?\d[\w.]*$/.test(node.text) && !/call|member|field/.test(node.kind) ? instance("number") : undefined;
}

/** The expressions that a function's body returns. */
function returnedBy(body: Node): Node[] {
  if (!isBlock(body)) return [body];
  return body
    .descendants((node) => !isFunction(node) && !isCall(node) && node.text.includes("return"))
    .filter(({ kind }) => kind === "return_statement")
    .flatMap(namedChildren);
}

/** One question about the code. Without a repository, it stays within the file. */
export class Inference {
  private steps = 0;

  constructor(private readonly repository?: Repository) {}

  valueOf(expression: Node | undefined): Value | undefined {
    if (!expression || !this.mayGoOn()) return undefined;
    const node = unwrapped(expression);
    const { declarations, flow } = adapterOf(node);
    if (declarations.self.has(node.text)) return selfAt(node);
    if (isNull(node)) return instance("void");
    if (isName(node)) return this.named(node.text, node);
    const type = read(declarations.typed, node);
    if (type) return writtenType(type);
    const operand = read(declarations.transparent, node);
    if (operand) return this.valueOf(operand);
    if (/^await(_expression)?$/.test(node.kind)) return this.awaited(this.valueOf(namedChildren(node)[0]), node);
    if (node.kind === "try_expression" && node.children[1]?.kind === "?")
      return this.argumentOf(this.valueOf(node.children[0]), /^(Result|Option)$/);
    const [signature, literal] = [functionAt(node), typeAt(node)];
    if (signature) return { sort: "function", overloads: [signature] };
    if (literal) return literal.body === node ? instanceOf(literal) : { sort: "type", instance: instanceOf(literal) };
    if (/^(array|list)$/.test(node.kind)) return instance(node.kind === "list" ? "list" : "Array");
    if (/^(ternary|conditional)/.test(node.kind) && flow.branches.has(node.kind))
      return this.either(read(flow.branches, node)?.map(({ body }) => body) ?? []);
    const operation = operationOf(node);
    if (isCall(node)) return this.resultOf(operation ? this.calleeOf(operation) : this.valueOf(node.children[0]), node);
    if (operation?.sort === "member") return this.calleeOf(operation);
    if (operation?.sort === "operator") return this.combined(operation);
    if (/^(subscript|index|array_access|element_access)/.test(node.kind) && !node.text.includes(":"))
      return this.argumentOf(this.valueOf(node.children[0]), SEQUENCE);
    return literalType(node);
  }

  /** The function that a call names, or the member that an access does. */
  calleeOf({ node, name, parts }: Operation): Value | undefined {
    const receiver = parts.get("receiver");
    if (!receiver) return this.named(name, node);
    const owner = this.valueOf(receiver);
    if (name === "new" && adapterOf(node).declarations.constructs === "new")
      return owner?.sort === "type" ? owner : this.asType(writtenType(receiver));
    return this.memberOf(owner, name, node.tree);
  }

  /** The declarations of an instance's type in the repository. */
  declarationsOf({ name, qualifier = [], at, declarations }: Instance): Declared<"type">[] {
    if (declarations) return declarations;
    if (!at) return [];
    const type = this.wholeOf(this.pathOf([...qualifier, name], at));
    return type?.sort === "type" ? (type.instance.declarations ?? []) : [];
  }

  /** What a value is once the other names for its type are seen through. */
  unaliased(value: Value | undefined): Value | undefined {
    if (!this.mayGoOn()) return undefined;
    if (value?.sort === "union") return unionOf(value.options.map((option) => this.unaliased(option)));
    const alias = value?.sort === "instance" ? this.declarationsOf(value).find((each) => each.alias)?.alias : undefined;
    return alias ? this.unaliased(writtenType(alias)) : value;
  }

  private mayGoOn(): boolean {
    return ++this.steps <= MOST_STEPS;
  }

  /** What a module of the repository is as a whole, where it says so, as with `module.exports = Pool`. */
  private wholeOf(value: Value | undefined): Value | undefined {
    const isModule =
      value?.sort === "path" &&
      value.isImported &&
      adapterFor(value.from.language.family).modules.exportsOf !== undefined;
    return (isModule ? this.offered(value.path, "default", value.from) : undefined) ?? value;
  }

  private asType(value: Value | undefined): Value | undefined {
    return value?.sort === "instance" ? { sort: "type", instance: value } : undefined;
  }

  /** Null is what any value may be instead, and says nothing of its type. */
  private either(nodes: readonly (Node | undefined)[]): Value | undefined {
    return unionOf(nodes.filter((node) => !node || !isNull(node)).map((node) => this.valueOf(node)));
  }

  private combined({ name, parts, node }: Operation): Value | undefined {
    const operands = [...parts.values()];
    if (name === "=") return this.valueOf(operands[1]);
    if (/^(\?\?|\?:|\|\||or)$/.test(name)) return this.either(operands);
    if (/^([!=]==?|[<>]=?)$/.test(name)) return instance("boolean");
    const joins =
      name === "+" &&
      node.tree.language.family !== "c" &&
      operands.some((each) => literalType(each)?.name === "string");
    return joins ? instance("string") : undefined;
  }

  private argumentOf(value: Value | undefined, names: RegExp): Value | undefined {
    return value?.sort === "instance" && names.test(value.name) ? value.args[0] : undefined;
  }

  private awaited(value: Value | undefined, at: Node): Value | undefined {
    const promises = adapterOf(at).results?.types ?? [];
    const settled = (option: Value | undefined): Value | undefined =>
      option?.sort === "instance" && promises.includes(option.name) ? option.args.at(-1) : undefined;
    return unionOf(optionsOf(value).map(settled));
  }

  private pathOf([first = "", ...rest]: readonly string[], at: Node): Value | undefined {
    return rest.reduce((owner, name) => this.memberOf(owner, name, at.tree), this.named(first, at, true));
  }

  private named(name: string, at: Node, isType = false): Value | undefined {
    if (!this.mayGoOn()) return undefined;
    const { declarations: all, isLocal } = lookUp(name, at);
    const declarations = isType ? all.filter(({ sort }) => sort === "type") : all;
    if (isLocal && declarations.length > 0) return this.declared(declarations);
    if (adapterOf(at).declarations.hasImplicitSelf) {
      const members = this.implicitMembers(name, at, isType);
      if (members.length > 0) return this.declared(members);
    }
    if (declarations.length > 0) return this.declared(declarations);
    const { tree } = at;
    const { modules, library } = adapterOf(at);
    // Where modules are files, only a type does without an import: a global one, or one imported for the checker.
    const isBuiltIn = (): boolean =>
      library.plainTypes?.has(name) === true || [...library.returns.keys()].some((path) => path.startsWith(`${name}.`));
    const mayBeElsewhere = !modules.filesOf || (isType && !isBuiltIn());
    const found =
      this.imported(name, tree) ??
      (mayBeElsewhere ? this.fromFiles(this.repository?.filesWith(name, tree), name) : undefined);
    return found ?? { sort: "path", path: name, from: tree };
  }

  /** The members of the types around a name. A type's own head, where its bases are named, is not inside it. */
  private implicitMembers(name: string, at: Node, isType: boolean): Declaration[] {
    for (const outer of at.ancestors()) {
      const type = typeAt(outer);
      const owner = type ? instanceOf(type) : !isType && isFunction(outer) && writtenType(functionAt(outer)?.owner);
      if (!owner || owner.sort !== "instance") continue;
      const members =
        isType && type ? membersOf(type, name).filter(({ sort }) => sort === "type") : this.membersOf(owner, name);
      if (members.length > 0) return members;
    }
    return [];
  }

  private imported(name: string, tree: Tree): Value | undefined {
    const imports = importsOf(tree);
    const entry = imports.find((each) => each.name === name);
    if (entry) return this.exported(entry, tree);
    for (const { path, original } of imports) {
      const value = original === "*" ? this.offered(path, name, tree) : undefined;
      if (value) return value;
    }
    return undefined;
  }

  private exported(entry: Export, from: Tree): Value | undefined {
    if ("value" in entry)
      return entry.value.kind.startsWith("shorthand")
        ? this.named(entry.value.text, entry.value)
        : this.valueOf(entry.value);
    const module: Value = { sort: "path", path: entry.path, from, isImported: true };
    if (entry.original === undefined) return module;
    return entry.original === "default"
      ? (this.offered(entry.path, "default", from) ?? module)
      : this.memberOf(module, entry.original, from);
  }

  /** What a module of the repository offers under a name. */
  private offered(path: string, name: string, from: Tree): Value | undefined {
    const { repository } = this;
    const { modules } = adapterFor(from.language.family);
    if (!repository || !this.mayGoOn()) return undefined;
    if (!modules.filesOf) return this.fromFiles(repository.filesWith(name, from, path), name);
    const key = repository.fileOf(path, from);
    const text = key === undefined ? "" : repository.sources.textOf(key);
    const mayOffer = name === "default" || hasToken(text, name) || /\b(export|import) \*/.test(text);
    const tree = key !== undefined && mayOffer ? repository.sources.treeOf(key) : undefined;
    if (!tree) return undefined;
    const exports = modules.exportsOf?.(tree.root, name) ?? [];
    const direct = exports.find((each) => "value" in each || each.original !== "*");
    if (direct) return this.exported(direct, tree);
    const declarations = declaredIn(tree.root, name);
    if (declarations.length > 0) return this.declared(declarations);
    for (const each of exports) {
      const value = "path" in each ? this.offered(each.path, name, tree) : undefined;
      if (value) return value;
    }
    return modules.exportsOf ? undefined : this.imported(name, tree);
  }

  private declaredInFiles(keys: readonly string[], name: string): Declaration[][] {
    return keys.map((key) => {
      const root = this.mayGoOn() ? this.repository?.sources.treeOf(key)?.root : undefined;
      return root ? declaredIn(root, name) : [];
    });
  }

  /** Of two files that declare a name, either may be meant. */
  private fromFiles(keys: readonly string[] = [], name: string): Value | undefined {
    if (keys.length > MOST_FILES) return undefined;
    const [only, other] = this.declaredInFiles(keys, name)
      .map((found) => found.filter((each) => each.sort !== "function" || !each.owner))
      .filter((found) => found.length > 0);
    return only && !other ? this.declared(only) : undefined;
  }

  private declared(declarations: readonly Declaration[]): Value | undefined {
    const types = declarations.filter((each) => each.sort === "type");
    if (types[0]) return { sort: "type", instance: { ...instanceOf(types[0]), declarations: types } };
    const overloads = declarations.filter((each) => each.sort === "function");
    const getter = overloads.find(({ isGetter }) => isGetter);
    if (getter) return this.returnOf(getter);
    if (overloads.length > 0) return { sort: "function", overloads };
    const variables = declarations.filter((each) => each.sort === "variable");
    const annotated = variables.find(({ type }) => type && !/^(var|auto)$/.test(type.text));
    if (annotated) {
      const type = writtenType(annotated.type);
      return annotated.isArray ? instance("Array", type) : type;
    }
    // A field that is only named is told by what is assigned to it.
    const told = variables.filter(({ value, node }) =>
      value ? !isNull(value) : !node.kind.includes("field") && node.kind !== "property_element",
    );
    return unionOf(told.map((variable) => this.heldBy(variable)));
  }

  private heldBy({ value, position, isItem }: Declared<"variable">): Value | undefined {
    const whole = value?.kind.startsWith("shorthand") ? this.named(value.text, value) : this.valueOf(value);
    if (isItem) return this.argumentOf(whole, SEQUENCE);
    if (position === undefined) return whole;
    return whole?.sort === "instance" && whole.name === "tuple"
      ? whole.args[position]
      : position === 0
        ? whole
        : undefined;
  }

  /** The nearest members of that name, in a type or its bases. */
  private membersOf(owner: Instance, name: string): Declaration[] {
    const types = this.mayGoOn() ? this.declarationsOf(owner) : [];
    const own = types.flatMap((type) => membersOf(type, name));
    if (own.length > 0) return own;
    const [first] = types;
    if (first && adapterOf(first.node).modules.isFolderScoped) {
      const methods = this.methodsBeside(first, name);
      if (methods.length > 0) return methods;
    }
    for (const written of types.flatMap(({ bases, alias }) => (alias ? [alias] : bases))) {
      const base = writtenType(written);
      const inherited = base?.sort === "instance" ? this.membersOf(base, name) : [];
      if (inherited.length > 0) return inherited;
    }
    return [];
  }

  /** Go writes a method outside its type, in any file of the package. */
  private methodsBeside({ node, name: owner }: Declared<"type">, name: string): Declaration[] {
    const isOwn = (each: Declaration): boolean =>
      each.sort === "function" && nameOfType(writtenType(each.owner)) === owner?.text;
    const here = declaredIn(node.tree.root, name).filter(isOwn);
    if (here.length > 0 || !this.repository) return here;
    const { sources } = this.repository;
    const heads = [`${owner?.text ?? ""}) ${name}(`, `]) ${name}(`];
    const keys = this.repository
      .filesWith(name, node.tree)
      .filter((key) => heads.some((head) => sources.textOf(key).includes(head)));
    return this.declaredInFiles(keys, name).flat().filter(isOwn);
  }

  private memberOf(owner: Value | undefined, name: string, from: Tree): Value | undefined {
    if (owner?.sort === "union") return unionOf(owner.options.map((option) => this.memberOf(option, name, from)));
    if (!owner || owner.sort === "function") return { sort: "path", path: `?.${name}`, from };
    if (owner.sort === "path") {
      const own = owner.isImported ? this.offered(owner.path, name, owner.from) : undefined;
      const whole = own ?? this.wholeOf(owner);
      if (!own && whole?.sort !== "path") return this.memberOf(whole, name, from);
      return own ?? { ...owner, path: `${owner.path}${owner.path.endsWith(".") ? "" : "."}${name}` };
    }
    const type = owner.sort === "type" ? owner.instance : owner;
    const members = this.membersOf(type, name);
    if (members.length > 0) return this.declared(members);
    // A type that is not the repository's may be the standard library's.
    const outside =
      type.at && !type.declarations ? this.pathOf([...(type.qualifier ?? []), type.name], type.at) : undefined;
    const path = !type.at
      ? [...(type.qualifier ?? []), type.name].join(".")
      : outside?.sort === "path"
        ? outside.path
        : "?";
    return { sort: "path", path: `${path}.${name}`, from };
  }

  private resultOf(callee: Value | undefined, call: Node): Value | undefined {
    switch (callee?.sort) {
      case "union":
        return unionOf(callee.options.map((option) => this.resultOf(option, call)));
      case "type":
        return callee.instance;
      case "function": {
        // Which overload is called is not worked out, so they must agree.
        const results = callee.overloads.map((overload) => this.returnOf(overload));
        const names = results.map((result) =>
          optionsOf(result)
            .map((each) => (each?.sort === "instance" ? each.name : ""))
            .join(),
        );
        return names.every((name) => name === names[0]) ? results[0] : undefined;
      }
      case "instance": {
        const aliased = this.unaliased(callee);
        return aliased?.sort === "function" ? this.resultOf(aliased, call) : undefined;
      }
      case "path": {
        const whole = this.wholeOf(callee);
        return whole && whole.sort !== "path" ? this.resultOf(whole, call) : libraryResult(callee.path, call);
      }
      default:
        return undefined;
    }
  }

  private returnOf({ node, returns, body, isAsync, isOpaque }: Declared<"function">): Value | undefined {
    if (isOpaque) return undefined;
    const { declarations, results } = adapterOf(node);
    const [promise] = results?.types ?? [];
    const written = writtenType(returns);
    if (isAsync && promise)
      return written?.sort === "instance" && written.name === promise ? written : instance(promise, written);
    if (returns) return written;
    if (!body) return declarations.isVoidByDefault ? instance("void") : undefined;
    const returned = returnedBy(body).filter((each) => !isNull(each));
    const last = isBlock(body) ? namedChildren(body).at(-1)?.kind : undefined;
    // A body that only throws stands in for those of its subclasses.
    if (returned.length === 0) return /^(throw|raise)_/.test(last ?? "") ? undefined : instance("void");
    return unionOf(returned.map((each, at) => (at < MOST_RETURNS ? this.valueOf(each) : undefined)));
  }
}

/** What the standard library's function of this whole name returns. */
function libraryResult(path: string, call: Node): Value | undefined {
  const { library, declarations } = adapterOf(call);
  const names = path.replaceAll("::", ".").split(".");
  const name = names.at(-1) ?? "";
  const owner = names.slice(0, -1).join(".");
  const spellings = [names.join("."), ...(owner ? [`${owner}.*`, `*.${name}`] : [])];
  const spelt = spellings.map((each) => library.returns.get(each)).find(Boolean);
  if (spelt) return libraryType(spelt);
  const isMade = declarations.constructs === "call" && /^[A-Z]\w*[a-z]|^[A-Z]{3}$/.test(name) && !owner.startsWith("?");
  return isMade ? { ...instance(name), qualifier: names.slice(0, -1) } : undefined;
}
