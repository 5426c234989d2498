import { isWordCharacter } from "../syntax/tokens";

/** A text has a distinct word for every 25 characters or so, which leaves few of this many bits set. */
const BITS_PER_CHARACTER = 1;
const FNV = { basis: 0x811c9dc5, prime: 0x01000193 };

function everyWord(text: string, test: (hash: number) => boolean): boolean {
  let hash: number | undefined;
  for (let at = 0; at <= text.length; at++) {
    const code = at < text.length ? text.charCodeAt(at) : 0;
    if (isWordCharacter(code)) hash = Math.imul((hash ?? FNV.basis) ^ code, FNV.prime);
    else if (hash !== undefined) {
      if (!test(hash >>> 0)) return false;
      hash = undefined;
    }
  }
  return true;
}

/** A Bloom filter of a text's words, so that a search can pass over the text without reading it. */
export class WordFilter {
  private readonly bytes: Uint8Array;

  constructor(text: string) {
    const bytes = (this.bytes = new Uint8Array(1 + ((text.length * BITS_PER_CHARACTER) >> 3)));
    everyWord(text, (hash) => {
      const at = (hash >>> 6) % bytes.length;
      bytes[at] = (bytes[at] ?? 0) | maskOf(hash);
      return true;
    });
  }

  /** False only if the text does not have this token. */
  mayHave(token: string): boolean {
    const { bytes } = this;
    return everyWord(token, (hash) => ((bytes[(hash >>> 6) % bytes.length] ?? 0) & maskOf(hash)) === maskOf(hash));
  }
}

const maskOf = (hash: number): number => (1 << (hash & 7)) | (1 << ((hash >> 3) & 7));
