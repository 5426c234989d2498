// Runs a rule over today's code, and holds its matches against the verdicts of the echo.
import {
  isTestCode,
  requireQuickToMatch,
  storedCode,
  symbolOf,
  type Codebase,
  type Finding,
  type MarkedPlace,
  type Tree,
} from "../../echo";
import { reasonOverLimit } from "../../platform/limits";
import { dialectNamed, dialectOf, type Dialect } from "../dialects";
import { hitsIn, pathTest } from "../matching";
import type { GuardRule } from "../model";
import { sieveOf } from "../sieve";

/** An echo marks added lines where they go, and a rule may mark the statement that makes them necessary. */
const LINES_APART = 12;
const MOST_DOUBTS = 20;

export interface Sample {
  codebase: Codebase;
  /** The files to try, with the fixed one first: it is the likeliest to refute a rule. */
  paths: string[];
  findings: Finding[];
  marksNearby: boolean;
}

export interface Outcome {
  /** The file of each match that the echo calls a BUG. */
  confirmed: string[];
  /** The matches that the echo is unsure of, or does not list. */
  doubted: MarkedPlace[];
}

/** Each BUG that a rule finds buys it some doubt. One that finds none may have none. */
const doubtsAllowed = (bugs: number): number => Math.min(MOST_DOUBTS, Math.max(0, 2 * bugs - 1));

/** Echofix clears these by itself wherever a guard matches them. */
const isExcused = ({ reason }: Finding): boolean => /intentional|platform/i.test(reason);

/** Undefined if the rules match code that the echo calls OK, or too much that it does not call a BUG. */
export function trial(rules: readonly GuardRule[], sample: Sample): Outcome | undefined {
  const { codebase, findings, marksNearby } = sample;
  const [first] = rules as [GuardRule];
  const appliesTo = pathTest(first);
  const mayMatch = sieveOf(first.matcher, (dialectNamed(first.language) as Dialect).language);
  const mostDoubts = doubtsAllowed(findings.filter(({ verdict }) => verdict === "BUG").length);
  const { confirmed, doubted }: Outcome = { confirmed: [], doubted: [] };
  for (const path of sample.paths) {
    const text = codebase.sourceOf({ path });
    const dialect = mayMatch(text) && appliesTo(path) ? dialectOf(path, text) : undefined;
    const rule = rules.find(({ language }) => language === dialect?.name);
    if (!dialect || !rule) continue;
    let tree: Tree;
    try {
      tree = codebase.cache.tree(`${codebase.absolutePath(path)}@guard`, text, dialect.language);
      requireQuickToMatch(tree, [rule.matcher]);
    } catch (error) {
      // The guard will skip this file too.
      reasonOverLimit(error);
      continue;
    }
    for (const hit of hitsIn(tree, rule.matcher)) {
      const { start, end } = tree.lines.rangeOf(hit);
      const node = tree.nodeAt(hit);
      if (rule.ignores && isTestCode(node, path)) continue;
      const symbol = symbolOf(node);
      const apart = ({ range }: Finding): number =>
        Math.max(range.start.line - end.line, start.line - range.end.line, 0);
      const [finding] = findings
        .filter(
          (each) => each.path === path && apart(each) <= (marksNearby && each.symbol === symbol ? LINES_APART : 0),
        )
        .sort((a, b) => apart(a) - apart(b));
      if (finding?.verdict === "BUG") confirmed.push(path);
      else if (finding?.verdict !== "OK") doubted.push({ path, symbol, code: storedCode(hit.node.text(), path) });
      else if (!isExcused(finding)) return undefined;
      if (doubted.length > mostDoubts) return undefined;
    }
  }
  return doubted.length <= doubtsAllowed(confirmed.length) ? { confirmed, doubted } : undefined;
}
