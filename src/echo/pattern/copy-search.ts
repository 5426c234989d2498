// Picks, by text alone, the places that are worth parsing.
import { oldSpan } from "../edits/tree-diff";
import { opensLine } from "../syntax/layout";
import { hasToken, indexOfToken, isWord, wordsOf } from "../syntax/tokens";
import type { Rarity } from "../workspace/rarity";
import type { Clue } from "./clues";
import type { Focus } from "./focus";

interface Weighted {
  token: string;
  weight: number;
}

/** What a focus looks like as text. */
export interface CopySearch {
  /** The tokens to search every file for. */
  keys: string[];
  required: string[];
  tokens: Weighted[];
  /** Those that are neither variables nor literals, and so the same in any strict match. */
  firm: Weighted[];
  /** The firm tokens of the distinctive expression, if there is one. */
  inner: Weighted[];
  /** False where the firm tokens are only keywords and operators, which match all over. */
  namesAnApi: boolean;
  /** The words of the lines around the fix. */
  context: Weighted[];
  /** How far the tokens stand from each other, in characters. */
  reach: number;
}

const MOST_KEYS = 3;
const PHRASE_WEIGHT = 0.2;
const CONTEXT_LINES = 4;
const MOST_CONTEXT_WORDS = 24;
/** Some eight lines of code on each side. */
const CONTEXT_REACH = 320;

const normalised = (items: Weighted[]): Weighted[] => {
  const total = items.reduce((sum, item) => sum + item.weight, 0);
  return items.map(({ token, weight }) => ({ token, weight: weight / total })).sort((a, b) => b.weight - a.weight);
};

/** The edited text with the token on each side, such as `(...list` or `except:`. It tells lines apart by punctuation. */
function phraseOf({ change, placement }: Focus): string | undefined {
  const { start, end } = oldSpan(change);
  const { text } = change.parent.tree;
  if (placement || end - start > 40) return undefined;
  const before = /(\w+|\S)$/.exec(text.slice(Math.max(0, start - 40), start))?.[0] ?? "";
  return before + text.slice(start, end) + (/^(\w+|\S)/.exec(text.slice(end, end + 40))?.[0] ?? "");
}

export function copySearchOf(focus: Focus, rarity: Rarity): CopySearch {
  const weights = new Map<string, number>();
  for (const { leaf, weight } of focus.clues) weights.set(leaf.text, Math.max(weight, weights.get(leaf.text) ?? 0));
  const firm = (clues: readonly Clue[]): Weighted[] =>
    clues
      .filter(({ role }) => role === "api" || role === "syntax")
      .map(({ leaf, weight }) => ({ token: leaf.text, weight }));
  const phrase = phraseOf(focus);
  if (phrase) weights.set(phrase, PHRASE_WEIGHT);
  const tokens = normalised([...weights].map(([token, weight]) => ({ token, weight })));
  const words = tokens.filter(({ token }) => /\w\w/.test(token) && token !== phrase).map(({ token }) => token);
  const [rarest] = focus.required.filter(isWord).sort((a, b) => rarity(b) - rarity(a));
  const keys =
    rarest && rarity(rarest) > 0.45
      ? [rarest]
      : (focus.innerClues.length > 0
          ? words.filter((word) => focus.innerClues.some(({ leaf, role }) => leaf.text === word && role === "api"))
          : words
        ).slice(0, MOST_KEYS);

  const { lines } = focus.focus.tree;
  const line = focus.focus.line;
  const around = new Set(
    wordsOf(lines.lines(line - CONTEXT_LINES, line + CONTEXT_LINES)).filter((word) => !weights.has(word)),
  );
  const context = [...around]
    .map((token) => ({ token, weight: rarity(token) ** 2 }))
    .sort((a, b) => b.weight - a.weight);
  const starts = focus.clues.map(({ leaf }) => leaf.line);
  const isOneLine = Math.min(...starts) === Math.max(...starts);
  return {
    keys,
    required: focus.required,
    firm: normalised(firm(focus.clues)),
    inner: normalised(firm(focus.innerClues)),
    namesAnApi: focus.clues.some(({ role }) => role === "api"),
    tokens,
    context: normalised(context.slice(0, MOST_CONTEXT_WORDS)),
    reach: isOneLine ? 0 : 120,
  };
}

const shareIn = (text: string, items: readonly Weighted[]): number =>
  items.reduce((sum, { token, weight }) => (hasToken(text, token) ? sum + weight : sum), 0);

/** How much of the fix's neighbourhood is also around `offset`. Indentation and line ends do not count as distance. */
export function contextLikeness(search: CopySearch, text: string, offset: number): number {
  let [start, end] = [offset, offset];
  for (let line = 0; line <= CONTEXT_LINES + 2; line++) {
    if (start > 0) start = Math.max(0, text.lastIndexOf("\n", start - 1));
    end = text.indexOf("\n", end + 1) + 1 ? text.indexOf("\n", end + 1) : text.length;
  }
  return shareIn(
    text.slice(Math.max(start, offset - 4 * CONTEXT_REACH), Math.min(end, offset + 4 * CONTEXT_REACH)),
    search.context,
  );
}

export interface LineLike {
  offset: number;
  share: number;
  firmShare: number;
  innerShare: number;
}

/** For each line with one of `keys`: where, and how much of the search it has. The lines next to it count half. */
export function linesLike(search: CopySearch, keys: readonly string[], text: string, most: number): LineLike[] {
  const found = new Map<number, LineLike>();
  for (const key of keys) {
    for (
      let at = indexOfToken(text, key);
      at !== -1 && found.size < most;
      at = indexOfToken(text, key, at + key.length)
    ) {
      const start = text.lastIndexOf("\n", at) + 1;
      if (found.has(start)) continue;
      const end = text.indexOf("\n", at) + 1 || text.length;
      const line = text.slice(Math.max(start, at - 300), Math.min(end, at + 300));
      if (/^\s*(\/\/|# (?! *define\b)|import |from \S+ import )/.test(line)) continue;
      // A line that opens like a block comment can have code after it, or go on with a product.
      const comment = /^\s*\/?\*/.test(line) ? text.lastIndexOf("/*", at) : -1;
      if (comment !== -1 && opensLine(text, comment) && !text.slice(comment, at).includes("*/")) continue;
      const near = text.slice(Math.max(0, start - 160, at - 400), Math.min(end + 160, at + 400));
      if (!search.required.every((token) => hasToken(near, token))) continue;
      const statement = search.reach > 0 ? near : line;
      const own = shareIn(line, search.tokens);
      found.set(start, {
        offset: at,
        firmShare: shareIn(statement, search.firm),
        innerShare: shareIn(statement, search.inner),
        share: own + (shareIn(near, search.tokens) - own) * (search.reach > 0 ? 0.9 : 0.5),
      });
    }
  }
  return [...found.values()];
}
