// The code that a fix took apart, as a tree with holes: `$A.indexOf($B) > -1`.
import { applySplicesIn, contains } from "../../platform/positions";
import { addedNodes, spanOfChanges } from "../edits/edits";
import { oldSpan } from "../edits/tree-diff";
import {
  namedChildren,
  operationAt,
  operationNamedBy,
  operationOf,
  unwrapped,
  type Operation,
} from "../semantics/operation";
import { declaredBy, formOf, isSelf } from "../semantics/resolve";
import { isLocalAt } from "../semantics/variables";
import type { Node } from "../syntax/node";
import {
  isArgumentList,
  isBlock,
  isCalledName,
  isLiteral,
  isMemberName,
  isName,
  isNull,
  isReceiver,
  isString,
  isValuePath,
  statementOf,
  symbolOf,
} from "../syntax/roles";
import { abridge, isWord } from "../syntax/tokens";
import { isBracket } from "./clues";
import { codeAt, fixedCodeAt, withMetavariables } from "./describe";
import type { Probe } from "./probe";

/**
 * A string is that very token. Holes of one name hold the same code, and one without a name holds anything. A node has
 * its parts in this order, among any others; `count` is how many named children it has, where that matters.
 */
export type ShapeTree = string | { hole: string } | { kind: string; parts: ShapeTree[]; count?: number };

export interface Shape {
  tree: ShapeTree;
  /** The tree as code, and the same code as the fix left it. */
  before: string;
  after: string;
  /** How many tokens it has, and holes that repeat another. */
  size: number;
}

export interface LearntShape {
  shape: Shape;
  root: Node;
  holes: Map<string, Node>;
  /** The tokens that a match must have, the most telling first. */
  tokens: Node[];
  /** The first of them, with the tokens that stand right beside it. */
  phrase: Node[];
}

/** A longer string is a text of its own, and not a keyword such as `"undefined"`. */
const LONGEST_KEYWORD = 16;
/** More than this is a piece of logic, whose copies are found by their likeness. */
const MOST_TOKENS = 16;
const MOST_HOLES = 8;
const LABELLED = /^(pair|keyed_element|keyword_argument|field_initializer|element_value_pair|initializer_pair)$/;
/** These differ between places that have one mistake. */
const INCIDENTAL = /^(\?\.|&\.|\?->|\.|->|:|::|async|const|let|var|final)$/;
const ANYTHING = { hole: "" };

export const isLabelled = ({ kind }: { kind: string }): boolean => LABELLED.test(kind);

export const isHole = (tree: ShapeTree | undefined): tree is { hole: string } =>
  typeof tree === "object" && "hole" in tree;

export function withToken(tree: ShapeTree, old: string, token: string): ShapeTree {
  if (typeof tree === "string") return tree === old ? token : tree;
  return isHole(tree) ? tree : { ...tree, parts: tree.parts.map((part) => withToken(part, old, token)) };
}

export const partsOf = (node: Node): Node[] =>
  node.children.filter(({ text }) => text !== "," && text !== ";").map(unwrapped);

const isLabel = (node: Node): boolean =>
  node.parent !== undefined && node.index === 0 && (isLabelled(node.parent) || isLabel(node.parent));

/** A name that means the same in other functions. */
export function isSharedName(leaf: Node): boolean {
  if (!isName(leaf) || isLabel(leaf)) return isName(leaf);
  if (isSelf(leaf) || isNull(leaf) || leaf.text === "_") return false;
  return isMemberName(leaf) || isCalledName(leaf) || /^[A-Z]/.test(leaf.text) || !isLocalAt(leaf.text, leaf);
}

/** The string whose text a node is a part of. Code that is interpolated is not. */
export function textAround(node: Node): Node | undefined {
  const found = node.closest((outer) => isString(outer) || /interpolat|substitution/.test(outer.kind));
  return found && isString(found) ? found : undefined;
}

const isKeywordString = (node: Node): boolean =>
  formOf(node) === "string" && node.key.length <= LONGEST_KEYWORD && !/\{\w+\}/.test(node.key);

/** The smallest piece of code that holds the edit, and says what it is about. */
function rootOf({ template, change, focus }: Probe): Node {
  const statement = statementOf(focus);
  const changes = template.changes.filter(
    (each) => template.core.get(each)?.some(isTelling) && contains(statement, oldSpan(each)),
  );
  const whole = changes.includes(change) ? template.before.nodeAt(spanOfChanges(changes, oldSpan)) : focus;
  let node = unwrapped(isBlock(whole) ? focus : (textAround(whole) ?? whole));
  if (/^expression_(statement|list)$/.test(node.kind) && namedChildren(node).length === 1)
    node = namedChildren(node)[0] as Node;
  const pair = node.ancestors().slice(0, 2).find(isLabelled);
  if (pair && (node.isLeaf || isString(node))) return pair;
  const outer = operationAt(node);
  const isValue = [...(outer?.parts ?? [])].some(([slot, part]) => slot !== "receiver" && contains(part, node));
  if (isSharedName(node) && (isValue || outer?.sort === "construct")) return node;
  return outer && contains(statement, outer.node) ? outer.node : node;
}

