// Runs a saved pattern on one file at a time, by the stages of an echo.
import { contains } from "../../platform/positions";
import { asSentence } from "../../platform/wording";
import { UNPARSED, type Surroundings } from "../evidence/circumstances";
import type { Evidence, Finder, Hit } from "../evidence/match";
import { placesOf, type Place } from "../evidence/place";
import { IN_FIXED_FILE } from "../evidence/resemblance";
import type { Index } from "../evidence/uses";
import { placeKey } from "../intentional/entry";
import type { Verdict } from "../model";
import { labelOf, needsShape } from "../pattern/rule";
import { BUG_FROM, logOddsOf } from "../rank/model";
import { Population } from "../rank/verdicts";
import { rulesOf } from "../scan/learn";
import { RuleFinder } from "../scan/rule-finder";
import type { Tree } from "../syntax/node";
import { isTestPath } from "../workspace/file-kinds";
import { attach, relearn, type CloseCopyFinder } from "./relearn";
import type { SavedPattern, SavedRule } from "./saved-pattern";

/** A part of a saved pattern that cannot be used. `keys` lead to it. */
export class PatternFault extends Error {
  constructor(
    readonly keys: (string | number)[],
    message: string,
  ) {
    super(message);
  }
}

export interface Membership {
  description: string;
  /** For a group that the pattern does not list: the ranker's verdict, if the place were the only one. */
  alone?: Verdict;
}

/** A place that lacks the fix, before the pattern's groups have had their say. */
export interface Sighting {
  place: Place;
  asUse?: Membership;
  asCopy?: Membership;
  /** It is the very code that was fixed, and the fix is gone. */
  isRevert: boolean;
  /** What the code lacks. */
  why: string;
}

export interface Marked extends Sighting {
  verdict: Verdict;
}

interface Search {
  copies: CloseCopyFinder;
  finder: Finder;
  /** The places that its fix ended: the symbol of each, by its key. */
  fixed: Map<string, string>;
}

const isOpen = ({ isFixed, cleared }: Place): boolean => !isFixed && cleared === undefined;

/** A copy has at least this share of the fixed code's clues. */
const CLOSE_FROM = 0.85;

const isClose = ({ share, lacks }: Evidence): boolean => share >= CLOSE_FROM && !lacks;

function copyGroup(rung: Evidence["rung"], isInFixedFile: boolean): string {
  const how = rung === "exact" ? "" : ` with other ${rung === "names" ? "names" : "operands"}`;
  return `The fixed code is repeated${how}, in ${isInFixedFile ? "the fixed file" : "another file"}`;
}

export const COPY_GROUPS = (["exact", "names", "core"] as const).flatMap((rung) => [
  copyGroup(rung, true),
  copyGroup(rung, false),
]);

function sightingOf(place: Place, isRevert: boolean, hasCopies: boolean): Sighting {
  const { use, evidence, doubt, lack } = place;
  const population = new Population([place], () => false);
  const group = population.groupOf(place);
  const sighting: Sighting = { place, isRevert, why: lack ?? "it is like the code that was fixed" };
  if (use && group) {
    sighting.why = population.ofRule(use.rule).reasonFor(use);
    // Whether a module's other functions need the same is for an echo's reader to say.
    const isListed = group.logOdds >= group.listedFrom && use.kinship !== "module";
    sighting.asUse = {
      description: group.description,
      alone: isListed ? "REVIEW" : undefined,
    };
  }
  // What makes a use another case than the fixed one weighs more than its looks.
  const isOtherCase =
    group?.isOtherCase === true || (Boolean(group?.features.differences) && evidence?.rung !== "exact");
  if (hasCopies && evidence && isClose(evidence) && !doubt && !isOtherCase) {
    const isLikely = logOddsOf("copies", population.featuresOf(place) ?? {}) >= BUG_FROM;
    const verdict = /^(exact|names)$/.test(evidence.rung) ? "BUG" : "REVIEW";
    const description = copyGroup(evidence.rung, evidence.nearness >= IN_FIXED_FILE);
    sighting.asCopy = { description, alone: isLikely ? verdict : undefined };
  }
  return { ...sighting, why: asSentence(sighting.why) };
}

