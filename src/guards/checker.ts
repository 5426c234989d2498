import {
  INTENTIONAL_PATH,
  KnownIntentional,
  languageOf,
  parseFile,
  parseInBackground,
  reasonToSkipPath,
  reasonToSkipText,
  type Tree,
} from "../echo";
import { loadConfig, type Config } from "../platform/config";
import { MOST_MATCHES, reasonOverLimit, TOO_MANY_MATCHES } from "../platform/limits";
import { messageOf } from "../platform/wording";
import { dialectNamed, dialectOf, type Dialect } from "./dialects";
import { faultOf, hitsIn, pathTest } from "./matching";
import {
  problemAt,
  problemFrom,
  type Guard,
  type GuardProblem,
  type GuardRule,
  type Matcher,
  type Relapse,
} from "./model";
import { relapsesOf } from "./relapse";
import { sieveOf, unionOf } from "./sieve";
import { leftOutOfCheckout, loadGuards, type LoadedGuards } from "./store";

interface Armed {
  guard: Guard;
  rule: GuardRule;
  mayMatch: (text: string) => boolean;
  appliesTo: (path: string) => boolean;
}

/** The rules that may match in one text, and how to read it. */
interface Work {
  dialect: Dialect;
  rules: Armed[];
  matchers: Matcher[];
}

/** Runs a repository's guards on texts, whether they are on disk or not. */
export class GuardChecker {
  readonly guards: Guard[] = [];
  /** Guard and dismissal files that could not be used. The others still run. */
  readonly problems: GuardProblem[];
  /** Why the last check of a path was cut short, where its text was past a limit. */
  readonly overLimit = new Map<string, string>();
  private readonly byDialect = new Map<string, Armed[]>();
  private readonly families = new Set<string>();
  private readonly pathTests = new Map<string, Armed["appliesTo"]>();

  constructor(
    { guards, problems }: LoadedGuards,
    private readonly config: Config,
    readonly intentional: KnownIntentional,
  ) {
    this.problems = [...problems, ...intentional.problems.map((message) => problemFrom(INTENTIONAL_PATH, message))];
    for (const guard of guards) this.arm(guard);
  }

  static async open(root: string, loaded = loadGuards(root)): Promise<GuardChecker> {
    const [config, intentional] = await Promise.all([loadConfig(root), KnownIntentional.load(root)]);
    const isEmpty = loaded.guards.length + loaded.problems.length === 0;
    return new GuardChecker(
      isEmpty ? { guards: [], problems: await leftOutOfCheckout(root) } : loaded,
      config,
      intentional,
    );
  }

  /** False for a file that no guard can match, whatever its text. */
  covers(path: string): boolean {
    return this.families.has(languageOf(path).family) && !this.config.excludes(path);
  }

  /** `path` is from the root. Places that are marked intentional come back as OK. */
  check(path: string, text: string): Relapse[] {
    const work = this.workFor(path, text);
    try {
      return work ? this.match(path, parseFile(text, work.dialect.language, work.matchers), work.rules) : [];
    } catch (error) {
      return this.skip(path, error);
    }
  }

  async checkInBackground(path: string, text: string): Promise<Relapse[]> {
    const work = this.workFor(path, text);
    try {
      return work
        ? this.match(path, await parseInBackground(text, work.dialect.language, work.matchers), work.rules)
        : [];
    } catch (error) {
      return this.skip(path, error);
    }
  }

  private skip(path: string, error: unknown): [] {
    this.overLimit.set(path, reasonOverLimit(error));
    return [];
  }

  private arm(guard: Guard): void {
    const armed: Armed[] = [];
    for (const rule of guard.rules.filter(({ severity }) => severity !== "off")) {
      try {
        const { language } = dialectNamed(rule.language) as Dialect;
        this.families.add(language.family);
        const fault = faultOf(rule.matcher, language);
        if (fault) throw new Error(`ast-grep rejects the rule: ${fault}`);
        const globs = JSON.stringify([rule.files, rule.ignores]);
        const appliesTo = this.pathTests.get(globs) ?? pathTest(rule);
        this.pathTests.set(globs, appliesTo);
        armed.push({ guard, rule, appliesTo, mayMatch: sieveOf(rule.matcher, language) });
      } catch (error) {
        this.problems.push(problemAt(guard.path, rule.line, messageOf(error)));
        return;
      }
    }
    this.guards.push(guard);
    for (const each of armed)
      this.byDialect.set(each.rule.language, [...(this.byDialect.get(each.rule.language) ?? []), each]);
  }

  /** A guard whose globs are too slow becomes a problem, and is not tried again. */
  private applies({ guard, rule, appliesTo }: Armed, path: string): boolean {
    try {
      return appliesTo(path);
    } catch (error) {
      this.problems.push(problemAt(guard.path, rule.line, messageOf(error)));
      for (const [name, rules] of this.byDialect)
        this.byDialect.set(
          name,
          rules.filter((each) => each.guard !== guard),
        );
      return false;
    }
  }

  private workFor(path: string, text: string): Work | undefined {
    this.overLimit.delete(path);
    const dialect = dialectOf(path, text);
    const rules = (this.byDialect.get(dialect?.name ?? "") ?? []).filter(
      (armed) => armed.mayMatch(text) && this.applies(armed, path),
    );
    if (!dialect || rules.length === 0 || this.config.excludes(path)) return undefined;
    if (reasonToSkipPath(path) ?? reasonToSkipText(text)) return undefined;
    return { dialect, rules, matchers: rules.map(({ rule }) => rule.matcher) };
  }

  private match(path: string, tree: Tree, rules: readonly Armed[]): Relapse[] {
    // Each search walks the whole tree, and most files are clean: one walk tells that for all rules.
    if (rules.length > 1 && !tree.root.native?.find(unionOf(rules.map(({ rule }) => rule.matcher)))) return [];
    const where = { path, tree, platforms: this.config.platforms };
    return rules
      .flatMap(({ guard, rule }) => {
        const hits = hitsIn(tree, rule.matcher);
        if (hits.length > MOST_MATCHES) this.overLimit.set(path, TOO_MANY_MATCHES);
        return relapsesOf(hits.slice(0, MOST_MATCHES), guard, rule, where);
      })
      .map((relapse): Relapse => {
        const reason = this.intentional.reasonAround(relapse, tree);
        return reason
          ? { ...relapse, verdict: "OK", reason: `marked intentional: ${reason}`, fix: undefined }
          : relapse;
      })
      .sort(({ range: a }, { range: b }) => a.start.line - b.start.line || a.start.column - b.start.column);
  }
}
