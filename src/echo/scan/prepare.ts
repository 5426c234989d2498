import { reasonOverLimit } from "../../platform/limits";
import { UserError } from "../../platform/user-error";
import { spanOfChanges, type Edit } from "../edits/edits";
import { isOnlyProse, readEdits, type ReadFix } from "../edits/read-edits";
import { newSpan } from "../edits/tree-diff";
import type { Finder } from "../evidence/match";
import { fileKey, type Description, type FileChange, type FileRef, type Query, type Skipped } from "../model";
import type { Probe } from "../pattern/probe";
import { PATTERN_VERSION, searchInWords, type LearntPattern } from "../pattern/value";
import { Repository, type Sources } from "../semantics/repository";
import { Results } from "../semantics/results";
import { languageOf, languageWithin } from "../syntax/languages";
import type { Tree } from "../syntax/node";
import type { Codebase } from "../workspace/codebase";
import { isTestPath } from "../workspace/file-kinds";
import { estimateRarity, sampleOf, type Rarity } from "../workspace/rarity";
import type { CopyFinder } from "./copy-finder";
import { learnPatterns, rulesOf, type Lesson } from "./learn";
import { RuleFinder } from "./rule-finder";
import { Scan, type ScanPlan } from "./scan";

export { changesCode } from "../edits/read-edits";

export interface ScanOptions {
  /** The platforms that the user builds for. Code that is compiled only for others is OK. */
  platforms?: string[];
}

function nothingToLearn(setAside: readonly Skipped[]): UserError {
  const reasons = setAside
    .slice(0, 4)
    .map(({ path, reason }) => `${path}: ${reason}`)
    .join("; ");
  const detail = `${reasons}${setAside.length > 4 ? `; and ${setAside.length - 4} more` : ""}`;
  return isOnlyProse(setAside)
    ? new UserError("no-code-change", {
        message: `The change has no edit to code${detail ? ` (${detail})` : ""}.`,
        nextStep: "Echo the commit that has the fix, or describe the bug by its code before and after.",
      })
    : new UserError("no-valid-pattern", {
        message: `No pattern could be learnt from the fix (${detail}).`,
        nextStep: "Describe the bug instead: give the code before and after, or a pattern.",
      });
}

export function sourcesOf(family: string, codebase: Codebase, files: readonly FileRef[]): Sources {
  const byKey = new Map(
    files.filter(({ path }) => languageWithin(family, path) && !isTestPath(path)).map((file) => [fileKey(file), file]),
  );
  const texts = new Map([...byKey].map(([key, file]) => [key, codebase.sourceOf(file)]));
  const textOf = (key: string): string => texts.get(key) ?? "";
  const treeOf = (key: string): Tree | undefined => {
    try {
      return codebase.cache.tree(codebase.absolutePath(key), textOf(key), languageOf(key, textOf(key)));
    } catch (error) {
      reasonOverLimit(error);
      return undefined;
    }
  };
  const remember: Sources["remember"] = (name, compute) =>
    codebase.cache.remember(`${name} ${family}`, [...texts].flat(), compute);
  return { keys: [...texts.keys()], textOf, treeOf, remember };
}

const offsetOf = ({ changes }: Edit): number => spanOfChanges(changes, newSpan).start;

function readFix(changes: readonly FileChange[], codebase: Codebase): ReadFix {
  return readEdits(changes, (path, text, language) => codebase.cache.tree(codebase.absolutePath(path), text, language));
}

export function rarityIn(family: string, codebase: Codebase, files: readonly FileRef[]): Rarity {
  const sample = sampleOf(files.filter(({ path }) => languageWithin(family, path))).map((file) =>
    codebase.sourceOf(file),
  );
  return codebase.cache.remember(`rarity ${family}`, sample, () => estimateRarity(sample));
}

function lessonOf(fix: ReadFix, codebase: Codebase, files: readonly FileRef[]): Lesson {
  return learnPatterns(fix, (family) => rarityIn(family, codebase, files));
}

