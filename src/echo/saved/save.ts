// Turns a pattern of a finished echo into a saved one, which marks today what the echo listed.
import { groupBy } from "../../platform/group-by";
import { reasonOverLimit } from "../../platform/limits";
import type { Place } from "../evidence/place";
import { storedCode } from "../intentional/entry";
import { fileKey, type Echo, type Verdict } from "../model";
import type { Rule } from "../pattern/rule";
import type { LearntPattern } from "../pattern/value";
import { rarityIn } from "../scan/prepare";
import type { Scan } from "../scan/scan";
import { languageOf, languageWithin } from "../syntax/languages";
import { parseFile, searchedText } from "../syntax/parser";
import type { Codebase } from "../workspace/codebase";
import { holds, withSmallExamples } from "./examples";
import type { Indexes } from "./indexes";
import { COPY_GROUPS, SavedMatcher, verdictOf, type Sighting } from "./matcher";
import { withGroup, type GroupVerdicts, type SavedPattern } from "./saved-pattern";

/** An echo also lists guesses, which cost a glance once. A place that is less likely than this is not marked for good. */
const KEPT_FROM = 0.15;

/** A rule that proves nothing may cost each check the parse of this many files, and so many more for each REVIEW. */
const FILES_AFFORDED = { base: 100, perPlace: 25 };

export interface FinishedScan {
  scan: Scan;
  codebase: Codebase;
  indexes: Indexes;
  platforms: readonly string[];
}

interface Vote {
  sighting: Sighting;
  /** The echo's. Undefined where it did not list the place. */
  verdict?: Verdict;
}

const isSamePlace = (a: Place["echo"], b: Place["echo"]): boolean =>
  a.range.start.line === b.range.start.line && a.range.start.column === b.range.start.column && a.code === b.code;

const sharesLine = ({ range: a }: Place["echo"], { range: b }: Place["echo"]): boolean =>
  a.start.line === b.start.line ||
  (a.start.line < b.start.line && b.start.line <= Math.min(a.end.line, a.start.line + 2));

/** A list for each file that had to be parsed. */
async function sightAll(matcher: SavedMatcher, { codebase, indexes }: FinishedScan): Promise<Sighting[][]> {
  const files = (await codebase.files()).filter((file) => !file.repository && codebase.isInScope(file));
  return files.flatMap(({ path }) => {
    const text = languageWithin(matcher.family, path) ? codebase.sourceOf({ path }) : "";
    const hits = text ? matcher.hits(path, searchedText(path, text)) : [];
    const language = hits.length > 0 && languageWithin(matcher.family, path, text);
    if (!language) return [];
    try {
      const tree = indexes.locate(codebase.cache.tree(codebase.absolutePath(path), text, language), path);
      return [matcher.sightings(path, tree, hits).filter(({ place }) => place.cleared === undefined)];
    } catch (error) {
      // A check will name this file as one that it skipped.
      reasonOverLimit(error);
      return [];
    }
  });
}

/** Each sighting with the echo's verdict. A use that the echo had no time to parse has no vote. */
function votesOn(sightings: readonly Sighting[], listed: readonly Echo[], scan: Scan): Vote[] {
  const listedByFile = groupBy(listed, fileKey);
  const seenByFile = groupBy(scan.findings.places, ({ echo }) => fileKey(echo));
  return sightings.flatMap((sighting) => {
    const { echo, use } = sighting.place;
    const near = listedByFile.get(echo.path)?.filter((each) => sharesLine(each, echo)) ?? [];
    const seen = seenByFile.get(echo.path)?.filter((each) => sharesLine(each.echo, echo)) ?? [];
    const isSeenItself = seen.some((each) => each.echo.patternId === echo.patternId && isSamePlace(each.echo, echo));
    // Where two patterns of a fix claim one line, only one lists it.
    const found =
      near.find((each) => isSamePlace(each, echo)) ??
      near.find((each) => !isSeenItself || each.patternId !== echo.patternId);
    return use && seen.length === 0 ? [] : { sighting, verdict: found?.verdict };
  });
}

function listFor(votes: readonly Vote[]): keyof GroupVerdicts {
  const share = (...verdicts: Verdict[]): number =>
    votes.filter(({ verdict }) => verdict && verdicts.includes(verdict)).length / votes.length;
  if (share("BUG") > 0.5) return "accepted";
  return share("BUG", "REVIEW") >= 0.5 ? "review" : "rejected";
}

