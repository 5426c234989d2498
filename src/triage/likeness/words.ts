const FILLER = new Set(
  `a about after all also am an and any are as at be because been being but by can could did do does for from had has have
  here i if in into is it its just me my of on or our so some such than that the their them then there these they this
  those to too us very was we were what when where which while will with would you your s t`.split(/\s+/),
);
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u;
/** A word, or several joined as in a name, a path or a version. */
const TOKEN = /[\p{L}\p{M}\d]+(?:[._-][\p{L}\p{M}\d]+)*/gu;
const PART = /\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}[\p{Ll}\p{M}]*|[\p{Lo}\p{Lm}\p{M}]+|\d+/gu;
const PLAIN = /^[A-Za-z][a-z]*$/;
const LONGEST_TOKEN = 100;

/** Cuts the commonest English endings, so that "crashes", "crashed" and "crashing" meet. */
function stem(word: string): string {
  if (word.length < 4) return word;
  return word
    .replace(/ie[sd]$/, "y")
    .replace(/(?<![su])s$/, "")
    .replace(/(?<=.{3})(?:ing|ed|ion|ly|ure|e)$/, "")
    .replace(/(?<=..)([b-df-hj-np-tv-z])\1$/, "$1");
}

function termsOfPart(part: string): string[] {
  const word = part.toLowerCase();
  if (UNSPACED.test(word))
    return Array.from({ length: Math.max(1, word.length - 1) }, (_, at) => word.slice(at, at + 2));
  return FILLER.has(word) ? [] : [stem(word)];
}

/** A compound counts whole and by its parts, so `readTimeout` meets both itself and "read timeout". */
function termsOfToken(token: string): string[] {
  if (PLAIN.test(token)) return termsOfPart(token);
  if (token.length > LONGEST_TOKEN && !UNSPACED.test(token)) return [];
  const parts = token.match(PART) ?? [];
  if (parts.length < 2) return termsOfPart(token);
  const names = token.split(".").filter((name) => name !== token && /\p{Ll}\p{Lu}|[_-]/u.test(name));
  const wholes = [token, ...names].map((name) => name.toLowerCase());
  return [...wholes, ...parts.filter((part) => !/^\d\d?$/.test(part)).flatMap(termsOfPart)];
}

/** Splits texts into terms. It remembers each token, since a backlog repeats few of them very often. */
export function termSplitter(): (text: string) => string[] {
  const known = new Map<string, string[]>();
  return (text) => {
    const terms: string[] = [];
    for (const token of text.match(TOKEN) ?? []) {
      let split = known.get(token);
      if (!split) known.set(token, (split = termsOfToken(token)));
      for (const term of split) terms.push(term);
    }
    return terms;
  };
}
