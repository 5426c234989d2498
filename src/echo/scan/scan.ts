import { setImmediate as nextTurn } from "node:timers/promises";
import {
  isLargerThan,
  largerThan,
  LARGEST_SOURCE,
  MOST_MATCHES,
  OverLimit,
  reasonOverLimit,
  timeLimitFor,
  TOO_MANY_MATCHES,
  TOO_SLOW_TO_MATCH,
} from "../../platform/limits";
import { LineIndex } from "../../platform/positions";
import { withinTimeLimit } from "../../platform/time-limit";
import type { Surroundings } from "../evidence/circumstances";
import type { Finder } from "../evidence/match";
import { placesOf } from "../evidence/place";
import { fileKey, type Echo, type FileRef, type Pattern, type Skipped } from "../model";
import type { LearntPattern } from "../pattern/value";
import { Findings } from "../rank/findings";
import { extensionOf, languageOf, languageWithin, type Language } from "../syntax/languages";
import type { Tree } from "../syntax/node";
import { countSyntaxErrors, requireQuickToMatch, searchedText } from "../syntax/parser";
import type { Codebase } from "../workspace/codebase";
import type { WordFilter } from "../workspace/word-filter";
import { refined, type Refinement } from "./refine/refinement";
import { bestFiles, Shortlist, type FileHit, type Glance } from "./shortlist";

export interface RunOptions {
  signal?: AbortSignal;
  onProgress?: (done: number, total: number) => void;
  /** All that is known so far, best first. A verdict may still change. */
  onEchoes?: (soFar: Echo[]) => void;
  /** Follows only the best few hits. It tells whether a whole run is worth its time. */
  glance?: Glance;
}

export interface ScanPlan {
  finders: readonly Finder[];
  learnt?: readonly LearntPattern[];
  setAside?: Skipped[];
  notes?: readonly string[];
}

export interface ScanOutcome {
  filesScanned: number;
  skipped: Skipped[];
  notes: string[];
}

/** The longest stretch of work between two looks at the cancel signal. */
const SLICE_MS = 15;
const REPORT_EVERY_MS = 100;
const PARSES_AHEAD = 6;
const MANY_PLACES = 100;
const TIME_FOR_BROKEN_MS = 1000;
/** How much source is parsed on other cores while this one still reads, in characters. */
const EARLY_PARSE_BUDGET = 1_000_000;

/** One search of a codebase for a set of validated patterns. */
export class Scan {
  readonly patterns: Pattern[];
  readonly setAside: Skipped[];
  private readonly finders: readonly Finder[];
  readonly findings = new Findings((name) => this.finders.some(({ ownNames }) => ownNames?.has(name)));
  /** What language servers have said of places, by id. */
  readonly refinements = new Map<string, Refinement>();
  private readonly shortlist: Shortlist;
  private readonly parsing = new Map<string, Promise<Tree[]>>();
  private readonly findersByEnding = new Map<string, Finder[]>();
  private readonly cutShort = new Set<string>();
  private sliceEnd = 0;
  private nextReport = 0;

  constructor(
    private readonly plan: ScanPlan,
    private readonly codebase: Codebase,
    private readonly surroundings: Surroundings,
  ) {
    const { finders, setAside = [], learnt = [] } = plan;
    this.finders = finders;
    this.setAside = setAside;
    this.patterns = finders.map((finder) => finder.pattern);
    this.shortlist = new Shortlist(finders.length);
    this.findings.recall({
      accept: learnt.flatMap((each) => each.accepted),
      reject: learnt.flatMap((each) => each.rejected),
    });
  }

  /** Its patterns, with the groups that the user has decided since. A written pattern is not among them. */
  get learnt(): LearntPattern[] {
    return (this.plan.learnt ?? []).map((value) => {
      const { accept, reject } = this.findings.decisionsOn(value.id);
      return {
        ...value,
        accepted: [...new Set([...value.accepted, ...accept])],
        rejected: [...new Set([...value.rejected, ...reject])],
      };
    });
  }

