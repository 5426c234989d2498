import type { Language } from "./languages";

export const TOKEN = /[\w$\u0080-\uffff]+|[=!<>]=+|&&|\|\||\?[.?]|->|=>|::|\S/g;
const WORD = /[A-Za-z_$\u00c0-\uffff][\w$\u00c0-\uffff]*/g;
const STRING = String.raw`"((?:\\.|[^"\\\n])*)"|'((?:\\.|[^'\\\n])*)'`;
const SLASH_COMMENT = String.raw`\/\/.*|\/\*[^]*?\*\/`;
const HASH_COMMENT = String.raw`(?<![$\w])#(?![{[]).*`;
/** In C, a backslash that ends a line is layout. */
const CONTINUATION = String.raw`|\\(?=\r?\n)`;
const COMMENT = { slash: SLASH_COMMENT, hash: HASH_COMMENT, both: `${SLASH_COMMENT}|${HASH_COMMENT}`, none: "(?!)" };

const byCommentStyle = (build: (comment: string) => RegExp): Record<Language["comments"], RegExp> => ({
  slash: build(COMMENT.slash),
  hash: build(COMMENT.hash),
  both: build(COMMENT.both),
  none: build(COMMENT.none),
});
const STRING_OR_COMMENT = byCommentStyle((comment) => new RegExp(`${STRING}|${comment}`, "g"));
const STRING_OR_LAYOUT = byCommentStyle(
  (comment) =>
    new RegExp(
      String.raw`${STRING}|${comment}|,?\s*(?=[)\]}])|\s+${comment === SLASH_COMMENT ? CONTINUATION : ""}`,
      "g",
    ),
);

export const tokensOf = (text: string): string[] => text.match(TOKEN) ?? [];

export const wordsOf = (text: string): string[] => text.match(WORD) ?? [];

export const isWord = (token: string): boolean => /^[A-Za-z_$\u00c0-\uffff][\w$\u00c0-\uffff]*$/.test(token);

/** Blanks comments out, so that offsets stay as they are. */
export function withoutComments(text: string, language: Language): string {
  return text.replace(STRING_OR_COMMENT[language.comments], (match) =>
    /^["']/.test(match) ? match : match.replace(/[^\r\n]/g, " "),
  );
}

export function commentsIn(text: string, language: Language): { text: string; at: number }[] {
  return [...text.matchAll(STRING_OR_COMMENT[language.comments])]
    .filter(([match]) => !/^["']/.test(match))
    .map(({ 0: match, index }) => ({ text: match.trimEnd(), at: index }));
}

/** Equal for code that differs only in spacing, comments, quote style, trailing commas or a final semicolon. */
export function codeKey(text: string, language: Language): string {
  return text
    .replace(STRING_OR_LAYOUT[language.comments], (_match, double?: string, single?: string) => {
      const content = double ?? single;
      return content === undefined ? "" : `"${content}"`;
    })
    .replace(/(?<=.);$/, "");
}

export function isWordCharacter(code: number): boolean {
  const letter = code | 32;
  return (letter >= 97 && letter <= 122) || (code >= 48 && code <= 57) || code === 95 || code >= 0xc0;
}

/** Finds `token` where it is not part of a longer word; -1 if nowhere. */
export function indexOfToken(text: string, token: string, from = 0): number {
  const opensWord = isWordCharacter(token.charCodeAt(0));
  const closesWord = isWordCharacter(token.charCodeAt(token.length - 1));
  for (let at = text.indexOf(token, from); at !== -1; at = text.indexOf(token, at + 1)) {
    const joinsBefore = opensWord && isWordCharacter(text.charCodeAt(at - 1));
    if (!joinsBefore && !(closesWord && isWordCharacter(text.charCodeAt(at + token.length)))) return at;
  }
  return -1;
}

export const hasToken = (text: string, token: string): boolean => indexOfToken(text, token) !== -1;

export function countToken(text: string, token: string): number {
  let count = 0;
  for (let at = indexOfToken(text, token); at !== -1; at = indexOfToken(text, token, at + token.length)) count += 1;
  return count;
}

/** `parseHTTPHeader` and `parse_http_header` both give parse, http, header. */
export function partsOfName(name: string): string[] {
  return (name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g) ?? []).map((part) => part.toLowerCase());
}

/** Up to this size, the items of a bag that are paired already fit in the bits of a number. */
const SMALL_BAG = 30;

function sharedBySmall(small: readonly string[], other: readonly string[]): number {
  let [paired, shared] = [0, 0];
  for (const item of other) {
    let at = small.indexOf(item);
    while (at !== -1 && paired & (1 << at)) at = small.indexOf(item, at + 1);
    if (at === -1) continue;
    paired |= 1 << at;
    shared += 1;
  }
  return shared;
}

function sharedByLarge(a: readonly string[], b: readonly string[]): number {
  const left = new Map<string, number>();
  for (const item of a) left.set(item, (left.get(item) ?? 0) + 1);
  let shared = 0;
  for (const item of b) {
    const count = left.get(item) ?? 0;
    if (count === 0) continue;
    left.set(item, count - 1);
    shared += 1;
  }
  return shared;
}

/** The Dice coefficient of two bags: 1 when equal, 0 when they share nothing. Most are small, and need no map. */
export function overlap(a: readonly string[], b: readonly string[]): number {
  const [smaller, larger] = a.length <= b.length ? [a, b] : [b, a];
  const shared = (smaller.length <= SMALL_BAG ? sharedBySmall : sharedByLarge)(smaller, larger);
  return shared === 0 ? 0 : (2 * shared) / (a.length + b.length);
}

/** One short line of code, for a name or a reason. */
export function abridge(code: string, length = 48): string {
  const line = code.replace(/\s+/g, " ").trim();
  return line.length <= length ? line : `${line.slice(0, length - 1)}…`;
}
