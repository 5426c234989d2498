import type { Node } from "../syntax/node";
import type { Adapter, Arm } from "./adapter";
import {
  bareNames,
  conditional,
  field,
  inFields,
  itemIn,
  named,
  namelessImport,
  parameterIn,
  present,
  table,
  variableIn,
  whileLoop,
  within,
  words,
} from "./reading";

const ITERATORS = words(
  "each each_with_index each_pair each_key each_value each_slice map flat_map select reject times loop",
);

const negated = (arms: Arm[]): Arm[] => arms.map((arm, at) => (at === 0 ? { ...arm, isNegated: true } : arm));

const blockOf = (call: Node, methods: ReadonlySet<string>): Node | undefined =>
  methods.has(field(call, "method")?.text ?? "") ? field(call, "block") : undefined;

export const ruby: Adapter = {
  flow: {
    branches: table({
      "if elsif conditional": conditional,
      unless: (node) => negated(conditional(node)),
      "while if_modifier while_modifier": whileLoop,
      "until unless_modifier until_modifier": (node) => negated(whileLoop(node)),
    }),
    loops: table({
      "for while until while_modifier until_modifier": inFields("condition", "body"),
      call: (node) => present(blockOf(node, ITERATORS)),
    }),
    tries: words("begin body_statement rescue_modifier"),
    handlers: words("rescue"),
    locks: table({ call: (node) => blockOf(node, words("synchronize")) }),
    exits: words("return break next redo retry"),
    exitCalls: words("raise fail throw exit exit! abort"),
    assertions: table({}),
    predicates: table({
      "nil?": "null",
      "blank?": "falsy",
      "present? is_a? kind_of?": "typed",
      "empty?": "empty",
      "any?": "filled",
    }),
    sizes: words("size length count"),
    assignments: words("assignment operator_assignment"),
  },
  declarations: {
    variables: table({
      "assignment operator_assignment": variableIn("left", "type", "right"),
      "method_parameters block_parameters lambda_parameters exception_variable": bareNames,
      "optional_parameter keyword_parameter splat_parameter hash_splat_parameter block_parameter": parameterIn("name"),
      for: itemIn("pattern", "value"),
    }),
    functions: table({ "method singleton_method": (node) => ({ name: field(node, "name") }) }),
    types: table({
      "class module": (node) => ({
        name: field(node, "name"),
        bases: named(field(node, "superclass")),
        body: field(node, "body"),
      }),
    }),
    typed: table({}),
    self: words("self"),
    hasImplicitSelf: true,
    declaresByAssigning: true,
    fieldPrefix: "",
    constructs: "new",
  },
  modules: { imports: namelessImport, separator: "::", announces: /^\s*class (\w+)/gm },
  library: {
    families: ["all? any? none? one?", "sub gsub"],
    returns: table({
      [`*.to_s *.inspect File.read File.join ${within("string", "strip downcase upcase sub gsub chomp")}`]: "string",
      "*.to_i *.to_f": "number",
    }),
  },
};
