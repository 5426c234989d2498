// Writes the fix for a candidate: the fixed code, with the candidate's own pieces in the place of the example's.
import { applySplicesIn, contains, type Span, type Splice } from "../../platform/positions";
import { insertsLines } from "../edits/edits";
import type { Change } from "../edits/tree-diff";
import { handlerOf } from "../flow/use";
import type { Alignment } from "../match/alignment";
import { placeOf, type Site } from "../match/placement";
import type { Probe } from "../pattern/probe";
import { indentAt, indentUnit, lineBreakAt, reindent, type Indentation } from "../syntax/layout";
import { spanOfRun, type Node, type Tree } from "../syntax/node";
import {
  headNodes,
  isArgumentList,
  isBlock,
  isCalledName,
  isLiteral,
  isMemberName,
  isName,
  isOperation,
  isStatement,
  isValuePath,
  isVariable,
  readablePart,
  scopeOf,
  statementOf,
} from "../syntax/roles";
import { hasToken, indexOfToken, withoutComments } from "../syntax/tokens";
import type { Adaptation } from "./adapt";
import { caughtAt, isCaught, namesCaught } from "./caught";
import { needsParentheses } from "./precedence";
import { spliceAt } from "./splice";
import { canStandIn, unlisted } from "./stand-in";

export interface Rendering {
  splices: Splice[];
  /** Variables of the fixed function that the candidate has no counterpart for. */
  unresolved: string[];
  /** The candidate's text for a node of the fixed code. */
  translate(node: Node): string;
  pieces: Piece[];
  /** Operands of the fixed code that were written as they stand, for want of a counterpart. */
  strays: Node[];
  /** The leaves of the fixed code that were written as they stand, each with where it went. */
  copied: { leaf: Node; site: Site }[];
}

/** Code of the candidate that was written where the fixed code has its own. */
export interface Piece {
  /** In the fixed code, and the same code before the fix. */
  slot: Node;
  example: Node;
  found: Node;
  site: Site;
}

/** No fix repeats more, and the keys of all the nodes of a long chain would take quadratic time. */
const LONGEST_REFERENCE = 500;
const MEMBER_ACCESS = /(?<!\.)\.$|->$/;

const units = new WeakMap<Tree, string>();

function indentationAt(tree: Tree, offset: number): Indentation {
  const unit = units.get(tree) ?? indentUnit(tree.text, offset);
  units.set(tree, unit);
  return { base: indentAt(tree.text, offset), unit };
}

/** Pieces of the pre-fix code that added code may repeat, by key. The nearest to the fix comes first. */
function referencesOf({ template, focus, change }: Probe): Map<string, Node[]> {
  const places = [
    focus,
    ...template.changes.flatMap((other) => (isBlock(other.parent) ? other.removed : [other.parent])),
  ];
  const neighbours = isBlock(change.parent)
    ? change.parent.children.slice(Math.max(0, change.index - 2), change.index + 2)
    : [];
  const owners = focus.ancestors().filter(isStatement).slice(0, 3);
  const near = [...template.holes, ...places.flatMap(headNodes), ...places.map(statementOf).flatMap(headNodes)];
  const far = [...neighbours, ...owners].flatMap(headNodes).filter((node) => template.locals.has(node.text));
  const references = new Map<string, Node[]>();
  for (const node of new Set([...near, ...far])) {
    if (template.holes.has(node) || (node.end - node.start <= LONGEST_REFERENCE && isReference(node)))
      references.set(node.key, [...(references.get(node.key) ?? []), node]);
  }
  return references;
}

const isReference = (node: Node): boolean =>
  node.named &&
  !isLiteral(node) &&
  !node.isLiteralText &&
  !isArgumentList(node) &&
  !isMemberName(node) &&
  !/^[.?]/.test(node.text) &&
  (node.isLeaf
    ? isVariable(node) ||
      node.kind === "instance_variable" ||
      (isName(node) && /^[A-Z]/.test(node.text) && !isCalledName(node))
    : !isCalledName(node) && !isBlock(node));

const referenceCache = new WeakMap<Probe, Map<string, Node[]>>();