class ShapeBuilder {
  readonly holes = new Map<string, Node>();
  /** Both in the order of the source. */
  readonly tokens: Node[] = [];
  readonly open: Node[] = [];
  repeats = 0;
  private readonly removed: Node[];
  private readonly addedKeys: Set<string>;
  private readonly removedKeys: Set<string>;

  constructor(private readonly probe: Probe) {
    const { changes } = probe.template;
    this.removed = changes.flatMap((change) => change.removed);
    // A name that is passed along is any value. One that is called on, as in `Array.isArray(x)`, is the subject.
    this.addedKeys = new Set(
      addedNodes(changes).flatMap((node) =>
        node.named && !(isReceiver(node) && /^[A-Z]/.test(node.text)) ? node.key : [],
      ),
    );
    this.removedKeys = new Set(
      this.removed
        .flatMap((node) => node.descendants())
        .filter(isValuePath)
        .map(({ key }) => key),
    );
  }

  build(node: Node, isRoot = false): ShapeTree {
    const isRemoved = this.removed.some((each) => contains(each, node));
    const holdsEdit = isRemoved || this.probe.template.changes.some(({ parent }) => contains(node, parent));
    const namesItsCall = operationOf(node)?.sort === "member" && operationAt(node)?.sort === "call";
    const isKept = !holdsEdit || (isRemoved && !isRoot && this.isKept(node));
    if (node.isLeaf || isString(node))
      return this.isToken(node, !isKept) ? this.token(node) : this.hole(node, holdsEdit);
    if (isKept && !namesItsCall && !isLabel(node) && !isArgumentList(node)) return this.hole(node, holdsEdit);

    const isList = isArgumentList(node);
    const children = partsOf(node).filter((child) => child.named || !isList);
    const named = children.filter((child) => child.named);
    // The arguments of a call that is removed whole are beside the point.
    const isGone =
      isList && this.addedKeys.size === 0 && this.removed.some((each) => contains(each, node.parent ?? node));
    const parts = children.map((child) => (isGone ? this.hole(child, false) : this.build(child)));
    const isCounted = isBlock(node) || (named.length === 0 && !isKept && !isGone);
    while (isList && isHole(parts.at(-1))) parts.pop();
    return {
      kind: node.kind,
      parts: isList ? parts : parts.filter((part) => part !== ANYTHING),
      ...(isCounted && { count: named.length }),
    };
  }

  /** The fixed code has it too, though not always by a move that the diff saw. */
  private isKept(node: Node): boolean {
    // The `1` of `length - 1` is not the one of `at(-1)`.
    const isOperand = /^-?\d/.test(node.text) && !isArgumentList(node.parent ?? node);
    const isRepeat = !isLiteral(node) && [...this.holes.values()].some(({ key }) => key === node.key);
    return node.named && (isRepeat || (this.addedKeys.has(node.key) && !isOperand));
  }

  private isToken(leaf: Node, isTakenAway: boolean): boolean {
    // A text that the fix writes as a name may be any text.
    if (isString(leaf)) return isTakenAway && isKeywordString(leaf) && !this.addedKeys.has(leaf.key.slice(1, -1));
    if (!leaf.named) return isTakenAway || !INCIDENTAL.test(leaf.text);
    if (!isName(leaf)) return isTakenAway;
    if (declaredBy(leaf)) return false;
    if (isLabel(leaf) || (isCalledName(leaf) && this.isAboutCall(leaf))) return true;
    // The name of the class or the function around it is another in each place.
    const isOwner = symbolOf(leaf).split(".").includes(leaf.text);
    return isTakenAway && !isOwner && (isSharedName(leaf) || leaf.text === "_" || isSelf(leaf) || isNull(leaf));
  }

  /** Not where only an operator before its name has changed, as in `a!!.run()`. */
  private isAboutCall(name: Node): boolean {
    const { core, changes } = this.probe.template;
    return (
      [...core.values()].flat().some(isSharedName) || changes.some((change) => oldSpan(change).start >= name.start)
    );
  }

  private token(leaf: Node): ShapeTree {
    this.tokens.push(leaf);
    return leaf.key;
  }

