import { diffArrays } from "diff";
import type { Span } from "../../platform/positions";
import { spanOfRun, type Node, type Tree } from "../syntax/node";
import { isArgumentList, isBlock, isCall, isMemberName, isName, isStatement, isString } from "../syntax/roles";
import { bestPairs } from "../syntax/sequence";
import { isWord, overlap, wordsOf } from "../syntax/tokens";

/** A run of one node's children that the fix replaced by another run. Either may be empty. */
export interface Change {
  parent: Node;
  /** Where `removed` starts among the parent's children, or where `added` goes. */
  index: number;
  removed: Node[];
  added: Node[];
  /** The parent's counterpart in the fixed tree, and where `added` starts among its children. */
  newParent: Node;
  newIndex: number;
  /** Added nodes that are removed ones, moved and perhaps edited. Those edits are changes of their own. */
  moved: Map<Node, Node>;
}

/** Code is alike when this share of its words is. */
const ALIKE = 0.5;
/** Above this many pairs, children are matched by equality first. */
const MOST_PAIRS = 400;
const LONGEST_SWAP = 7;
/** Each level reads all that is below it again, and takes stack. What differs deeper down is one change. */
const DEEPEST = 300;
/** Moves are not looked for in more code than this; such a change is too large to be a pattern anyway. */
const LONGEST_MOVE = 4000;

export function diffTrees(before: Tree, after: Tree): Change[] {
  return diffChildren(before.root, after.root);
}

function gapIn(parent: Node, index: number): Span {
  const offset = parent.children[index]?.start ?? parent.end;
  return { start: offset, end: offset };
}

export const oldSpan = (change: Change): Span =>
  change.removed.length > 0 ? spanOfRun(change.removed) : gapIn(change.parent, change.index);

export const newSpan = (change: Change): Span =>
  change.added.length > 0 ? spanOfRun(change.added) : gapIn(change.newParent, change.newIndex);

const indentsOf = (node: Node): string =>
  node
    .descendants()
    .filter(isBlock)
    .map((block) => block.children.length)
    .join();

function isSame(a: Node, b: Node): boolean {
  if (a.text === b.text) return true;
  if (a.key !== b.key) return false;
  return a.tree.language.name !== "python" || !a.text.includes("\n") || indentsOf(a) === indentsOf(b);
}

const contentOf = (node: Node): string[] => node.tokens.filter((token) => isWord(token) || /^\d/.test(token));

const likeness = (a: Node, b: Node): number => overlap(contentOf(a), contentOf(b));

/** The node below `outer` that has the same code as `inner`. */
function copyInside(outer: Node, inner: Node): Node | undefined {
  if (isBlock(inner) || (isArgumentList(inner) && isArgumentList(outer))) return undefined;
  if (!inner.named || outer.key.length <= inner.key.length || outer.end - outer.start > LONGEST_MOVE) return undefined;
  const holds = (node: Node): boolean => node.key.includes(inner.key) && (!node.isLiteralText || node === outer);
  return outer.descendants(holds).find((node) => node.kind === inner.kind && node.key === inner.key);
}

function pairScore(a: Node, b: Node): number {
  if (isSame(a, b)) return a.named ? 2 : 0.3;
  if (!a.named || !b.named) return 0;
  if (a.kind !== b.kind && !(isStatement(a) && isStatement(b))) return copyInside(b, a) ? ALIKE : 0;
  const score = likeness(a, b);
  if (score >= ALIKE) return score;
  if (a.kind === b.kind && !isStatement(a) && !a.isLeaf) return 0.2 + score;
  return copyInside(b, a) ? ALIKE : 0;
}

function pairChildren(left: Node[], right: Node[]): [Node, Node][] {
  const pairs: [Node, Node][] = [];
  const tail: [Node, Node][] = [];
  const [a, b] = [[...left], [...right]];
  const endsAlike = (at: number): boolean => a.length > 0 && b.length > 0 && a.at(at)?.text === b.at(at)?.text;
  while (endsAlike(0)) pairs.push([a.shift() as Node, b.shift() as Node]);
  while (endsAlike(-1)) tail.unshift([a.pop() as Node, b.pop() as Node]);
  if (a.length * b.length <= MOST_PAIRS) return [...pairs, ...bestPairs(a, b, pairScore), ...tail];

  let [i, j, gapA, gapB] = [0, 0, 0, 0];
  const closeGap = (): void => {
    if ((i - gapA) * (j - gapB) <= MOST_PAIRS) pairs.push(...bestPairs(a.slice(gapA, i), b.slice(gapB, j), pairScore));
  };
  const textOf = (node: Node): string => node.text;
  for (const part of diffArrays(a.map(textOf), b.map(textOf), { maxEditLength: 2000 }) ?? []) {
    if (part.added) j += part.count;
    else if (part.removed) i += part.count;
    else {
      closeGap();
      for (let n = 0; n < part.count; n++) pairs.push([a[i++] as Node, b[j++] as Node]);
      [gapA, gapB] = [i, j];
    }
  }
  closeGap();
  return [...pairs, ...tail];
}

