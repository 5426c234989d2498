import { posix } from "node:path";
import type { Node } from "../syntax/node";
import { isFunction } from "../syntax/roles";
import { partsOfName } from "../syntax/tokens";
import type { Adapter, Arm, ImportEntry, Signature } from "./adapter";
import {
  bareNames,
  bound,
  chain,
  child,
  children,
  field,
  firstNamed,
  ifElse,
  inFields,
  itemIn,
  items,
  lastName,
  named,
  parameterIn,
  table,
  variableIn,
  whileLoop,
  within,
  words,
} from "./reading";

/** Decorators that leave a function's result as it is. */
const HARMLESS = words("staticmethod classmethod abstractmethod override overload final property cached_property");

function imports(code: string): ImportEntry[] {
  const [, module, names = ""] = /^(?:from (\S+) )?import \(?([^()]*)/.exec(code) ?? [];
  return items(names).map((item) => {
    const [original = "", alias] = item.split(" as ");
    if (module)
      return {
        name: lastName(item),
        module,
        path: module,
        original,
        isListed: true,
        statement: `from ${module} import ${item}`,
      };
    // `import os.path` names `os`.
    const name = alias ?? original.split(".")[0] ?? "";
    return { name, module: item, path: alias ? original : name, statement: `import ${item}` };
  });
}

function filesOf(path: string, from: string | undefined): string[] {
  const dots = /^\.*/.exec(path)?.[0].length ?? 0;
  const rest = path.slice(dots).replaceAll(".", "/");
  // A single name is more likely of the standard library than any file of that name.
  const roots = dots > 0 || rest.includes("/") ? ["/"] : ["", "src/"];
  const stems =
    dots > 0 && from
      ? [posix.join(posix.dirname(from), "../".repeat(dots - 1), rest)]
      : roots.map((root) => root + rest);
  return stems.flatMap((stem) => [`${stem}.py`, posix.join(stem, "__init__.py"), `${stem}.pyi`]);
}

function signature(node: Node): Signature {
  const decorators = children(node.parent, "decorator").map(({ text }) => lastName(text) ?? "");
  const body = field(node, "body");
  const yields = body?.descendants((each) => !isFunction(each) && each.text.includes("yield"));
  return {
    name: field(node, "name"),
    returns: field(node, "return_type"),
    body,
    isAsync: child(node, "async") !== undefined,
    isGetter: decorators.some((name) => name.endsWith("property")),
    isOpaque: decorators.some((name) => !HARMLESS.has(name)) || yields?.some(({ kind }) => kind === "yield"),
  };
}

function ternary(node: Node): Arm[] {
  const [body, test, otherwise] = named(node);
  return ifElse(test, body, otherwise);
}

const COMPREHENSIONS = "list_comprehension set_comprehension dictionary_comprehension generator_expression";

const holdsLock = (node: Node): boolean =>
  partsOfName(child(node, "with_clause")?.text ?? "").some((word) => word === "lock" || word === "mutex");

export const python: Adapter = {
  flow: {
    branches: table({
      if_statement: chain,
      conditional_expression: ternary,
      while_statement: whileLoop,
      [COMPREHENSIONS]: (node) => [{ tests: children(node, "if_clause").flatMap(named), body: field(node, "body") }],
    }),
    loops: table({ [`for_statement while_statement ${COMPREHENSIONS}`]: inFields("condition", "body") }),
    tries: words("try_statement"),
    handlers: words("except_clause except_group_clause"),
    locks: table({ with_statement: (node) => (holdsLock(node) ? field(node, "body") : undefined) }),
    lockCalls: table({ acquire: true, release: false }),
    exits: words("return_statement raise_statement break_statement continue_statement"),
    exitCalls: words("sys.exit exit quit os._exit os.abort"),
    assertions: table({ "assert self.assertTrue": "true", "self.assertIsNotNone": "present" }),
    predicates: table({ "isinstance callable": "typed" }),
    sizes: words("len"),
    isEmptyFalse: true,
    assignments: words("assignment augmented_assignment named_expression"),
  },
  declarations: {
    variables: table({
      assignment: variableIn("left", "type", "right"),
      named_expression: variableIn("name"),
      "parameters lambda_parameters list_splat_pattern dictionary_splat_pattern as_pattern_target": bareNames,
      typed_parameter: (node) => bound(firstNamed(node), { type: field(node, "type") }),
      "default_parameter typed_default_parameter": parameterIn("name"),
      "for_statement for_in_clause": itemIn("left", "right"),
    }),
    functions: table({ "function_definition lambda": signature }),
    types: table({
      class_definition: (node) => ({
        name: field(node, "name"),
        bases: named(field(node, "superclasses")).filter(({ kind }) => kind !== "keyword_argument"),
        body: field(node, "body"),
      }),
    }),
    typed: table({}),
    wrappers: words("Optional Final ClassVar Annotated"),
    self: words("self cls"),
    declaresByAssigning: true,
    fieldPrefix: "self.",
    constructs: "call",
  },
  modules: { imports, separator: ".", filesOf, announces: /^class (\w+)/gm },
  library: {
    families: [
      "debug info warn warning error exception critical",
      "list dict set tuple",
      "List Dict Set FrozenSet Tuple Type",
      "Exception BaseException",
      "IOError EnvironmentError",
      "startswith endswith",
      "strip lstrip rstrip",
      "getattr setattr delattr",
      "min max",
      "any all",
      "eval exec",
      "md5 sha1",
      "utcnow utcfromtimestamp",
      "read_text write_text",
      "lru_cache cache",
    ],
    returns: table({
      [[
        within("asyncio", "sleep gather wait wait_for shield to_thread open_connection start_server"),
        within("asyncio", "create_subprocess_exec create_subprocess_shell"),
        within("asyncio.AbstractEventLoop", "create_connection create_server getaddrinfo shutdown_asyncgens"),
        within("asyncio.Queue", "put get join"),
        "asyncio.Event.wait asyncio.Lock.acquire asyncio.Semaphore.acquire asyncio.Condition.wait",
        within("asyncio.StreamWriter", "drain wait_closed"),
        within("asyncio.StreamReader", "read readline readexactly readuntil"),
      ].join(" ")]: "Coroutine",
      "asyncio.get_event_loop asyncio.get_running_loop asyncio.new_event_loop": "asyncio.AbstractEventLoop",
      // A task runs without being awaited.
      "asyncio.create_task asyncio.ensure_future": "Task",
      [[
        "str repr json.dumps",
        within("os.path", "join dirname basename abspath"),
        within("string", "strip lstrip rstrip lower upper format replace join"),
      ].join(" ")]: "string",
      "len int float": "number",
      "list sorted": "list",
      dict: "dict",
      set: "set",
      "string.split string.splitlines": "list<string>",
    }),
    plainMethods: words("append extend pop popleft sort setdefault discard"),
    plainTypes: words("string number boolean bytes list dict set tuple List Dict Set deque Path Task Event Queue Lock"),
  },
  results: {
    result: "promise",
    types: ["Coroutine", "Awaitable"],
    declared:
      /\basync def (\w+)|\bdef (\w+)\([^()]{0,400}\) -> "?(?:\w+\.)?(?:Awaitable|Coroutine)\b|\bimport \w+ as (\w+)/g,
    taken: /\bawait\s+(?:\w+\.)*(\w+)\(/g,
    handedOn: { call: /\breturn (?:\w+\.)*(\w+)\(/g, head: /^\s*def (\w+)/ },
  },
};