/** A fix seldom says whether it is a rule or mends a copy, so a pattern is both. */
function valueOf(copies: CopyFinder): LearntPattern {
  const { pattern, examples, probes } = copies;
  return {
    version: PATTERN_VERSION,
    id: pattern.id,
    examples: examples.map((edit) => ({
      path: edit.path,
      before: edit.before.text,
      after: edit.after.text,
      at: offsetOf(edit),
    })),
    otherEdits: probes[0]?.otherEdits ?? 0,
    rules: rulesOf(copies),
    accepted: [],
    rejected: [],
  };
}

function finderFor(value: LearntPattern, copies: CopyFinder, codebase: Codebase, files: readonly FileRef[]): Finder {
  let opened: Repository | undefined;
  const repository = (): Repository =>
    (opened ??= new Repository(copies.family, sourcesOf(copies.family, codebase, files)));
  for (const probe of copies.probes) probe.repository = repository;
  let index: { results: Results | undefined } | undefined;
  const results = (): Results | undefined => (index ??= { results: Results.of(repository()) }).results;
  copies.pattern.searchedFor = searchInWords(value);
  return value.rules.length > 0 ? new RuleFinder(copies, value.rules, { repository, results }) : copies;
}

function scanOf(plan: ScanPlan, codebase: Codebase, { platforms = [] }: ScanOptions): Scan {
  const origins = plan.finders.flatMap((finder) => finder.pattern.origins);
  const sparesTests = origins.length > 0 && !origins.some((origin) => isTestPath(origin.path));
  return new Scan(plan, codebase, { platforms, sparesTests });
}

/** A scan for patterns that an earlier scan has learnt. */
export async function resumeScan(
  learnt: readonly LearntPattern[],
  codebase: Codebase,
  options: ScanOptions = {},
): Promise<Scan> {
  const files = await codebase.files();
  const examples = learnt.flatMap((value) => value.examples);
  const { edits } = readFix([...new Map(examples.map((example) => [example.path, example])).values()], codebase);
  const own = edits.filter((edit) => examples.some(({ path, at }) => path === edit.path && at === offsetOf(edit)));
  const unusable = Math.max(0, ...learnt.map(({ otherEdits }) => otherEdits + 1 - learnt.length));
  const finders = lessonOf({ edits: own, unusable, setAside: [] }, codebase, files).finders.flatMap((copies) => {
    const value = learnt.find(({ id }) => id === copies.pattern.id);
    return value ? finderFor(value, copies, codebase, files) : [];
  });
  return scanOf({ finders, learnt }, codebase, options);
}

async function planForDescription(description: Description, codebase: Codebase): Promise<ScanPlan> {
  const [files, { describedFinders }] = await Promise.all([codebase.files(), import("../described/described")]);
  const repositoryOf = (family: string): Repository => new Repository(family, sourcesOf(family, codebase, files));
  const probeOf = (fix: FileChange): Probe | undefined => {
    const [copies] = lessonOf(readFix([fix], codebase), codebase, files).finders;
    const probe = copies?.examples.length === 1 ? copies.probeOf(copies.examples[0]) : undefined;
    return probe?.otherEdits === 0 ? probe : undefined;
  };
  return { finders: await describedFinders(description, codebase, { repositoryOf, probeOf }) };
}

async function planFor(query: Query, codebase: Codebase): Promise<ScanPlan> {
  if (query.kind !== "fix") return planForDescription(query, codebase);
  const fix = readFix(query.files, codebase);
  const files = await codebase.files();
  const lesson = lessonOf(fix, codebase, files);
  if (lesson.finders.length === 0) throw nothingToLearn(lesson.setAside);
  const learnt = lesson.finders.map(valueOf);
  const finders = lesson.finders.map((copies, at) => finderFor(learnt[at] as LearntPattern, copies, codebase, files));
  return { ...lesson, finders, learnt };
}

/** Infers and validates the patterns of a fix or a description. Nothing is searched until the scan is run. */
export async function prepareScan(query: Query, codebase: Codebase, options: ScanOptions = {}): Promise<Scan> {
  const plan = await planFor(query, codebase);
  if (query.name && plan.finders[0]) plan.finders[0].pattern.name = query.name;
  return scanOf(plan, codebase, options);
}
