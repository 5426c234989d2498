import type { Node } from "../syntax/node";
import type { Adapter, Signature } from "./adapter";
import {
  after,
  bound,
  child,
  conditional,
  field,
  firstNamed,
  inField,
  inFields,
  itemIn,
  lastNamed,
  named,
  namelessImport,
  parameterIn,
  table,
  variableIn,
  whileLoop,
  within,
  words,
} from "./reading";

// An `async` method names its task itself, and nothing can await an `async void`.
const signature = (node: Node): Signature => ({
  name: field(node, "name"),
  returns: field(node, "returns") ?? field(node, "type"),
});

export const csharp: Adapter = {
  flow: {
    branches: table({ "if_statement conditional_expression": conditional, "while_statement for_statement": whileLoop }),
    loops: table({
      "for_statement foreach_statement while_statement do_statement": inFields("condition", "update", "body"),
    }),
    tries: words("try_statement"),
    handlers: words("catch_clause"),
    locks: table({ lock_statement: lastNamed }),
    exits: words("return_statement throw_statement throw_expression break_statement continue_statement goto_statement"),
    exitCalls: words("Environment.Exit Environment.FailFast"),
    assertions: table({
      "Debug.Assert Trace.Assert": "true",
      "ArgumentNullException.ThrowIfNull ArgumentException.ThrowIfNullOrEmpty ArgumentException.ThrowIfNullOrWhiteSpace":
        "present",
    }),
    predicates: table({ HasValue: "present", "IsNullOrEmpty IsNullOrWhiteSpace": "falsy", Any: "filled" }),
    sizes: words("Count Length"),
    assignments: words("assignment_expression"),
  },
  declarations: {
    variables: table({
      variable_declarator: (node) =>
        bound(firstNamed(node), { type: field(node.parent, "type"), value: after(node, "=") }),
      "parameter catch_declaration declaration_expression declaration_pattern": parameterIn("name"),
      property_declaration: variableIn("name"),
      foreach_statement: itemIn("left", "right"),
      implicit_parameter: (name) => [{ name }],
    }),
    functions: table({ "method_declaration local_function_statement": signature }),
    types: table({
      "class_declaration interface_declaration struct_declaration record_declaration enum_declaration": (node) => ({
        name: field(node, "name"),
        bases: named(child(node, "base_list")),
        body: field(node, "body"),
      }),
    }),
    typed: table({
      "object_creation_expression cast_expression array_creation_expression": inField("type"),
      as_expression: lastNamed,
    }),
    transparent: table({ postfix_unary_expression: firstNamed }),
    namespaces: words("namespace_declaration preproc_if preproc_else preproc_elif"),
    self: words("this base"),
    hasImplicitSelf: true,
  },
  modules: {
    imports: namelessImport,
    separator: ".",
    announces: /\b(?:class|interface|struct|record|enum) ([A-Z]\w*)/g,
  },
  library: {
    families: [
      "LogTrace LogDebug LogInformation LogWarning LogError LogCritical",
      "StartsWith EndsWith IndexOf LastIndexOf",
      "ToLower ToUpper",
      "First Last Single",
    ],
    returns: table({
      [[
        // `Task.Run` is how work is left to run by itself, so only its other callers can speak against that.
        within("Task", "Delay WhenAll WhenAny Yield"),
        within("File", "ReadAllTextAsync WriteAllTextAsync WriteAllBytesAsync AppendAllTextAsync"),
        within("Stream", "ReadAsync WriteAsync FlushAsync CopyToAsync"),
        within("HttpClient", "GetAsync PostAsync PutAsync DeleteAsync SendAsync"),
        "SemaphoreSlim.WaitAsync *.ConfigureAwait *.DisposeAsync",
      ].join(" ")]: "Task",
      [[
        "*.ToString Path.Combine Path.GetFileName",
        within("string", "Format Join Trim Substring Replace ToLower ToUpper ToLowerInvariant ToUpperInvariant"),
      ].join(" ")]: "string",
    }),
    plainTypes: words("string List Dictionary HashSet Queue Stack StringBuilder"),
    globals: words("string int"),
  },
  results: {
    result: "promise",
    types: ["Task", "ValueTask"],
    isTyped: true,
    declared: /\b(?:Value)?Task(?:<[^\n=;]*?>)?\s+(\w+)\s*[(<]/g,
    taken: /\bawait\s+(?:\w+[?!]?\.)*(\w+)\s*(?:<[^()\n]*>)?\(/g,
    conventional: /.Async$/,
    handlers: table({ ContinueWith: 1 }),
  },
};
