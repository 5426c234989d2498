// Says by text where the uses of an anchor can be. This only picks what is parsed, and may pick too much.
import { escapeRegExp } from "../../platform/regexp";
import type { Operation } from "../semantics/operation";
import type { Node } from "../syntax/node";
import { isCall } from "../syntax/roles";
import { isWord, partsOfName } from "../syntax/tokens";
import { makesStrict, needsShape, oppositeOf, reachesOtherNames, type Rule, type Search } from "./rule";
import type { LearntShape } from "./shape";

type Draft = Omit<Rule, "search">;

const ANY_CALL: Search = { words: ["("], regex: String.raw`(?<![\w$#])[\w$#]+(?=(?:<[^()\n]*>)?\()` };
/** These stand on nearly every line, and no one fix is about all of them. */
const EVERYWHERE =
  /^(if|else|elif|for_statement|while|try_statement|lexical|variable|short_var|local_variable|declaration|let|pair|jsx)/;

const literally = (token: string): Search => ({
  words: [token],
  regex: isWord(token) ? String.raw`(?<![\w$])${escapeRegExp(token)}(?![\w$])` : escapeRegExp(token),
});

const anyOf = (searches: readonly Search[]): Search => ({
  words: searches.flatMap(({ words }) => words),
  regex: searches.map(({ regex }) => regex).join("|"),
});

function forOperator({ anchor: { name }, mistake, example, shape }: Draft): Search {
  const { words, regex } = anyOf([name, oppositeOf(name) ?? []].flat().map(literally));
  const operator = `(?<![=!<>|&+*-])(?:${regex})(?![=|&+*>])`;
  // Quotes may be of either kind.
  const [left, right] = [mistake["1 head"], mistake["2 head"]].map((head) => head?.split(/["'…]/)[0]);
  if (right) return { words: [right], regex: String.raw`${operator}(?=.{0,80}?${escapeRegExp(right)})` };
  if (left) return { words: [left], regex: String.raw`${operator}(?<=${escapeRegExp(left)}.{0,80})` };
  // A test for null is the commonest of all, and a thing of its own.
  return {
    words,
    regex:
      example["2 form"] === "null" || makesStrict({ shape })
        ? operator
        : String.raw`${operator}(?!\s*(?:nil|null|None|NULL)\b)`,
  };
}

function forConstruct({ node, name, parts }: Operation): Search | undefined {
  const token = node.children.find((child) => !child.named && !/^[()[\]{},;:.]$/.test(child.text));
  if (EVERYWHERE.test(name)) return undefined;
  // Only punctuation tells a type assertion or a subscript.
  const opening = /^\.?[([]/.exec(node.tree.text.slice(parts.get("1")?.end, node.end))?.[0];
  if (!token) return opening && opening !== "(" ? literally(opening) : undefined;
  const start = parts.get("value")?.text.charAt(0);
  if (token.text !== "=" || !start) return literally(token.text);
  const value = /[[{]/.test(start)
    ? String.raw`[[{]|(?:list|dict|set)\(`
    : isCall(parts.get("value") as Node)
      ? String.raw`[\w.]+\(`
      : escapeRegExp(start);
  // An assignment starts its line and has a space before its `=`. A parameter has a type, or no such space.
  const notAssigned = name.endsWith("parameter") ? String.raw`(?<!^\s*[\w.]+ =)` : "";
  return { words: ["="], regex: String.raw`=${notAssigned}(?=\s*(?:${value}))` };
}

/** Names that differ from this one in one of at least three words. */
function forNamesLike(name: string): Search[] {
  const pieces = partsOfName(name).length < 3 ? [] : name.split(/(?=[A-Z][a-z])|(?<=_)/);
  return pieces.map((_, at) => ({
    words: [pieces.slice(0, at).join(""), pieces.slice(at + 1).join("")]
      .sort((a, b) => b.length - a.length)
      .slice(0, 1),
    regex: String.raw`\b${pieces.map((piece, each) => (each === at ? "[A-Za-z][a-z]*_?" : escapeRegExp(piece))).join("")}(?=\()`,
  }));
}

function forKin(draft: Draft): Search[] {
  return [...(draft.relatives ?? []).map(literally), ...(reachesOtherNames(draft) ? forOtherNames(draft) : [])];
}

function forOtherNames({ anchor, example, qualifier }: Draft): Search[] {
  if (example.use === "thrown")
    return [{ words: ["throw ", "raise "], regex: String.raw`\b\w+(?=\()(?<=\b(?:throw new|throw|raise) [\w.]+)` }];
  const regex = String.raw`(?<=\b${escapeRegExp(qualifier ?? "")}\.)\w+(?=\()`;
  return [...forNamesLike(anchor.name), ...(qualifier ? [{ words: [`${qualifier}.`], regex }] : [])];
}

export function searchForShape(draft: Draft, { tokens, phrase }: LearntShape): Search {
  // Quotes may be of either kind, and a test either way round.
  const spellings = ({ text }: Node): string[] => [
    text.replace(/^\w?["'`]|["'`]$/g, "") || text,
    ...[oppositeOf(text) ?? []].flat(),
  ];
  const [key, ...others] = tokens as [Node, ...Node[]];
  const near = [...new Set(others.flatMap((token) => (spellings(token).length > 1 ? [] : spellings(token))))];
  if (draft.anchor.sort === "operator" && tokens.length === 1) return forOperator(draft);
  const own = anyOf(spellings(key).map(literally));
  if (!needsShape(draft)) return { ...anyOf([own, ...forKin(draft)]), near };
  const spelt = (run: readonly Node[]): string[] =>
    run.map((token) => `["'\`]?(?:${spellings(token).map(escapeRegExp).join("|")})["'\`]?`);
  const at = phrase.indexOf(key);
  const [before, after] = [phrase.slice(0, at), phrase.slice(at + 1)].map((run) => spelt(run).join(String.raw`\s*`));
  const behind = before ? String.raw`(?<=${before}\s*["'\`]?(?:${own.regex}))` : "";
  return { words: own.words, regex: String.raw`(?:${own.regex})${behind}(?=["'\`]?\s*${after ?? ""})`, near };
}

export function searchFor(draft: Draft, anchor: Operation): Search | undefined {
  if (draft.dropped) return ANY_CALL;
  if (anchor.sort === "operator") return forOperator(draft);
  if (draft.mistake.overrides) return literally(draft.mistake.overrides);
  if (anchor.sort === "construct") return forConstruct(anchor);
  // Where the fix wraps a part, the same part is likelier than any other.
  const { slot = "", example, mistake } = draft;
  const isNamed = /^(call|member)$/.test(example[`${slot} form`] ?? "") && Object.keys(mistake).length === 0;
  const near = isNamed ? [example[`${slot} head`] ?? []].flat() : [];
  return { ...anyOf([literally(anchor.name), ...forKin(draft)]), near };
}
