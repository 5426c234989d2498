import type { Node } from "../syntax/node";
import type { Adapter, Arm, Variable } from "./adapter";
import {
  after,
  bound,
  child,
  children,
  field,
  firstNamed,
  ifElse,
  lastNamed,
  named,
  namelessImport,
  present,
  table,
  within,
  words,
} from "./reading";

/** The clauses of a condition lie flat among the statement's children, between commas. */
function conditionOf(node: Node): Pick<Arm, "tests" | "present"> {
  const end = child(node, "{", "else")?.index ?? 0;
  const clauses: Node[][] = [[]];
  for (const each of node.children.slice(1, end)) {
    if (each.kind === ",") clauses.push([]);
    else clauses.at(-1)?.push(each);
  }
  const isBinding = (clause: Node[]): boolean => clause[0]?.kind === "value_binding_pattern";
  return {
    tests: clauses.filter((clause) => !isBinding(clause)).flatMap((clause) => clause.slice(0, 1)),
    present: clauses.filter(isBinding).flatMap((clause) => present(clause[1], clause.at(-1))),
  };
}

function branch(node: Node): Arm[] {
  const otherwise = child(node, "else");
  const [body] = children(node, "statements").filter(({ index }) => !otherwise || index < otherwise.index);
  const rest = otherwise && node.children.slice(otherwise.index + 1).find((each) => each.named);
  return [{ ...conditionOf(node), body }, ...(otherwise ? [{ tests: [], body: rest }] : [])];
}

function ternary(node: Node): Arm[] {
  const [test, body, otherwise] = named(node);
  return ifElse(test, body, otherwise);
}

const nameIn = (pattern: Node | undefined): Node | undefined => field(pattern, "bound_identifier") ?? pattern;

/** The `name` of `if let name = value`, which is the outer `name` where there is no value. */
function unwrapped(binding: Node): Variable[] {
  const name = binding.sibling(1);
  const value = name?.sibling(1)?.kind === "=" ? name.sibling(2) : undefined;
  return name?.kind === "simple_identifier" && value ? [{ name, value }] : [];
}

export const swift: Adapter = {
  flow: {
    branches: table({
      "if_statement while_statement": branch,
      guard_statement: (node) => [{ ...conditionOf(node), isNegated: true, body: child(node, "statements") }],
      ternary_expression: ternary,
    }),
    loops: table({
      for_statement: (node) => children(node, "statements"),
      "while_statement repeat_while_statement": named,
    }),
    tries: words("do_statement"),
    handlers: words("catch_block"),
    lockCalls: table({ lock: true, unlock: false }),
    exits: words("control_transfer_statement"),
    exitCalls: words("fatalError preconditionFailure exit abort"),
    assertions: table({ "precondition assert": "true" }),
    predicates: table({ isEmpty: "empty" }),
    sizes: words("count"),
    ignoresPrecedence: true,
    assignments: words("assignment"),
  },
  declarations: {
    variables: table({
      "property_declaration protocol_property_declaration": (node) =>
        bound(nameIn(child(node, "pattern")), { type: child(node, "type_annotation"), value: field(node, "value") }),
      "parameter lambda_parameter": (node) =>
        bound(children(node, "simple_identifier").at(-1), { type: child(node, ":") && lastNamed(node) }),
      for_statement: (node) => bound(nameIn(child(node, "pattern")), { value: after(node, "in"), isItem: true }),
      "if_statement guard_statement while_statement": (node) =>
        children(node, "value_binding_pattern").flatMap(unwrapped),
    }),
    functions: table({
      "function_declaration protocol_function_declaration": (node) => ({
        name: child(node, "simple_identifier"),
        returns: after(node, "->"),
      }),
    }),
    types: table({
      "class_declaration protocol_declaration": (node) => ({
        name: field(node, "name"),
        bases: children(node, "inheritance_specifier").flatMap(named),
        body: field(node, "body"),
      }),
    }),
    typed: table({
      "as_expression constructor_expression": (node) => named(node).findLast(({ kind }) => kind.endsWith("_type")),
    }),
    transparent: table({ "try_expression await_expression": lastNamed, postfix_expression: firstNamed }),
    self: words("self super Self"),
    hasImplicitSelf: true,
    isVoidByDefault: true,
    constructs: "call",
  },
  modules: {
    imports: namelessImport,
    separator: ".",
    announces: /\b(?:class|struct|enum|protocol|actor) ([A-Z]\w*)/g,
  },
  library: {
    returns: table({ [within("string", "lowercased uppercased trimmingCharacters replacingOccurrences")]: "string" }),
  },
};
