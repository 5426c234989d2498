import { groupBy } from "../../platform/group-by";
import { countWhile } from "../../platform/positions";
import { contentId } from "../content-id";
import { UNPARSED } from "../evidence/circumstances";
import type { Place } from "../evidence/place";
import type { Use } from "../evidence/use";
import { fileKey, VERDICT_ORDER, type Echo, type Verdict } from "../model";
import type { Rule } from "../pattern/rule";
import { overlap } from "../syntax/tokens";
import { COUNTED_FROM, featuresOfCopy, likeness, type Census } from "./copies";
import { RuleCensus, type RankedGroup } from "./groups";
import { BUG_FROM, chanceAt, logOddsOf, type Features } from "./model";
import { reasonFor } from "./reason";

export interface Feedback {
  place: Place;
  outcome: "accepted" | "dismissed";
}

export interface Judged {
  place: Place;
  /** The log-odds that it is a sibling. */
  score: number;
  verdict: Verdict;
  /** The description of its group. */
  group: string;
  /** Its score as a copy of the fixed code. */
  asCopy?: number;
  /** Only where its group is a rule's: whether that alone would list it. */
  isLikelyUse?: boolean;
  /** How like the example it is by its facts, which orders the uses of one group. */
  closeness?: number;
  sampled?: RankedGroup["sampled"];
}

/** Places whose likeness is at most this much lower count as about as alike. */
const ALIKE = 0.1;
/** What a decision on a place's twin adds to its score, or takes from it. */
const FEEDBACK_WEIGHT = 3.5;
/** What a copy loses for being no use of a rule that other places bear out. */
const STRAY_WEIGHT = 2;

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

  private readonly uses: Map<Rule, Use[]>;
  private readonly rules = new Map<Rule, RuleCensus>();
  private readonly rulesByPattern = new Map<string, Set<Rule>>();
  private best = 0;

  constructor(
    places: readonly Place[],
    private readonly isOwn: (name: string) => boolean,
  ) {
    const uses = places.flatMap(({ use, cleared }) => (use && !cleared ? use : []));
    this.uses = groupBy(uses, ({ rule }) => rule);
    for (const { echo, evidence, use, isFixed, cleared, doubt } of places) {
      if (use)
        this.rulesByPattern.set(
          echo.patternId,
          (this.rulesByPattern.get(echo.patternId) ?? new Set<Rule>()).add(use.rule),
        );
      if (use && !evidence) continue;
      if (evidence && !isFixed && !cleared) this.best = Math.max(this.best, likeness(evidence, doubt !== undefined));
      const shares = this.shares.get(echo.patternId) ?? { fixed: [], unfixed: [] };
      this.shares.set(echo.patternId, shares);
      if (!cleared) (isFixed ? shares.fixed : shares.unfixed).push(evidence?.share ?? 1);
    }
    for (const { fixed, unfixed } of this.shares.values())
      for (const shares of [fixed, unfixed]) shares.sort((a, b) => b - a);
  }

  ofRule(rule: Rule): RuleCensus {
    const census = this.rules.get(rule) ?? new RuleCensus(rule, this.uses.get(rule) ?? [], this.isOwn);
    this.rules.set(rule, census);
    return census;
  }

  hasProvenRule(patternId: string): boolean {
    return [...(this.rulesByPattern.get(patternId) ?? [])].some((rule) => this.ofRule(rule).isBorneOut);
  }

  groupOf({ use }: Place): RankedGroup | undefined {
    return use && !use.isFixed ? this.ofRule(use.rule).groupOf(use) : undefined;
  }

  /** Undefined for a place that is no copy. */
  featuresOf(place: Place): Features | undefined {
    return place.evidence && featuresOfCopy(place.evidence, this.censusFor(place), place.doubt !== undefined);
  }

  censusFor({ echo, evidence }: Place): Census {
    const { fixed = [], unfixed = [] } = this.shares.get(echo.patternId) ?? {};
    const least = (evidence?.share ?? 1) - ALIKE;
    return { fixed: countFrom(fixed, least), unfixed: countFrom(unfixed, least), best: this.best };
  }
}

