import { UserError } from "../../platform/user-error";
import { expectReadBack, JournalEditor } from "../format/editor";
import { isPlaceholder } from "../format/value";
import { FORMAT_VERSION, type Journal } from "../model";
import { Refusal } from "../need";
import type { Step, StepOf } from "../step";
import { refuseIfChanged } from "./conflict";
import { addCheck, addEvidence } from "./evidence-steps";
import { addFix, recordEcho, skipSibling, updateFix } from "./fix-steps";
import { addHypothesis, conclude, editHypothesis, testHypothesis } from "./hypothesis-steps";
import { writeCitedIds } from "./ids";
import { listFix } from "./listing";
import { abandon, confirm, failFix, handOff, move, questionDesign } from "./move-steps";
import { isOpen, progressOf } from "./progress";
import { requireFix, requireOpen } from "./refusals";
import { addWhy, editWhy, removeWhy } from "./why-steps";
import type { Stamp, Work } from "./work";

function changeSettings(
  { editor }: Work,
  { track, depth, diagnoseOnly, severity, priority }: StepOf<"settings">,
): void {
  editor.setMeta({ track, depth, diagnose_only: diagnoseOnly?.toString(), severity, priority });
  if (track === undefined || editor.journal.track === track) return;
  throw new Refusal({
    message: "With two hypotheses rejected, the investigation stays on the deep track.",
    nextStep: "Ask the whys, or override the gate to fixing with a reason.",
  });
}

function stateSymptoms({ editor }: Work, step: StepOf<"symptoms">): void {
  const { stage, symptoms } = editor.journal;
  const { expected, actual, errors, reproduction, started } = step;
  const stated = { expected, actual, errors, reproduction, started };
  const changed = (Object.keys(stated) as (keyof typeof stated)[]).find(
    (key) => stated[key] !== undefined && stated[key] !== symptoms[key] && !isPlaceholder(symptoms[key]),
  );
  if (changed && stage !== "gathering") {
    throw new Refusal({
      message: `Symptoms are fixed once gathering ends, and "${changed}" is stated.`,
      nextStep: "Record what you have learnt as evidence.",
    });
  }
  editor.setFields("Symptoms", { ...stated, reproduction_command: step.command });
}

const HANDLERS: { [Kind in Step["kind"]]: (work: Work, step: StepOf<Kind>) => unknown } = {
  settings: changeSettings,
  symptoms: stateSymptoms,
  "next-action": ({ editor }, { text }) => editor.setFields("Current Focus", { next_action: text }),
  evidence: addEvidence,
  check: addCheck,
  "add-hypothesis": addHypothesis,
  "edit-hypothesis": editHypothesis,
  "test-hypothesis": testHypothesis,
  conclude,
  "add-why": addWhy,
  "edit-why": editWhy,
  "remove-why": removeWhy,
  reflect: ({ editor }, step) =>
    editor.setFields("Resolution", {
      broken_invariant: step.invariant,
      first_side_effect: step.sideEffect,
      trigger_or_cause: step.triggerOrCause,
      correction_or_workaround: step.correctionOrWorkaround,
      prevention: step.prevention,
    }),
  "root-cause": ({ editor }, { text, explainsSymptoms }) =>
    editor.setFields("Resolution", { root_cause: text, explains_symptoms: explainsSymptoms }),
  plan: ({ editor }, { files, confidence }) =>
    editor.setFields("Resolution", { plan_files: files, plan_confidence: confidence }),
  fix: addFix,
  "approve-scope": (work) => updateFix(work, requireFix(work.editor.journal), { scope_approved: true }),
  "fail-fix": failFix,
  echo: recordEcho,
  "skip-sibling": skipSibling,
  move,
  confirm,
  "question-design": questionDesign,
  "hand-off": handOff,
  abandon,
};

const AFTER_THE_END: readonly Step["kind"][] = ["reflect", "move", "confirm"];

function applyStep<Kind extends Step["kind"]>(work: Work, kind: Kind, step: StepOf<Kind>): void {
  const { journal } = work.editor;
  if (kind === "evidence" && !isOpen(journal.stage) && work.stamp.isNamed) {
    work.warnings.push(`This investigation is ${journal.stage}. The evidence was added to it all the same.`);
  } else if (!AFTER_THE_END.includes(kind)) requireOpen(journal);
  refuseIfChanged(journal, step);
  if (journal.stage !== "resolved" && (kind === "move" || kind === "hand-off" || kind === "abandon")) listFix(work);
  HANDLERS[kind](work, step);
}

export interface Applied {
  text: string;
  journal: Journal;
  /** The ids that the steps made, in order. */
  added: string[];
  warnings: string[];
}

export function refuseIfReadOnly({ readOnly }: Journal): void {
  if (readOnly) throw new UserError(readOnly.code, readOnly);
}

/** The state machine: a journal's text before some steps, and after them. If one is refused, none is applied. */
export function applySteps(text: string, steps: readonly Step[], stamp: Stamp): Applied {
  const work: Work = { editor: new JournalEditor(text), stamp, added: [], warnings: [] };
  const { editor, added, warnings } = work;
  const before = editor.journal;
  refuseIfReadOnly(before);
  for (const step of steps) applyStep(work, step.kind, step);

  if (editor.text !== text) {
    if (before.track === "quick" && editor.journal.track === "deep") {
      editor.setMeta({ track: "deep" });
      warnings.push("The investigation is now on the deep track, which asks for a chain of whys.");
    }
    // Without a status the stage is a guess, which these steps could change.
    const status = editor.journal.status === "" ? before.stage : undefined;
    editor.setMeta({ status, updated: stamp.now, echofix_format: FORMAT_VERSION });
    writeCitedIds(work);
    editor.keepEarlier(stamp.now);
    expectNothingLost(before, editor.journal);
  }
  const { stop } = progressOf(editor.journal);
  if (stop && stop !== progressOf(before).stop) warnings.push(`Stop. ${stop} Question the design, or hand off.`);
  return { text: editor.text, journal: editor.journal, added, warnings };
}

/** In a file of unforeseen shape, new text could change how old text is read. */
function expectNothingLost(before: Journal, after: Journal): void {
  const evidence = new Set(after.evidence.map((each) => JSON.stringify(each)));
  const hypotheses = new Set(after.hypotheses.map(({ id }) => id));
  const claims = new Set(after.hypotheses.map(({ claim }) => claim));
  expectReadBack(
    before.evidence.every((each) => evidence.has(JSON.stringify(each))),
    "Evidence section",
  );
  expectReadBack(
    before.hypotheses.every(({ id, claim }) => hypotheses.has(id) || claims.has(claim)),
    "hypotheses",
  );
}
