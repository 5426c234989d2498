import { oneLine } from "../../platform/wording";
import { DEPTHS, FORMAT_VERSION, LEVELS, type FixAttempt, type Journal, type Problem } from "../model";
import { writtenId } from "./entry";
import type { Line } from "./lines";
import { metaField, outlineOf, type Outline } from "./outline";
import { FieldReader } from "./read-fields";
import { nextId, readHypotheses } from "./read-hypotheses";
import { hashIn, ID_LISTS, readDecisions, readEvidence, readFixAttempts, readSiblings, readWhys } from "./read-lists";
import { decodeList, isPlaceholder } from "./value";
import { oneOf, stageOf, yesOrNo } from "./words";

const REJECTIONS_FOR_DEEP_TRACK = 2;

export type Headline = Pick<Journal, "status" | "stage" | "title" | "trigger" | "created" | "updated" | "severity">;

/** Enough for a list, at a fraction of the cost of the whole. */
export function readHeadline(outline: Outline, reader = new FieldReader(outline)): Headline {
  const status = reader.meta("status");
  const trigger = reader.meta("trigger");
  const heading = outline.sections.find(({ level, name }) => level === 1 && !name)?.title ?? "";
  return {
    status,
    stage: stageOf(status) ?? (status !== "" || readEvidence(outline).length > 0 ? "investigating" : "gathering"),
    title: oneLine(reader.meta("title") || trigger || heading),
    trigger: trigger || reader.meta("title") || heading,
    created: reader.meta("created"),
    updated: reader.meta("updated"),
    severity: reader.meta("severity"),
  };
}

/** Any text is a journal: what it lacks is empty, and what Echofix does not know is in `otherSections`. */
export const readJournal = (text: string): Journal => journalFrom(outlineOf(text));

export function journalFrom(outline: Outline): Journal {
  const reader = new FieldReader(outline);
  const focusField = reader.section("Current Focus");
  const symptom = reader.section("Symptoms");
  const resolved = reader.section("Resolution");
  const headline = readHeadline(outline, reader);
  const focus = {
    hypothesis: focusField("hypothesis"),
    test: focusField("test"),
    expecting: focusField("expecting"),
    nextAction: focusField("next_action"),
  };
  const hypotheses = readHypotheses(outline, focus);
  const rejections = hypotheses.filter(({ status }) => status === "rejected").length;
  const resolution = {
    rootCause: resolved("root_cause"),
    explainsSymptoms: yesOrNo(resolved("explains_symptoms")) ?? false,
    fix: resolved("fix"),
    verification: resolved("verification"),
    filesChanged: decodeList(resolved("files_changed")),
    prevention: resolved("prevention"),
  };
  const obstacle = obstacleIn(outline);
  return {
    ...headline,
    track: rejections >= REJECTIONS_FOR_DEEP_TRACK || /^deep/i.test(reader.meta("track")) ? "deep" : "quick",
    depth: oneOf(DEPTHS, reader.meta("depth")) ?? "normal",
    diagnoseOnly: yesOrNo(reader.meta("diagnose_only")) ?? reader.meta("goal") === "find_root_cause_only",
    priority: reader.meta("priority"),
    category: reader.meta("category"),
    environment: reader.meta("environment"),
    changedBefore: reader.meta("changed_before").split(/\s+/).filter(Boolean),
    outcome: reader.meta("outcome"),
    focus,
    symptoms: {
      expected: symptom("expected"),
      actual: symptom("actual"),
      errors: symptom("errors"),
      reproduction: symptom("reproduction"),
      started: symptom("started"),
      command: symptom("reproduction_command"),
    },
    hypotheses,
    evidence: readEvidence(outline),
    whys: readWhys(outline),
    plan: {
      files: decodeList(resolved("plan_files")),
      confidence: oneOf(LEVELS, resolved("plan_confidence")),
      base: hashIn(resolved("plan_base")),
    },
    fixAttempts: withUnlistedFix(readFixAttempts(outline), resolution, headline),
    siblings: readSiblings(outline),
    decisions: readDecisions(outline),
    reflection: {
      invariant: resolved("broken_invariant"),
      sideEffect: resolved("first_side_effect"),
      triggerOrCause: resolved("trigger_or_cause"),
      correctionOrWorkaround: resolved("correction_or_workaround"),
    },
    resolution,
    otherSections: reader.otherSections(),
    problems: obstacle ? [obstacle.problem] : [...statusProblems(outline, headline), ...idProblems(outline)],
    readOnly: obstacle && { code: obstacle.code, message: obstacle.problem.message, nextStep: obstacle.nextStep },
  };
}

/** Other tools write a fix only under Resolution. Before it is verified, that can be a mere proposal. */
function withUnlistedFix(listed: FixAttempt[], resolution: Journal["resolution"], { stage }: Headline): FixAttempt[] {
  const isMade = stage === "verifying" || stage === "awaiting_human_verify" || stage === "resolved";
  if (listed.length > 0 || !isMade || isPlaceholder(resolution.fix)) return listed;
  const { fix: description, filesChanged: files } = resolution;
  const outcome = stage === "resolved" ? "worked" : "open";
  return [{ id: nextId("F", listed), description, files, outcome, reason: "", scopeApproved: false }];
}

function statusProblems(outline: Outline, { status, stage }: Headline): Problem[] {
  if (stageOf(status)) return [];
  const what = status === "" ? "There is no status" : `The status "${oneLine(status)}" is not a known one`;
  return [{ line: metaField(outline, "status")?.line.number ?? 1, message: `${what}; it is read as ${stage}.` }];
}

/** As after a merge, or where an entry was copied. Which of the two a citation means cannot be told. */
function idProblems(outline: Outline): Problem[] {
  return Object.entries(ID_LISTS).flatMap(([prefix, entriesIn]) =>
    entriesIn(outline).flatMap(({ id, entry }) => {
      const written = writtenId(entry, prefix) ?? id;
      const message = `An entry above has the id ${written} too, so this one is read as ${id}. Check what cites ${written}.`;
      return written === id ? [] : [{ line: entry.first.number, message }];
    }),
  );
}

export const findConflictMarker = (lines: readonly Line[]): Line | undefined =>
  lines.find(({ text }) => /^(<{7}|>{7})(\s|$)/.test(text));

function obstacleIn(outline: Outline): { code: string; problem: Problem; nextStep: string } | undefined {
  const marker = findConflictMarker(outline.lines);
  if (marker) {
    return {
      code: "merge-conflict",
      problem: { line: marker.number, message: `The journal has a merge-conflict marker on line ${marker.number}.` },
      nextStep: "Resolve the conflict and try again. If the marker is only quoted, indent it.",
    };
  }
  const version = metaField(outline, "echofix_format");
  if (!version || Number(version.value) <= FORMAT_VERSION) return undefined;
  const message = `The journal has format ${version.value}, and this Echofix writes format ${FORMAT_VERSION}.`;
  return { code: "newer-format", problem: { line: version.line.number, message }, nextStep: "Update Echofix." };
}
