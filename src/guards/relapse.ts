// Turns the matches of a guard into findings, with their edits.
import {
  hasToken,
  importEdits,
  importsOf,
  isOperation,
  isStatement,
  lineEndAt,
  meaningOf,
  METAVARIABLE,
  needsParentheses,
  opensLine,
  parseFragment,
  parseSnippet,
  placeKey,
  placesOf,
  withoutComments,
  wordsOf,
  writtenMatch,
  type Match,
  type Tree,
} from "../echo";
import { replacementFor, type Hit } from "./matching";
import { describeOrigin, type Guard, type GuardRule, type Relapse } from "./model";

/** A fix is parsed at each match, which takes quadratic time where it is broken. */
const LONGEST_FIX = 10_000;

export interface Circumstances {
  path: string;
  tree: Tree;
  platforms: readonly string[];
}

/** A match may have more than its pattern, such as `async` or an `else`. Replacing it would lose that. */
function hasMoreThanPattern(hit: Hit, { matcher }: GuardRule, tree: Tree): boolean {
  const spelled = JSON.stringify(matcher.rule).replace(/\\[nt]/g, " ");
  if (!matcher.rule.pattern && !matcher.rule.all?.[0]?.pattern) return false;
  const known = new Set(
    wordsOf(`${spelled} ${replacementFor(hit, spelled.match(METAVARIABLE)?.join(" ") ?? "", tree)}`),
  );
  const isAnonymous = /\$(_|\$\$(?![A-Z]))/.test(JSON.stringify(matcher.rule.pattern ?? matcher.rule.all?.[0]));
  return !isAnonymous && wordsOf(withoutComments(hit.node.text(), tree.language)).some((word) => !known.has(word));
}

function editOf(hit: Hit, guard: Guard, rule: GuardRule, { path, tree }: Circumstances): ReturnType<Match["fix"]> {
  const { fix } = rule;
  if (fix === undefined) return undefined;
  if (fix.length > LONGEST_FIX) return "the fix is too long";
  if (hasMoreThanPattern(hit, rule, tree)) return "this place has more than the fix knows of";
  const slot = tree.nodeAt(hit);
  const code = replacementFor(hit, fix, tree);
  const nodes = parseFragment(code, tree.language)?.nodes ?? [];
  const statement = slot.closest((node) => isStatement(node) || node.start !== hit.start);
  if ((nodes.length > 1 || fix === "") && !(statement && isStatement(statement) && statement.start === hit.start))
    return "the statement is not in a block of its own";
  const missing = guard.helpers.find((name) => !hasToken(tree.text, name));
  if (missing) return `the fix uses \`${missing}\`, which this file does not have`;
  const { text, lines } = tree;
  const isWholeLines = opensLine(text, hit.start) && text.slice(hit.end, lineEndAt(text, hit.end)).trim() === "";
  // As in ast-grep, a pattern without a semicolon leaves the statement its own.
  const keepsSemicolon = text[hit.end - 1] === ";" && fix !== "" && !/[;}]$/.test(code);
  const span =
    fix === "" && isWholeLines
      ? { start: lines.lineStart(lines.lineAt(hit.start)), end: lines.lineStart(lines.lineAt(hit.end) + 1) }
      : { start: hit.start, end: hit.end - Number(keepsSemicolon) };
  const [node] = nodes;
  const binds = node && nodes.length === 1 && isOperation(node) && needsParentheses(node, slot, node);
  const imports = guard.imports.length === 0 ? [] : importsOf(parseSnippet(guard.imports.join("\n"), tree.language));
  const hidden = imports.find(({ name }) => name !== undefined && meaningOf(name, slot).sort === "local")?.name;
  return writtenMatch(tree, span, {
    code: binds ? `(${code})` : code,
    pattern: JSON.stringify(rule.matcher.rule).replace(/\\[nt]|"/g, " "),
    rewrite: fix,
    more: importEdits(imports, guard.origin.path ?? path, path, tree),
    caveat: hidden && `\`${hidden}\` is a variable here, which hides the one that the fix means`,
  }).fix();
}

export const SUPPRESSED = "marked intentional for ast-grep";

/** ast-grep's own comment, on the line of the match or alone above it, for all rules or for those that it lists. */
export function isSuppressed(line: number, guard: Guard, { lines }: Tree): boolean {
  const above = /^\s*(\/\/|\/\*|#)/.test(lines.lines(line - 1)) ? lines.lines(line - 1) : "";
  const comment = /(?:\/\/|\/\*|#)\s*ast-grep-ignore(?::(.*))?/.exec(above + lines.lines(line));
  return comment !== null && (comment[1]?.includes(guard.id) ?? true);
}

export function relapsesOf(hits: readonly Hit[], guard: Guard, rule: GuardRule, where: Circumstances): Relapse[] {
  const { path, tree, platforms } = where;
  const matches = hits.map((hit): Match => ({
    ...writtenMatch(tree, hit),
    cleared: isSuppressed(tree.lines.lineAt(hit.start), guard, tree) ? SUPPRESSED : undefined,
    fix: () => editOf(hit, guard, rule, where),
  }));
  const doubted = guard.review.map(placeKey);
  // Tests are left out by the rule's `ignores`. Rust keeps them in the same file, where no glob reaches.
  const sparesTests = tree.language.name === "rust" && rule.ignores !== undefined;
  return placesOf(matches, { path }, guard.id, { platforms, sparesTests }).map((place) => {
    // Each entry is good for one place, so that a second copy is a BUG.
    const entry = doubted.indexOf(placeKey(place.echo));
    const isDoubted = entry !== -1 && doubted.splice(entry, 1).length > 0;
    const remark = isDoubted && "The echo of that fix was not sure of this place";
    const relapse = `${[guard.name.replace(/[.;]$/, ""), describeOrigin(guard.origin), remark].filter(Boolean).join(". ")}.`;
    const verdict = place.cleared ? "OK" : isDoubted || /^(info|hint)$/.test(rule.severity) ? "REVIEW" : "BUG";
    return { ...place.echo, guard, verdict, reason: place.cleared ?? relapse, remedy: () => place.remedy() };
  });
}
