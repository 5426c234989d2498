import { wordsOf } from "../syntax/tokens";

/** How much seeing a word tells about a line: from 0.1 for one on most lines to 1 for one on fewer than 1 in 4,096. */
export type Rarity = (word: string) => number;

const SAMPLED_FILES = 160;
const SAMPLED_CHARACTERS = 4000;
const MOST_BITS = 12;
/** A small repository cannot show that a word is common, so it counts as having at least this many words. */
const FEWEST_WORDS = 12_000;
const WORDS_PER_LINE = 4;

/** Files spread evenly over the list: counting every word of a large repository would cost more than the search. */
export function sampleOf<File>(files: readonly File[]): File[] {
  const count = Math.min(files.length, SAMPLED_FILES);
  return Array.from({ length: count }, (_, at) => files[Math.floor((at * files.length) / count)] as File);
}

export function estimateRarity(sample: readonly string[]): Rarity {
  const counts = new Map<string, number>();
  const length = Math.round((SAMPLED_CHARACTERS * SAMPLED_FILES) / sample.length);
  let total = 0;
  for (const whole of sample) {
    // The middle of a file, since its top is a licence and imports. Line ends must not shift the sample.
    const text = whole.replaceAll("\r", "");
    const start = Math.max(0, (text.length - length) >> 1);
    for (const word of wordsOf(text.slice(start, start + length))) {
      counts.set(word, (counts.get(word) ?? 0) + 1);
      total += 1;
    }
  }
  const lines = Math.max(total, FEWEST_WORDS) / WORDS_PER_LINE;
  return (word) => Math.min(1, Math.max(0.1, Math.log2(lines / ((counts.get(word) ?? 0) + 1)) / MOST_BITS));
}
