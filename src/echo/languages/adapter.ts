// What the engine must know of a language in order to follow its names, its types and its flow.
import type { Node } from "../syntax/node";

/** Reads the nodes of some kinds of a grammar. */
export type Readers<Reading> = ReadonlyMap<string, (node: Node) => Reading>;

/** One way through a branch. It is taken if no earlier arm was, and all its tests pass. An `else` has none. */
export interface Arm {
  tests: Node[];
  /** Values that a pattern finds not to be null, as in `if let`. They count as tests. */
  present?: Node[];
  /** It is taken unless all its tests pass. */
  isNegated?: boolean;
  body?: Node;
}

/** What it says of a value that a predicate is true. `typed` is one way of being present. */
export type Predicate = "null" | "present" | "falsy" | "empty" | "filled" | "typed";

export interface Flow {
  /** An `if`, a ternary or a loop with a condition. */
  branches: Readers<Arm[]>;
  /** The parts that run again and again. */
  loops: Readers<Node[]>;
  tries: ReadonlySet<string>;
  handlers: ReadonlySet<string>;
  /** The part that runs under a lock. */
  locks?: Readers<Node | undefined>;
  /** Calls that take a lock (true) or give it up (false). */
  lockCalls?: ReadonlyMap<string, boolean>;
  exits: ReadonlySet<string>;
  /** Calls that do not return, as they are spelt. */
  exitCalls: ReadonlySet<string>;
  /** Where programs write their own such functions: the names that they customarily have. */
  exitNames?: RegExp;
  /** Calls that return only if their first argument is true, or is not null. A keyword counts as a call. */
  assertions: ReadonlyMap<string, "true" | "present">;
  predicates: ReadonlyMap<string, Predicate>;
  /** Functions and members that give the number of a value's items. */
  sizes: ReadonlySet<string>;
  /** An empty collection tests false. */
  isEmptyFalse?: boolean;
  /** The grammar groups `a == b && c` from the right, and gives the `!` of `!a.b` to `a`. */
  ignoresPrecedence?: boolean;
  /** A block's value is its last expression, unless a semicolon ends that. */
  givesLastExpression?: boolean;
  /** Nodes that change their first operand. */
  assignments: ReadonlySet<string>;
}

export interface Variable {
  name: Node;
  type?: Node;
  value?: Node;
  /** Which of the value's several results it takes. */
  position?: number;
  /** It holds one item of its value, as in a loop. */
  isItem?: boolean;
  /** It holds many of its type, though the type does not say so. */
  isArray?: boolean;
  /** A parameter that also declares a field. */
  isField?: boolean;
}

export interface Signature {
  name?: Node;
  returns?: Node;
  /** Where its returns tell what it gives: a block, or one expression. */
  body?: Node;
  /** The type of a method that is written outside it. */
  owner?: Node;
  isAsync?: boolean;
  /** It is read like a field. */
  isGetter?: boolean;
  /** A call need not give what it returns, as with a generator or behind a decorator. */
  isOpaque?: boolean;
}

export interface TypeDeclaration {
  name?: Node;
  bases: Node[];
  /** What holds its members. */
  body?: Node;
  /** The type that it is another name for. */
  alias?: Node;
}

export interface Declarations {
  variables: Readers<Variable[]>;
  functions: Readers<Signature | undefined>;
  types: Readers<TypeDeclaration | undefined>;
  /** The type that an expression names for itself: `new`, a cast. */
  typed: Readers<Node | undefined>;
  /** The operand of an expression that has that operand's type. */
  transparent?: Readers<Node | undefined>;
  /** Types that stand for their first argument. */
  wrappers?: ReadonlySet<string>;
  /** Nodes whose declarations belong to the scope around them. */
  namespaces?: ReadonlySet<string>;
  self: ReadonlySet<string>;
  /** Functions inside which `self` is no longer that of the type around them. */
  rebindsSelf?: ReadonlySet<string>;
  /** A member is reached by its name alone. */
  hasImplicitSelf?: boolean;
  /** Assigning to a name declares it, for the whole function. */
  declaresByAssigning?: boolean;
  /** How an assignment to a field of `self` starts, where that declares the field. */
  fieldPrefix?: string;
  /** A function without a return type gives nothing. */
  isVoidByDefault?: boolean;
  /** Where there is no `new`, an instance is made by calling the type itself, or this member of it. */
  constructs?: "call" | "new";
}

export interface ImportEntry {
  /** What the file calls it. A header or a whole namespace has no name. */
  name?: string;
  /** As it is written. */
  module: string;
  /** The module that it comes from or is, in the language's own spelling. */
  path: string;
  /** What that module calls it. Absent where it is the module itself, and `*` for all of its names. */
  original?: string;
  /** A statement that imports this alone. */
  statement: string;
  /** One of a list of names, to which more can be added. */
  isListed?: boolean;
}

/** What a file offers under a name: an expression of its own, or what another module offers. */
export type Export = { value: Node } | Pick<ImportEntry, "path" | "original">;

export interface SourceFile {
  key: string;
  text: string;
}

export interface Modules {
  /** Reads one statement, which is given on one line and without comments. */
  imports(code: string): ImportEntry[];
  /** What joins the names of a path. */
  separator: string;
  /** Where a module is one file: the paths that it may have. One that starts with a slash may lie in any folder. */
  filesOf?(path: string, from: string | undefined): string[];
  /** Where that is more than what the file declares and imports. */
  exportsOf?: (root: Node, name: string) => Export[];
  /** Finds, by text, the names that other files may use without naming their file. This only spares parses. */
  announces?: RegExp;
  isIn?(path: string, file: SourceFile): boolean;
  /** Without an import, a file sees only the names of its own folder. */
  isFolderScoped?: boolean;
}

export type Result = "promise" | "error";

/** For a language in which the result of some calls must not be dropped. */
export interface ResultHabits {
  result: Result;
  /** The types that are one. An `async` function gives the first. */
  types: readonly string[];
  /** No type of another name is one. */
  isTyped?: boolean;
  /** Finds, by text, the names that may be declared to give one. */
  declared: RegExp;
  /** Finds, by text, the names whose result is taken as one. */
  taken: RegExp;
  /** Where a function need not say that it hands on another's: finds those calls, and the name in a function's head. */
  handedOn?: { call: RegExp; head: RegExp };
  /** Names that by convention give one. */
  conventional?: RegExp;
  /** Methods that take care of a failure, given this many arguments. */
  handlers?: ReadonlyMap<string, number>;
  /** Methods whose result is taken care of if their receiver is. */
  passesThrough?: ReadonlySet<string>;
}

export interface Library {
  /** What its functions return, as `Name` or `Name<Argument>`, by `module.name` or `Type.name`. A `*` is any one. */
  returns: ReadonlyMap<string, string>;
  /** Its types, none of whose methods gives a promise or an error unless `returns` says so. */
  plainTypes?: ReadonlySet<string>;
  /** Methods of those types so common that a call on an unknown value says nothing of a namesake. */
  plainMethods?: ReadonlySet<string>;
  /** Where failures must be declared: the calls, by their whole names, that have none to declare. */
  neverThrows?: RegExp;
  /** Objects and namespaces that need no import, and have no capital. */
  globals?: ReadonlySet<string>;
  /** Each entry lists names that do one job, on other types or from the other end. What one needs, the others may. */
  families?: readonly string[];
}

export interface Adapter {
  flow: Flow;
  declarations: Declarations;
  modules: Modules;
  library: Library;
  results?: ResultHabits;
}