/** The verdict that a sighting has by its groups. Undefined where it is not marked. */
export function verdictOf(pattern: SavedPattern, { place, asUse, asCopy, isRevert }: Sighting): Verdict | undefined {
  const { accepted, review, rejected, unless } = pattern;
  const isExcepted = unless.some((facts) => Object.entries(facts).every(([key, is]) => place.use?.facts[key] === is));
  if (!isRevert && (isExcepted || (asUse && rejected.includes(asUse.description)))) return undefined;
  const byGroup = ({ description, alone }: Membership): Verdict | undefined => {
    if (accepted.includes(description)) return "BUG";
    if (review.includes(description)) return "REVIEW";
    return rejected.includes(description) ? undefined : alone;
  };
  const verdicts = [asUse, asCopy].map((membership) => membership && byGroup(membership));
  if (isRevert || verdicts.includes("BUG")) return place.doubt === UNPARSED && !isRevert ? "REVIEW" : "BUG";
  return verdicts.includes("REVIEW") ? "REVIEW" : undefined;
}

export class SavedMatcher {
  readonly family: string;
  readonly searches: Search[];
  private readonly surroundings: Surroundings;

  /** Throws a `PatternFault` for a pattern whose examples do not fit its rules. */
  constructor(
    readonly pattern: SavedPattern,
    private readonly id: string,
    private readonly indexOf: (family: string) => Index,
    platforms: readonly string[] = [],
  ) {
    const { examples, rules, places, otherEdits } = pattern;
    const rarities = new Map(Object.entries(pattern.rarity));
    const stray = rules.findIndex(({ from }) => from >= examples.length);
    if (stray !== -1) throw new PatternFault(["rules", stray, "from"], "there is no such example");
    this.surroundings = { platforms, sparesTests: !examples.some(({ path }) => isTestPath(path)) };
    this.searches = examples.map((example, at) => {
      const copies = relearn(example, { otherEdits, rarity: (word) => rarities.get(word) ?? 1 });
      if (!copies)
        throw new PatternFault(["examples", at], "its example shows no fix: `after` must be `before` with one edit");
      const index = indexOf(copies.family);
      copies.searchesFully = new Set(places.flatMap(({ path, verdict }) => (verdict === "OK" ? [] : path)));
      for (const probe of copies.probes) probe.repository = () => index.repository();
      const relearnt = rules.some(({ from }) => from === at) ? rulesOf(copies) : [];
      const own = rules.flatMap((rule, position) => {
        const attached = rule.from === at ? attach(rule, relearnt) : [];
        if (attached) return attached;
        throw new PatternFault(["rules", position], `its example is no fix of ${labelOf(rule.anchor)}`);
      });
      return {
        copies,
        finder: own.length > 0 ? new RuleFinder(copies, own, index) : copies,
        fixed: new Map<string, string>(),
      };
    });
    this.family = this.searches[0]?.copies.family ?? "";
    for (const search of this.searches) this.noteFixedPlaces(search);
  }

  /** The function that its first example fixed; empty at the top level. */
  get fixedSymbol(): string {
    return [...(this.searches[0]?.fixed.values() ?? [])][0] ?? "";
  }

  /** Reads the other files that `step` will ask about. That takes as long as the repository is large, so no time limit may cover it. */
  prepareFor(step: "hits" | "marks"): void {
    for (const { dropped, example } of this.pattern.rules) {
      if (dropped) this.indexOf(this.family).results();
      else if (step === "marks" && Object.keys(example).some((key) => key.endsWith(" type")))
        this.indexOf(this.family).repository();
    }
  }

  /** False only where there are no hits. It runs no regular expression, and so always ends. */
  mayHit(path: string, text: string): boolean {
    if (this.surroundings.sparesTests && isTestPath(path)) return false;
    const hasWords = ({ search, ...rule }: SavedRule): boolean =>
      search.words.some((word) => text.includes(word)) &&
      (!needsShape(rule) || (search.near ?? []).every((token) => text.includes(token)));
    return this.pattern.rules.some(hasWords) || this.searches.some(({ copies }) => copies.mayHit(path, text));
  }

