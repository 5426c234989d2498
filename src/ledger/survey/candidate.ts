import type { Rating } from "../../rating/rating";
import type { NewRow } from "../add";
import { fieldLine } from "../format/detail";
import type { Ledger } from "../format/read";
import { encode } from "../format/text";
import { targetsOf, type Place, type Preset } from "../model";
import type { Found, Skip } from "./item";
import { dataOf, keyOf, knownAmong, traceOf, wordsOf, type Reach, type Traced } from "./known";

export interface Skipped extends Skip {
  source: string;
}

export interface Survey {
  found: Found[];
  skipped: Skipped[];
  notes: string[];
}

export interface Candidate extends Pick<Found, "surface" | "section" | "source" | "line" | "finding" | "note"> {
  /** The same on every import, wherever in its source the item stands. */
  key: string;
  target: string;
  rating: Partial<Rating>;
}

const URGENCIES: Partial<Record<string, Rating["urgency"]>> = {
  CRITICAL: "CRITICAL",
  HIGH: "HIGH",
  ERROR: "HIGH",
  LOW: "LOW",
  INFO: "LOW",
};

/** "High" counts after a label or in capitals, but not in "high memory use". */
function urgencyIn(text: string): Rating["urgency"] {
  const word =
    /\b(?:severity|urgency|priority)\W{1,8}(critical|high|medium|low|error|warning|info)\b/i.exec(text) ??
    /\b(CRITICAL|HIGH|MEDIUM|LOW)\b/.exec(text) ??
    /\b(critical|high|medium|low)[ -](?:priority|severity|issues|findings)\b/i.exec(text);
  return URGENCIES[word?.[1]?.toUpperCase() ?? ""] ?? "MEDIUM";
}

/** Nothing comes closer than SOMEDAY unless its source says so. */
function distanceIn(text: string): number {
  if (/(?<!\bnot an? |\bno )\b(?:release[- ]blocker|must-fix|target\W{1,8}this)\b/i.test(text)) return 0;
  return /\b(?:post-release|target\W{1,8}next)\b/i.test(text) ? 1 : 3;
}

function candidateOf({ found, trace }: Traced, preset: Preset): Candidate {
  const { finding, note, context, surface, section, source, line } = found;
  const text = `${finding}\n${context}`;
  const isRisky = /data loss|crash|user-visible|corruption|security/i.test(text);
  const target = targetsOf(preset)[distanceIn(text)] ?? "SOMEDAY";
  const rating = { urgency: urgencyIn(text), riskNoFix: isRisky ? "High" : "Low" } as const;
  return { key: keyOf(trace), finding, note, line, surface, section, source, target, rating };
}

function rowFor(
  { section, finding, note, target, rating, source, line, surface }: Candidate,
  { trace }: Traced,
): NewRow {
  const place: Place | undefined = line === undefined ? undefined : { path: source, line };
  const fields = place ? [] : [fieldLine("Source", encode(surface === "issue" ? source : `\`${source}\``))];
  return { section, finding, note, target, rating, place, fields, data: dataOf(trace) };
}

export interface Sorted {
  fresh: { candidate: Candidate; row: NewRow }[];
  known: number;
  skipped: Skipped[];
}

/** Sorts what was found into new, known, and said by another document. The first ledger is the one to add to. */
export function sortOut(all: readonly Found[], ledgers: readonly [Ledger, ...Ledger[]], reach: Reach): Sorted {
  const counts = new Map<string, number>();
  const items = all.map((found) => {
    const identity = `${found.source}\0${wordsOf(found.finding)}`;
    const nth = counts.get(identity) ?? 0;
    counts.set(identity, nth + 1);
    return { found, trace: traceOf(found, nth) };
  });
  const known = knownAmong(items, ledgers, reach);
  // A backlog and a roadmap that agree mean one piece of work. Two comments or two issues mean two.
  const isDocument = ({ found }: Traced): boolean => found.surface !== "comment" && found.surface !== "issue";
  const firsts = new Map<string, Found>();
  for (const item of [...known, ...items].filter(isDocument).reverse())
    firsts.set(wordsOf(item.found.finding), item.found);

  const sorted: Sorted = { fresh: [], known: known.size, skipped: [] };
  for (const item of items.filter((each) => !known.has(each))) {
    const { source, line, finding: text } = item.found;
    const first = isDocument(item) ? firsts.get(wordsOf(text)) : undefined;
    if (first && first.source !== source)
      sorted.skipped.push({ source, line, text, reason: `also in ${first.source}` });
    else {
      const candidate = candidateOf(item, ledgers[0].preset);
      sorted.fresh.push({ candidate, row: rowFor(candidate, item) });
    }
  }
  return sorted;
}
