// C and C++.
import type { Node } from "../syntax/node";
import { isName } from "../syntax/roles";
import type { Adapter, Signature, Variable } from "./adapter";
import {
  child,
  conditional,
  field,
  fields,
  inField,
  inFields,
  lastNamed,
  named,
  namelessImport,
  table,
  whileLoop,
  words,
} from "./reading";

/** A declarator and those inside it, down to the name. */
function layersOf(declarator: Node | undefined): Node[] {
  if (!declarator) return [];
  const inner = declarator.kind.endsWith("_declarator")
    ? (field(declarator, "declarator") ?? lastNamed(declarator))
    : undefined;
  return [declarator, ...layersOf(inner)];
}

const isPrototype = (layers: readonly Node[]): boolean => layers.at(-2)?.kind === "function_declarator";

const variables = (node: Node): Variable[] =>
  fields(node, "declarator").flatMap((declarator) => {
    const layers = layersOf(declarator);
    const name = layers.at(-1);
    if (!name || !isName(name) || isPrototype(layers)) return [];
    const has = (kind: string): boolean => layers.some((layer) => layer.kind === kind);
    const type = has("function_declarator") ? undefined : field(node, "type");
    // A pointer to a structure stands for the structure, and one to characters or numbers for many of them.
    const isArray =
      has("array_declarator") || (has("pointer_declarator") && /^(primitive|sized)_/.test(type?.kind ?? ""));
    return [{ name, type, value: field(declarator, "value"), isArray }];
  });

function signature(node: Node): Signature | undefined {
  const layers = layersOf(field(node, "declarator"));
  const name = layers.at(-1);
  if (!isPrototype(layers)) return undefined;
  const returns = field(node, "type");
  return {
    name: field(name, "name") ?? name,
    owner: field(name, "scope"),
    returns,
    isOpaque: layers[0]?.kind === "pointer_declarator" && /^(primitive|sized)_/.test(returns?.kind ?? ""),
  };
}

export const c: Adapter = {
  flow: {
    branches: table({ "if_statement conditional_expression": conditional, "while_statement for_statement": whileLoop }),
    loops: table({
      "for_statement for_range_loop while_statement do_statement": inFields("condition", "update", "body"),
    }),
    tries: words("try_statement"),
    handlers: words("catch_clause"),
    lockCalls: table({ "pthread_mutex_lock mtx_lock lock": true, "pthread_mutex_unlock mtx_unlock unlock": false }),
    exits: words(
      "return_statement co_return_statement throw_statement break_statement continue_statement goto_statement",
    ),
    exitCalls: words("exit _exit _Exit abort err errx longjmp std::exit std::abort std::terminate"),
    exitNames: /fatal|panic|^x?die$|_(die|abort|exit)$/i,
    assertions: table({ assert: "true" }),
    predicates: table({ has_value: "present", empty: "empty" }),
    sizes: words("size length strlen"),
    assignments: words("assignment_expression update_expression"),
  },
  declarations: {
    variables: table({
      "declaration field_declaration parameter_declaration optional_parameter_declaration for_range_loop": variables,
    }),
    functions: table({ "function_definition declaration field_declaration": signature }),
    types: table({
      "struct_specifier class_specifier union_specifier": (node) => {
        const body = field(node, "body");
        const bases = named(child(node, "base_class_clause")).filter(({ kind }) => kind !== "access_specifier");
        return body && { name: field(node, "name"), bases, body };
      },
      // The name stays, since `size_t` says more than what it stands for.
      type_definition: (node) => ({ name: layersOf(field(node, "declarator")).at(-1), bases: fields(node, "type") }),
    }),
    typed: table({ "new_expression cast_expression compound_literal_expression": inField("type") }),
    transparent: table({ pointer_expression: inField("argument") }),
    wrappers: words("unique_ptr shared_ptr"),
    namespaces: words("namespace_definition linkage_specification preproc_if preproc_ifdef preproc_else preproc_elif"),
    self: words("this"),
    hasImplicitSelf: true,
  },
  modules: {
    imports: namelessImport,
    separator: "::",
    announces: /\b(?:struct|class|union) (\w+)(?: final)?\s*[{:]|^\} (\w+);/gm,
  },
  library: {
    families: [
      "malloc calloc realloc strdup strndup",
      "atoi atol atoll atof",
      "strtol strtoul strtoll strtoull strtod",
      "isalpha isalnum isdigit isxdigit isspace isblank isupper islower isprint isgraph ispunct iscntrl toupper tolower",
      "strcmp strncmp strcasecmp strncasecmp memcmp",
      "strcpy strcat",
      "strncpy strncat",
      "sprintf vsprintf",
      "scanf fscanf sscanf",
      "localtime gmtime ctime asctime",
      "rand random",
      "push_back push_front",
    ],
    returns: table({
      "strdup strndup getenv strchr strrchr strstr": "char[]",
      strlen: "size_t",
      "atoi strcmp strncmp getc fgetc getchar": "int",
      "fopen fdopen": "FILE",
      "std.to_string": "string",
    }),
    globals: words("std"),
  },
};