  async run(options: RunOptions = {}): Promise<ScanOutcome> {
    const outcome: ScanOutcome = { filesScanned: 0, skipped: [], notes: [...(this.plan.notes ?? [])] };
    const files = (await this.codebase.files()).filter(
      (file) => this.findersFor(file).length > 0 && this.codebase.isInScope(file),
    );
    const fileHits: FileHit[] = [];
    let parsedEarly = 0;
    for (const [done, file] of files.entries()) {
      const content = this.codebase.read(file);
      if (content && "skipped" in content) outcome.skipped.push({ path: fileKey(file), reason: content.skipped });
      else if (content) {
        outcome.filesScanned += 1;
        const own = this.hitsIn(file, content.text, content.words);
        for (const fileHit of own) fileHits.push(fileHit);
        if (
          !options.glance &&
          parsedEarly < EARLY_PARSE_BUDGET &&
          own.some(({ hit }) => hit.tier === "twin" || (hit.tier === "likely" && fileHits.length < 60))
        ) {
          parsedEarly += content.text.length;
          this.startParsing(own);
        }
      }
      if (performance.now() > this.sliceEnd) await this.pause(options, done / 2, files.length);
    }
    const chosen = options.glance ? bestFiles(fileHits, options.glance) : this.shortlist.choose(fileHits);
    const overLimit = await this.follow(chosen, files.length, options);
    outcome.skipped.push(...overLimit, ...[...this.cutShort].map((path) => ({ path, reason: TOO_MANY_MATCHES })));
    outcome.filesScanned -= overLimit.length;
    this.findings.settle();
    const dropped = this.shortlist.passedOver;
    outcome.notes.push(...this.codebase.notes, ...this.shortlist.notes);
    if (dropped > 0) {
      outcome.notes.push(
        `Left out ${dropped} looser matches, which are not distinctive. To list every match, search for the pattern itself.`,
      );
    }
    options.onProgress?.(files.length, files.length);
    return outcome;
  }

  echoes(file?: FileRef): Echo[] {
    return this.findings.echoes(file && fileKey(file));
  }

  /** Matches one file again. Unchanged places keep their ids; fixed and changed ones go. `OverLimit` changes nothing. */
  refresh(file: FileRef, text: string): void {
    const key = fileKey(file);
    if (isLargerThan(text, LARGEST_SOURCE)) throw new OverLimit(largerThan(LARGEST_SOURCE));
    const fileHits = this.hitsIn(file, text).filter((fileHit) => this.shortlist.admits(fileHit));
    const trees = languagesOf(fileHits, text).map((language) =>
      this.codebase.cache.tree(this.codebase.absolutePath(key), text, language),
    );
    this.record(file, trees, fileHits);
    this.codebase.pin(key, text);
  }

  /** How many hits a line has, and how many of them were parsed. Undefined for a file of another language. */
  hitsOn(file: FileRef, line: number): { found: number; followed: number } | undefined {
    if (this.findersFor(file).length === 0) return undefined;
    const text = this.codebase.sourceOf(file);
    const lines = new LineIndex(searchedText(file.path, text));
    const fileHits = this.hitsIn(file, text).filter(({ hit }) => lines.lineAt(hit.offset) === line);
    return { found: fileHits.length, followed: fileHits.filter((fileHit) => this.shortlist.admits(fileHit, 0)).length };
  }

  /** An accepted finding is another example, and a dismissed one a counter-example. */
  learn(echoId: string, outcome: "accepted" | "dismissed"): void {
    this.findings.learn(echoId, outcome);
  }

  private findersFor({ path }: FileRef): Finder[] {
    const ending = extensionOf(path);
    const finders =
      this.findersByEnding.get(ending) ??
      this.finders.filter(({ family }) => family === undefined || languageWithin(family, path) !== undefined);
    this.findersByEnding.set(ending, finders);
    return finders;
  }

  private hitsIn(file: FileRef, text: string, words?: WordFilter): FileHit[] {
    const fileHits: FileHit[] = [];
    const code = searchedText(file.path, text);
    for (const finder of this.findersFor(file))
      for (const hit of finder.hits(file, code, code === text ? words : undefined))
        fileHits.push({ file, finder, hit, size: code.length });
    return fileHits;
  }