class Renderer {
  readonly unresolved = new Set<string>();
  readonly pieces: Piece[] = [];
  readonly strays: Node[] = [];
  readonly copied: Rendering["copied"] = [];
  splices: Splice[] = [];
  binding?: Splice;
  private site?: Site;
  private readonly references: Map<string, Node[]>;
  private readonly consumed = new Set<Splice>();

  constructor(
    private readonly probe: Probe,
    private readonly candidate: Node,
    private readonly alignment: Alignment,
    private readonly adaptation?: Adaptation,
  ) {
    this.references = referenceCache.get(probe) ?? referencesOf(probe);
    referenceCache.set(probe, this.references);
  }

  private get tree(): Tree {
    return this.candidate.tree;
  }

  add(site: Site): void {
    const { change } = site;
    const start = "replaces" in site ? spanOfRun(site.replaces).start : site.beside.start;
    this.site = site;
    const splice = spliceAt(site, this.write(change.added, spanOfRun(change.added), start, change));
    this.site = undefined;
    const lineBreak = lineBreakAt(this.tree.text, splice.start);
    this.splices = [
      ...this.splices.filter((inner) => !this.consumed.has(inner)),
      { ...splice, text: splice.text.replace(/\r?\n/g, lineBreak) },
    ];
  }

  /** The added code between two offsets of the fixed file, moved to the candidate's indentation at `at`. */
  write(nodes: readonly Node[], span: Span, at: number, change?: Change): string {
    const source = this.probe.template.after.text;
    const [from, to] = [indentationAt(this.probe.template.after, span.start), indentationAt(this.tree, at)];
    const own = (start: number, end: number): string =>
      reindent(this.withoutRemarks(source.slice(start, end)), from, to);
    let text = "";
    let done = span.start;
    const put = ({ start, end }: Span, code: () => string): void => {
      text += own(done, start);
      text += code();
      done = end;
    };
    const visit = (node: Node): void => {
      const { site, adaptation } = this;
      if (node.isLeaf && !change?.moved.has(node) && isCaught(node) && !this.isInAddedHandler(node)) {
        put(node, () => this.caughtFor(node));
        return;
      }
      const piece = this.pieceFor(node, change);
      const adapted = piece ? undefined : adaptation?.textFor(node, (inner) => this.write([inner], inner, at, change));
      if (piece) {
        if (site) this.pieces.push({ ...piece, slot: node, site });
        const isMoved = change?.moved.has(node) ?? false;
        put(node, () => this.fitted(piece, node, isMoved, text.includes("\n") ? indentAt(text, text.length) : to.base));
        return;
      }
      if (site && adaptation && this.isHole(node)) this.strays.push(node);
      const leaf = node.isLeaf ? node : adapted === undefined ? undefined : node.children[0];
      if (leaf && site) this.copied.push({ leaf, site });
      if (adapted === undefined) node.children.forEach(visit);
      else put(node, () => adapted);
      const suffix = adaptation?.suffixOf(node);
      if (suffix) put({ start: node.end, end: node.end }, () => suffix);
    };
    nodes.forEach(visit);
    return text + own(done, span.end);
  }

  private isHole(node: Node): boolean {
    const examples = node.isLeaf || isLiteral(node) ? [] : (this.references.get(node.key) ?? []);
    return examples.some((example) => this.probe.template.holes.has(example));
  }

  private isInAddedHandler(leaf: Node): boolean {
    const handler = handlerOf(leaf) ?? leaf;
    return this.probe.template.changes.some(({ added }) => added.some((each) => contains(each, handler)));
  }

  private caughtFor({ text }: Node): string {
    const caught = caughtAt(this.site ? placeOf(this.site) : this.candidate, text);
    if (!caught) this.unresolved.add(text);
    this.binding ??= caught?.binding;
    return caught?.name ?? text;
  }

