import { existsSync } from "node:fs";
import { join } from "node:path";
import {
  Codebase,
  Indexes,
  INTENTIONAL_PATH,
  KnownIntentional,
  languageOf,
  parseFile,
  parseInBackground,
  reasonToSkipPath,
  reasonToSkipText,
  type Marked,
  type SavedMatcher,
  type Tree,
} from "../echo";
import { loadConfig, type Config } from "../platform/config";
import { groupBy } from "../platform/group-by";
import { MOST_MATCHES, reasonOverLimit, TOO_MANY_MATCHES } from "../platform/limits";
import { knownAmong } from "./baseline";
import { problemFrom, type Guard, type GuardProblem, type Relapse } from "./model";
import { PatternRunner } from "./run-patterns";
import { RuleRunner } from "./run-rules";
import type { Reports, Work } from "./runner";
import { leftOutOfCheckout, loadGuards, type LoadedGuards } from "./store";

/** Runs a repository's guards on texts, whether they are on disk or not. */
export class GuardChecker {
  readonly guards: Guard[] = [];
  /** Guard and dismissal files that could not be used, or that fail their own examples. The others still run. */
  readonly problems: GuardProblem[];
  /** Those of the problems whose guard runs all the same. */
  readonly failures = new Map<Guard, GuardProblem>();
  /** Why the last check of a path was cut short, where its text was past a limit. */
  readonly overLimit = new Map<string, string>();
  private readonly patterns: PatternRunner;
  private readonly rules: RuleRunner;
  private readonly indexes = new Indexes();

  constructor(
    { guards, problems }: LoadedGuards,
    private readonly config: Config,
    readonly intentional: KnownIntentional,
    private readonly root?: string,
  ) {
    this.problems = [...problems, ...intentional.problems.map((message) => problemFrom(INTENTIONAL_PATH, message))];
    const reports: Reports = {
      broken: (problem) => this.problems.push(problem),
      failing: (guard, problem) => this.problems.push(problem) && this.failures.set(guard, problem),
    };
    this.patterns = new PatternRunner(reports, this.indexes, config.platforms);
    this.rules = new RuleRunner(reports, config.platforms);
    for (const guard of guards) if ((guard.pattern ? this.patterns : this.rules).arm(guard)) this.guards.push(guard);
  }

  /** Names and types are looked up in `codebase`, or else in the working tree. */
  static async open(root: string, loaded = loadGuards(root), codebase?: Codebase): Promise<GuardChecker> {
    const [config, intentional] = await Promise.all([loadConfig(root), KnownIntentional.load(root)]);
    const isEmpty = loaded.guards.length + loaded.problems.length === 0;
    const usable = isEmpty ? { guards: [], problems: await leftOutOfCheckout(root) } : loaded;
    const checker = new GuardChecker(usable, config, intentional, root);
    await checker.readFiles(codebase);
    return checker;
  }

  /** Call it again when other files have changed, since a verdict may depend on what they declare. */
  async readFiles(codebase?: Codebase): Promise<void> {
    const { root } = this;
    if (root !== undefined && this.guards.some(({ pattern }) => pattern))
      await this.indexes.read(codebase ?? new Codebase({ root }));
  }

  /** False for a file that no guard can match, whatever its text. */
  covers(path: string): boolean {
    const { family } = languageOf(path);
    return (this.patterns.families.has(family) || this.rules.families.has(family)) && !this.config.excludes(path);
  }

  matcherOf(guard: Guard): SavedMatcher | undefined {
    return this.patterns.matcherOf(guard);
  }

  /** What a guard's pattern knows of each of its matches in a text. */
  marksOf(guard: Guard, path: string, text: string): { marks: Marked[]; tree: Tree } {
    const tree = this.indexes.locate(parseFile(text, languageOf(path, text)), path);
    return { marks: this.matcherOf(guard)?.marks(path, tree) ?? [], tree };
  }

  /** `path` is from the root. Places that are marked intentional come back as OK. */
  check(path: string, text: string): Relapse[] {
    try {
      const works = this.worksFor(path, text);
      return this.match(
        path,
        works.map((work) => ({ work, tree: parseFile(text, work.language, work.matchers) })),
      );
    } catch (error) {
      return this.skip(path, error);
    }
  }

  async checkInBackground(path: string, text: string): Promise<Relapse[]> {
    try {
      const parsed = this.worksFor(path, text).map(async (work) => ({
        work,
        tree: await parseInBackground(text, work.language, work.matchers),
      }));
      return parsed.length === 0 ? [] : this.match(path, await Promise.all(parsed));
    } catch (error) {
      return this.skip(path, error);
    }
  }

  private skip(path: string, error: unknown): [] {
    this.overLimit.set(path, reasonOverLimit(error));
    return [];
  }

  private worksFor(path: string, text: string): Work[] {
    this.overLimit.delete(path);
    if (this.config.excludes(path) || reasonToSkipPath(path)) return [];
    const works = [this.patterns, this.rules].flatMap((runner) => runner.workFor(path, text) ?? []);
    if (works.length === 0 || reasonToSkipText(text)) return [];
    const [first, second] = works as [Work, Work?];
    if (second?.language.grammar !== first.language.grammar || !second) return works;
    return [{ ...second, match: (tree) => [...first.match(tree), ...second.match(tree)] }];
  }

  private match(path: string, parsed: readonly { work: Work; tree: Tree }[]): Relapse[] {
    const found = parsed.flatMap(({ work, tree }) =>
      work.match(tree).map((relapse): Relapse => {
        const reason = this.intentional.reasonAround(relapse, tree);
        return reason ? { ...relapse, verdict: "OK", reason: `marked intentional: ${reason}` } : relapse;
      }),
    );
    const isLost = (other: string): boolean => this.root !== undefined && !existsSync(join(this.root, other));
    return [...groupBy(found, ({ guard }) => guard)]
      .flatMap(([guard, matches]) => {
        if (matches.length > MOST_MATCHES) this.overLimit.set(path, TOO_MANY_MATCHES);
        const open = matches.filter(({ verdict }) => verdict !== "OK");
        const known = knownAmong(open, guard.baseline, isLost);
        return matches.slice(0, MOST_MATCHES).map((each) => (known.has(each) ? { ...each, baseline: true } : each));
      })
      .sort(({ range: a }, { range: b }) => a.start.line - b.start.line || a.start.column - b.start.column);
  }
}
