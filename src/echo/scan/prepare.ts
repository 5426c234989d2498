import { reasonOverLimit } from "../../platform/limits";
import { UserError } from "../../platform/user-error";
import { isOnlyProse, readEdits } from "../edits/read-edits";
import type { Finder } from "../evidence/match";
import { fileKey, type FileChange, type FileRef, type Query, type Skipped } from "../model";
import { learnRules } from "../pattern/learn-rule";
import { Repository, type Sources } from "../semantics/repository";
import { Results } from "../semantics/results";
import { languageOf, languageWithin } from "../syntax/languages";
import type { Tree } from "../syntax/node";
import type { Codebase } from "../workspace/codebase";
import { isTestPath } from "../workspace/file-kinds";
import { estimateRarity, sampleOf, type Rarity } from "../workspace/rarity";
import type { CopyFinder } from "./copy-finder";
import { learnPatterns, type Lesson } from "./learn";
import { RuleFinder } from "./rule-finder";
import { Scan } from "./scan";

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

async function learnFromFix(changes: readonly FileChange[], codebase: Codebase): Promise<Lesson> {
  const { cache } = codebase;
  const fix = readEdits(changes, (path, text, language) => cache.tree(codebase.absolutePath(path), text, language));
  const files = await codebase.files();
  const lesson = learnPatterns(fix, (family): Rarity => {
    const sample = sampleOf(files.filter(({ path }) => languageWithin(family, path))).map((file) =>
      codebase.sourceOf(file),
    );
    return cache.remember(`rarity ${family}`, sample, () => estimateRarity(sample));
  });
  if (lesson.finders.length === 0) throw nothingToLearn(lesson.setAside);
  return { ...lesson, finders: lesson.finders.map((finder) => withRules(finder, codebase, files)) };
}

function sourcesOf(family: string, codebase: Codebase, files: readonly FileRef[]): Sources {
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

/** A fix seldom says whether it is a rule or mends a copy, so both are tried. */
function withRules(copies: CopyFinder, codebase: Codebase, files: readonly FileRef[]): Finder {
  const { family, probes } = copies;
  let opened: Repository | undefined;
  const repository = (): Repository => (opened ??= new Repository(family, sourcesOf(family, codebase, files)));
  let index: { results: Results | undefined } | undefined;
  const results = (): Results | undefined => (index ??= { results: Results.of(repository()) }).results;
  const first = probes.filter(({ template }) => template === probes[0]?.template);
  // Inserted lines belong to the call that gave their value.
  const probe = first.find(({ focus, template }) => focus === template.source?.statement) ?? first[0];
  const rules = probe ? learnRules(probe) : [];
  return probe && rules.length > 0 ? new RuleFinder(copies, probe, rules, results, repository) : copies;
}

async function lessonFor(query: Query, codebase: Codebase): Promise<Lesson> {
  if (query.kind === "fix") return learnFromFix(query.files, codebase);
  const { describedFinders } = await import("../described/described");
  return { finders: await describedFinders(query, codebase), setAside: [], notes: [] };
}

/** Infers and validates the patterns of a fix or a description. Nothing is searched until the scan is run. */
export async function prepareScan(query: Query, codebase: Codebase, options: ScanOptions = {}): Promise<Scan> {
  const { finders, setAside, notes } = await lessonFor(query, codebase);
  if (query.name && finders[0]) finders[0].pattern.name = query.name;
  const origins = finders.flatMap((finder) => finder.pattern.origins);
  const sparesTests = origins.length > 0 && !origins.some((origin) => isTestPath(origin.path));
  return new Scan(finders, setAside, notes, codebase, { platforms: options.platforms ?? [], sparesTests });
}