/** The group of the fixed code is often empty by now. It gets the verdict that one more such place would have. */
function ownGroups(
  matcher: SavedMatcher,
  learnt: LearntPattern,
  finished: FinishedScan,
): [string, keyof GroupVerdicts][] {
  const { population } = finished.scan.findings.judged;
  const files = new Map(learnt.examples.map(({ path, before }) => [path, before]));
  const paths = new Set(matcher.pattern.examples.map(({ path }) => path));
  const sightings = [...paths].flatMap((path) => {
    const before = files.get(path) ?? "";
    return matcher.sightings(path, finished.indexes.locate(parseFile(before, languageOf(path, before)), path));
  });
  return sightings.flatMap(({ place, asUse, isRevert }): [string, keyof GroupVerdicts][] => {
    const { use } = place;
    const rule = learnt.rules.find(({ anchor }) => anchor.name === use?.rule.anchor.name);
    const group = isRevert && use && rule && population.groupOf({ ...place, use: { ...use, rule } });
    if (!group || !asUse) return [];
    if (group.logOdds < group.listedFrom) return [[asUse.description, "rejected"]];
    return [[asUse.description, Number.isFinite(group.bugFrom) ? "accepted" : "review"]];
  });
}

function settled(bare: SavedPattern, own: [string, keyof GroupVerdicts][], votes: readonly Vote[]): SavedPattern {
  const memberships = votes.flatMap((vote) =>
    [vote.sighting.asUse, vote.sighting.asCopy].flatMap((group) => (group ? { ...vote, ...group } : [])),
  );
  const voted = [...groupBy(memberships, ({ description }) => description)].flatMap(([description, members]) => {
    const list = listFor(members);
    // A group that is not marked anyway needs no entry.
    const isMoot =
      list === "rejected" &&
      !own.some(([each]) => each === description) &&
      members.every(({ alone, sighting }) => !alone && !sighting.asCopy);
    return isMoot ? [] : [[description, list] as const];
  });
  let groups: GroupVerdicts = bare;
  for (const [description, list] of [...own, ...voted])
    if (!bare.rejected.includes(description)) groups = withGroup(groups, description, list);
  const pattern = { ...bare, ...groups };
  const places = votes.flatMap(({ sighting, verdict = "OK" }) => {
    const { path, symbol, code } = sighting.place.echo;
    const isAsItsGroup = verdict === (verdictOf(pattern, sighting) ?? "OK");
    return isAsItsGroup ? [] : { path, symbol, code: storedCode(code, path), verdict };
  });
  return { ...pattern, places };
}

/** A rule about `+` has a use in every file, which all would be parsed for next to nothing. */
function paysItsWay(pattern: SavedPattern, sightings: readonly Sighting[], parsed: number): boolean {
  const isOfCopies = (group: string): boolean => COPY_GROUPS.includes(group);
  const marked = sightings.filter((each) => each.asUse && verdictOf(pattern, each));
  const isAfforded = parsed <= FILES_AFFORDED.base + FILES_AFFORDED.perPlace * marked.length;
  return pattern.rules.length === 0 || isAfforded || !pattern.accepted.every(isOfCopies);
}

async function saveWith(
  learnt: LearntPattern,
  rules: readonly Rule[],
  finished: FinishedScan,
): Promise<SavedPattern | undefined> {
  const { scan, codebase, indexes, platforms } = finished;
  const { family } = languageOf(learnt.examples[0]?.path ?? "");
  const bare = withSmallExamples(learnt, rules, rarityIn(family, codebase, await codebase.files()));
  if (!bare) return undefined;
  const ofUses = new Set(
    scan.findings.judged.all.flatMap(({ place, isLikelyUse }) => (isLikelyUse ? place.echo.id : [])),
  );
  const listed = scan
    .echoes()
    .filter(
      ({ id, verdict, confidence = 0 }) =>
        verdict === "BUG" || (verdict === "REVIEW" && (ofUses.has(id) || confidence >= KEPT_FROM)),
    );
  const places = listed.filter(({ patternId }) => patternId === learnt.id);
  const matcher = new SavedMatcher({ ...bare, places }, learnt.id, indexes.of, platforms);
  const own = ownGroups(matcher, learnt, finished);
  // A rule that marks nothing would only slow each check down.
  const hasListedUse = places.some(({ id, verdict }) => ofUses.has(id) || verdict === "BUG");
  if (bare.rules.length > 0 && !hasListedUse && own.every(([, list]) => list === "rejected")) return undefined;
  const byFile = await sightAll(matcher, finished);
  const pattern = settled(bare, own, votesOn(byFile.flat(), listed, scan));
  return paysItsWay(pattern, byFile.flat(), byFile.length) && holds(pattern) ? pattern : undefined;
}

/** Undefined where no small example of the fix can be told from its fixed form. */
export async function savePattern(learnt: LearntPattern, finished: FinishedScan): Promise<SavedPattern | undefined> {
  const asRule = learnt.rules.length > 0 ? await saveWith(learnt, learnt.rules, finished) : undefined;
  return asRule ?? saveWith(learnt, [], finished);
}
