const COMMON = new Set(
  "a an and are as at be because but by for from has have in is it its of on or that the this to was when with".split(
    " ",
  ),
);
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u;

const stem = (word: string): string => word.replace(/(?<=.{3})(ing|ed|es|e|s)$/, "");

/** The words of a text. Identifiers are split at their humps, and scripts without spaces into pairs of characters. */
function termsOf(text: string): string[] {
  const spaced = text.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2").toLowerCase();
  return (spaced.match(/[a-z\d]+(?![\p{Ll}\d])|[\p{L}\p{M}\d]+/gu) ?? []).flatMap((word) => {
    if (!UNSPACED.test(word)) return COMMON.has(word) ? [] : [stem(word)];
    return Array.from({ length: Math.max(1, word.length - 1) }, (_, index) => word.slice(index, index + 2));
  });
}

/** Whether two claims share most of their words. */
export function resembles(claim: string, other: string): boolean {
  const [ours, theirs] = [new Set(termsOf(claim)), new Set(termsOf(other))];
  const shared = [...ours].filter((term) => theirs.has(term)).length;
  return shared > 0 && (2 * shared) / (ours.size + theirs.size) >= 0.6;
}

/** Scores each text from 0 to 1: the cosine with the query, where a term weighs more the fewer texts have it. */
export function similarities(query: string, texts: readonly string[]): number[] {
  const documents = texts.map((text) => new Set(termsOf(text)));
  const counts = new Map<string, number>();
  for (const terms of documents) for (const term of terms) counts.set(term, (counts.get(term) ?? 0) + 1);
  const weight = (term: string): number => Math.log(1 + (documents.length + 1) / (counts.get(term) ?? 1)) ** 2;
  const total = (terms: Iterable<string>): number => [...terms].reduce((sum, term) => sum + weight(term), 0);

  const wanted = new Set(termsOf(query));
  const wantedTotal = total(wanted);
  return documents.map((terms) => {
    const shared = total([...terms].filter((term) => wanted.has(term)));
    return shared === 0 ? 0 : shared / Math.sqrt(wantedTotal * total(terms));
  });
}
