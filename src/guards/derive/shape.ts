// Decides which parts of the fixed code become metavariables, and spells patterns and fixes with them.
import {
  dedent,
  importsOf,
  indentAt,
  isArgumentList,
  isBlock,
  isLiteral,
  isLocalAt,
  isMemberName,
  isName,
  isString,
  isVariable,
  isWord,
  partsOfName,
  spanOfRun,
  withoutComments,
  type Node,
  type Template,
  type Tree,
} from "../../echo";
import { applySplicesIn, contains, overlaps, type Span, type Splice } from "../../platform/positions";
import type { Rule } from "../model";
import { patternOf, verbatim } from "./pattern";

/** What a relapse may have differently. */
export interface Looseness {
  variables: boolean;
  /** Arguments that the fix does not touch, except keys and constants. */
  values: boolean;
  /** Those too, and the object that a method is called on. */
  objects: boolean;
}

const KEY_OR_CONSTANT = /^(["'`:][\w.:-]*["'`]?|([\w]+(\.|::))*[A-Z]\w*|true|false|True|False|null|nil|None|NULL)$/;
const LABELLED = /^(\w+ ?[:=](?![=:>])|\.\.\.|\*|&\w)/;
const FUNCTION = /function|lambda|closure|func_literal/;

const follower = (node: Node): string => node.tree.text.slice(node.end, node.end + 60);
const isDereferenced = (node: Node): boolean => /^\s*(\.|::|->)/.test(follower(node));
/** A field is not the variable of the same name. */
const keyOf = (node: Node): string => (node.isLeaf && isMemberName(node) ? `.${node.key}` : node.key);
/** The name of a field in a Go struct literal is parsed as a variable. */
const isLabel = (node: Node): boolean => node.tree.language.name === "go" && /^:(?!=)/.test(follower(node));
const isShorthand = (node: Node): boolean => node.kind.startsWith("shorthand");

export function codeOf(tree: Tree, span: Span, splices: readonly Splice[] = []): string {
  const code = applySplicesIn(tree.text, span, splices).replaceAll("\r", "");
  const bare = withoutComments(code, tree.language).replace(/[ \t]+$/gm, "");
  return dedent(bare.replace(/\n{2,}/g, "\n"), indentAt(tree.text, span.start));
}

function bodyOf(block: Node): Span | undefined {
  const statements = block.children.filter((child) => child.named);
  return statements.length > 0 ? spanOfRun(statements) : undefined;
}

export class Shape {
  /** How much the patterns so far name: 1 for an API or a key, a half for a variable. */
  strength = 0;
  /** Whether a local variable had to keep its name. */
  keepsNames = false;
  /** It only reads a field, of any object at all. */
  isVague = false;
  private readonly metavariables = new Map<string, string>();
  private readonly spelledOut = new Set<string>();
  private readonly core: Node[];

  constructor(
    private readonly template: Template,
    private readonly looseness: Looseness,
  ) {
    this.core = [...template.core.values()].flat();
  }

  /** A pattern for code from before the fix. Its metavariables mean the same in all that is spelled later. */
  bind(root: Node): Rule | undefined {
    const code = this.bindCode(root);
    this.isVague ||= !this.replacesApi && /^(return )?\$[A-Z]\w*(\.|->)[\w$]+;?$/.test(code);
    return patternOf(code, root) ?? (this.isOpened ? undefined : verbatim(root));
  }

  get isOpened(): boolean {
    return this.metavariables.size > 0;
  }

  bindCode(root: Node): string {
    const visit = (node: Node): Splice[] => {
      const body = isBlock(node) && node !== root && !this.isTouched(node) ? bodyOf(node) : undefined;
      if (body) return [{ ...body, text: this.nameFor(node, "$$$", "BODY") }];
      const values = this.hasIdleArguments(node) ? bodyOf(node) : undefined;
      if (values) return [{ ...values, text: this.nameFor(node, "$$$", "ARGUMENTS") }];
      if (this.isOpen(node, root)) return [{ start: node.start, end: node.end, text: this.nameFor(node, "$") }];
      this.count(node);
      return node.isLiteralText ? [] : node.children.flatMap(visit);
    };
    return codeOf(root.tree, root, visit(root));
  }

  /** Code from after the fix. It is complete if the patterns bind every local variable that it uses. */
  spell(span: Span, unbound: (variable: Node) => string = ({ text }) => text): { code: string; isComplete: boolean } {
    const { after, declared } = this.template;
    let isComplete = true;
    const visit = (node: Node): Splice[] => {
      if (!overlaps(node, span) || node.isLiteralText || isLabel(node)) return [];
      const name = contains(span, node) && this.mayStandFor(node) ? this.metavariables.get(keyOf(node)) : undefined;
      if (name && isShorthand(node)) isComplete = false;
      const place = name?.startsWith("$$$") ? bodyOf(node) : node;
      if (name && place) return [{ start: place.start, end: place.end, text: name }];
      if (!isVariable(node) || this.spelledOut.has(node.text) || !isLocalAt(node.text, node))
        return node.children.flatMap(visit);
      if (!declared.has(node.text)) isComplete = false;
      return [{ start: node.start, end: node.end, text: unbound(node) }];
    };
    return { code: codeOf(after, span, visit(after.nodeAt(span))), isComplete };
  }

  /** A pattern for code from after the fix, in which a variable that is not bound may be anything. */
  recognise(node: Node): Rule | undefined {
    return patternOf(this.spell(node, () => "$_").code, node);
  }

  /** Whether the patterns so far have this value, by name or as a metavariable. */
  mentions(node: Node): boolean {
    return this.metavariables.has(node.key) || this.spelledOut.has(node.text);
  }

  private mayStandFor(node: Node): boolean {
    return (
      node.named &&
      (!node.isLeaf || isVariable(node) || isLiteral(node) || (isName(node) && !/^( ?=|:)/.test(follower(node))))
    );
  }

  private isTouched(node: Node): boolean {
    const { changes, holes } = this.template;
    return (
      changes.some((change) => change.parent.closest((outer) => outer === node)) ||
      (!holes.has(node) && this.core.some((leaf) => contains(node, leaf)))
    );
  }

  /** Whether this is a list of arguments that the fix neither changes nor mentions. */
  private hasIdleArguments(node: Node): boolean {
    if (!this.looseness.objects || !isArgumentList(node) || node.kind === "token_tree" || this.isTouched(node))
      return false;
    const { changes, holes } = this.template;
    const names = new Set(node.tokens.filter(isWord));
    const uses = (nodes: readonly Node[]): number =>
      nodes.flatMap((each) => each.tokens).filter((token) => names.has(token)).length;
    const isKept =
      [...holes].some((hole) => contains(hole, node)) ||
      !changes.some(({ removed }) => removed.some((old) => contains(old, node)));
    return isKept && uses(changes.flatMap(({ added }) => added)) <= uses(changes.flatMap(({ removed }) => removed));
  }

  private isOpen(node: Node, root: Node): boolean {
    const { variables, values, objects } = this.looseness;
    const { holes, changes } = this.template;
    if (!node.named || isShorthand(node) || isLabel(node) || node.parent?.isLiteralText) return false;
    if (isVariable(node)) {
      if (this.metavariables.has(node.key)) return true;
      // Where the fix puts one variable for another, the name is the mistake.
      if (this.core.includes(node) && changes.some(({ removed }) => removed.length === 1 && removed[0] === node))
        return false;
      const isImported = importsOf(node.tree).some(({ name }) => name === node.text);
      if (variables && (isLocalAt(node.text, node) || !(isDereferenced(node) || isImported))) return true;
    }
    if (node === root || this.isTouched(node)) return false;
    // If a value can be missing, reading any of its fields is the same mistake.
    if (
      this.template.kind === "guard" &&
      changes.some(
        ({ parent, removed }) => parent === node.parent && removed[0]?.text === "." && removed[0].sibling(1) === node,
      )
    )
      return values && !node.sibling(-2)?.isLeaf;
    // What a fix wraps is the mistake; what it passes from one API to another is not.
    const isWrapped = [...holes].some((hole) => contains(node, hole)) && !this.replacesApi && !isVariable(node);
    if (isWrapped) return false;
    const list =
      node.parent?.kind === "argument" || node.parent?.kind === "value_argument" ? node.parent.parent : node.parent;
    const isArgument =
      list !== undefined &&
      isArgumentList(list) &&
      list.kind !== "token_tree" &&
      !/argument$|_label$/.test(node.kind) &&
      !LABELLED.test(node.text);
    const isAssigned =
      node.sibling(-1)?.text === "=" &&
      changes.every((change) => change.parent.start < node.start && !isBlock(change.parent));
    const isValue = isArgument || isAssigned || (holes.has(node) && !FUNCTION.test(node.kind));
    if (isValue) return objects || (values && !KEY_OR_CONSTANT.test(node.text));
    return (
      objects &&
      node.index === 0 &&
      /^\s*(\.|->)\w+\s*\(/.test(follower(node)) &&
      /^(\$?this|self|[a-z$@_])/.test(node.text) &&
      !node.isLeaf
    );
  }

  private get replacesApi(): boolean {
    return this.core.some((leaf) => isWord(leaf.text) && !isVariable(leaf));
  }

  private count(node: Node): void {
    if (isString(node)) this.strength += 0.5;
    if (!isName(node) || this.spelledOut.has(node.text) || /^\$?(this|self)$/.test(node.text)) return;
    const isLocal = isVariable(node) && isLocalAt(node.text, node);
    this.spelledOut.add(node.text);
    this.keepsNames ||= isLocal;
    this.strength += isLocal ? 0.5 : 1;
  }

  private nameFor(node: Node, sigil: string, fallback = "VALUE"): string {
    const known = this.metavariables.get(keyOf(node));
    if (known) return known;
    const last = /^[\w$@.>-]+$/.test(node.text) && sigil === "$" ? /[A-Za-z]\w*$/.exec(node.text)?.[0] : undefined;
    const stem =
      sigil +
      (partsOfName(last ?? "")
        .join("_")
        .toUpperCase() || fallback);
    const taken = new Set(["$STATEMENT", ...this.metavariables.values()]);
    const name = taken.has(stem) ? `${stem}${taken.size}` : stem;
    this.metavariables.set(keyOf(node), name);
    return name;
  }
}
