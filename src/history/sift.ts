// The engine judges for someone who has the fix in mind. Of hundreds of old fixes, only the surest places are worth a look.
import {
  hasToken,
  languageOf,
  scopeOf,
  symbolOf,
  type Change,
  type Echo,
  type Edit,
  type Evidence,
  type Pattern,
  type Template,
} from "../echo";
import { countOf } from "../platform/wording";
import type { Present } from "./present";
import { bare } from "./second-thoughts";
import { newComparisons, newNames, speaksForItself } from "./telling-edits";

export interface Candidate {
  echo: Echo;
  pattern: Pattern;
  /** The pattern's first example, and all the edits of its commit. */
  template: Template;
  edits: readonly Edit[];
  evidence: Evidence;
  /** The places that are about as alike, this one among them. */
  alike: { fixed: number; unfixed: number };
}

export interface Sibling {
  echo: Echo;
  pattern: Pattern;
  /** Higher is likelier. Comparable between fixes. */
  score: number;
}

/** The weight of shared names at which a line is distinctive: about two rare names, and one. */
const INFORMATION = { rare: 4, telling: 2, some: 1 };
const SAME_LINE = 0.85;
const CONTEXT = { same: 0.95, alike: 0.7 };
/** What is still written so in more places than this is the project's habit. */
const MOST_ALIKE = 3;
const MOST_ALIKE_SLIPS = 8;

const symbolAt = ({ parent }: Change): string => symbolOf(parent.children[0] ?? parent);

/** The author of the fix had this very function in front of them. */
function wasInView({ echo, edits }: Candidate, present: Present): boolean {
  return edits.some(
    ({ path, changes }) =>
      (path === echo.path || !present.has(path)) && changes.some((change) => symbolAt(change) === echo.symbol),
  );
}

/** The function has what the fix brought in: it has dealt with the matter in its own way, or was the fix's model. */
function knowsTheCure(candidate: Candidate, { codebase }: Present): boolean {
  const { echo, template, pattern } = candidate;
  const names = newNames(template);
  const text = codebase.textOf(echo.path) ?? "";
  const tree = codebase.cache.tree(codebase.absolutePath(echo.path), text, languageOf(echo.path, text));
  const scope = scopeOf(tree.nodeAt(tree.lines.spanOf(echo.range))).text;
  if (names.length > 0 && names.every((name) => hasToken(scope, name))) return true;
  const has = (code: string): boolean => bare(scope, tree.language).includes(bare(code, tree.language));
  return !isSlip(candidate) && (newComparisons(template).some(has) || (has(pattern.after) && !has(pattern.before)));
}

const functionName = (symbol: string): string | undefined => symbol.split(".").at(-1) || undefined;

/** The same function in another file, as in two drivers or providers of which one was copied from the other. */
function isCounterpart({ echo, template: { path, changes } }: Candidate): boolean {
  const name = functionName(echo.symbol);
  return path !== echo.path && name !== undefined && changes.some((change) => functionName(symbolAt(change)) === name);
}

const isCopy = ({ evidence }: Candidate): boolean =>
  evidence.rung === "exact" && evidence.context >= CONTEXT.same && evidence.information >= INFORMATION.some;

/** A missing `await`, argument, check or clean-up is wrong by the call itself, whatever stands around it. */
function isSlip({ template, evidence, alike }: Candidate): boolean {
  if (evidence.isDroppedPromise) return true;
  if (alike.unfixed > MOST_ALIKE_SLIPS) return false;
  // The engine has checked that the variable comes from the same call.
  if (template.source) return evidence.information >= INFORMATION.some;
  return (template.kind === "argument" || speaksForItself(template)) && evidence.information >= INFORMATION.telling;
}

function hasGrounds(candidate: Candidate, all: readonly Candidate[]): boolean {
  const { echo, pattern, evidence, alike } = candidate;
  if (echo.verdict === "BUG" && isSlip(candidate)) return true;
  if (evidence.line < SAME_LINE || (evidence.rung !== "exact" && evidence.rung !== "names")) return false;
  const isFew = alike.unfixed <= MOST_ALIKE;
  if (isFew && evidence.information >= INFORMATION.rare) return true;
  // With less to go by, the edit must be the whole fix.
  if (evidence.otherEdits > 0) return false;
  const copies = all.filter((other) => other.pattern === pattern && isCopy(other));
  return (
    (isCopy(candidate) && copies.length < MOST_ALIKE) ||
    (isFew &&
      evidence.information >= INFORMATION.telling &&
      (isCounterpart(candidate) || evidence.context >= CONTEXT.alike))
  );
}

function toSibling(candidate: Candidate): Sibling {
  const { echo, pattern, evidence, alike } = candidate;
  const isSure = evidence.isDroppedPromise || (isCopy(candidate) && evidence.otherEdits === 0) || isSlip(candidate);
  const others = countOf(evidence.otherEdits, "other edit");
  const warning = evidence.otherEdits > 0 ? ` The commit has ${others}, which this place may need too.` : "";
  return {
    // Nobody has confirmed that the commit fixed a general mistake, so less is called a BUG than in an echo.
    echo: { ...echo, verdict: isSure ? echo.verdict : "REVIEW", reason: echo.reason + warning },
    pattern,
    score:
      Math.log(1 + evidence.information) +
      evidence.context +
      Number(isCounterpart(candidate)) +
      Number(isSure && echo.verdict === "BUG") * 2 -
      Math.log(alike.unfixed || 1) / 2 -
      Math.log(1 + evidence.otherEdits) / 2,
  };
}

/** The candidates of one fix that are worth showing, best first. */
export function sift(candidates: readonly Candidate[], present: Present): Sibling[] {
  const elsewhere = candidates.filter((candidate) => !wasInView(candidate, present));
  return elsewhere
    .filter((candidate) => hasGrounds(candidate, elsewhere) && !knowsTheCure(candidate, present))
    .map(toSibling)
    .sort((a, b) => b.score - a.score);
}
