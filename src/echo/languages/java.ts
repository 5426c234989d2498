import type { Node } from "../syntax/node";
import type { Adapter, TypeDeclaration } from "./adapter";
import {
  bareNames,
  bound,
  child,
  conditional,
  field,
  inField,
  inFields,
  itemIn,
  named,
  parameterIn,
  qualifiedImport,
  table,
  variableIn,
  whileLoop,
  within,
  words,
} from "./reading";

function typeDeclaration(node: Node): TypeDeclaration {
  const interfaces = child(child(node, "super_interfaces", "extends_interfaces"), "type_list");
  return {
    name: field(node, "name"),
    bases: [...named(field(node, "superclass")), ...named(interfaces)],
    body: field(node, "body"),
  };
}

export const java: Adapter = {
  flow: {
    branches: table({ "if_statement ternary_expression": conditional, "while_statement for_statement": whileLoop }),
    loops: table({
      "for_statement enhanced_for_statement while_statement do_statement": inFields("condition", "update", "body"),
    }),
    tries: words("try_statement try_with_resources_statement"),
    handlers: words("catch_clause"),
    locks: table({
      synchronized_statement: inField("body"),
      method_declaration: (node) => child(child(node, "modifiers"), "synchronized") && field(node, "body"),
    }),
    lockCalls: table({ "lock lockInterruptibly": true, unlock: false }),
    exits: words("return_statement throw_statement break_statement continue_statement yield_statement"),
    exitCalls: words("System.exit"),
    assertions: table({
      "assert checkArgument checkState Preconditions.checkArgument Preconditions.checkState": "true",
      "requireNonNull Objects.requireNonNull checkNotNull Preconditions.checkNotNull assertNotNull": "present",
    }),
    predicates: table({ isNull: "null", nonNull: "present", isEmpty: "empty", isNullOrEmpty: "falsy" }),
    sizes: words("size length"),
    assignments: words("assignment_expression update_expression"),
  },
  declarations: {
    variables: table({
      variable_declarator: (node) =>
        bound(field(node, "name"), {
          type: field(node.parent, "type"),
          value: field(node, "value"),
          isArray: field(node, "dimensions") !== undefined,
        }),
      formal_parameter: parameterIn("name"),
      resource: variableIn("name"),
      catch_formal_parameter: (node) => bound(field(node, "name"), { type: child(node, "catch_type") }),
      instanceof_expression: (node) => bound(field(node, "name"), { type: field(node, "right") }),
      enhanced_for_statement: itemIn("name", "value"),
      "lambda_expression inferred_parameters": (node) =>
        bareNames(node).filter(({ name }) => name.sibling(-1)?.kind !== "->"),
    }),
    functions: table({ method_declaration: (node) => ({ name: field(node, "name"), returns: field(node, "type") }) }),
    types: table({ "class_declaration interface_declaration enum_declaration record_declaration": typeDeclaration }),
    typed: table({ "object_creation_expression cast_expression": inField("type") }),
    namespaces: words("enum_body_declarations"),
    self: words("this super"),
    hasImplicitSelf: true,
  },
  modules: {
    imports: qualifiedImport,
    separator: ".",
    announces: /\b(?:class|interface|enum|record) ([A-Z]\w*)/g,
    isIn: (path, { text }) => text.includes(`package ${path};`),
  },
  library: {
    families: [
      "trace debug info warn error",
      "Integer Long Short Byte Double Float Boolean Character",
      "parseInt parseLong parseDouble parseFloat",
      "FileInputStream FileOutputStream",
      "FileReader FileWriter",
      "InputStreamReader OutputStreamWriter",
      "Exception Throwable",
      "delete mkdir mkdirs renameTo createNewFile",
      "Vector Hashtable Stack",
    ],
    returns: table({
      [[
        "*.toString String.valueOf String.format String.join System.getProperty System.getenv",
        within("string", "trim strip substring replace replaceAll toLowerCase toUpperCase"),
      ].join(" ")]: "string",
      "string.split": "string[]",
      "string.getBytes": "byte[]",
      "string.length string.indexOf Integer.parseInt": "int",
      "System.currentTimeMillis System.nanoTime Long.parseLong": "long",
    }),
    neverThrows:
      /\b([Ss]tring(Builder)?|Objects|Math|Arrays|Collections|Optional|Integer|Long|Boolean|List|Map|Set|Locale|Logger|LOG(GER)?|log(ger)?)\b|\.(equals|isEmpty|size|length|toString|getMessage|clone|contains|trim|interrupt|currentThread)$/,
  },
};
