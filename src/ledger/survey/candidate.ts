import { createHash } from "node:crypto";
import * as z from "zod/mini";
import { groupBy } from "../../platform/group-by";
import type { Rating } from "../../rating/rating";
import type { NewRow } from "../add";
import { dataIn, fieldLine } from "../format/detail";
import { bodyOf, type Ledger } from "../format/read";
import { bareWords, encode, headline } from "../format/text";
import { targetsOf, type Place, type Preset, type Section } from "../model";

export const SURFACES = ["backlog", "audit", "plan", "comment", "issue", "memory"] as const;
export type Surface = (typeof SURFACES)[number];

/** Deferred work that was found outside the ledger. */
export interface Found {
  surface: Surface;
  section: Section;
  title: string;
  /** With the lines that it wraps onto. Stored keys were made from `title`, so that stays the first line. */
  fullTitle?: string;
  /** The text around it, from which ratings are read. */
  context: string;
  /** A path or an address. */
  source: string;
  line?: number;
}

export interface Candidate extends Omit<Found, "title" | "fullTitle" | "context"> {
  /** The same on every import, wherever in its source the item stands. */
  key: string;
  finding: string;
  target: string;
  rating: Partial<Rating>;
}

const LONGEST_FINDING = 150;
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

export function candidateOf({ title, fullTitle = title, context, ...found }: Found, preset: Preset): Candidate {
  const text = `${fullTitle}\n${context}`;
  const identity = found.surface === "issue" ? found.source : `${found.source}\0${bareWords(title)}`;
  const isRisky = /data loss|crash|user-visible|corruption|security/i.test(text);
  return {
    key: createHash("sha1").update(identity).digest("hex").slice(0, 12),
    finding: headline(fullTitle, LONGEST_FINDING),
    ...found,
    target: targetsOf(preset)[distanceIn(text)] ?? "SOMEDAY",
    rating: { urgency: urgencyIn(text), riskNoFix: isRisky ? "High" : "Low" },
  };
}

const RowData = z.object({ source: z.string() });

/** Leaves out what a ledger or an archive has already: by its key, which outlives an edit, or by its words. */
export function newAmong(candidates: readonly Candidate[], ledgers: readonly Ledger[]): Candidate[] {
  const known = new Set<string | undefined>();
  for (const ledger of ledgers) {
    for (const { row } of ledger.entries) known.add(bareWords(row.finding));
    for (const id of ledger.details.keys()) known.add(RowData.safeParse(dataIn(bodyOf(ledger, id))).data?.source);
  }
  return candidates.filter(({ key, finding }) => !known.has(key) && !known.has(bareWords(finding)));
}

/** The first of those that say the same. Two comments or two issues can say the same of different things. */
export function distinctAmong(candidates: readonly Candidate[]): Candidate[] {
  const alike = groupBy(candidates, ({ key, finding, surface }) =>
    surface === "comment" || surface === "issue" ? key : bareWords(finding),
  );
  return [...alike.values()].map(([first]) => first);
}

export function rowFor({ key, section, finding, target, rating, source, line, surface }: Candidate): NewRow {
  const place: Place | undefined = line === undefined ? undefined : { path: source, line };
  const origin = surface === "issue" ? source : `\`${source}\``;
  return {
    section,
    finding,
    target,
    rating,
    place,
    fields: place ? [] : [fieldLine("Source", encode(origin))],
    data: { source: key },
  };
}