/** Drops the pairs that would hide a reordering, or a block put around several statements, as unrelated edits. */
function withoutMisleadingPairs(pairs: [Node, Node][], left: Node[], right: Node[]): [Node, Node][] {
  if (pairs.length === left.length) return pairs;
  const pairedLeft = new Set(pairs.map(([a]) => a));
  const unchangedRight = new Set(pairs.filter(([a, b]) => isSame(a, b)).map(([, b]) => b));
  let kept = pairs;
  for (const lost of left.filter((node) => node.named && !pairedLeft.has(node)).slice(0, 20)) {
    const near = right.slice(Math.max(0, lost.index - LONGEST_SWAP), lost.index + LONGEST_SWAP);
    const home = near.find((node) => !unchangedRight.has(node) && (isSame(lost, node) || copyInside(node, lost)));
    if (!home) continue;
    kept = kept.filter(([a, b]) => b !== home && a.index < lost.index === b.index < home.index);
  }
  return kept;
}

function diffChildren(parent: Node, newParent: Node): Change[] {
  const [left, right] = [parent.children, newParent.children];
  const changes: Change[] = [];
  let [index, newIndex] = [0, 0];
  const closeGap = (end: number, newEnd: number): void => {
    const [removed, added] = [left.slice(index, end), right.slice(newIndex, newEnd)];
    const isLayout = [...removed, ...added].every((node) => /^[,;]?$/.test(node.text));
    if (!isLayout) changes.push(...diffRuns({ parent, index, removed, added, newParent, newIndex, moved: new Map() }));
  };
  for (const [a, b] of withoutMisleadingPairs(pairChildren(left, right), left, right)) {
    closeGap(a.index, b.index);
    if (!isSame(a, b)) {
      changes.push(
        ...diffRuns({
          parent,
          index: a.index,
          removed: [a],
          added: [b],
          newParent,
          newIndex: b.index,
          moved: new Map(),
        }),
      );
    }
    [index, newIndex] = [a.index + 1, b.index + 1];
  }
  closeGap(left.length, right.length);
  return changes;
}

/** Whether two nodes are better described by the edits inside them than as one replaced by the other. */
function isEditedInPlace(a: Node, b: Node): boolean {
  if (a.isLeaf || b.isLeaf || copyInside(b, a) || copyInside(a, b)) return false;
  if (isString(a) || a.isLiteralText) return a.kind === b.kind && wordsOf(a.text).length > 2 && likeness(a, b) >= ALIKE;
  const keeps = (child: Node): boolean =>
    b.children.some(
      (other) => other.kind === child.kind && (child.key === other.key || likeness(child, other) >= ALIKE),
    );
  const keepsAChild = (): boolean => a.children.some((child) => child.named && keeps(child));
  const isWrapped = (child: Node): boolean => child.kind === a.kind && !a.children.some((own) => own.key === child.key);
  if (a.kind !== b.kind) return keepsAChild() && !b.children.some(isWrapped);
  if (isStatement(a) && likeness(a, b) <= 0.25) return false;
  return !isCall(a) || (keepsAChild() && !holdsCloserCopy(b, a));
}

function holdsCloserCopy(outer: Node, inner: Node): boolean {
  if (outer.end - outer.start > LONGEST_MOVE) return false;
  const bar = Math.max(0.6, likeness(inner, outer) + 0.1);
  return outer.descendants().some((node) => node.kind === inner.kind && likeness(inner, node) > bar);
}

function diffRuns(change: Change): Change[] {
  const [a, b] = [change.removed[0], change.added[0]];
  if (!a || !b || a.ancestors().length > DEEPEST) return [change];
  if (change.removed.length === 1 && change.added.length === 1 && isEditedInPlace(a, b)) {
    const inside = diffChildren(a, b);
    // Spacing inside a string is content, which its tokens do not show.
    if (inside.length > 0 || !(isString(a) || a.isLiteralText)) return inside;
  }
  const size = spanOfRun(change.added).end - b.start + spanOfRun(change.removed).end - a.start;
  if (size > LONGEST_MOVE) return [change];
  const unwrapped = change.removed.length === 1 && change.added.length === 1 && copyInside(a, b);
  if (unwrapped && isCall(b)) return [{ ...change, moved: new Map([[b, unwrapped]]) }];
  const homes = change.added
    .flatMap((node) => node.descendants((child) => !child.isLiteralText))
    .filter((node) => node.named);
  const taken = (node: Node): boolean => node.closest((ancestor) => change.moved.has(ancestor)) !== undefined;
  const nested: Change[] = [];
  const findHome = (node: Node): void => {
    // A member or a type that turns up again is the same API, not a value that is passed along.
    const isApi = isName(node) && (isMemberName(node) || (/^[A-Z][a-z]/.test(node.text) && node !== a));
    if (!node.named || node.isLiteralText || isApi) return;
    const free = homes.filter((home) => home.kind === node.kind && !taken(home));
    const copy = free.find((home) => isSame(node, home));
    const isWhole = (home: Node): boolean => node === a && home === b && change.added.length === 1;
    const [edited] = free
      .filter(
        (home) =>
          !copy && !isWhole(home) && !isString(node) && likeness(node, home) > 0.6 && isEditedInPlace(node, home),
      )
      .sort((x, y) => likeness(node, y) - likeness(node, x));
    const home = copy ?? edited;
    if (home) change.moved.set(home, node);
    if (edited) nested.push(...diffChildren(node, edited));
    if (!home) node.children.forEach(findHome);
  };
  change.removed.forEach(findHome);
  return [...nested, change];
}
