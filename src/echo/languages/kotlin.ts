// This grammar has no fields, so parts are found by their kinds and by the tokens before them.
import type { Node } from "../syntax/node";
import type { Adapter, Arm, Signature, TypeDeclaration, Variable } from "./adapter";
import {
  after,
  bound,
  child,
  children,
  firstNamed,
  ifElse,
  lastNamed,
  named,
  present,
  qualifiedImport,
  table,
  within,
  words,
} from "./reading";

const BODY = "control_structure_body";

const branch = (node: Node): Arm[] => ifElse(after(node, "("), after(node, ")"), after(node, "else"));

/** Only a `when` without a subject is a chain of tests. */
function whenArms(node: Node): Arm[] {
  const arms = children(node, "when_entry").map((entry) => ({
    tests: children(entry, "when_condition").flatMap(named),
    body: child(entry, BODY),
  }));
  return child(node, "when_subject") || arms.some(({ tests }) => tests.length > 1) ? [] : arms;
}

function variable(node: Node): Variable[] {
  const { parent } = node;
  const isItem = parent?.kind === "for_statement";
  const holder = node.kind === "variable_declaration" ? parent : undefined;
  return bound(child(node, "simple_identifier"), {
    type: after(node, ":"),
    value: after(holder, isItem ? "in" : "="),
    isItem,
  });
}

function signature(node: Node): Signature {
  const name = child(node, "simple_identifier");
  return {
    name,
    returns: after(node, ":"),
    body: after(child(node, "function_body"), "="),
    owner: name?.sibling(-1)?.kind === "." ? name.sibling(-2) : undefined,
  };
}

const typeDeclaration = (node: Node): TypeDeclaration => ({
  name: child(node, "type_identifier"),
  bases: children(node, "delegation_specifier").flatMap((each) =>
    present(child(each, "user_type") ?? child(firstNamed(each), "user_type")),
  ),
  body: child(node, "class_body", "enum_class_body"),
});

/** The lambda of `synchronized(lock) { … }` or of `lock.withLock { … }`. */
function lockedBy(call: Node): Node | undefined {
  const callee = firstNamed(call);
  const name =
    callee?.kind === "navigation_expression"
      ? named(lastNamed(callee))[0]
      : callee?.kind === "call_expression"
        ? firstNamed(callee)
        : callee;
  const lambda = child(child(call, "call_suffix"), "annotated_lambda");
  return name?.text === "synchronized" || name?.text === "withLock" ? lambda : undefined;
}

export const kotlin: Adapter = {
  flow: {
    branches: table({ "if_expression while_statement": branch, when_expression: whenArms }),
    loops: table({ for_statement: (node) => children(node, BODY), "while_statement do_while_statement": named }),
    tries: words("try_expression"),
    handlers: words("catch_block"),
    locks: table({ call_expression: lockedBy }),
    lockCalls: table({ lock: true, unlock: false }),
    exits: words("jump_expression"),
    exitCalls: words("error TODO exitProcess"),
    assertions: table({ "require check assert": "true", "requireNotNull checkNotNull": "present" }),
    predicates: table({ "isNullOrEmpty isNullOrBlank": "falsy", isEmpty: "empty", isNotEmpty: "filled" }),
    sizes: words("size length"),
    assignments: words("assignment"),
  },
  declarations: {
    variables: table({ "variable_declaration parameter class_parameter catch_block": variable }),
    functions: table({ function_declaration: signature }),
    types: table({ "class_declaration object_declaration": typeDeclaration }),
    typed: table({ as_expression: lastNamed }),
    transparent: table({ postfix_expression: firstNamed }),
    namespaces: words("companion_object"),
    self: words("this super"),
    hasImplicitSelf: true,
    isVoidByDefault: true,
    constructs: "call",
  },
  modules: {
    imports: qualifiedImport,
    separator: ".",
    announces: /\b(?:class|interface|object) ([A-Z]\w*)|^(?:\w+ )*fun (\w+)\(/gm,
    isIn: (path, { text }) => /^package ([\w.]+)/m.exec(text)?.[1] === path,
  },
  library: {
    families: [
      "trace debug info warn error",
      "Exception Throwable",
      "lowercase uppercase",
      "toInt toLong toDouble toFloat",
      "first last",
    ],
    returns: table({
      [`*.toString *.joinToString ${within("string", "trim substring replace lowercase uppercase")}`]: "string",
      "listOf emptyList": "List",
      mutableListOf: "MutableList",
      "mapOf emptyMap": "Map",
      "*.toInt": "Int",
    }),
  },
};
