// How likely a place that looks like the fixed code is to have its mistake.
import type { Evidence } from "../evidence/match";
import { logOddsAt, logOddsOf, numbersOf, type Features } from "./model";

/** How the other places of a pattern compare with one of them. */
export interface Census {
  /** The places that are at least about as alike, with the fix and without. */
  fixed: number;
  unfixed: number;
  /** The likeness of the scan's most alike place that is not fixed. */
  best: number;
}

/** A place that is less likely than this is not even counted. */
export const COUNTED_FROM = logOddsAt(0.004);

/** The best of a poor lot is measured against this likeness. */
const LEAST_BEST = 2.4;
/** A crowd counts from the first of these sizes to the second. */
const CROWD = { from: 3, to: 100 };
const MOST_INFORMATION = 3;
const MOST_OTHER_EDITS = 6;

/** Whether a place has nearly all of the clues, a rare name among them. */
export const isStrict = (evidence: Evidence): boolean =>
  evidence.share >= (evidence.rung === "core" ? 0.85 : 0.75) &&
  evidence.information >= 1 &&
  evidence.hasSameShape &&
  !evidence.lacks;

/** Whether a place is the pre-fix line over again, names aside. */
export const isTwin = ({ rung, line, hasSameShape }: Evidence): boolean =>
  (rung === "exact" || rung === "names") && line >= 0.85 && hasSameShape;

/** How much a place resembles the pre-fix code: the sum of its likenesses. It only compares places with each other. */
export function likeness(evidence: Evidence, isInDoubt = false): number {
  const { share, line, context, routine, nearness } = evidence;
  return share + line + context + routine + nearness + (Number(isStrict(evidence)) - Number(isInDoubt)) / 2;
}

export function featuresOfCopy(evidence: Evidence, census: Census, isInDoubt = false): Features {
  const { share, line, context, routine, nearness } = evidence;
  return numbersOf({
    base: 1,
    share,
    line,
    context,
    routine,
    nearness,
    information: Math.min(MOST_INFORMATION, evidence.information),
    strict: isStrict(evidence),
    doubt: isInDoubt,
    besideFix: evidence.isBesideFix,
    lacksVariable: evidence.lacksVariable,
    behindBest: Math.max(LEAST_BEST, census.best) - likeness(evidence, isInDoubt),
    // Code that is written one way all over is seldom wrong. A dropped promise is wrong however common it is.
    crowd: evidence.isDroppedPromise ? 0 : Math.log(Math.max(1, Math.min(CROWD.to, census.unfixed) / CROWD.from)),
    otherEdits: Math.log(1 + Math.min(MOST_OTHER_EDITS, evidence.otherEdits)),
  });
}

/** The log-odds that a place would have with no rival. */
export const bestCase = (evidence: Evidence): number =>
  logOddsOf("copies", featuresOfCopy(evidence, { fixed: 0, unfixed: 1, best: likeness(evidence) }));

export const mayCount = (evidence: Evidence): boolean => bestCase(evidence) >= COUNTED_FROM;
