import { posix } from "node:path";
import type { Likeness } from "../match/likeness";
import { fileKey, type FileRef } from "../model";
import { contextLikeness } from "../pattern/copy-search";
import type { Probe } from "../pattern/probe";
import type { Node } from "../syntax/node";
import { functionOf, statementOf, symbolOf } from "../syntax/roles";
import { isWord, overlap, partsOfName, tokensOf, withoutComments, wordsOf } from "../syntax/tokens";
import type { Evidence } from "./match";

/** The lines around its own that the author of an edit has in view. */
const BESIDE_LINES = 3;
/** A function is like itself whatever it holds, so that counts only as much as a fair likeness. */
const OWN_ROUTINE = 0.4;
const LONGEST_ROUTINE = 4000;
/** The least nearness of a place in the fixed file. */
export const IN_FIXED_FILE = 0.7;

export function nearnessOfPaths(fixed: string, other: string): number {
  if (fixed === other) return IN_FIXED_FILE;
  const name = (path: string): string[] => partsOfName(posix.parse(path).name);
  const folders = (path: string): string[] => posix.dirname(path).split("/");
  return 0.25 * overlap(folders(fixed), folders(other)) ** 3 + 0.25 * overlap(name(fixed), name(other));
}

function nearnessOf(probe: Probe, file: FileRef, node: Node): number {
  const base = nearnessOfPaths(probe.template.path, fileKey(file));
  if (probe.template.path !== fileKey(file)) return base;
  const isSameFunction = symbolOf(node) === symbolOf(probe.focus) && symbolOf(node) !== "";
  return base + 0.3 * Math.max(isSameFunction ? 0.7 : 0, 1 / (1 + Math.abs(node.line - probe.focus.line) / 30));
}

function lineLikeness(a: Node, b: Node): number {
  const lineOf = ({ tree, line }: Node): string => withoutComments(tree.lines.lines(line).slice(0, 400), tree.language);
  const outline = (line: string): string[] => tokensOf(line).map((token) => (isWord(token) ? "name" : token));
  const [first, second] = [lineOf(a), lineOf(b)];
  return (overlap(partsOfName(first), partsOfName(second)) + overlap(outline(first), outline(second))) / 2;
}

const vocabularies = new WeakMap<Node, Set<string>>();

function vocabularyOf(routine: Node): Set<string> {
  const words = vocabularies.get(routine) ?? new Set(wordsOf(routine.text.slice(0, LONGEST_ROUTINE)));
  vocabularies.set(routine, words);
  return words;
}

function routineLikeness({ focus, rarity, template }: Probe, file: FileRef, node: Node): number {
  const [fixed, other] = [focus, node].map((each) => functionOf(each) ?? statementOf(each)) as [Node, Node];
  if (fileKey(file) === template.path && fixed.start === other.start) return OWN_ROUTINE;
  const [a, b] = [vocabularyOf(fixed), vocabularyOf(other)];
  let [shared, all] = [0, 0];
  for (const word of new Set([...a, ...b])) {
    const weight = rarity(word) ** 2;
    all += weight;
    if (a.has(word) && b.has(word)) shared += weight;
  }
  return all && shared / all;
}

export function evidenceFor(probe: Probe, file: FileRef, node: Node, likeness: Likeness): Evidence {
  const { focus, template } = probe;
  const size = (each: Node | undefined): number | undefined => each?.children.length;
  return {
    ...likeness,
    share: likeness.share * probe.relevance,
    line: lineLikeness(focus, node),
    context: contextLikeness(probe.search, node.tree.text, node.start),
    routine: routineLikeness(probe, file, node),
    nearness: nearnessOf(probe, file, node),
    hasSameShape: size(focus) === size(node) && size(focus.parent) === size(node.parent),
    isBesideFix:
      fileKey(file) === template.path &&
      Math.abs(node.line - focus.line) <= BESIDE_LINES &&
      symbolOf(node) === symbolOf(focus),
    isDroppedPromise:
      template.kind === "await" && likeness.rung !== "core" && node.parent?.kind === "expression_statement",
    otherEdits: probe.otherEdits,
  };
}
