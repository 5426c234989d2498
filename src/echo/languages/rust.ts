import type { Node } from "../syntax/node";
import type { Adapter, Arm, ImportEntry, SourceFile } from "./adapter";
import {
  bareNames,
  bound,
  child,
  field,
  firstNamed,
  inField,
  inFields,
  itemIn,
  items,
  lastName,
  named,
  parameterIn,
  present,
  table,
  variableIn,
  words,
} from "./reading";

function pathsOf(tree: string): string[] {
  const innermost = /([\w:]*)\{([^{}]*)\}/.exec(tree);
  if (!innermost) return items(tree).map((path) => path.replace(/::self$/, ""));
  const [group, prefix = "", list = ""] = innermost;
  const spread = items(list).map((item) => prefix + item);
  return pathsOf(tree.replace(group, spread.join(",")));
}

const imports = (code: string): ImportEntry[] =>
  pathsOf(code.replace(/^.*?use |;$/g, "")).map((module) => {
    const [, path, original] = /^(.*)::(\w+|\*)/.exec(module) ?? [];
    return {
      name: module.endsWith("*") ? undefined : lastName(module.replace(/ as _$/, "")),
      module,
      path: path ?? module.replace(/ as \w+$/, ""),
      original,
      statement: `use ${module};`,
    };
  });

/** By the last name of the path, which is that of a file, a folder or a crate. */
function isIn(path: string, { key }: SourceFile): boolean {
  const last = lastName(path) ?? "";
  if (/^(std|core|alloc)\b/.test(path)) return false;
  return /^(crate|super|self)$/.test(last) || key.replaceAll("-", "_").split(/[/.]/).includes(last);
}

/** The value of `let Some(x) = value`. */
const unwrappedBy = (node: Node): Node | undefined =>
  /^(Some|Ok)$/.test(field(field(node, "pattern"), "type")?.text ?? "") ? field(node, "value") : undefined;

function arms(node: Node): Arm[] {
  const condition = field(node, "condition");
  const all = condition?.kind === "let_chain" ? named(condition) : present(condition);
  const unwrapped = all.map((each) => (each.kind === "let_condition" ? unwrappedBy(each) : undefined));
  const body = field(node, "consequence") ?? field(node, "body");
  return [
    { tests: all.filter((_, at) => !unwrapped[at]), present: present(...unwrapped), body },
    ...present(field(node, "alternative")).map((otherwise) => ({ tests: [], body: otherwise })),
  ];
}

function letElse(node: Node): Arm[] {
  const body = field(node, "alternative");
  const value = body && unwrappedBy(node);
  return value ? [{ tests: [], present: [value], isNegated: true, body }] : [];
}

export const rust: Adapter = {
  flow: {
    branches: table({ "if_expression while_expression": arms, let_declaration: letElse }),
    loops: table({ "for_expression while_expression loop_expression": inFields("condition", "body") }),
    tries: words(""),
    handlers: words(""),
    exits: words("return_expression break_expression continue_expression"),
    exitCalls: words("panic! unreachable! todo! unimplemented! bail! process::exit std::process::exit"),
    assertions: table({ "assert! ensure!": "true" }),
    predicates: table({ "is_some is_ok": "present", "is_none is_err": "null", is_empty: "empty" }),
    sizes: words("len"),
    givesLastExpression: true,
    assignments: words("assignment_expression compound_assignment_expr"),
  },
  declarations: {
    variables: table({
      let_declaration: variableIn("pattern"),
      "field_declaration const_item static_item": variableIn("name"),
      "parameter let_condition": parameterIn("pattern"),
      match_arm: (node) => bound(named(field(node, "pattern"))[0]),
      for_expression: itemIn("pattern", "value"),
      closure_parameters: bareNames,
    }),
    functions: table({
      "function_item function_signature_item": (node) => ({
        name: field(node, "name"),
        returns: field(node, "return_type"),
        isAsync: child(child(node, "function_modifiers"), "async") !== undefined,
      }),
    }),
    types: table({
      "struct_item enum_item trait_item": (node) => ({
        name: field(node, "name"),
        bases: named(field(node, "bounds")),
        body: field(node, "body"),
      }),
      impl_item: (node) => ({
        name: field(field(node, "type"), "type") ?? field(node, "type"),
        bases: present(field(node, "trait")),
        body: field(node, "body"),
      }),
    }),
    typed: table({ struct_expression: inField("name"), type_cast_expression: inField("type") }),
    transparent: table({
      reference_expression: inField("value"),
      unary_expression: (node) => child(node, "*") && firstNamed(node),
    }),
    wrappers: words("Box Rc Arc Pin"),
    self: words("self Self"),
    isVoidByDefault: true,
  },
  modules: {
    imports,
    separator: "::",
    announces: /\b(?:struct|enum|trait) (\w+)|^(?:pub\S* )?(?:async )?fn (\w+)/gm,
    isIn,
  },
  library: {
    families: ["unwrap_or ok_or map_or or or_insert", "unwrap expect"],
    returns: table({
      "format String.new String.from *.to_string": "string",
      "vec Vec.new Vec.with_capacity": "Vec",
      "*.len": "usize",
      "tokio.time.sleep tokio.time.timeout tokio.fs.* tokio.task.yield_now": "Future",
    }),
    plainTypes: words("string Vec HashMap HashSet BTreeMap VecDeque Option"),
    globals: words("std core alloc tokio"),
  },
  results: {
    result: "promise",
    types: ["Future", "BoxFuture"],
    isTyped: true,
    declared: /\basync fn (\w+)|\bfn (\w+)[^{;]{0,400}-> (?:impl |Box)Future\b/g,
    taken: /\b(\w+)\([^()\n]*\)\s*\.await\b/g,
  },
};