  private fitted(
    { found, example }: Pick<Piece, "found" | "example">,
    slot: Node,
    isMoved: boolean,
    base: string,
  ): string {
    const code = this.currentText(found, isMoved);
    // Lines inside a string are its content, and stay where they are.
    const moved = /`|"""|'''|<<[~-]?\w/.test(code)
      ? code
      : reindent(code, { base: indentAt(this.tree.text, found.start), unit: "" }, { base, unit: "" });
    return isOperation(found) && needsParentheses(found, slot, example) ? `(${moved})` : moved;
  }

  /** The author's comments are about the author's place. */
  private withoutRemarks(code: string): string {
    const blanked = withoutComments(code, this.tree.language).split("\n");
    const lines = code.split("\n");
    if (blanked.join("\n") === code || lines.length === 1) return code;
    const last = lines.length - 1;
    return blanked
      .map((line, at) =>
        line === lines[at] || at === last
          ? (lines[at] ?? "")
          : line.trim() === "" && at > 0
            ? undefined
            : line.trimEnd(),
      )
      .filter((line) => line !== undefined)
      .join("\n");
  }

  private pieceFor(node: Node, change: Change | undefined): { example: Node; found: Node } | undefined {
    const { template } = this.probe;
    const moved = change?.moved.get(node);
    const isLocal = template.locals.has(node.text) && (isVariable(node) || (isCalledName(node) && !isMemberName(node)));
    const isNew =
      template.declared.has(node.text) || (node.isLeaf && !isReference(node) && !isLocal && !isLiteral(node));
    const options = moved
      ? [moved]
      : node.named && !isNew && !isMemberName(node)
        ? (this.references.get(node.key) ?? [])
        : [];
    for (const example of options) {
      const counterpart = this.alignment.counterpart(example);
      const found = counterpart && unlisted(counterpart, node);
      const isFitting =
        found?.named &&
        canStandIn(found, example, node) &&
        (template.holes.has(example) ||
          (!isLiteral(found) &&
            !isBlock(found) &&
            (example.isLeaf ||
              (found.kind === example.kind && contains(readablePart(this.probe.focus), example)) ||
              (isValuePath(example) && isValuePath(found)))));
      const isNeeded = template.holes.has(example) || !example.isLeaf || this.isRenamed(example);
      if (found && isFitting && isNeeded) return { example, found };
    }
    if (isLocal && !this.isInScope(node.text)) this.unresolved.add(node.text);
    return undefined;
  }

  /** Whether a name of the fixed code has to give way to its counterpart. A field or a global seldom does. */
  private isRenamed(name: Node): boolean {
    const { clues, placement, template } = this.probe;
    if (template.locals.has(name.text)) return clues.some(({ leaf }) => leaf === name) || !this.isInScope(name.text);
    return !placement && !hasToken(this.tree.lines.lines(this.candidate.line), name.text);
  }

  private isInScope(name: string): boolean {
    const { text } = this.tree;
    const end = statementOf(this.candidate).end;
    let at = indexOfToken(text, name, scopeOf(this.candidate).start);
    while (at !== -1 && at < end && MEMBER_ACCESS.test(text.slice(Math.max(0, at - 2), at)))
      at = indexOfToken(text, name, at + 1);
    return at !== -1 && at < end;
  }

  /** A piece of the candidate, with the edits that were already made inside it. */
  private currentText(node: Node, consume: boolean): string {
    const inner = consume ? this.splices.filter((splice) => contains(node, splice)) : [];
    for (const splice of inner) this.consumed.add(splice);
    return applySplicesIn(this.tree.text, node, inner);
  }
}

function extent(site: Site): number {
  if ("replaces" in site) return spanOfRun(site.replaces).end - spanOfRun(site.replaces).start;
  return insertsLines(site.change) ? -1 : 0;
}

/** Without an adaptation it is the fix word for word, which is what a place is compared with. */
export function render(
  probe: Probe,
  candidate: Node,
  alignment: Alignment,
  sites: readonly Site[],
  adaptation?: Adaptation,
): Rendering {
  const renderer = new Renderer(probe, candidate, alignment, adaptation);
  // Inner edits first, so that a wrapper takes them along.
  const own = sites.filter((site) => sites.length === 1 || !namesCaught(site.change));
  for (const site of own.toSorted((a, b) => extent(a) - extent(b))) renderer.add(site);
  return {
    splices: renderer.binding ? [...renderer.splices, renderer.binding] : renderer.splices,
    unresolved: [...renderer.unresolved],
    pieces: renderer.pieces,
    strays: renderer.strays,
    copied: renderer.copied,
    translate: (node) => renderer.write([node], node, candidate.start),
  };
}
