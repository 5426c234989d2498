// Runs the guards that are ast-grep rules: those that were described, written by hand or saved in the first format.
import type { Tree } from "../echo";
import { MOST_MATCHES } from "../platform/limits";
import { messageOf } from "../platform/wording";
import { dialectNamed, dialectOf, type Dialect } from "./dialects";
import { failureOfTest, faultOf, hitsIn, pathTest } from "./matching";
import { problemAt, type Guard, type GuardRule, type Relapse } from "./model";
import { relapsesOf } from "./relapse";
import type { Reports, Runner, Work } from "./runner";
import { sieveOf, unionOf } from "./sieve";

interface Armed {
  guard: Guard;
  rule: GuardRule;
  mayMatch: (text: string) => boolean;
  appliesTo: (path: string) => boolean;
}

export class RuleRunner implements Runner {
  readonly families = new Set<string>();
  private armed: Armed[] = [];
  private readonly pathTests = new Map<string, Armed["appliesTo"]>();

  constructor(
    private readonly reports: Reports,
    private readonly platforms: readonly string[],
  ) {}

  arm(guard: Guard): boolean {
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
        const failure = rule === guard.rules[0] ? failureOfTest(guard) : undefined;
        if (failure) this.reports.failing(guard, problemAt(guard.path, rule.line, failure));
      } catch (error) {
        this.reports.broken(problemAt(guard.path, rule.line, messageOf(error)));
        return false;
      }
    }
    this.armed.push(...armed);
    return true;
  }

  workFor(path: string, text: string): Work | undefined {
    const dialect = this.armed.length > 0 ? dialectOf(path, text) : undefined;
    const rules = this.armed.filter(
      (armed) => armed.rule.language === dialect?.name && armed.mayMatch(text) && this.applies(armed, path),
    );
    if (!dialect || rules.length === 0) return undefined;
    const matchers = rules.map(({ rule }) => rule.matcher);
    return { language: dialect.language, matchers, match: (tree) => this.match(path, tree, rules) };
  }

  /** A guard whose globs are too slow becomes a problem, and is not tried again. */
  private applies({ guard, rule, appliesTo }: Armed, path: string): boolean {
    try {
      return appliesTo(path);
    } catch (error) {
      this.reports.broken(problemAt(guard.path, rule.line, messageOf(error)));
      this.armed = this.armed.filter((each) => each.guard !== guard);
      return false;
    }
  }

  private match(path: string, tree: Tree, rules: readonly Armed[]): Relapse[] {
    // Each search walks the whole tree, and most files are clean: one walk tells that for all rules.
    if (rules.length > 1 && !tree.root.native?.find(unionOf(rules.map(({ rule }) => rule.matcher)))) return [];
    const where = { path, tree, platforms: this.platforms };
    return rules.flatMap(({ guard, rule }) =>
      relapsesOf(hitsIn(tree, rule.matcher).slice(0, MOST_MATCHES + 1), guard, rule, where),
    );
  }
}
