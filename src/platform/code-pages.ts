// The encodings that a file has only where git's `working-tree-encoding` says so.

/** From iconv's names, which git takes, to those of the Encoding Standard. Most are the same. */
const ALIASES: [RegExp, string][] = [
  [/^(s(hift)?-?jis|cp-?932|sjis-(win|open))$/, "shift_jis"],
  [/^euc-?jp(-?(ms|win))?$/, "euc-jp"],
  [/^(euc-?kr|cp-?949|uhc)$/, "euc-kr"],
  [/^(euc-?cn|cp-?936)$/, "gbk"],
  [/^(big-5|cp-?950)$/, "big5"],
  [/^cp-?874$/, "windows-874"],
  [/^latin-?9$/, "iso-8859-15"],
  [/^latin-(\d)$/, "latin$1"],
];

/** `undefined` for one that Node does not know. */
export function codePageNamed(name: string): string | undefined {
  const label = ALIASES.reduce((each, [alias, standard]) => each.replace(alias, standard), name.toLowerCase());
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

const tables = new Map<string, Map<string, number[]>>();

/** The bytes of each character that has one or two. Node can only decode, so every sequence is tried. */
export function tableOf(codePage: string): ReadonlyMap<string, number[]> {
  const table = tables.get(codePage) ?? new Map<string, number[]>();
  if (table.size > 0) return table;
  const decoder = new TextDecoder(codePage);
  const learn = (...bytes: number[]): boolean => {
    const character = decoder.decode(Uint8Array.from(bytes));
    const isOne = /^[^\uFFFD]$/u.test(character);
    if (isOne && !table.has(character)) table.set(character, bytes);
    return isOne;
  };
  const leads = Array.from({ length: 256 }, (_, byte) => byte).filter((byte) => !learn(byte));
  // Shift JIS has the characters of these two rows again further on, and that is where Windows writes them.
  const isLast = (lead: number): number => Number(lead === 0xed || lead === 0xee);
  for (const lead of leads.sort((a, b) => isLast(a) - isLast(b)))
    for (let trail = 0x40; trail < 0xff; trail++) learn(lead, trail);
  tables.set(codePage, table);
  return table;
}

export function decodeUtf32(body: Buffer, isBigEndian: boolean): string | undefined {
  let text = "";
  for (let at = 0; at + 4 <= body.length; at += 4) {
    const point = isBigEndian ? body.readUInt32BE(at) : body.readUInt32LE(at);
    if (point > 0x10ffff) return undefined;
    text += String.fromCodePoint(point);
  }
  return body.length % 4 === 0 ? text : undefined;
}

export function encodeUtf32(text: string, isBigEndian: boolean): Buffer {
  const points = Array.from(text, (character) => character.codePointAt(0) ?? 0);
  const bytes = Buffer.alloc(points.length * 4);
  points.forEach((point, at) => bytes.writeUInt32LE(point, at * 4));
  return isBigEndian ? bytes.swap32() : bytes;
}
