import type { SgNode } from "@ast-grep/napi";
import { LineIndex, type Span } from "../../platform/positions";
import type { Language } from "./languages";
import { childrenOfTokenTree, readDefineBody, type Shifted } from "./macros";
import { NotebookLines, type Notebook } from "./notebook";
import { codeKey, TOKEN, tokensOf, withoutComments } from "./tokens";

const TEXT_INSIDE_LITERAL = /_(content|fragment)$|^(line_str_text|multi_line_str_text|regex_pattern|jsx_text)$/;
/** Some grammars give these operators a named node. */
const OPERATORS = new Set(["optional_chain", "?"]);
const INDIVISIBLE = new Set([...OPERATORS, "variable_name", "escape_sequence"]);
/** Without this node, `a?.b` in C# differs from `a.b` by one token, as it does elsewhere. */
const DISSOLVED = "member_binding_expression";
const IGNORED = /comment$|^(line_continuation|\n)$/;

/** A text and its syntax tree. Without a grammar, the tree has a node for each line and each token. */
export class Tree {
  readonly root: Node;
  private lineIndex?: LineIndex;

  constructor(
    readonly text: string,
    readonly language: Language,
    native?: SgNode,
    /** Where `text` is the code of a notebook's cells. */
    readonly notebook?: Notebook,
  ) {
    this.root = new Node(
      this,
      native ? { native, shift: 0 } : { kind: "lines", start: 0, end: text.length },
      undefined,
    );
  }

  /** Its positions and ranges are those of the file, also in a notebook. */
  get lines(): LineIndex {
    return (this.lineIndex ??= this.notebook ? new NotebookLines(this.notebook) : new LineIndex(this.text));
  }

  get fileText(): string {
    return this.notebook?.text ?? this.text;
  }

  /** The smallest node that holds the span. */
  nodeAt(span: Span): Node {
    let node = this.root;
    for (let child = node.childAt(span.start); child && child.end >= span.end; child = node.childAt(span.start)) {
      node = child;
    }
    return node;
  }
}

/**
 * A syntax node that reads each property from the native tree once, on first use. Crossing into native code costs
 * several times what parsing does, so only the nodes around a candidate are ever touched.
 * Comments are left out, and the text of a string is split into tokens so that an edit inside it has a place.
 * The arguments of a Rust macro and the body of a `#define` are parsed when their children are asked for.
 */
export class Node implements Span {
  /** Inside a macro it comes from a parse of its own, whose offsets are short of the file's by `shift`. */
  readonly native?: SgNode;
  readonly shift: number = 0;
  readonly kind: string;
  index = 0;
  private span?: Span;
  private childList?: Node[];
  private namedness?: boolean;
  private cachedKey?: string;
  private cachedUncommented?: string;
  private tokenList?: string[];

  constructor(
    readonly tree: Tree,
    source: Shifted | (Span & { kind: string }),
    readonly parent: Node | undefined,
  ) {
    if ("start" in source) {
      this.kind = source.kind;
      this.span = source;
      this.namedness = source.kind !== "symbol";
    } else {
      this.native = source.native;
      this.shift = source.shift;
      this.kind = String(source.native.kind());
    }
  }

  get start(): number {
    return this.bounds.start;
  }

  get end(): number {
    return this.bounds.end;
  }

  get text(): string {
    return this.tree.text.slice(this.start, this.end);
  }

  get line(): number {
    return this.tree.lines.lineAt(this.start);
  }

  /** False for keywords and punctuation. */
  get named(): boolean {
    return (this.namedness ??= !OPERATORS.has(this.kind) && (this.native?.isNamed() ?? true));
  }

  /** Equal for nodes with the same code, layout aside. */
  get key(): string {
    return (this.cachedKey ??= this.isLiteralText ? this.text : codeKey(this.text, this.tree.language) || this.text);
  }

  get tokens(): string[] {
    return (this.tokenList ??= tokensOf(this.uncommented));
  }

  /** Its text with the comments blanked out. */
  get uncommented(): string {
    return (this.cachedUncommented ??= withoutComments(this.text, this.tree.language));
  }

  get isLiteralText(): boolean {
    return TEXT_INSIDE_LITERAL.test(this.kind);
  }

  get isDefineBody(): boolean {
    return this.kind === "preproc_arg" && this.parent?.kind.endsWith("_def") === true;
  }

