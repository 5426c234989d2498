// Runs one rule on one tree.
import type { SgNode } from "@ast-grep/napi";
import picomatch from "picomatch";
import { expand, parseSnippet, spanOf, type Language, type Tree } from "../echo";
import type { Span } from "../platform/positions";
import { withinTimeLimit } from "../platform/time-limit";
import { UserError } from "../platform/user-error";
import { messageOf } from "../platform/wording";
import { dialectNamed } from "./dialects";
import type { Guard, GuardRule, Matcher } from "./model";
import { endlessUtility } from "./recursion";

const LONGEST_GLOB_TEST_MS = 2000;

export interface Hit extends Span {
  node: SgNode;
}

export const hitsIn = (tree: Tree, matcher: Matcher): Hit[] =>
  (tree.root.native?.findAll(matcher) ?? []).map((node) => ({ node, ...spanOf(node, node) }));

export const replacementFor = (hit: Hit, fix: string, tree: Tree): string => expand(fix, [hit.node], tree, hit.start);

/** Why ast-grep rejects a rule in this language, if it does. */
export function faultOf(matcher: Matcher, language: Language): string | undefined {
  const empty = parseSnippet("", language);
  try {
    const endless = endlessUtility(matcher);
    if (endless !== undefined) return `the utility "${endless}" can call itself on the same node without end`;
    hitsIn(empty, matcher);
    return undefined;
  } catch (error) {
    return messageOf(error).split("|->").at(-1)?.trim().split("\n", 1)[0];
  }
}

/** Whether a rule applies to a path. As in ast-grep, `*` matches a slash too. */
export function pathTest({ files, ignores }: Pick<GuardRule, "files" | "ignores">): (path: string) => boolean {
  const matcher = (globs: string[]): ((path: string) => boolean) => picomatch(globs, { dot: true, bash: true });
  const [isListed, isIgnored] = [files && matcher(files), ignores && matcher(ignores)];
  const test = (path: string): boolean => (isListed?.(path) ?? true) && !isIgnored?.(path);
  const tooSlow = (): UserError =>
    new UserError("bad-pattern", {
      message: "A glob in `files` or `ignores` takes too long to match.",
      nextStep: "Write it with fewer wildcards.",
    });
  // A glob becomes a regular expression, which may backtrack without end. Many rules ask about one path in a row.
  let last: { path: string; applies: boolean } | undefined;
  return (path) => {
    if (last?.path !== path) last = { path, applies: withinTimeLimit(LONGEST_GLOB_TEST_MS, () => test(path), tooSlow) };
    return last.applies;
  };
}

/** Runs the guard on its own before and after. */
export function failureOfTest({
  rules: [rule],
  before,
  after,
}: Pick<Guard, "rules" | "before" | "after">): string | undefined {
  const language = rule && dialectNamed(rule.language)?.language;
  if (!language) return undefined;
  const matches = (code: string): boolean => hitsIn(parseSnippet(code, language), rule.matcher).length > 0;
  if (before !== "" && !matches(before)) return "it does not match its own `before`";
  return after !== "" && matches(after) ? "it matches its own `after`" : undefined;
}
