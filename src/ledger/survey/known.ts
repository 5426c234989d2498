// Which of the things found the ledger has already. Each row stands for one of them, so that repeats are not lost.
import { createHash } from "node:crypto";
import * as z from "zod/mini";
import { groupBy } from "../../platform/group-by";
import { dataIn } from "../format/detail";
import { bodyOf, type Ledger } from "../format/read";
import { bareWords } from "../format/text";
import type { Found } from "./item";

const digest = (text: string, length = 8): string => createHash("sha1").update(text).digest("hex").slice(0, length);

/** Equal for texts that differ in letter case, spacing, markup or a full stop. "C#" and "C++" differ. */
export const wordsOf = (text: string): string =>
  text
    .normalize("NFC")
    .toLowerCase()
    .replace(/\*\*|`/g, "")
    .replace(/\s+/g, " ")
    .trim()
    .replace(/[.。]$/, "");

const SEEN = ["file", "words", "firstLine", "near", "nth"] as const;

/** Digests of what outlives an edit of the row and a move of the lines. */
export type Trace = Record<(typeof SEEN)[number] | "source", string>;

/** `nth` counts the earlier ones in its file with the same words. */
export function traceOf(found: Found, nth: number): Trace {
  const { surface, source, finding, firstLine = finding, oldTitle = finding, near = "" } = found;
  return {
    source: digest(surface === "issue" ? source : `${source}\0${bareWords(oldTitle)}`, 12),
    file: digest(source),
    words: digest(wordsOf(finding)),
    firstLine: digest(surface === "issue" ? source : wordsOf(firstLine)),
    near: digest(wordsOf(near), 4),
    nth: String(nth),
  };
}

export const keyOf = ({ file, words, nth }: Trace): string => digest(`${file} ${words} ${nth}`, 12);

/** Release 0.1 wrote only `source`, and still finds a row by it. */
export const dataOf = (trace: Trace): object => ({
  source: trace.source,
  seen: SEEN.map((name) => trace[name]).join(" "),
});
const RowData = z.object({ source: z.string(), seen: z.optional(z.string()) });

interface Kept extends Partial<Trace> {
  finding: string;
  path?: string;
  line?: number;
  isFinished?: boolean;
}

function keptIn(ledger: Ledger): Kept[] {
  const rows = new Map(ledger.entries.map(({ row }) => [row.id, row]));
  return [...new Set([...rows.keys(), ...ledger.details.keys()])].map((id) => {
    const [row, data] = [rows.get(id), RowData.safeParse(dataIn(bodyOf(ledger, id))).data];
    const seen = data?.seen?.split(" ") ?? [];
    const trace = Object.fromEntries(SEEN.map((name, at) => [name, seen[at]]));
    return { ...trace, source: data?.source, finding: row?.finding ?? "", ...row?.place, isFinished: row?.finished };
  });
}

export interface Traced {
  found: Found;
  trace: Trace;
}

/** A row and an item pair up if they have the same key and `fits` agrees. */
interface Pairing {
  ofRow: (row: Kept) => string | undefined;
  ofItem: (item: Traced) => string;
  fits?: (row: Kept, item: Traced) => boolean;
}

const by = (...names: (keyof Trace)[]): Pairing => ({
  ofRow: (row) => row.file && names.map((name) => row[name]).join(" "),
  ofItem: ({ trace }) => names.map((name) => trace[name]).join(" "),
});

const byOldKey = (fits: Pairing["fits"]): Pairing => ({
  ofRow: (row) => (row.file ? undefined : row.source),
  ofItem: ({ trace }) => trace.source,
  fits,
});

/** Release 0.1 cut a finding after 150 characters or four lines. */
const startsIt = ({ finding }: Kept, { found }: Traced): boolean =>
  wordsOf(found.finding).startsWith(wordsOf(finding.replace(/…$/, "")));

const firstWord = (text: string): string => wordsOf(text).split(" ", 1)[0] ?? "";

/** Its key could not tell "C#" from "C++", but a row that nobody has reworded can. */
const differsInSigns = ({ finding }: Kept, { found }: Traced): boolean => {
  const signs = (text: string): string => text.replace(/[^#+<>=!&|\p{M}]/gu, "");
  return (
    bareWords(finding) === bareWords(found.finding) &&
    signs(finding) !== signs(found.finding) &&
    found.oldTitle === found.finding
  );
};

/** How far the survey has looked, which tells whether a row that found nothing in its own file may have moved. */
export interface Reach {
  /** The file was surveyed, or is gone. */
  covers: (path: string) => boolean;
  isWhole: boolean;
}

export function knownAmong(items: readonly Traced[], ledgers: readonly Ledger[], reach: Reach): Set<Traced> {
  const mayBeHere = (row: Kept, { found, trace }: Traced): boolean =>
    row.path === undefined ||
    row.path === found.source ||
    (reach.covers(row.path) && (row.near === trace.near || (reach.isWhole && !row.isFinished)));
  // The surest first.
  const pairings: Pairing[] = [
    by("file", "words", "near", "nth"),
    by("file", "words", "near"),
    by("file", "words", "nth"),
    by("file", "words"),
    by("file", "firstLine", "near"),
    by("file", "firstLine"),
    byOldKey((row, item) => startsIt(row, item) && row.line === item.found.line),
    byOldKey((row, { found }) => wordsOf(row.finding) === wordsOf(found.finding)),
    byOldKey(startsIt),
    byOldKey((row, item) => !differsInSigns(row, item)),
    { ...by("words", "near"), fits: mayBeHere },
    { ...by("words"), fits: mayBeHere },
    { ofRow: ({ finding }) => wordsOf(finding), ofItem: ({ found }) => wordsOf(found.finding), fits: mayBeHere },
    {
      ofRow: ({ finding, source, file }) =>
        (source && !file) || finding.endsWith("…") ? firstWord(finding) : undefined,
      ofItem: ({ found }) => firstWord(found.finding),
      fits: (row, item) =>
        startsIt(row, item) && mayBeHere(row, item) && !(row.source && row.path === item.found.source),
    },
  ];
  const known = new Set<Traced>();
  let rows = ledgers.flatMap(keptIn);
  for (const { ofRow, ofItem, fits } of pairings) {
    const free = groupBy(
      items.filter((item) => !known.has(item)),
      ofItem,
    );
    rows = rows.filter((row) => {
      const item = free.get(ofRow(row) ?? "")?.find((each) => !known.has(each) && (fits?.(row, each) ?? true));
      if (item) known.add(item);
      return !item;
    });
  }
  return known;
}
