import { oneLine } from "../../platform/wording";
import type { Journal, Stage } from "../model";
import type { Need, Progress } from "../need";
import { GATES, resultOf, SKIPPABLE } from "./gates";
import { ROUND_LIMITS, roundsOf, stopOf } from "./stop-rules";

/** The first move of a stage is its way forward. */
const MOVES: Record<Stage, Stage[]> = {
  gathering: ["investigating", "blocked", "abandoned"],
  investigating: ["fixing", "diagnosed", "blocked", "abandoned"],
  fixing: ["verifying", "investigating", "blocked", "abandoned"],
  verifying: ["awaiting_human_verify", "investigating", "blocked", "abandoned"],
  awaiting_human_verify: ["resolved", "investigating", "blocked", "abandoned"],
  diagnosed: ["fixing", "investigating", "blocked", "abandoned"],
  blocked: ["investigating", "abandoned"],
  abandoned: ["investigating"],
  resolved: [],
};

export const isOpen = (stage: Stage): boolean => stage !== "resolved" && stage !== "abandoned";

export function movesOf({ stage, diagnoseOnly }: Journal): Stage[] {
  return MOVES[stage].filter((to) => !(diagnoseOnly && to === "fixing"));
}

export function stopNeed(journal: Journal): Need | undefined {
  const stop = stopOf(journal);
  if (!stop) return undefined;
  return { id: "stop", met: false, text: `${stop} Question the design, or hand off.`, action: "question-design" };
}

/** The conditions of a move from the journal's stage. */
export function needsFor(journal: Journal, to: Stage): Need[] {
  if (to === "investigating") {
    // Its gate is passed once. Only these three stages can come before that.
    const mayBeFirst = ["gathering", "blocked", "abandoned"].includes(journal.stage);
    const wasOverridden = journal.decisions.some(({ kind, stage }) => kind === "override" && stage === to);
    if (!mayBeFirst || wasOverridden) return [];
  }
  const stop = to === "fixing" || to === "diagnosed" ? stopNeed(journal) : undefined;
  return [...(stop ? [stop] : []), ...GATES[to](journal)];
}

export const unmet = (needs: readonly Need[]): Need[] => needs.filter(({ met, optional }) => !met && !optional);

export function concernsOf(journal: Journal): string[] {
  const overrides = journal.decisions
    .filter(({ kind }) => kind === "override")
    .map(({ stage = "a stage", reason }) => `The gate to ${stage} was overridden: ${oneLine(reason)}`);
  const skips = SKIPPABLE.filter((check) => resultOf(journal, check) === "SKIPPED").map((check) => {
    const skip = journal.evidence.findLast((each) => each.check === check && each.result === "SKIPPED");
    return `The ${check} check was skipped: ${oneLine(skip?.found ?? "")}`;
  });
  // A sibling's fix can be reverted after the gate that asked for it.
  const isPastGate = journal.stage === "awaiting_human_verify" || journal.stage === "resolved";
  const attempt = journal.fixAttempts.at(-1)?.id;
  const reopened = journal.siblings
    .filter((each) => isPastGate && each.attempt === attempt && each.status === "open")
    .map(({ location }) => `A BUG of the echo is open at ${oneLine(location)}.`);
  return [...overrides, ...skips, ...reopened];
}

export function progressOf(journal: Journal): Progress {
  const { stage } = journal;
  const moves = movesOf(journal);
  const next = !isOpen(stage) || (journal.diagnoseOnly && stage === "diagnosed") ? undefined : moves[0];
  const needs = next ? needsFor(journal, next) : [];
  return {
    stage,
    next,
    needs,
    ready: next !== undefined && unmet(needs).length === 0,
    stop: stage === "investigating" ? stopOf(journal) : undefined,
    moves,
    rounds: roundsOf(journal),
    roundLimit: ROUND_LIMITS[journal.depth],
    concerns: concernsOf(journal),
  };
}
