import type { Evidence } from "../evidence/match";
import type { Place } from "../evidence/place";
import { fileKey, type Echo, type Group, type GroupChoices } from "../model";
import { COUNTED_FROM, isTwin } from "./copies";
import { checkChoices, listGroups } from "./listing";
import { chanceAt } from "./model";
import { judge, Population, toEcho, type Feedback, type Judged } from "./verdicts";

/** A guess is listed if it is among the first `most` findings and has that chance. A BUG shows that the mistake recurs. */
const GUESSES = {
  alone: [
    { most: 3, from: 0.03 },
    { most: 5, from: 0.12 },
  ],
  besideBug: [
    { most: 8, from: 0.04 },
    { most: 20, from: 0.25 },
  ],
};
/** The uses of a folded group that is sampled are listed up to this rank. */
const MOST_SAMPLED = 15;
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

/** Whether a place that no listed group speaks for is listed, where `rank` places are better. */
function isWorthReading(
  { asCopy = -Infinity, sampled, place: { evidence, doubt } }: Judged,
  rank: number,
  hasBug: boolean,
): boolean {
  if (rank < MOST_SAMPLED && (sampled === "always" || (sampled === "alone" && !hasBug))) return true;
  const chance = chanceAt(asCopy);
  if (GUESSES[hasBug ? "besideBug" : "alone"].some(({ most, from }) => rank < most && chance >= from)) return true;
  return evidence !== undefined && !doubt && isTellingTwin(evidence) && asCopy >= COUNTED_FROM;
}

function foldedAmong(judged: readonly Judged[]): Set<string> {
  const folded = new Set<string>();
  let [rank, cleared] = [0, 0];
  for (const each of judged) {
    const { verdict, asCopy = -Infinity, isLikelyUse = false, place } = each;
    if (verdict === "BUG") rank += 1;
    if (verdict === "BUG" || (!place.evidence && !place.use)) continue;
    const isShown =
      verdict === "OK"
        ? (asCopy >= COUNTED_FROM || isLikelyUse) && cleared++ < MOST_CLEARED
        : isLikelyUse || isWorthReading(each, rank, judged[0]?.verdict === "BUG");
    if (!isShown) folded.add(place.echo.id);
    else if (verdict === "REVIEW") rank += 1;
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
  private recalled: Decisions = { accept: [], reject: [] };
  private offered: Group[] = [];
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
    this.offered = this.groups();
    checkChoices(choices, this.offered);
    this.choices = choices;
    this.listing = undefined;
  }

  /** Decisions that the patterns brought with them. Their groups may be gone by now. */
  recall(decisions: Decisions): void {
    this.recalled = decisions;
  }

  decisionsOn(patternId: string): Decisions {
    const isIts = (id: string): boolean =>
      this.offered.some((group) => group.id === id && group.patternId === patternId);
    return { accept: this.choices.accept?.filter(isIts) ?? [], reject: this.choices.reject?.filter(isIts) ?? [] };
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
    const { accept = [], reject = [] } = this.choices;
    const choices = {
      ...this.choices,
      accept: [...this.recalled.accept, ...accept],
      reject: [...this.recalled.reject, ...reject],
    };
    return { all, population, ...listGroups(all, isFolded, choices) };
  }
}

type Decisions = Required<Omit<GroupChoices, "all">>;

interface Listing {
  all: Judged[];
  listed: Judged[];
  groups: Group[];
  population: Population;
}
