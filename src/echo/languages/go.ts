import { posix } from "node:path";
import type { Node } from "../syntax/node";
import type { Adapter, Arm, ImportEntry, Signature, SourceFile, TypeDeclaration, Variable } from "./adapter";
import {
  child,
  children,
  conditional,
  field,
  fields,
  ifElse,
  inField,
  lastName,
  named,
  present,
  table,
  within,
  words,
} from "./reading";

const imports = (code: string): ImportEntry[] =>
  [...code.replace(/^import/, "").matchAll(/(?:([\w.]+) )?"([^"]+)"/g)].map(([spec, alias, module = ""]) => ({
    name: alias ?? lastName(module.replace(/\/v\d+$/, "")),
    module,
    path: module,
    statement: `import ${spec}`,
  }));

/** A path without a domain is of the standard library, unless it is longer than the folder's. */
function isIn(path: string, { key }: SourceFile): boolean {
  const folder = posix.dirname(key);
  return path.endsWith(`/${folder}`) && !/^(net|os|io|path|encoding|crypto|text|html|log|go|database)\//.test(path);
}

function conditionOf(loop: Node): Node | undefined {
  const [head] = named(loop);
  if (head?.kind === "for_clause") return field(head, "condition");
  return head?.kind === "range_clause" || head?.kind === "block" ? undefined : head;
}

/** Only a `switch` without a value is a chain of tests. */
function switchArms(node: Node): Arm[] {
  const cases = children(node, "expression_case").map((each) => ({
    tests: named(field(each, "value")),
    body: child(each, "statement_list"),
  }));
  const fallsThrough = cases.some(({ body }) => child(body, "fallthrough_statement"));
  if (field(node, "value") || fallsThrough || cases.some(({ tests }) => tests.length !== 1)) return [];
  return [...cases, ...children(node, "default_case").map((body) => ({ tests: [], body }))];
}

function declared(names: Node[], type: Node | undefined, values: Node[]): Variable[] {
  const isSpread = values.length === 1 && names.length > 1;
  return names.map((name, at) => ({
    name,
    type,
    value: values[isSpread ? 0 : at],
    position: isSpread ? at : undefined,
  }));
}

const signature = (node: Node): Signature => ({
  name: field(node, "name"),
  returns: field(node, "result"),
  owner: field(named(field(node, "receiver"))[0], "type"),
});

function typeSpec(node: Node): TypeDeclaration {
  const type = field(node, "type");
  const body = type?.kind === "interface_type" ? type : child(type, "field_declaration_list");
  const embedded = children(body, "field_declaration").filter((each) => !field(each, "name"));
  return {
    name: field(node, "name"),
    bases: [...children(body, "type_elem").flatMap(named), ...present(...embedded.map(inField("type")))],
    body,
    alias: node.kind === "type_alias" || type?.kind === "function_type" ? type : undefined,
  };
}

