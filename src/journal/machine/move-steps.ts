import { isBookkeeping } from "../format/earlier";
import type { Values } from "../format/editor";
import { handOffText } from "../knowledge/hand-off";
import type { Decision, Journal, Stage } from "../model";
import { Refusal } from "../need";
import type { StepOf } from "../step";
import { addEvidence } from "./evidence-steps";
import { FIX_STAGES, updateFix } from "./fix-steps";
import { currentFix } from "./gates";
import { concernsOf, movesOf, needsFor, unmet } from "./progress";
import { requireFix, requireStage } from "./refusals";
import { failedFixesOf, roundsOf } from "./stop-rules";
import type { Work } from "./work";

function decide({ editor, stamp }: Work, decision: Decision["kind"], reason: string, details?: Values): void {
  editor.addEntry("Decisions", { timestamp: stamp.now, decision, reason, ...details });
}

const countsOf = (journal: Journal): Values => ({ rounds: roundsOf(journal), failed_fixes: failedFixesOf(journal) });

function requireMove(journal: Journal, to: Stage): void {
  const moves = movesOf(journal);
  if (moves.includes(to)) return;
  const isDiagnosis = journal.diagnoseOnly && to === "fixing";
  throw new Refusal({
    message: `An investigation ${isDiagnosis ? "that is diagnose-only " : ""}cannot go from ${journal.stage} to ${to}.`,
    nextStep: moves.length > 0 ? `It can go to ${moves.join(", ")}.` : "Start a new investigation.",
  });
}

export function move(work: Work, { to, override }: Omit<StepOf<"move">, "kind">): void {
  const { journal } = work.editor;
  if (to === journal.stage) return;
  requireMove(journal, to);
  if (to === "blocked") {
    handOff(work, { reason: override ?? "No reason was given." });
    return;
  }
  const lacking = unmet(needsFor(journal, to));
  if (lacking.length > 0) {
    const missing = lacking.map(({ text }) => text).join(" ");
    if (override === undefined) {
      const nextStep = "Supply what is missing, or override the gate with a reason.";
      throw new Refusal({ message: `The investigation is not ready for ${to}.`, nextStep }, lacking);
    }
    const answersStop = lacking.some(({ id }) => id === "stop");
    decide(work, "override", override, { stage: to, missing, ...(answersStop ? countsOf(journal) : {}) });
  }
  enter(work, to);
}

function enter(work: Work, to: Stage, reason = "The investigation went back to its hypotheses."): void {
  const { editor, stamp } = work;
  const { stage: from, outcome } = editor.journal;
  const fix = currentFix(editor.journal);
  // A fix that was only paused has not failed, but it must pass its gates anew.
  const isSetback = FIX_STAGES.some((stage) => stage === from);
  if (fix && to === "investigating")
    updateFix(work, fix, isSetback ? { outcome: "failed", reason } : { outcome: "replaced" });
  if (fix && to === "resolved") updateFix(work, fix, { outcome: "worked" });
  if (to === "fixing") editor.setFields("Resolution", { plan_base: stamp.commit });
  recordVerification(work);

  const done = concernsOf(editor.journal).length > 0 ? "DONE_WITH_CONCERNS" : "DONE";
  const outcomes: Partial<Record<Stage, string>> = { resolved: done, blocked: "BLOCKED" };
  editor.setMeta({ status: to, outcome: outcomes[to] ?? (outcome === "BLOCKED" ? "" : undefined) });
}

/** Sums up the checks of the current fix. What another tool or a person wrote there stays. */
function recordVerification({ editor }: Work): void {
  const { evidence, resolution } = editor.journal;
  const attempt = currentFix(editor.journal)?.id;
  const checks = evidence.filter((each) => each.check && attempt !== undefined && each.attempt === attempt);
  const latest = new Map(checks.map((each) => [each.check, `${each.check ?? ""} ${each.result ?? ""} (${each.id})`]));
  const isOwn = isBookkeeping("verification", resolution.verification);
  const verification = [...latest.values()].join(", ");
  if (isOwn && verification !== resolution.verification) editor.setFields("Resolution", { verification });
}

export function failFix(work: Work, { reason }: StepOf<"fail-fix">): void {
  requireStage(work.editor.journal, FIX_STAGES, "A fix fails");
  requireFix(work.editor.journal);
  enter(work, "investigating", reason);
}

export function confirm(work: Work, { note }: StepOf<"confirm">): void {
  // Confirming again finishes a move to resolved/ that was cut short.
  if (work.editor.journal.stage === "resolved") return;
  requireStage(work.editor.journal, ["awaiting_human_verify"], "A fix is confirmed");
  const seen = { checked: "Whether the bug is gone", found: note ?? "A person confirmed it." };
  addEvidence(work, { ...seen, strength: "real-run" }, { check: "confirmation", result: "PASS" });
  move(work, { to: "resolved" });
}

export function questionDesign(work: Work, { answer }: StepOf<"question-design">): void {
  decide(work, "design", answer, countsOf(work.editor.journal));
}

export function handOff(work: Work, { reason }: { reason: string }): void {
  const { editor, stamp } = work;
  if (editor.journal.stage !== "blocked") requireMove(editor.journal, "blocked");
  editor.appendTo("Hand-off", `**Handed off ${stamp.now}**\n\n${handOffText(editor.journal, reason)}`);
  decide(work, "hand-off", reason, countsOf(editor.journal));
  enter(work, "blocked");
}

export function abandon(work: Work, { reason }: StepOf<"abandon">): void {
  requireMove(work.editor.journal, "abandoned");
  decide(work, "abandon", reason);
  enter(work, "abandoned");
}