  /** By text alone, for each example. A file without any needs no parse. */
  hits(path: string, text: string): Hit[][] {
    if (this.surroundings.sparesTests && isTestPath(path)) return [];
    const hits = this.searches.map(({ finder }) => finder.hits({ path }, text));
    return hits.some(({ length }) => length > 0) ? hits : [];
  }

  /** Those that are cleared are among them. */
  sightings(path: string, tree: Tree, hits = this.hits(path, tree.text)): Sighting[] {
    const byStart = new Map<string, Sighting>();
    for (const [at, search] of this.searches.entries()) {
      const { copies, fixed } = search;
      const mayRevert = copies.examples[0]?.path === path && tree.text !== copies.examples[0].after.text;
      const isGone = mayRevert && copies.writtenIn({ path }, tree).length === 0;
      for (const place of this.placesIn(search, path, tree, hits[at] ?? [])) {
        const sighting = sightingOf(place, isGone && fixed.has(placeKey(place.echo)), copies.hasCopies);
        const start = JSON.stringify(place.echo.range.start) + (place.use?.name ?? "");
        const known = byStart.get(start) ?? sighting;
        const better = (known.asUse ?? !sighting.asUse) ? known : sighting;
        byStart.set(start, {
          ...better,
          asCopy: known.asCopy ?? sighting.asCopy,
          isRevert: known.isRevert || sighting.isRevert,
        });
      }
    }
    return withoutDoubles([...byStart.values()]);
  }

  marks(path: string, tree: Tree, hits?: Hit[][]): Marked[] {
    const own = this.pattern.places.filter((each) => each.path === path);
    const single = own.map((each) => ({ key: placeKey(each), verdict: each.verdict }));
    return this.sightings(path, tree, hits).flatMap((sighting) => {
      // Each entry is good for one place, so that a second copy has the verdict of its group.
      const key = single.length > 0 && placeKey(sighting.place.echo);
      const at = single.findIndex((each) => each.key === key);
      const verdict = at === -1 ? verdictOf(this.pattern, sighting) : single.splice(at, 1)[0]?.verdict;
      if (verdict === undefined || verdict === "OK") return [];
      return { ...sighting, verdict: sighting.place.cleared === undefined ? verdict : "OK" };
    });
  }

  private placesIn({ finder }: Search, path: string, tree: Tree, hits: readonly Hit[]): Place[] {
    const matches = hits.length > 0 ? finder.matches({ path }, tree, hits).filter(({ isFixed }) => !isFixed) : [];
    return placesOf(matches, { path }, this.id, this.surroundings);
  }

  private noteFixedPlaces(search: Search): void {
    const { copies, finder, fixed } = search;
    for (const { path, before, after } of copies.examples) {
      const openIn = (tree: Tree): Place["echo"][] =>
        this.placesIn(search, path, tree, finder.hits({ path }, tree.text))
          .filter(isOpen)
          .map(({ echo }) => echo);
      const written = copies.linesOfFix(after);
      const isOld = ({ range }: Place["echo"]): boolean =>
        !written.some((span) => contains(span, after.lines.spanOf(range)));
      const left = openIn(after).filter(isOld).map(placeKey);
      for (const echo of openIn(before)) {
        const key = placeKey(echo);
        if (left.includes(key)) left.splice(left.indexOf(key), 1);
        else fixed.set(key, echo.symbol);
      }
    }
  }
}

/** One example may find as a copy what another finds as a use, and mark more or less of it. */
function withoutDoubles(sightings: readonly Sighting[]): Sighting[] {
  const lineOf = ({ place }: Sighting): number => place.echo.range.start.line;
  const used = new Set(sightings.filter(({ place }) => place.use).map(lineOf));
  return sightings.filter((each) => each.place.use ?? (each.isRevert || !used.has(lineOf(each))));
}