  private startParsing(fileHits: readonly FileHit[] | undefined): void {
    const key = fileHits?.[0] && fileKey(fileHits[0].file);
    if (!key || this.parsing.has(key)) return;
    const { codebase } = this;
    const text = codebase.textOf(key) ?? "";
    codebase.pin(key, text);
    const trees = Promise.all(
      languagesOf(fileHits, text).map((language) =>
        codebase.cache.treeInBackground(codebase.absolutePath(key), text, language),
      ),
    );
    // A cancelled scan never comes back for its trees, or for their failure.
    trees.catch(() => undefined);
    this.parsing.set(key, trees);
  }

  /** Gives the files that were past a limit. */
  private async follow(groups: readonly FileHit[][], total: number, options: RunOptions): Promise<Skipped[]> {
    const skipped: Skipped[] = [];
    for (const fileHits of groups.slice(0, PARSES_AHEAD)) this.startParsing(fileHits);
    for (const [done, fileHits] of groups.entries()) {
      const { file } = fileHits[0] as FileHit;
      const parsing = this.parsing.get(fileKey(file));
      this.parsing.delete(fileKey(file));
      this.startParsing(groups[done + PARSES_AHEAD]);
      try {
        if (this.record(file, (await parsing) ?? [], fileHits) > 0) this.report(options);
      } catch (error) {
        skipped.push({ path: fileKey(file), reason: reasonOverLimit(error) });
      }
      if (performance.now() > this.sliceEnd) await this.pause(options, (total * (1 + done / groups.length)) / 2, total);
    }
    this.parsing.clear();
    options.signal?.throwIfAborted();
    return skipped;
  }

  private report({ onEchoes }: RunOptions): void {
    if (!onEchoes || performance.now() < this.nextReport) return;
    const soFar = this.echoes();
    if (soFar.length > 0) this.nextReport = performance.now() + REPORT_EVERY_MS;
    onEchoes(soFar);
  }

  private record(file: FileRef, trees: readonly Tree[], fileHits: readonly FileHit[]): number {
    const searches = this.finders.flatMap((finder) => {
      const hits = fileHits.filter((fileHit) => fileHit.finder === finder).map((fileHit) => fileHit.hit);
      const tree = trees.find(({ language }) => finder.family === undefined || language.family === finder.family);
      return tree && hits.length > 0 ? [{ finder, tree, hits }] : [];
    });
    for (const { finder, tree } of searches) if (finder.matchers) requireQuickToMatch(tree, finder.matchers);
    const matches = withinTimeLimit(
      timeToMatch(trees[0], fileHits.length),
      () => searches.map(({ finder, tree, hits }) => finder.matches(file, tree, hits)),
      () => new OverLimit(TOO_SLOW_TO_MATCH),
    );
    if (matches.some(({ length }) => length > MOST_MATCHES)) this.cutShort.add(fileKey(file));
    const places = searches.flatMap(({ finder }, at) =>
      placesOf(matches[at]?.slice(0, MOST_MATCHES) ?? [], file, finder.pattern.id, this.surroundings),
    );
    const known = places.map((place) => refined(place, this.refinements.get(place.echo.id)));
    this.findings.set(fileKey(file), known);
    return places.length;
  }

  private async pause({ signal, onProgress }: RunOptions, done: number, total: number): Promise<void> {
    onProgress?.(Math.floor(done), total);
    await nextTurn();
    signal?.throwIfAborted();
    this.sliceEnd = performance.now() + SLICE_MS;
  }
}

/** A text with more syntax errors than places is hardly code, as XML that is named `.ts`, and gets little time. */
function timeToMatch(tree: Tree | undefined, places: number): number {
  const isBroken = tree !== undefined && places > MANY_PLACES && countSyntaxErrors(tree) > places;
  return isBroken ? TIME_FOR_BROKEN_MS : timeLimitFor(tree?.text ?? "", places);
}

/** The ways in which one file's fileHits need it read: a component can be script for one pattern and text for another. */
function languagesOf(fileHits: readonly FileHit[], text: string): Language[] {
  const path = fileHits[0]?.file.path ?? "";
  const families = new Set(fileHits.map((fileHit) => fileHit.finder.family));
  return [...families].map(
    (family) => (family === undefined ? undefined : languageWithin(family, path, text)) ?? languageOf(path, text),
  );
}
