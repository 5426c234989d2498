import type { Node } from "../syntax/node";
import type { Adapter, Signature } from "./adapter";
import {
  after,
  bound,
  chain,
  child,
  field,
  firstNamed,
  ifElse,
  inField,
  inFields,
  named,
  namelessImport,
  parameterIn,
  qualifiedImport,
  table,
  variableIn,
  whileLoop,
  words,
} from "./reading";

const signature = (node: Node): Signature => ({ name: field(node, "name"), returns: field(node, "return_type") });

export const php: Adapter = {
  flow: {
    branches: table({
      if_statement: chain,
      conditional_expression: (node) =>
        ifElse(field(node, "condition"), field(node, "body"), field(node, "alternative")),
      "while_statement for_statement": whileLoop,
    }),
    loops: table({
      "for_statement foreach_statement while_statement do_statement": inFields("condition", "update", "body"),
    }),
    tries: words("try_statement"),
    handlers: words("catch_clause"),
    exits: words("return_statement throw_expression break_statement continue_statement goto_statement exit_statement"),
    exitCalls: words("die exit"),
    assertions: table({ assert: "true" }),
    predicates: table({
      isset: "present",
      is_null: "null",
      empty: "falsy",
      "is_array is_string is_object is_int": "typed",
    }),
    sizes: words("count strlen"),
    isEmptyFalse: true,
    assignments: words("assignment_expression augmented_assignment_expression update_expression"),
  },
  declarations: {
    variables: table({
      assignment_expression: variableIn("left", "type", "right"),
      "simple_parameter catch_clause": parameterIn("name"),
      variadic_parameter: (node) => bound(field(node, "name")),
      property_promotion_parameter: (node) => bound(field(node, "name"), { type: field(node, "type"), isField: true }),
      property_element: (node) => bound(field(node, "name"), { type: field(node.parent, "type") }),
      foreach_statement: (node) => bound(after(node, "as")),
    }),
    functions: table({ "function_definition method_declaration": signature }),
    types: table({
      "class_declaration interface_declaration trait_declaration enum_declaration": (node) => ({
        name: field(node, "name"),
        bases: [...named(child(node, "base_clause")), ...named(child(node, "class_interface_clause"))],
        body: field(node, "body"),
      }),
    }),
    typed: table({ object_creation_expression: firstNamed, cast_expression: inField("type") }),
    namespaces: words("namespace_definition"),
    self: words("$this self static parent"),
    declaresByAssigning: true,
    fieldPrefix: "$this->",
  },
  modules: {
    imports: (code) => (code.startsWith("require") ? namelessImport(code) : qualifiedImport(code)),
    separator: "\\",
    announces: /\b(?:class|interface|trait|enum) ([A-Z]\w*)|^function (\w+)/gm,
    isIn: (path, { text }) => text.includes(`namespace ${path};`),
  },
  library: {
    families: ["in_array array_search", "strpos stripos strrpos", "md5 sha1", "rand mt_rand"],
    returns: table({
      "sprintf trim strtolower strtoupper implode substr": "string",
      "count strlen intval": "int",
      "explode array_keys array_values array_map array_filter array_merge": "array",
    }),
  },
};
