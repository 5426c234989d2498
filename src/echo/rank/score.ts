import type { Evidence } from "../evidence/match";

/** How the other places of a pattern compare with one of them. */
export interface Census {
  /** The places that are at least about as alike, with the fix and without. */
  fixed: number;
  unfixed: number;
  /** The likeness of the scan's most alike place that is not fixed. */
  best: number;
}

/** Log-odds of a place being a sibling: a logistic regression on real fixes, rounded. docs/echo.md explains each. */
const WEIGHT = {
  base: -1.375,
  share: 2.25,
  information: 0.5,
  strict: 1,
  line: 3.25,
  context: 2.5,
  routine: 2,
  nearness: 2.5,
  doubt: -1.5,
  best: -0.6,
  besideFix: -1.25,
  lacksVariable: -3,
  crowd: -0.75,
  otherEdits: -3,
};
/** The best of a poor lot is measured against this likeness. */
const LEAST_BEST = 6;
/** A crowd counts from the first of these sizes to the second. */
const CROWD = { from: 3, to: 100 };
const MOST_INFORMATION = 3;
const MOST_OTHER_EDITS = 6;

export const BUG_SCORE = 0;
export const REVIEW_SCORE = -4.75;

/** Whether a place has nearly all of the clues, a rare name among them. */
export const isStrict = (evidence: Evidence): boolean =>
  evidence.share >= (evidence.rung === "core" ? 0.85 : 0.75) &&
  evidence.information >= 1 &&
  evidence.hasSameShape &&
  !evidence.lacks;

/** Whether a place is the pre-fix line over again, names aside. */
export const isTwin = ({ rung, line, hasSameShape }: Evidence): boolean =>
  (rung === "exact" || rung === "names") && line >= 0.85 && hasSameShape;

/** How much a place resembles the pre-fix code. One in doubt, which is never a BUG, resembles it less. */
export function likeness(evidence: Evidence, isInDoubt = false): number {
  return (
    WEIGHT.share * evidence.share +
    WEIGHT.information * Math.min(MOST_INFORMATION, evidence.information) +
    WEIGHT.strict * Number(isStrict(evidence)) +
    WEIGHT.line * evidence.line +
    WEIGHT.context * evidence.context +
    WEIGHT.routine * evidence.routine +
    WEIGHT.nearness * evidence.nearness +
    WEIGHT.doubt * Number(isInDoubt)
  );
}

export function scoreOf(evidence: Evidence, census: Census, isInDoubt = false): number {
  // Code that is written one way all over is seldom wrong. A dropped promise is wrong however common it is.
  const crowd = evidence.isDroppedPromise ? 0 : Math.min(CROWD.to, census.unfixed);
  return (
    WEIGHT.base +
    likeness(evidence, isInDoubt) +
    WEIGHT.best * Math.max(LEAST_BEST, census.best) +
    WEIGHT.crowd * Math.log(Math.max(1, crowd / CROWD.from)) +
    WEIGHT.besideFix * Number(evidence.isBesideFix) +
    WEIGHT.lacksVariable * Number(evidence.lacksVariable ?? false) +
    WEIGHT.otherEdits * Math.log(1 + Math.min(MOST_OTHER_EDITS, evidence.otherEdits))
  );
}

/** Whether a place would count if it had no rival. */
export const mayCount = (evidence: Evidence): boolean =>
  scoreOf(evidence, { fixed: 0, unfixed: 1, best: likeness(evidence) }) >= REVIEW_SCORE;
