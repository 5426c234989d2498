import type { Evidence } from "../match/match";
import { fileKey, type Echo } from "../model";
import type { Place } from "./place";
import { isStrict, isTwin } from "./score";
import { judge, Population, toEcho, type Feedback, type Judged } from "./verdicts";

/** Nobody reads more REVIEW findings than these. A BUG, or a telling twin of the fixed line, is always shown. */
const MOST_GUESSES = 15;
const MOST_STRICT = 35;
const LIKELY_SCORE = -2.5;
const MOST_CLEARED = 50;
/** Each place is compared with each decision, so only the latest of a kind count. */
const MOST_EXAMPLES = 50;

/** A lone variable, as in `return result`, has twins all over, and so may one step of a larger fix. */
const isTellingTwin = (evidence: Evidence): boolean =>
  isTwin(evidence) && evidence.otherEdits === 0 && evidence.same.length + evidence.different.length > 1;

/** Two patterns of one fix can match the same code; the better match stands. */
function withoutRepeats(judged: readonly Judged[]): Judged[] {
  const claimed = new Map<string, string>();
  return judged.filter(({ place: { echo } }) => {
    const line = `${fileKey(echo)}:${echo.range.start.line}`;
    if (!claimed.has(line)) claimed.set(line, echo.patternId);
    return claimed.get(line) === echo.patternId;
  });
}

/** The places of one scan, and what the user has said about them. */
export class Findings {
  private readonly byFile = new Map<string, Place[]>();
  private readonly known = new Map<string, Place>();
  private readonly feedback: Feedback[] = [];
  private settled?: { population: Population; hidden: Set<string> };

  set(key: string, places: Place[]): void {
    this.byFile.set(key, places);
    for (const place of places) this.known.set(place.echo.id, place);
  }

  /** Ends the scan. From here on the cut stays where it is, so that fixing one finding does not bring up another. */
  settle(): { hiddenReviews: number } {
    const population = new Population(this.places);
    const judged = withoutRepeats(judge(this.places, population, []));
    const [reviews, cleared] = this.overflow(judged);
    this.settled = { population, hidden: new Set([...reviews, ...cleared].map(({ place }) => place.echo.id)) };
    return { hiddenReviews: reviews.length };
  }

  learn(id: string, outcome: Feedback["outcome"]): void {
    const place = this.known.get(id);
    if (!place) return;
    this.feedback.push({ place, outcome });
    const alike = this.feedback.filter(
      (each) => each.outcome === outcome && each.place.echo.patternId === place.echo.patternId,
    );
    if (alike[0] && alike.length > MOST_EXAMPLES) this.feedback.splice(this.feedback.indexOf(alike[0]), 1);
  }

  /** With the key of a file, only its own. */
  echoes(key?: string): Echo[] {
    if (key !== undefined && !this.settled) return this.echoes().filter((echo) => fileKey(echo) === key);
    const places = key === undefined ? this.places : (this.byFile.get(key) ?? []);
    const population = this.settled?.population ?? new Population(this.places);
    const judged = withoutRepeats(judge(places, population, this.feedback));
    const hidden =
      this.settled?.hidden ??
      new Set(
        this.overflow(judged)
          .flat()
          .map(({ place }) => place.echo.id),
      );
    return judged
      .filter(({ place, verdict }) => verdict === "BUG" || !hidden.has(place.echo.id))
      .map((each) => toEcho(each, population));
  }

  get places(): Place[] {
    return [...this.byFile.values()].flat();
  }

  private overflow(judged: readonly Judged[]): [Judged[], Judged[]] {
    const inferred = judged.flatMap((each) => (each.place.evidence ? [{ each, evidence: each.place.evidence }] : []));
    const reviews = inferred.filter(({ each }) => each.verdict === "REVIEW");
    const isShown = ({ each, evidence }: (typeof inferred)[number], rank: number): boolean =>
      rank < MOST_GUESSES ||
      (rank < MOST_STRICT && each.score >= LIKELY_SCORE) ||
      (!each.place.doubt && (rank < MOST_STRICT ? isStrict(evidence) || isTwin(evidence) : isTellingTwin(evidence)));
    return [
      reviews.filter((review, rank) => !isShown(review, rank)).map(({ each }) => each),
      inferred
        .filter(({ each }) => each.verdict === "OK")
        .slice(MOST_CLEARED)
        .map(({ each }) => each),
    ];
  }
}
