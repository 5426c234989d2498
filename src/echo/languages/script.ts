// JavaScript, TypeScript and TSX.
import { posix } from "node:path";
import type { Node } from "../syntax/node";
import { isImport } from "../syntax/roles";
import type { Adapter, Export, ImportEntry, Signature, TypeDeclaration, Variable } from "./adapter";
import {
  bound,
  child,
  conditional,
  field,
  firstNamed,
  inField,
  inFields,
  itemIn,
  items,
  lastName,
  lastNamed,
  named,
  present,
  table,
  variableIn,
  whileLoop,
  within,
  words,
} from "./reading";

const EXTENSIONS = [".ts", ".tsx", ".js", ".jsx", ".mts", ".mjs", ".cts", ".cjs", ".d.ts"];
const FILE_CALLS = `access appendFile chmod chown copyFile cp link lstat mkdir mkdtemp open readFile readdir readlink realpath
  rename rm rmdir stat symlink truncate unlink utimes writeFile`;

function imports(code: string): ImportEntry[] {
  const parts = /^(import(?: type)?|const|let|var) (.*?)( from | ?= ?require\()(["'])(.*?)\4(.*)$/.exec(code);
  if (!parts) return [];
  const [, keyword = "", names = "", link = "", quote = "", module = "", end = ""] = parts;
  const path = module.replace(/^node:/, "");
  const originalOf = (item: string): string | undefined =>
    keyword.startsWith("import") ? (item.startsWith("*") ? undefined : "default") : /^\)\.(\w+)/.exec(end)?.[1];
  const entry = (item: string, isListed: boolean): ImportEntry => {
    const spelled = !isListed ? item : names.includes("{ ") ? `{ ${item} }` : `{${item}}`;
    return {
      name: lastName(item),
      module,
      path: isListed ? path + (/^\)(\.\w+)/.exec(end)?.[1] ?? "") : path,
      original: isListed ? /^(?:type )?([\w$]+)/.exec(item)?.[1] : originalOf(item),
      isListed,
      statement: `${keyword} ${spelled}${link}${quote}${module}${quote}${end}`,
    };
  };
  return [
    ...items(names.replace(/\{.*\}/, "")).map((item) => entry(item, false)),
    ...items(/\{(.*)\}/.exec(names)?.[1] ?? "").map((item) => entry(item, true)),
  ];
}

function filesOf(path: string, from: string | undefined): string[] {
  const isRelative = path.startsWith(".");
  // By custom these stand for a folder of sources. Any other name is a package, which may be the repository's own.
  if (!isRelative && !/^([@~#]|src)\//.test(path))
    return EXTENSIONS.map((each) => `/packages/${path.replace(/^@[^/]+\//, "")}/src/index${each}`);
  const base = isRelative && from ? posix.join(posix.dirname(from), path) : path.replace(/^([.@~#]+\/)*/, "/");
  const stem = base.replace(/\.[mc]?[jt]sx?$|\/$/, "");
  const folder = stem === "." ? "" : `${stem}/`;
  return [...EXTENSIONS.map((each) => stem + each), ...EXTENSIONS.map((each) => `${folder}index${each}`), base];
}

function exportsOfStatement(statement: Node, name: string): Export[] {
  const path = field(statement, "source")?.text.slice(1, -1);
  if (child(statement, "default")) return name === "default" ? present(lastNamed(statement)).map(asExport) : [];
  if (path && child(statement, "*")) return [{ path, original: "*" }];
  if (path && named(child(statement, "namespace_export"))[0]?.text === name) return [{ path }];
  return named(child(statement, "export_clause")).flatMap((specifier): Export[] => {
    const original = specifier.text.includes(name) && lastNamed(specifier)?.text === name && field(specifier, "name");
    return !original ? [] : [path ? { path, original: original.text } : { value: original }];
  });
}

const asExport = (value: Node): Export => ({ value });

function commonExports(assignment: Node | undefined, name: string): Export[] {
  const [target, value] = assignment?.kind === "assignment_expression" ? named(assignment) : [];
  if (!target || !value) return [];
  if (target.text.replace(/^module\./, "") === `exports.${name}`) return [{ value }];
  if (target.text !== "module.exports") return [];
  if (name === "default") return [{ value }];
  const member =
    value.kind === "object" &&
    named(value).find((each) => (field(each, "key") ?? field(each, "name") ?? each).text === name);
  return member ? [{ value: field(member, "value") ?? member }] : [];
}

const exportsOf = (root: Node, name: string): Export[] =>
  root.children.flatMap((statement) => {
    if (statement.kind === "export_statement") return exportsOfStatement(statement, name);
    const mayExport = statement.kind === "expression_statement" && statement.text.includes("exports");
    return mayExport ? commonExports(firstNamed(statement), name) : [];
  });

const signature = (node: Node): Signature => ({
  name: field(node, "name"),
  returns: field(node, "return_type"),
  body: field(node, "body"),
  isAsync: child(node, "async") !== undefined,
  isGetter: child(node, "get") !== undefined,
  isOpaque: child(node, "*", "set") !== undefined,
});

function classOrInterface(node: Node): TypeDeclaration {
  const clauses = [...named(child(node, "class_heritage")), ...present(child(node, "extends_type_clause"))];
  const bases = clauses.flatMap(named).filter(({ kind }) => kind !== "type_arguments");
  return { name: field(node, "name"), bases, body: field(node, "body") };
}

const parameter = (node: Node): Variable[] =>
  bound(field(node, "pattern"), {
    type: field(node, "type"),
    isField: child(node, "accessibility_modifier", "readonly") !== undefined,
  });

const isRequired = ({ parent }: Node): boolean => parent !== undefined && !parent.parent?.parent && isImport(parent);

export const script: Adapter = {
  flow: {
    branches: table({ "if_statement ternary_expression": conditional, "while_statement for_statement": whileLoop }),
    loops: table({
      "for_statement for_in_statement while_statement do_statement": inFields("condition", "increment", "body"),
    }),
    tries: words("try_statement"),
    handlers: words("catch_clause"),
    exits: words("return_statement throw_statement break_statement continue_statement"),
    exitCalls: words("process.exit assert.fail"),
    assertions: table({ "assert assert.ok invariant": "true" }),
    predicates: table({ isArray: "typed" }),
    sizes: words("length size"),
    assignments: words("assignment_expression augmented_assignment_expression update_expression"),
  },
  declarations: {
    variables: table({
      variable_declarator: (node) => (isRequired(node) ? [] : variableIn("name")(node)),
      "public_field_definition property_signature": variableIn("name"),
      "required_parameter optional_parameter": parameter,
      "arrow_function catch_clause": (node) => bound(field(node, "parameter")),
      for_in_statement: (node) => (child(node, "of") ? itemIn("left", "right")(node) : bound(field(node, "left"))),
      pair: variableIn("key"),
      shorthand_property_identifier: (node) => [{ name: node, value: node }],
    }),
    functions: table({
      [`function_declaration function_expression generator_function_declaration generator_function arrow_function
        method_definition method_signature abstract_method_signature function_signature function_type`]: signature,
    }),
    types: table({
      "class class_declaration abstract_class_declaration interface_declaration enum_declaration": classOrInterface,
      type_alias_declaration: (node) => ({ name: field(node, "name"), bases: [], alias: field(node, "value") }),
      "object object_type": (node) => ({ bases: [], body: node }),
      intersection_type: (node) => ({ bases: named(node) }),
    }),
    typed: table({
      new_expression: inField("constructor"),
      as_expression: (node) => named(node)[1],
    }),
    transparent: table({ "non_null_expression satisfies_expression as_expression": firstNamed }),
    wrappers: words("Readonly Partial Required NonNullable"),
    self: words("this super"),
    rebindsSelf: words("function_declaration function_expression generator_function generator_function_declaration"),
    fieldPrefix: "this.",
  },
  modules: { imports, separator: ".", filesOf, exportsOf, announces: /\b(?:class|interface) ([A-Z]\w*)/g },
  library: {
    families: [
      "isNaN isFinite",
      "substr substring",
      "indexOf lastIndexOf",
      "startsWith endsWith",
      "reduce reduceRight",
      "sort toSorted",
      "setTimeout setInterval",
      "trimLeft trimRight",
      "innerHTML outerHTML",
      "hasOwnProperty isPrototypeOf propertyIsEnumerable",
    ],
    returns: table({
      "fetch window.fetch globalThis.fetch": "Promise<Response>",
      "Response.text": "Promise<string>",
      [[
        "*.then *.finally Promise.catch import timers/promises.setTimeout timers/promises.setImmediate",
        within("Promise", "all allSettled any race resolve reject"),
        within("Response", "json blob arrayBuffer formData"),
        within("fs/promises", FILE_CALLS),
        within("fs.promises", FILE_CALLS),
        within("stream/promises", "pipeline finished"),
        within("navigator.clipboard", "read readText write writeText"),
        "events.once dns/promises.* crypto.subtle.*",
      ].join(" ")]: "Promise",
      [[
        "String *.toString JSON.stringify",
        within(
          "string",
          "trim trimStart trimEnd toLowerCase toUpperCase slice substring replace replaceAll padStart padEnd",
        ),
        within("path", "join resolve dirname basename extname relative"),
      ].join(" ")]: "string",
      "fs.* console.*": "void",
      "Number parseInt parseFloat Date.now Math.*": "number",
      "string.split Object.keys": "string[]",
    }),
    plainTypes: words(
      "string number boolean Array Map Set WeakMap WeakSet Date RegExp Error URL URLSearchParams Headers",
    ),
    plainMethods: words("forEach push pop shift unshift splice sort"),
    globals: words("console process window document navigator globalThis"),
  },
  results: {
    result: "promise",
    types: ["Promise", "PromiseLike", "Thenable"],
    declared:
      /\basync\s+(?:function\s+)?([\w$#]+)\s*[(<]|(?<![\w$#])([\w$#]+)\??(?:\s*[=:]\s*async\b|(?:: ?)?(?:<[^()\n]*>)?\((?:[^()]|\([^()]{0,200}\)){0,400}\)\s*(?::|=>)\s*(?:\w+ \| )?Promise(?:Like)?<)|\bimport ([\w$]+) from ["']\.|[{,]\s*[\w$]+ as ([\w$]+)/g,
    taken: /\bawait\s+(?:[\w$#]+[?!]?\.)*([\w$#]+)\s*(?:<[^()\n]*>)?\(/g,
    handedOn: {
      call: /(?:\breturn |=>\s*)(?:new )?(?:[\w$#]+[?!]?\.)*([\w$#]+)(?:<[^()\n]*>)?\(|\.(then)\(/g,
      head: /^\s*(?:\w+ )*?(?!(?:if|for|while|switch|catch|return|function)\b)([\w$#]+)(?: ?[(<]| ?[=:] (?:function\b|\(|\w+ =>))/,
    },
    handlers: table({ catch: 1, then: 2 }),
    passesThrough: words("finally"),
  },
};
