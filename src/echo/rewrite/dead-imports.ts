// An edit that takes away the last use of an import takes the import too.
import { applySplices, composeSplices, type Splice } from "../../platform/positions";
import { importsOf, type Import } from "../languages/imports";
import { indentAt, lineBreakAt, lineEndAt, opensLine } from "../syntax/layout";
import type { Node, Tree } from "../syntax/node";
import { parseFile } from "../syntax/parser";
import { isMemberName } from "../syntax/roles";
import { hasToken, indexOfToken, isWord, withoutComments, wordsOf } from "../syntax/tokens";

/** Whether the name stands in code outside the imports, and not after a dot. A string may name it too, as `__all__` does. */
function isUsed(name: string, code: string, from: number): boolean {
  for (let at = indexOfToken(code, name, from); at !== -1; at = indexOfToken(code, name, at + 1))
    if (!/[^.]\.$/.test(code.slice(Math.max(0, at - 2), at))) return true;
  return false;
}

function wholeLines({ tree: { text }, start, end }: Node): Splice {
  const lineEnd = lineEndAt(text, end);
  if (!opensLine(text, start) || !/^\s*,?\s*$/.test(text.slice(end, lineEnd))) return { start, end, text: "" };
  const next = Math.min(text.length, lineEnd + lineBreakAt(text, lineEnd).length);
  const blank = start === 0 ? (/^\s*\n/.exec(text.slice(next, next + 20))?.[0].length ?? 0) : 0;
  return { start: start - indentAt(text, start).length, end: next + blank, text: "" };
}

function removalOf(dead: Import, all: readonly Import[]): Splice | undefined {
  const { node, name = "" } = dead;
  if (all.every((each) => each.node !== node || each === dead)) return wholeLines(node);
  const leaves = node.descendants().filter((each) => each.isLeaf && !isMemberName(each));
  const leaf =
    leaves.findLast(({ text }) => text === name) ?? node.descendants().find(({ text }) => text === `"${dead.module}"`);
  const isItem = (each: Node): boolean =>
    each.kind === "import_spec" || [-1, 1].some((side) => each.sibling(side)?.text === ",");
  const item = leaf?.closest((each) => each === node || isItem(each));
  if (!item || item === node) return undefined;
  const line = wholeLines(item);
  if (line.end > item.end || item.kind === "import_spec") return line;
  const next = item.sibling(2);
  return item.sibling(1)?.text === "," && next?.named
    ? { start: item.start, end: next.start, text: "" }
    : { start: item.sibling(-1)?.start ?? item.start, end: item.end, text: "" };
}

/** The splices, with the removal of each import that they leave unused. */
export function withoutDeadImports(tree: Tree, splices: readonly Splice[]): Splice[] {
  const { text, language } = tree;
  const written = splices.map((splice) => splice.text).join(" ");
  const removed = splices
    .flatMap(({ start, end }) => wordsOf(text.slice(start, end)))
    .filter((word) => !hasToken(written, word));
  const imports = removed.length === 0 || tree.notebook ? [] : importsOf(tree);
  // A public import, or one in a file with markup, may be used out of sight.
  const suspects = imports.filter(
    ({ name = "", node }) => isWord(name) && removed.includes(name) && !node.text.startsWith("pub"),
  );
  if (suspects.length === 0 || /^(vue|svelte|html)$/.test(language.name)) return [...splices];
  const edited = applySplices(text, splices);
  const endOf = ({ node }: Import): number =>
    splices.reduce(
      (end, each) => end + (each.start <= node.end ? each.text.length - (each.end - each.start) : 0),
      node.end,
    );
  const code = language.family === "java" ? edited : withoutComments(edited, language);
  const names = suspects.filter((each) => !isUsed(each.name ?? "", code, endOf(each))).map(({ name }) => name);
  // One at a time, since two may share a statement.
  return [...new Set(names)].reduce<Splice[]>(
    (all, name) => {
      const present = importsOf(parseFile(applySplices(text, all), language));
      const dead = present.find((each) => each.name === name);
      const removal = dead && removalOf(dead, present);
      return removal ? composeSplices(text, all, removal) : all;
    },
    [...splices],
  );
}