/** How many of the descending `values` reach `least`. */
const countFrom = (values: readonly number[], least: number): number => countWhile(values, (value) => value >= least);

/** The groups of the places that only look like the fixed code. */
const SAME_CODE = "The fixed code is repeated";
const SIMILAR_CODE = "Code that resembles the fixed code";
const WRITTEN = "Matches of the pattern";
const WRITTEN_IN_DOUBT = "Matches of the pattern whose names may mean something else";

function judgePlace(place: Place, population: Population, feedback: readonly Feedback[]): Judged | undefined {
  const { evidence, use, doubt, cleared } = place;
  if (place.isFixed) return undefined;
  const shift = shiftBy(feedback, place);
  const verdict = (isBug: boolean): Verdict => (cleared ? "OK" : isBug ? "BUG" : "REVIEW");
  if (!evidence && !use && doubt && doubt !== UNPARSED)
    return { place, score: 0, verdict: verdict(false), group: WRITTEN_IN_DOUBT };
  if (!evidence && !use)
    return { place, score: Infinity, verdict: verdict(FEEDBACK_WEIGHT + shift >= 0), group: WRITTEN };
  const features = population.featuresOf(place);
  const isStray = !use && !cleared && population.hasProvenRule(place.echo.patternId);
  const asCopy = features ? logOddsOf("copies", features) + shift - (isStray ? STRAY_WEIGHT : 0) : -Infinity;
  const ranked = population.groupOf(place);
  // That a call gives a promise is not to be guessed from its looks, where the index could only guess too.
  const isGuessed = use?.answer !== undefined && use.answer.because !== "declared";
  const isCopy = asCopy >= BUG_FROM && !doubt && !ranked?.isOtherCase && !isGuessed;
  const asUse = (ranked?.logOdds ?? -Infinity) + shift;
  const isUse = asUse >= (ranked?.bugFrom ?? Infinity) && doubt !== UNPARSED;
  if (ranked && (isUse || !isCopy)) {
    const score = Math.max(asUse, Math.min(asCopy, isCopy ? Infinity : BUG_FROM));
    const isLikelyUse = asUse >= ranked.listedFrom;
    const closeness = use && population.ofRule(use.rule).closenessOf(use);
    const { description: group, sampled } = ranked;
    return { place, score, verdict: verdict(isUse), group, asCopy, isLikelyUse, closeness, sampled };
  }
  if (asCopy < COUNTED_FROM) return undefined;
  return { place, score: asCopy, verdict: verdict(isCopy), group: isCopy ? SAME_CODE : SIMILAR_CODE, asCopy };
}

const compare = <Value>(a: Value, b: Value): number => Number(a > b) - Number(a < b);

export const bestFirst = (a: Judged, b: Judged): number =>
  VERDICT_ORDER[a.verdict] - VERDICT_ORDER[b.verdict] ||
  compare(b.score, a.score) ||
  compare(b.closeness ?? 0, a.closeness ?? 0) ||
  compare(b.asCopy ?? -Infinity, a.asCopy ?? -Infinity) ||
  compare(fileKey(a.place.echo), fileKey(b.place.echo)) ||
  a.place.echo.range.start.line - b.place.echo.range.start.line;

/** Scores each place, best first, and leaves out those that are fixed or too unlike. */
export const judge = (places: readonly Place[], population: Population, feedback: readonly Feedback[]): Judged[] =>
  places.flatMap((place) => judgePlace(place, population, feedback) ?? []).sort(bestFirst);

export const groupIdOf = ({ place, group }: Judged): string => contentId(place.echo.patternId, group).slice(0, 6);

export function toEcho(judged: Judged, population: Population): Echo {
  const { place, verdict, score, isLikelyUse } = judged;
  const asRule =
    isLikelyUse === undefined ? undefined : place.use && population.ofRule(place.use.rule).reasonFor(place.use);
  const fix = verdict === "BUG" ? place.remedy().fix : place.remedy().inDoubt;
  return {
    ...place.echo,
    ...(fix && { fix }),
    verdict,
    reason: reasonFor(place, population.censusFor(place), asRule),
    ...(verdict !== "OK" && { group: groupIdOf(judged), confidence: Math.round(100 * chanceAt(score)) / 100 }),
  };
}