export const go: Adapter = {
  flow: {
    branches: table({
      if_statement: conditional,
      for_statement: (node) => ifElse(conditionOf(node), field(node, "body")),
      expression_switch_statement: switchArms,
    }),
    loops: table({
      for_statement: (node) =>
        present(conditionOf(node), field(child(node, "for_clause"), "update"), field(node, "body")),
    }),
    tries: words(""),
    handlers: words(""),
    lockCalls: table({ "Lock RLock": true, "Unlock RUnlock": false }),
    exits: words("return_statement break_statement continue_statement goto_statement"),
    exitCalls: words("panic os.Exit t.FailNow"),
    exitNames: /\.(Fatal|Panic)(f|ln)?$/,
    assertions: table({}),
    predicates: table({}),
    sizes: words("len"),
    assignments: words("assignment_statement short_var_declaration inc_statement dec_statement"),
  },
  declarations: {
    variables: table({
      "var_spec const_spec parameter_declaration field_declaration": (node) =>
        declared(fields(node, "name"), field(node, "type"), named(field(node, "value"))),
      variadic_parameter_declaration: (node) =>
        fields(node, "name").map((name) => ({ name, type: field(node, "type"), isArray: true })),
      short_var_declaration: (node) => declared(named(field(node, "left")), undefined, named(field(node, "right"))),
      range_clause: (node) =>
        named(field(node, "left")).map((name, at) => ({
          name,
          value: at === 1 ? field(node, "right") : undefined,
          isItem: true,
        })),
      type_switch_statement: (node) => named(field(node, "alias")).map((name) => ({ name })),
    }),
    functions: table({ "function_declaration method_declaration method_elem func_literal function_type": signature }),
    types: table({ "type_spec type_alias": typeSpec }),
    typed: table({ "composite_literal type_assertion_expression type_conversion_expression": inField("type") }),
    transparent: table({ unary_expression: (node) => (child(node, "&", "*") ? field(node, "operand") : undefined) }),
    self: words(""),
    isVoidByDefault: true,
  },
  modules: {
    imports,
    separator: ".",
    announces: /^(?:func (?:\([^)]*\) )?|type |var )(\w+)|^\t(\w+) +(?:struct|interface) \{/gm,
    isIn,
    isFolderScoped: true,
  },
  library: {
    families: ["WithCancel WithTimeout WithDeadline", "Query QueryContext", "Mkdir MkdirAll", "ToLower ToUpper"],
    returns: table({
      [[
        within(
          "os",
          "Chdir Chmod Chown Chtimes Link Mkdir MkdirAll Remove RemoveAll Rename Setenv Symlink Truncate Unsetenv WriteFile",
        ),
        within("os.File", "Close Sync Chmod Truncate Write WriteString Read Seek"),
        within(
          "io",
          "Copy CopyN ReadFull WriteString Closer.Close ReadCloser.Close WriteCloser.Close Writer.Write Reader.Read",
        ),
        within("net.Conn", "Close Read Write SetDeadline SetReadDeadline SetWriteDeadline"),
        within("encoding/json", "Unmarshal Encoder.Encode Decoder.Decode"),
        within("os/exec.Cmd", "Run Start Wait"),
        within("database/sql", "DB.Close DB.Exec DB.Ping Tx.Commit Tx.Rollback Tx.Exec Rows.Close Rows.Scan Row.Scan"),
        within("net/http", "ListenAndServe ResponseWriter.Write Server.Shutdown Server.Close Request.ParseForm"),
        "net.Listener.Close bufio.Writer.Flush encoding/binary.Read encoding/binary.Write io/ioutil.WriteFile",
        "path/filepath.Walk path/filepath.WalkDir errors.New fmt.Errorf",
      ].join(" ")]: "error",
      [within("os", "Open Create OpenFile CreateTemp")]: "os.File,error",
      "net.Dial net.DialTimeout net.Listener.Accept": "net.Conn,error",
      "net.Listen": "net.Listener,error",
      "os/exec.Command os/exec.CommandContext": "os/exec.Cmd",
      "bufio.NewWriter": "bufio.Writer",
      "encoding/json.NewEncoder": "encoding/json.Encoder",
      "encoding/json.NewDecoder": "encoding/json.Decoder",
      "time.Now": "time.Time",
      "time.Since time.Until time.Duration time.Time.Sub": "time.Duration",
      [`string fmt.Sprintf fmt.Sprint path/filepath.Join ${within("strings", "Join ToLower ToUpper TrimSpace")}`]:
        "string",
      "len cap": "int",
    }),
    // Writing to memory cannot fail.
    plainTypes: words("Buffer Builder Hash WaitGroup Mutex RWMutex Once Timer Ticker Header Values"),
  },
  results: {
    result: "error",
    types: ["error"],
    isTyped: true,
    declared: /^func (?:\([^)]*\) )?(\w+)[([].*\berror\)? \{|^\t(\w+)(?: +func)?\(.*\berror\)?$/gm,
    taken: /\berr :?= (?:\w+\.)*(\w+)\(/g,
  },
};
