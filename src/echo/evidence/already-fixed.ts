// The fixed form as a negative pattern.
import { contains } from "../../platform/positions";
import { insertsLines } from "../edits/edits";
import type { Site } from "../match/placement";
import type { Probe } from "../pattern/probe";
import type { Rendering } from "../rewrite/render";
import { spanOfRun, type Node } from "../syntax/node";
import {
  headNodes,
  headText,
  isArgumentList,
  isEarlyExit,
  isExit,
  isFunction,
  isStatement,
  isString,
  scopeOf,
  statementOf,
  statementsBefore,
} from "../syntax/roles";
import { bestPairs } from "../syntax/sequence";
import { codeKey, countToken, hasToken, isWord, partsOfName } from "../syntax/tokens";

const FILLER = /^(const|let|var|val|return|this|self|new|if|unless|end|throw|raise|then|else|_)$/;

/** The added leaves under `nodes` by which the fixed form is recognised. */
function signatureOf({ template }: Probe, nodes: readonly Node[]): Node[] {
  const heads = new Set(nodes.flatMap(headNodes));
  const words = template.fresh.filter(
    (leaf) =>
      heads.has(leaf) &&
      isWord(leaf.text.replace(/[?!]$/, "")) &&
      !leaf.closest(isString) &&
      !template.declared.has(leaf.text),
  );
  const telling = words.filter((leaf) => !FILLER.test(leaf.text));
  return telling.length > 0 ? telling : words;
}

const isRelease = (statement: string, release: string): boolean =>
  statement === release || statement === `defer${release}`;

function hasInsertedLines(probe: Probe, beside: Node, rendering: Rendering): boolean {
  const { template, change } = probe;
  const { language } = beside.tree;
  const inserted = codeKey(change.added.map((node) => rendering.translate(node)).join(""), language);
  const lastInBlock = beside.parent?.children.findLast((node) => node.named);
  // Nothing falls through from the last case.
  if (inserted === "break" && /case|section|group/.test(beside.parent?.kind ?? "") && !beside.parent?.sibling(1)?.named)
    return true;
  if (/^(break|continue|return)$/.test(inserted)) return lastInBlock !== undefined && isExit(lastInBlock);
  // Each early exit needs its own release, whatever the function does on its other ways out.
  const isOnExit = isEarlyExit(change.parent);
  if (template.kind === "cleanup" && isOnExit && statementsBefore(beside).some(({ key }) => isRelease(key, inserted)))
    return true;
  const regionOf = (block: Node): Node =>
    template.kind === "cleanup" && !isOnExit ? (block.closest(isFunction) ?? block) : block;
  const region = regionOf(beside.parent ?? beside);
  if (region.key.includes(inserted)) return true;
  // Another form of the same check is a reason for OK, which is given elsewhere.
  if (template.kind === "guard") return false;
  // The same call may be there with other arguments.
  const signature = signatureOf(probe, change.added.slice(0, 1)).filter((leaf) => leaf.named);
  const linesWith = (words: string[], node: Node): number =>
    words.every((word) => node.text.includes(word))
      ? node.uncommented.split("\n").filter((line) => words.every((word) => hasToken(line, word))).length
      : 0;
  const here = linesWith(
    signature.map((leaf) => rendering.translate(leaf)),
    region,
  );
  return (
    signature.length > 0 &&
    here >
      linesWith(
        signature.map((leaf) => leaf.text),
        regionOf(change.parent),
      )
  );
}

/** The text that shares a statement with `node`, up to `depth` levels above it. */
function surroundings(node: Node, depth: number): string {
  const statement = statementOf(node);
  const top =
    node
      .ancestors()
      .filter((each) => contains(statement, each))
      .slice(0, depth)
      .at(-1) ?? node;
  const { text } = node.tree;
  return `${text.slice(top.start, node.start)} ${text.slice(node.end, Math.min(top.end, node.end + 200))}`;
}

/** Whether the code around a kept piece is the wrapper that the fix would add. */
function hasWrapper(probe: Probe, first: Node, rendering: Rendering): boolean {
  const { change, focus } = probe;
  if (change.moved.size === 0) return false;
  const isPutInFunction = change.added.some((node) => node.descendants().some(isFunction));
  const outer = isStatement(first) || isPutInFunction ? scopeOf(first) : statementOf(first);
  const around = first.ancestors().filter((node) => contains(outer, node));
  const wrapped = codeKey(rendering.splices.find((splice) => contains(splice, first))?.text ?? "", first.tree.language);
  if (
    wrapped &&
    around.slice(0, 8).some((node) => node.end - node.start < 4 * wrapped.length + 200 && node.key.includes(wrapped))
  )
    return true;

  const signature = signatureOf(probe, change.added);
  if (isStatement(first)) {
    const words = signature.map((leaf) => rendering.translate(leaf));
    const owners = around.filter((node) => isStatement(node) && node !== outer);
    return words.length > 0 && owners.some((owner) => words.every((word) => hasToken(headText(owner), word)));
  }
  // A value that is only kept in a variable, or put into a block, has no word to be told by.
  const holder = [...change.moved.keys()][0]?.parent?.kind;
  if (signature.length === 0 && holder !== focus.parent?.kind && holder === first.parent?.kind) return true;
  const added = spanOfRun(change.added);
  const depth =
    1 +
    Math.max(
      ...[...change.moved.keys()].map((kept) => kept.ancestors().filter((node) => contains(added, node)).length),
    );
  const [here, there] = [`${surroundings(first, depth)} ${first.text}`, `${surroundings(focus, depth)} ${focus.text}`];
  const novel = signature.filter((leaf) => !hasToken(focus.text, leaf.text));
  return (
    novel.length > 0 &&
    novel.every((leaf) => countToken(here, rendering.translate(leaf)) > countToken(there, leaf.text))
  );
}

function hasListItem(probe: Probe, list: Node, rendering: Rendering): boolean {
  const { change } = probe;
  const count = (node: Node): number => node.children.filter((child) => child.named).length;
  const label = /^[, ]*(\w+) ?[:=](?!=)/.exec(change.added.map((node) => node.text).join(""))?.[1];
  const keys = new Set(list.children.map((child) => child.key));
  if (
    change.added
      .filter((node) => node.text !== ",")
      .every((node) => keys.has(codeKey(rendering.translate(node), list.tree.language)))
  )
    return true;
  if (!isArgumentList(list) || list.kind === "token_tree") return false;
  return label
    ? hasToken(list.text, label)
    : count(list) >= count(change.newParent) && !probe.template.changes.some((other) => other.removed.length > 0);
}

const orderedLikeness = (a: readonly Node[], b: readonly Node[]): number => {
  const parts = (nodes: readonly Node[]): string[] =>
    partsOfName(nodes.map((node) => node.text).join(" ")).slice(0, 60);
  return bestPairs(parts(a), parts(b), (x, y) => Number(x === y)).length;
};

export function isAlreadyFixed(probe: Probe, site: Site, rendering: Rendering): boolean {
  const { change, template } = probe;
  if ("side" in site)
    return insertsLines(change)
      ? hasInsertedLines(probe, site.beside, rendering)
      : hasListItem(probe, site.beside.parent ?? site.beside, rendering);
  if (template.kind === "reorder")
    return orderedLikeness(site.replaces, change.added) > orderedLikeness(site.replaces, change.removed);
  return (template.core.get(change) ?? []).length === 0 && hasWrapper(probe, site.replaces[0] as Node, rendering);
}
