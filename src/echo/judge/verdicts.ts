import { countWhile } from "../../platform/positions";
import { fileKey, VERDICT_ORDER, type Echo, type Verdict } from "../model";
import { overlap } from "../syntax/tokens";
import type { Place } from "./place";
import { reasonFor } from "./reason";
import { BUG_SCORE, REVIEW_SCORE, likeness, scoreOf, type Census } from "./score";

export interface Feedback {
  place: Place;
  outcome: "accepted" | "dismissed";
}

export interface Judged {
  place: Place;
  score: number;
  verdict: Verdict;
}

/** Places whose likeness is at most this much lower count as about as alike. */
const ALIKE = 0.1;
/** What a decision on a place's twin adds to its score, or takes from it. */
const FEEDBACK_WEIGHT = 3.5;

/** Half for being the same kind of match, and half for what two places share beyond the pattern itself. */
function resemblance(a: Place, b: Place): number {
  const shared = new Set(a.evidence?.same.filter((word) => b.evidence?.same.includes(word)));
  const own = (place: Place): string[] => [...place.words.filter((word) => !shared.has(word)), fileKey(place.echo)];
  return (
    0.5 * Number(a.evidence?.rung === b.evidence?.rung) * overlap(a.words, b.words) + 0.5 * overlap(own(a), own(b))
  );
}

function shiftBy(feedback: readonly Feedback[], place: Place): number {
  const strongest = (outcome: Feedback["outcome"]): number => {
    const decided = feedback.filter(
      (each) =>
        each.outcome === outcome &&
        each.place.echo.patternId === place.echo.patternId &&
        each.place.echo.id !== place.echo.id,
    );
    return Math.max(0, ...decided.map((each) => resemblance(each.place, place)));
  };
  return FEEDBACK_WEIGHT * (strongest("accepted") - strongest("dismissed"));
}

/** How alike the matches of a scan were. It is taken once, so that fixing some does not promote the others. */
export class Population {
  private readonly shares = new Map<string, { fixed: number[]; unfixed: number[] }>();

  private best = 0;

  constructor(places: readonly Place[]) {
    for (const { echo, evidence, isFixed, cleared, doubt } of places) {
      if (evidence && !isFixed && !cleared) this.best = Math.max(this.best, likeness(evidence, doubt !== undefined));
      const shares = this.shares.get(echo.patternId) ?? { fixed: [], unfixed: [] };
      this.shares.set(echo.patternId, shares);
      if (!cleared) (isFixed ? shares.fixed : shares.unfixed).push(evidence?.share ?? 1);
    }
    for (const { fixed, unfixed } of this.shares.values())
      for (const shares of [fixed, unfixed]) shares.sort((a, b) => b - a);
  }

  censusFor({ echo, evidence }: Place): Census {
    const { fixed = [], unfixed = [] } = this.shares.get(echo.patternId) ?? {};
    const least = (evidence?.share ?? 1) - ALIKE;
    return { fixed: countFrom(fixed, least), unfixed: countFrom(unfixed, least), best: this.best };
  }
}

/** How many of the descending `values` reach `least`. */
const countFrom = (values: readonly number[], least: number): number => countWhile(values, (value) => value >= least);

/** Scores each place, best first, and leaves out those that are fixed or too unlike. */
export function judge(places: readonly Place[], population: Population, feedback: readonly Feedback[]): Judged[] {
  const judged = places.flatMap((place): Judged[] => {
    const { evidence, doubt } = place;
    const own = evidence
      ? scoreOf(evidence, population.censusFor(place), doubt !== undefined)
      : BUG_SCORE + FEEDBACK_WEIGHT;
    const score = own + shiftBy(feedback, place);
    if (place.isFixed || score < REVIEW_SCORE) return [];
    return [{ place, score, verdict: place.cleared ? "OK" : score >= BUG_SCORE && !place.doubt ? "BUG" : "REVIEW" }];
  });
  return judged.sort(
    (a, b) =>
      VERDICT_ORDER[a.verdict] - VERDICT_ORDER[b.verdict] ||
      b.score - a.score ||
      Number(fileKey(a.place.echo) > fileKey(b.place.echo)) - Number(fileKey(a.place.echo) < fileKey(b.place.echo)) ||
      a.place.echo.range.start.line - b.place.echo.range.start.line,
  );
}

export const toEcho = ({ place, verdict }: Judged, population: Population): Echo => ({
  ...place.echo,
  ...(place.remedy().fix && { fix: place.remedy().fix }),
  verdict,
  reason: reasonFor(place, population.censusFor(place)),
});
