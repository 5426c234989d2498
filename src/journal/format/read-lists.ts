import { parseLocation } from "../location";
import {
  CHECK_RESULTS,
  CHECKS,
  STAGES,
  STRENGTHS,
  type Decision,
  type Evidence,
  type FixAttempt,
  type Sibling,
  type Why,
} from "../model";
import { entriesOf } from "./entries";
import { identify, valueIn, type Entry, type Identified } from "./entry";
import { isBlank } from "./lines";
import type { Outline } from "./outline";
import { eliminatedEntries, hypothesisEntries } from "./read-hypotheses";
import { decodeList } from "./value";
import { countIn, oneOf, yesOrNo } from "./words";

const evidenceEntries = (outline: Outline): Identified[] => identify(entriesOf(outline, "Evidence"), "E");

export function readEvidence(outline: Outline): Evidence[] {
  return evidenceEntries(outline).map(({ id, entry }) => {
    const value = (key: string): string => valueIn(entry, key);
    const checked = value("checked") || (entry.form === "heading" ? entry.title : "");
    return {
      id,
      timestamp: value("timestamp"),
      checked,
      found: [checked === entry.title ? "" : entry.title, value("found"), entry.remainder].filter(Boolean).join("\n"),
      implication: value("implication"),
      supports: value("supports") || undefined,
      refutes: value("refutes") || undefined,
      strength: oneOf(STRENGTHS, value("strength")),
      location: value("location") ? parseLocation(value("location")) : undefined,
      commit: value("commit") || undefined,
      dirty: yesOrNo(value("dirty")),
      fingerprint: value("fingerprint") || undefined,
      check: oneOf(CHECKS, value("gate_check")),
      result: oneOf(CHECK_RESULTS, value("gate_result")),
      attempt: value("attempt") || undefined,
    };
  });
}

const itemsOf = (outline: Outline, name: "Whys" | "Fix Attempts", prefix: string): Identified[] =>
  identify(
    entriesOf(outline, name).filter(({ form, head }) => form === "item" && head),
    prefix,
  );

export const whyEntries = (outline: Outline): Identified[] => itemsOf(outline, "Whys", "W");
export const attemptEntries = (outline: Outline): Identified[] => itemsOf(outline, "Fix Attempts", "F");

/** The lists whose entries have ids, by the letter that those start with. */
export const ID_LISTS = {
  E: evidenceEntries,
  H: (outline: Outline) => hypothesisEntries(outline).map(({ id, origin }) => ({ id, entry: origin })),
  X: eliminatedEntries,
  W: whyEntries,
  F: attemptEntries,
} satisfies Record<string, (outline: Outline) => Identified[]>;

const WHY_FIELD = /^\s*(- )?(evidence: (""|E\d+(, E\d+)*)|necessary: (yes|no)|id: W\d+)\s*$/;

function notesOf({ lines }: Outline, { first, last, head }: Entry): string[] | undefined {
  const notes = lines
    .slice(first.number, last.number)
    .filter((line) => line.start > (head?.end ?? 0) && !isBlank(line) && !WHY_FIELD.test(line.text))
    .map(({ text }) => text.trim());
  return notes.length > 0 ? notes : undefined;
}

export function readWhys(outline: Outline): Why[] {
  const roots: Why[] = [];
  let ancestors: { why: Why; indent: number }[] = [];
  for (const { id, entry } of whyEntries(outline)) {
    const evidence = valueIn(entry, "evidence").match(/\bE\d+\b/g) ?? [];
    const necessary = yesOrNo(valueIn(entry, "necessary"));
    const notes = notesOf(outline, entry);
    const why = { id, answer: entry.title, evidence, necessary, ...(notes && { notes }), children: [] };
    ancestors = ancestors.filter(({ indent }) => indent < entry.first.indent);
    (ancestors.at(-1)?.why.children ?? roots).push(why);
    ancestors.push({ why, indent: entry.first.indent });
  }
  return roots;
}

/** A revision goes to git as an argument, so only a hash is taken from the file. */
export const hashIn = (text: string): string | undefined => (/^[0-9a-f]{4,64}$/.test(text) ? text : undefined);

export function readFixAttempts(outline: Outline): FixAttempt[] {
  return attemptEntries(outline).map(({ id, entry }) => ({
    id,
    description: entry.title,
    files: decodeList(valueIn(entry, "files")),
    base: hashIn(valueIn(entry, "base")),
    commit: hashIn(valueIn(entry, "commit")),
    outcome: oneOf(["failed", "replaced", "worked"], valueIn(entry, "outcome")) ?? "open",
    reason: valueIn(entry, "reason"),
    scopeApproved: yesOrNo(valueIn(entry, "scope_approved")) ?? false,
  }));
}

export function readSiblings(outline: Outline): Sibling[] {
  return entriesOf(outline, "Echoes")
    .map((entry) => ({
      id: valueIn(entry, "finding"),
      location: valueIn(entry, "location"),
      attempt: valueIn(entry, "attempt"),
      status: oneOf(["fixed", "skipped", "deferred", "gone"], valueIn(entry, "status")) ?? ("open" as const),
      reason: valueIn(entry, "reason"),
    }))
    .filter(({ id }) => id !== "");
}

export function readDecisions(outline: Outline): Decision[] {
  return entriesOf(outline, "Decisions").flatMap((entry) => {
    const kind = oneOf(["override", "design", "hand-off", "abandon"], valueIn(entry, "decision"));
    if (!kind) return [];
    return {
      timestamp: valueIn(entry, "timestamp"),
      kind,
      reason: valueIn(entry, "reason"),
      stage: oneOf(STAGES, valueIn(entry, "stage")),
      missing: valueIn(entry, "missing"),
      rounds: countIn(valueIn(entry, "rounds")),
      failedFixes: countIn(valueIn(entry, "failed_fixes")),
    };
  });
}
