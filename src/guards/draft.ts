import {
  Indexes,
  isWritten,
  languageOf,
  SavedMatcher,
  savePattern,
  widened,
  type FinishedScan,
  type Pattern,
  type SavedPattern,
} from "../echo";
import { dialectOf } from "./dialects";
import { NO_QUICK_FIX, NOT_FOR_AST_GREP, type Guard, type Origin } from "./model";
import { changedLinesOf } from "./pattern-format";
import { nearestRules, switchedOff } from "./rules";
import { signatureOf } from "./store";
import { deriveFromDescription, type Derived } from "./written";

export interface Drafts {
  /** Guards that have no file yet, and so no id. */
  drafts: { patternId: string; guard: Guard }[];
  refused: { name: string; reason: string }[];
}

/** The same guard, where its ast-grep rule does not say what its pattern does. */
export function withoutAstGrep(guard: Guard, why: string): Guard {
  if (guard.rules[0]?.severity === "off") return guard;
  return { ...guard, rules: switchedOff(guard.rules), limits: [...guard.limits, `${NOT_FOR_AST_GREP}: it ${why}.`] };
}

function limitsOf({ pattern, searches, fixedSymbol }: SavedMatcher): string[] {
  const limits = searches.some(({ copies }) => copies.pattern.rewrite !== undefined) ? [] : [NO_QUICK_FIX];
  if (pattern.rules.length > 0) return limits;
  const place = `${fixedSymbol && `\`${fixedSymbol}\` in `}${pattern.examples[0]?.path ?? ""}`;
  const hasCopies = searches.some(({ copies }) => copies.hasCopies);
  const reach = hasCopies ? `It watches ${place}, and close copies of its code` : `It watches only ${place}`;
  return [`${reach}: the fix gives no rule for other code.`, ...limits];
}

async function learntGuard(
  pattern: Pattern,
  finished: FinishedScan,
): Promise<(Derived & { beyond?: string }) | string> {
  const learnt = finished.scan.learnt.find(({ id }) => id === pattern.id);
  const [example] = learnt?.examples ?? [];
  if (!learnt || !example) return "its edit could not be read again";
  const hasGrammar = pattern.tool === "ast-grep" && languageOf(example.path, example.after).grammar !== undefined;
  const dialect = hasGrammar ? dialectOf(example.path, example.after) : undefined;
  if (!dialect) return `a guard needs a grammar, and ast-grep does not parse this part of ${example.path}`;
  const saved = await savePattern(learnt, finished);
  if (!saved) return "no small example of it tells the code before the fix from the code after it";
  const matcher = new SavedMatcher(saved, "", new Indexes().of);
  return { ...changedLinesOf(saved), ...nearestRules(matcher, dialect), pattern: saved, limits: limitsOf(matcher) };
}

/** One guard for each pattern of an echo. */
export async function draftFrom(finished: FinishedScan, origin: Origin): Promise<Drafts> {
  const { drafts, refused }: Drafts = { drafts: [], refused: [] };
  for (const pattern of finished.scan.patterns) {
    const { name, language, editKind, origins } = pattern;
    const derived: Awaited<ReturnType<typeof learntGuard>> = isWritten(pattern)
      ? deriveFromDescription(pattern)
      : await learntGuard(pattern, finished);
    if (typeof derived === "string") {
      refused.push({ name, reason: derived });
      continue;
    }
    const { beyond, ...fields } = derived;
    const place = origins[0] && { path: origins[0].path, line: origins[0].range.start.line };
    const guard: Guard = {
      ...{ id: "", path: "", name, language, editKind, origin: { ...origin, ...place } },
      ...{ imports: [], helpers: [], review: [], baseline: [], lines: {} },
      ...fields,
    };
    if (!drafts.some((draft) => signatureOf(draft.guard) === signatureOf(guard)))
      drafts.push({ patternId: pattern.id, guard: beyond ? withoutAstGrep(guard, beyond) : guard });
  }
  return { drafts, refused };
}

/** A saved guard, as a later fix of the same kind would leave it. */
export function widenedBy(guard: Guard, later: SavedPattern): Guard | undefined {
  const pattern = guard.pattern && widened(guard.pattern, later);
  if (!pattern) return undefined;
  return pattern === guard.pattern ? guard : withoutAstGrep({ ...guard, pattern }, "was widened by a later fix");
}
