import { codeBlock } from "../../platform/markdown";
import type { Span } from "../../platform/positions";
import { CATEGORIES, DEPTHS, LEVELS, PRIORITIES, SEVERITIES, STAGES, TRACKS, VERDICTS } from "../model";
import { valueIn } from "./entry";
import type { Field } from "./fields";
import type { Outline } from "./outline";
import { hypothesisEntries, hypothesisFrom, referenceTo } from "./read-hypotheses";
import { attemptEntries } from "./read-lists";
import { asProse } from "./value";
import type { SectionName } from "./vocabulary";

// A journal does not say who wrote a value. So all text that an edit takes out is kept under "Earlier text", unless it
// is plainly bookkeeping or a copy of what a list holds.

/** Text that is no longer current. Without `lines`, it has stayed where it was. */
export interface Earlier {
  verb: "Replaced" | "Removed" | "Superseded";
  where: string;
  lines?: string;
}

const WORDS = [
  ...[STAGES, TRACKS, DEPTHS, SEVERITIES, PRIORITIES, LEVELS, CATEGORIES, VERDICTS].flat(),
  ..."pending testing open failed replaced worked fixed skipped deferred gone yes no true false".split(" "),
  ..."DONE DONE_WITH_CONCERNS BLOCKED".split(" "),
];
const WORD = new RegExp(`^(${WORDS.join("|")})$`, "i");
const WORD_KEYS = "status outcome track depth diagnose_only severity priority likelihood category necessary";

const BOOKKEEPING: Record<string, RegExp | undefined> = {
  ...Object.fromEntries(WORD_KEYS.split(" ").map((key) => [key, WORD])),
  explains_symptoms: WORD,
  plan_confidence: WORD,
  scope_approved: WORD,
  updated: /^\d{4}-\d\d-\d\d[\d:T Z.+-]*$/,
  echofix_format: /^\d+$/,
  round: /^\d+$/,
  plan_base: /^[0-9a-f]{12}$/,
  evidence: /^E\d+(, E\d+)*$/,
  verification: /^([a-z-]+ [A-Z]+ \(E\d+\)(, )?)*$/,
};

export const isBookkeeping = (key: string, value: string): boolean => BOOKKEEPING[key]?.test(value) ?? false;

/** Current Focus and Resolution repeat these from the lists, which keep them. */
function listedValues(outline: Outline, key: string): string[] {
  if (key === "fix" || key === "files_changed") {
    return attemptEntries(outline).map(({ entry }) => (key === "fix" ? entry.title : valueIn(entry, "files")));
  }
  return hypothesisEntries(outline)
    .map(hypothesisFrom)
    .flatMap((each) =>
      key === "hypothesis" ? [referenceTo(each), each.claim] : key === "test" ? each.test : each.prediction,
    );
}

const COPIES: Partial<Record<SectionName, string[]>> = {
  "Current Focus": ["hypothesis", "test", "expecting"],
  Resolution: ["fix", "files_changed"],
};

/** What must be kept of `text` when `span` is taken out of it. `outlines` are of this text and of the unedited one. */
export function earlierIn(text: string, span: Span | Field, outlines: [Outline, Outline]): Earlier | undefined {
  if (/^(""|''|\[\])?$/.test(text.slice(span.start, span.end).trim())) return undefined;
  const { lines, sections } = outlines[0];
  const from = "lead" in span ? span.line.start : span.start;
  const touched = lines.filter(({ start, end }) => end > from && start < span.end);
  const section = sections.findLast(({ heading }) => heading !== undefined && heading.start < span.end);
  const where = section ? (section.name ?? asProse(section.title)) : "the top";
  if ("lead" in span) {
    const [key = "", value] = [span.lead.key, span.value];
    if (isBookkeeping(key, value)) return undefined;
    const isCopy = (outline: Outline): boolean => listedValues(outline, key).includes(value);
    // Another tool's fix is listed only on the way to being replaced, so it is the original.
    const sources = section?.name === "Resolution" ? outlines.slice(-1) : outlines;
    if (section?.name && COPIES[section.name]?.includes(key) && sources.some(isCopy)) return undefined;
  }
  return { verb: "lead" in span ? "Replaced" : "Removed", where, lines: touched.map((line) => line.text).join("\n") };
}

/** In a code block the lines stay as they were, and none is read as a field. */
export const earlierText = ({ verb, where, lines }: Earlier, now: string): string =>
  lines === undefined
    ? `**${verb} ${now}**, what this file says elsewhere of ${where}.`
    : `**${verb} ${now}**, from ${where}:\n\n${codeBlock(lines, "text")}`;