  /** What the fix moved, or took a second copy of, is a hole with a name. */
  private hole(node: Node, isTouched: boolean): ShapeTree {
    if (!node.named || (isReceiver(node) && isSharedName(node))) return ANYTHING;
    this.open.push(node);
    if (isBlock(node)) return ANYTHING;
    if (!isTouched && !this.removedKeys.has(node.key)) return ANYTHING;
    const known = [...this.holes].find(([, each]) => each.key === node.key && !isLiteral(node))?.[0];
    const name = known ?? String.fromCharCode(65 + this.holes.size);
    if (known) this.repeats += 1;
    else this.holes.set(name, node);
    return { hole: name };
  }
}

function isTelling(leaf: Node): boolean {
  const text = textAround(leaf);
  if (text) return isKeywordString(text);
  if (isName(leaf)) return isSharedName(leaf) || leaf.text === "_" || isNull(leaf);
  return !isBracket(leaf) && leaf.text !== "pass";
}

/** One value for another in an argument says what that call takes, whatever the old value was. */
function swapsArgument({ change: { removed, added } }: Probe): boolean {
  const value = removed.length === 1 && removed[0] && (textAround(removed[0]) ?? removed[0]);
  if (!value || added.length === 0 || !(isLiteral(value) || isNull(value))) return false;
  return value.ancestors().slice(0, 2).some(isArgumentList) && !isLabelled(value.parent as Node);
}

function textsOf({ template }: Probe, root: Node, open: readonly Node[]): Pick<Shape, "before" | "after"> {
  const codes = [...new Set(open.map((node) => codeAt(root.tree, node)))];
  const names = new Map(codes.map((code, at) => [code, `$${String.fromCharCode(65 + at)}`]));
  const splices = open.map((node) => ({
    start: node.start,
    end: node.end,
    text: names.get(codeAt(root.tree, node)) ?? "",
  }));
  const extent = template.changes.map(oldSpan).find((span) => contains(span, root)) ?? root;
  const oneLine = (code: string): string => abridge(code.replace(/\s*\n\s*(?=[.)])|(?<=\()\s+/g, ""), 60);
  return {
    before: oneLine(applySplicesIn(root.tree.text, root, splices)),
    after: oneLine(withMetavariables(fixedCodeAt(template, extent), names).replace(/;$/, "")),
  };
}

/** The call or name that a shape is found by. Where it has no name, its whole operation. */
export function anchorOfShape(token: Node, root: Node): Operation {
  if (isName(token) && (isLabel(token) || (token.text !== "_" && !isSelf(token) && !isNull(token))))
    return operationNamedBy(token);
  const whole = operationOf(root);
  return whole?.sort === "operator"
    ? whole
    : { node: root, sort: "construct", name: root.kind, parts: whole?.parts ?? new Map<string, Node>() };
}

function runAround(token: Node, all: readonly Node[]): Node[] {
  const touches = (a?: Node, b?: Node): boolean =>
    a !== undefined && b !== undefined && a.tree.text.slice(a.end, b.start).trim() === "";
  let [first, last] = [all.indexOf(token), all.indexOf(token)];
  while (touches(all[first - 1], all[first])) first -= 1;
  while (touches(all[last], all[last + 1])) last += 1;
  return all.slice(first, last + 1);
}

/** Undefined where the fix only adds, or takes away nothing that other code could share. */
export function learnShape(probe: Probe): LearntShape | undefined {
  const { template, change, rarity } = probe;
  const core = [...template.core.values()].flat();
  if (!template.core.get(change)?.some(isTelling) || swapsArgument(probe)) return undefined;
  const root = rootOf(probe);
  const builder = new ShapeBuilder(probe);
  const tree = builder.build(root, true);
  const { holes, open, repeats } = builder;
  const tokens = builder.tokens.filter((leaf) => !isBracket(leaf));
  if (tokens.length === 0 || tokens.length > MOST_TOKENS || open.length > MOST_HOLES) return undefined;
  if (tokens.length + repeats === 1 && /^:?=$/.test(tokens[0]?.text ?? "")) return undefined;
  // A name before a keyword, one that the fix took away before one that it left, and the outermost before the rarest.
  const worth = (leaf: Node): number[] => [
    isSharedName(leaf) ? 3 - Number(isReceiver(leaf)) : Number(!leaf.named),
    Number(core.some((each) => contains(leaf, each))),
    Number(isName(leaf) && operationNamedBy(leaf).node === root),
    isWord(leaf.text) ? rarity(leaf.text) : 0,
  ];
  tokens.sort(
    (a, b) =>
      worth(b)
        .map((value, at) => value - (worth(a)[at] ?? 0))
        .find(Boolean) ?? 0,
  );
  const shape = { tree, ...textsOf(probe, root, open), size: tokens.length + repeats };
  return { shape, root, holes, tokens, phrase: runAround(tokens[0] as Node, builder.tokens) };
}
