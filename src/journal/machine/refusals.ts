import type { FixAttempt, Journal, Stage } from "../model";
import { Refusal } from "../need";
import { currentFix } from "./gates";
import { isOpen, movesOf, needsFor, progressOf, stopNeed, unmet } from "./progress";

export function requireOpen({ stage }: Journal): void {
  if (isOpen(stage)) return;
  throw new Refusal({
    message: `This investigation is ${stage}, so nothing was written to it.`,
    nextStep: stage === "resolved" ? "Start a new one." : "Move it to investigating first, or start a new one.",
  });
}

export function refuseAtStop(journal: Journal): void {
  // Past investigating, the stop was answered or overridden.
  const stop = journal.stage === "gathering" || journal.stage === "investigating" ? stopNeed(journal) : undefined;
  if (!stop) return;
  const nextStep = "Ask whether the design itself is at fault and record the answer, or write a hand-off.";
  throw new Refusal({ message: "The investigation is at a stop.", nextStep }, [stop]);
}

export function requireStage(journal: Journal, stages: readonly [Stage, ...Stage[]], what: string): void {
  if (stages.includes(journal.stage)) return;
  const message = `${what} at ${stages.join(" or ")}, and this investigation is at ${journal.stage}.`;
  // Only the nearest gate can be worked on.
  const needs = movesOf(journal).includes(stages[0]) ? needsFor(journal, stages[0]) : progressOf(journal).needs;
  throw new Refusal({ message, nextStep: `Move to ${stages[0]} first.` }, unmet(needs));
}

export function requireFix(journal: Journal): FixAttempt {
  const fix = currentFix(journal);
  if (fix) return fix;
  throw new Refusal({ message: "No fix is recorded.", nextStep: "Make the fix and record it." }, [
    { id: "fix", met: false, text: "Make the fix and record it.", action: "record-fix" },
  ]);
}
