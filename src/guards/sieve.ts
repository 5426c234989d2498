// Parsing is the cost, so a rule's text is read for what every match must spell out.
import { hasToken, parseSnippet, withoutComments, type Language } from "../echo";
import type { Matcher, Rule } from "./model";

const METAVARIABLE = /\$+[A-Z_][A-Z_\d]*\b|\$\$\$/g;
const STAND_IN = "zq0";
const WORD = /[\w\u00c0-\uffff]{2,}/g;
/** These may skip keywords, or ignore the text of names. */
const LAX = /^(ast|relaxed|signature|template)$/;

/** Of a pattern in a context, only the selected node must be in the file. */
function selectedCode(context: string, selector: string, language: Language): string {
  const node = parseSnippet(context, language).root.native?.find({ rule: { kind: selector } });
  return node?.text() ?? "";
}

function wordsOfPattern(pattern: Rule["pattern"], language: Language): string[] {
  if (!pattern) return [];
  const { context, selector, strictness } = typeof pattern === "string" ? { context: pattern } : pattern;
  if (LAX.test(strictness ?? "")) return [];
  const code = withoutComments(context, language).replace(METAVARIABLE, STAND_IN);
  const words = (selector ? selectedCode(code, selector, language) : code).match(WORD) ?? [];
  return words.filter((word) => !word.includes(STAND_IN));
}

/** Only of an expression that is plain text and spacing: in any other, a word may be optional. */
function wordsOfRegex(regex = ""): string[] {
  const plain = regex.replace(/\\s[*+]|\\b|\\\W/g, " ");
  return /[\\|?*+{[]/.test(plain) ? [] : (plain.match(WORD) ?? []);
}

function required(rule: Rule | undefined, wordsOf: (rule: Rule) => string[]): string[] {
  if (!rule) return [];
  const [first = [], ...others] = (rule.any ?? []).map((each) => required(each, wordsOf));
  const parts = [rule.inside, rule.has, rule.follows, rule.precedes, ...(rule.all ?? [])];
  const words = [
    ...wordsOf(rule),
    ...parts.flatMap((part) => required(part, wordsOf)),
    ...first.filter((word) => others.every((each) => each.includes(word))),
  ];
  // The longest is the likeliest to be missing.
  return [...new Set(words)].sort((a, b) => b.length - a.length);
}

/** A test that is false only for a text in which the rule cannot match. */
export function sieveOf({ rule }: Matcher, language: Language): (text: string) => boolean {
  const words = required(rule, ({ pattern }) => wordsOfPattern(pattern, language));
  const pieces = required(rule, ({ regex }) => wordsOfRegex(regex));
  return (text) => words.every((word) => hasToken(text, word)) && pieces.every((piece) => text.includes(piece));
}

/** One matcher for all that any of them matches, or more: constraints are left out. */
export function unionOf(matchers: readonly Matcher[]): Matcher {
  const renamed = matchers.map(({ rule, utils = {} }, index) => {
    const rename = (key: string, value: unknown): unknown =>
      key === "matches" && typeof value === "string" ? `${index}-${value}` : value;
    const copy = JSON.parse(JSON.stringify({ rule, utils }, rename)) as { rule: Rule; utils: Record<string, Rule> };
    return { ...copy, utils: Object.entries(copy.utils).map(([name, util]) => [`${index}-${name}`, util] as const) };
  });
  return {
    rule: { any: renamed.map(({ rule }) => rule) },
    utils: Object.fromEntries(renamed.flatMap(({ utils }) => utils)),
  };
}
