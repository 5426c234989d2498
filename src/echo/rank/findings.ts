import type { Evidence } from "../evidence/match";
import type { Place } from "../evidence/place";
import { fileKey, type Echo, type Group, type GroupChoices } from "../model";
import { checkChoices, listGroups } from "./listing";
import { isStrict, isTwin, REVIEW_SCORE } from "./score";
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

/** Of the places that only their likeness speaks for, the best few are listed. */
function foldedAmong(judged: readonly Judged[]): Set<string> {
  const folded = new Set<string>();
  let [rank, cleared] = [0, 0];
  for (const each of judged) {
    const { verdict, asCopy = -Infinity, isLikelyUse = false, place } = each;
    const { evidence, doubt, echo } = place;
    if (verdict === "BUG" || (!evidence && !place.use)) continue;
    const isGuess = verdict === "REVIEW" && evidence !== undefined && asCopy >= REVIEW_SCORE && !isLikelyUse;
    const isShown =
      verdict === "OK"
        ? (asCopy >= REVIEW_SCORE || isLikelyUse) && cleared++ < MOST_CLEARED
        : isGuess
          ? rank < MOST_GUESSES ||
            (rank < MOST_STRICT && asCopy >= LIKELY_SCORE) ||
            (!doubt && (rank < MOST_STRICT ? isStrict(evidence) || isTwin(evidence) : isTellingTwin(evidence)))
          : isLikelyUse;
    rank += Number(isGuess);
    if (!isShown) folded.add(echo.id);
  }
  return folded;
}

/** The places of one scan, and what the user has said about them. */
export class Findings {
  private readonly byFile = new Map<string, Place[]>();
  private readonly known = new Map<string, Place>();
  private readonly feedback: Feedback[] = [];
  private settled?: { population: Population; folded: Set<string>; seen: Set<string> };
  private choices: GroupChoices = {};
  private listing?: Listing;

  constructor(private readonly isOwn: (name: string) => boolean) {}

  set(key: string, places: Place[]): void {
    this.byFile.set(key, places);
    for (const place of places) this.known.set(place.echo.id, place);
    this.listing = undefined;
  }

  /** Ends the scan. From here on the cut stays where it is, so that fixing one finding does not bring up another. */
  settle(): void {
    const population = new Population(this.places, this.isOwn);
    const judged = withoutRepeats(judge(this.places, population, []));
    this.settled = { population, folded: foldedAmong(judged), seen: new Set(judged.map(({ place }) => place.echo.id)) };
    this.listing = undefined;
  }

  learn(id: string, outcome: Feedback["outcome"]): void {
    const place = this.known.get(id);
    if (!place) return;
    this.feedback.push({ place, outcome });
    const alike = this.feedback.filter(
      (each) => each.outcome === outcome && each.place.echo.patternId === place.echo.patternId,
    );
    if (alike[0] && alike.length > MOST_EXAMPLES) this.feedback.splice(this.feedback.indexOf(alike[0]), 1);
    this.listing = undefined;
  }

  /** Throws a `UserError` for a group that this scan does not have. */
  choose(choices: GroupChoices): void {
    this.choices = {};
    this.listing = undefined;
    checkChoices(choices, this.groups());
    this.choices = choices;
    this.listing = undefined;
  }

  /** With the key of a file, only its own. */
  echoes(key?: string): Echo[] {
    if (key !== undefined && !this.settled) return this.echoes().filter((echo) => fileKey(echo) === key);
    const { listed, population } = key === undefined ? this.list() : this.listOf(this.byFile.get(key) ?? []);
    return listed.map((each) => toEcho(each, population));
  }

  groups(): Group[] {
    return this.list().groups;
  }

  /** Every place that has a score, folded or not. */
  get judged(): { all: Judged[]; population: Population } {
    return this.list();
  }

  get places(): Place[] {
    return [...this.byFile.values()].flat();
  }

  private list(): Listing {
    return (this.listing ??= this.listOf(this.places));
  }

  private listOf(places: readonly Place[]): Listing {
    const { settled } = this;
    const population = settled?.population ?? new Population(this.places, this.isOwn);
    const all = withoutRepeats(judge(places, population, this.feedback));
    const isNew = ({ place }: Judged): boolean => !settled?.seen.has(place.echo.id);
    const folded = new Set([...(settled?.folded ?? []), ...foldedAmong(all.filter(isNew))]);
    const isFolded = ({ place, verdict }: Judged): boolean => verdict !== "BUG" && folded.has(place.echo.id);
    return { all, population, ...listGroups(all, isFolded, this.choices) };
  }
}

interface Listing {
  all: Judged[];
  listed: Judged[];
  groups: Group[];
  population: Population;
}
