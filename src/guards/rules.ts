// Builds the ast-grep rules of a guard's file.
import { isTestPath, matchersFor, plainPatternOf, type Language, type SavedMatcher } from "../echo";
import { relativesOf, type Dialect } from "./dialects";
import { faultOf } from "./matching";
import type { GuardRule, Rule } from "./model";

/** As `isTestPath` has them. In ast-grep's globs a `*` crosses folders. */
const TEST_GLOBS = [
  "**/{test,tests,__tests__,__mocks__,spec,specs,e2e,testdata,fixture,fixtures,testsuite*,*Test,*Tests}/**",
  "**/{test_*,conftest.py,test.*,tests.*}",
  "**/*[._-]{test,spec,test-d}.*",
  "**/*{Test,Tests,Spec}.{java,kt,cs,swift,php}",
];

/** The same rule for each language of the family that can say it: JavaScript has no types, C no classes. */
export function rulesFor(own: Dialect, rule: Pick<GuardRule, "matcher" | "fix" | "files" | "ignores">): GuardRule[] {
  return relativesOf(own)
    .filter(({ language }) => !faultOf(rule.matcher, language))
    .map(({ name }) => ({ ...rule, language: name, severity: "error", line: 1 }));
}

/** One rule for each statement of the code; none if it does not parse. */
export function rulesOf(code: string, language: Language): Rule[] {
  try {
    return matchersFor(code, language).map(({ rule }) => rule as Rule);
  } catch {
    return [];
  }
}

/** The rules that come nearest to a pattern. With `beyond`, they are known not to say all of it. */
export function nearestRules(matcher: SavedMatcher, dialect: Dialect): { rules: GuardRule[]; beyond?: string } {
  const { code, without, rewrite: fix, beyond } = plainPatternOf(matcher);
  const [found] = rulesOf(code, dialect.language);
  const rule = without === undefined ? found : { ...found, not: { regex: without } };
  const ignores = matcher.pattern.examples.some(({ path }) => isTestPath(path)) ? undefined : TEST_GLOBS;
  const rules = found && rule ? rulesFor(dialect, { matcher: { rule }, fix, ignores }) : [];
  if (rules[0]?.language === dialect.name) return { rules, beyond };
  // Every file in the folder must be one that ast-grep can load.
  const placeholder = rulesFor(dialect, { matcher: { rule: { kind: "ERROR" } } });
  return { rules: placeholder, beyond: beyond ?? "marks code that no ast-grep pattern spells" };
}

/** One rule is left for the reader, and ast-grep skips it. */
export const switchedOff = (rules: readonly GuardRule[]): GuardRule[] =>
  rules.slice(0, 1).map(({ language, matcher, line }) => ({ language, matcher, line, severity: "off" }));