  /** Of a Rust macro, at any depth of brackets; also what a rule of `macro_rules!` expands to. */
  get isMacroArguments(): boolean {
    return this.kind === "token_tree" && /^macro_/.test(this.closest(({ kind }) => kind !== "token_tree")?.kind ?? "");
  }

  get children(): Node[] {
    if (!this.childList) {
      // Kept only once it is whole, since a time limit can stop this anywhere.
      const children = this.readChildren();
      children.forEach((child, index) => (child.index = index));
      this.childList = children;
    }
    return this.childList;
  }

  get isLeaf(): boolean {
    return this.children.length === 0;
  }

  sibling(distance: number): Node | undefined {
    return this.parent?.children[this.index + distance];
  }

  childAt(offset: number): Node | undefined {
    const children = this.children;
    let [low, high] = [0, children.length - 1];
    while (low <= high) {
      const middle = (low + high) >> 1;
      const child = children[middle] as Node;
      if (offset < child.start) high = middle - 1;
      else if (offset >= child.end) low = middle + 1;
      else return child;
    }
    return undefined;
  }

  /** This node or its nearest ancestor that passes the test. */
  closest(test: (node: Node) => boolean): Node | undefined {
    if (test(this)) return this;
    let node = this.parent;
    while (node && !test(node)) node = node.parent;
    return node;
  }

  ancestors(): Node[] {
    const ancestors: Node[] = [];
    for (let node = this.parent; node; node = node.parent) ancestors.push(node);
    return ancestors;
  }

  /** This node and all below it, in source order. A node that fails `enter` is left out with all it holds. */
  descendants(enter: (node: Node) => boolean = () => true): Node[] {
    const found: Node[] = [];
    const pending: Node[] = [this];
    for (let node = pending.pop(); node; node = pending.pop()) {
      found.push(node);
      for (const child of node.children.toReversed()) if (enter(child)) pending.push(child);
    }
    return found;
  }

  private get bounds(): Span {
    if (!this.span) {
      const range = (this.native as SgNode).range();
      // The last statement of a `#define` was parsed with a semicolon that the file does not have.
      const limit = this.shift === 0 ? Infinity : (this.parent?.end ?? Infinity);
      const [start, end] = [range.start.index + this.shift, Math.min(range.end.index + this.shift, limit)];
      // Some grammars end a directive after its line break.
      const breakLength = /\r?\n$/.exec(this.tree.text.slice(Math.max(start + 1, end - 2), end));
      this.span = { start, end: end - (breakLength?.[0].length ?? 0) };
    }
    return this.span;
  }

  private readChildren(): Node[] {
    if (this.kind === "lines") return this.split(/\S(.*\S)?/g, withoutComments(this.text, this.tree.language), "line");
    const { tree, native, shift } = this;
    const body = this.isDefineBody ? readDefineBody(this.text, this.start, tree.language) : undefined;
    if (body) return body.flatMap((child) => this.adopt(child));
    if (this.kind === "line" || this.kind === "preproc_arg" || this.isLiteralText) {
      const tokens = this.split(TOKEN, this.text);
      return tokens.length > 1 || this.kind === "line" ? tokens : [];
    }
    if (!native || INDIVISIBLE.has(this.kind) || (this.kind.endsWith("identifier") && !this.kind.includes("ed_"))) {
      return [];
    }
    return this.isMacroArguments
      ? childrenOfTokenTree({ native, shift }, tree.text, tree.language).flatMap((child) => this.adopt(child))
      : native.children().flatMap((child) => this.adopt({ native: child, shift }));
  }

  private adopt(child: Shifted): Node | Node[] {
    const { native, shift } = child;
    const node = new Node(this.tree, child, this);
    if (node.kind === DISSOLVED) return native.children().flatMap((each) => this.adopt({ native: each, shift }));
    const isMadeUp = shift !== 0 && node.kind === ";" && node.start >= this.end;
    return isMadeUp || IGNORED.test(node.kind) ? [] : node;
  }

  private split(pattern: RegExp, text: string, kind?: string): Node[] {
    return [...text.matchAll(pattern)].map((match) => {
      const start = this.start + match.index;
      const tokenKind = /^[\w$\u0080-\uffff]/.test(match[0]) ? "word" : "symbol";
      return new Node(this.tree, { kind: kind ?? tokenKind, start, end: start + match[0].length }, this);
    });
  }
}

/** The stretch from the first node of a run to its last. */
export function spanOfRun(run: readonly Span[]): Span {
  return { start: run[0]?.start ?? 0, end: run.at(-1)?.end ?? 0 };
}
