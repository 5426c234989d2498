import { relativesOf, type Dialect } from "../dialects";
import { faultOf } from "../matching";
import type { Guard, GuardRule } from "../model";

/** What is worked out for a pattern. The rest of a guard is its name and its origin. */
export type Derived = Pick<Guard, "rules" | "before" | "after" | "limits" | "imports" | "helpers" | "review">;

/** As `isTestPath` has them. In ast-grep's globs a `*` crosses folders. */
export const TEST_GLOBS = [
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
