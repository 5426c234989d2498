// Writes the whole edit for a place, and says whether it is safe. Where there is none to offer, it says why.
import { applySplicesIn, contains, type Splice } from "../../platform/positions";
import { insertsLines } from "../edits/edits";
import { allowsAwait, callbackOf } from "../flow/use";
import type { Site } from "../match/placement";
import { Adaptation } from "../rewrite/adapt";
import { braced, bracelessBodyOf, isBraceless } from "../rewrite/braces";
import { withoutDeadImports } from "../rewrite/dead-imports";
import { importEdits } from "../rewrite/imports";
import { makeAsync } from "../rewrite/make-async";
import { commentsAbove, commentsLost, withGrouping, withSeparator } from "../rewrite/mend";
import { render } from "../rewrite/render";
import { keepsSyntax } from "../rewrite/syntax-check";
import { functionAt } from "../semantics/scopes";
import { givesValue } from "../semantics/signatures";
import { minimal } from "../syntax/layout";
import type { Node, Tree } from "../syntax/node";
import { parseSnippet } from "../syntax/parser";
import { functionOf, isStatement, symbolOf } from "../syntax/roles";
import { countToken } from "../syntax/tokens";
import { controlCaveat } from "./control";
import type { Carried, Caveat, Offer } from "./draft";
import { effectsOfFix, evaluationCaveat } from "./effects";
import { Names } from "./names";
import { operandCaveat } from "./operands";

export const NOT_ASYNC = "`await` is not allowed here until the function is async";
/** Such a comment acts on its own line. */
const DIRECTIVE = /\b(noqa|nolint|NOSONAR|pragma|type: ?ignore|(eslint|pylint|rubocop)[-:]|ts-(ignore|expect))/;

/** Lines for the lone body of a loop or a branch go into that body. */
function intoBody(site: Site, { node, probe }: Carried): Site {
  const body = "beside" in site && insertsLines(site.change) && probe.placement ? bracelessBodyOf(node) : undefined;
  const isAround = body && "beside" in site && contains(site.beside, body) && probe.placement !== "inside";
  return isAround && !bracelessBodyOf(probe.focus) ? { ...site, beside: body } : site;
}

/** With braces around a lone body that becomes several statements, or a branch that would take the next `else`. */
function withBraces(node: Node, splices: readonly Splice[]): Splice[] | string {
  const { tree } = node;
  const body = bracelessBodyOf(node) ?? splices.map((splice) => tree.nodeAt(splice)).find(isBraceless);
  if (!body) return [...splices];
  const inner = splices.filter((splice) => contains(body, splice));
  const code = applySplicesIn(tree.text, body, inner);
  const isGone = splices.some((splice) => contains(splice, body) && splice.text === "");
  if (isGone) return "it would remove the only statement of a body without braces";
  if (!inner.some(({ start, end }) => start === body.start || end === body.end)) return [...splices];
  const statements = parseSnippet(code, tree.language)
    .root.children.filter(isStatement)
    .filter(({ kind }) => kind !== "php_tag");
  const takesElse = /^if\b/.test(code) && !/^if\b/.test(body.text) && body.sibling(1)?.text.startsWith("else");
  return statements.length > 1 || takesElse ? braced(body, splices) : [...splices];
}

/** The `async` that an added `await` needs. It is safe where the fix did the same and no caller can tell. */
function asyncFor({ probe, node, path }: Carried): Offer | string {
  const { template, change } = probe;
  const adds = (word: string): boolean => template.fresh.some((leaf) => leaf.text === word);
  if (!adds("await") || adds("async") || allowsAwait(node)) return { splices: [] };
  const [splices, owner] = [makeAsync(node), functionOf(node)];
  const didToo = !allowsAwait(probe.focus) && allowsAwait(change.added[0] ?? probe.focus);
  if (
    !splices ||
    !owner ||
    (callbackOf(node) !== undefined && !(didToo && callbackOf(node) === callbackOf(probe.focus)))
  )
    return NOT_ASYNC;
  const name = functionAt(owner)?.name?.text ?? symbolOf(node).split(".").at(-1) ?? "";
  const sources = probe.repository?.().sources;
  const isCalled =
    countToken(node.tree.text, name) > 1 ||
    (sources?.keys.some((key) => key !== path && countToken(sources.textOf(key), name) > 0) ?? true);
  const isHarmless =
    callbackOf(node) !== undefined || !isCalled || (node.tree.language.family === "script" && !givesValue(owner));
  return {
    splices,
    caveat: didToo && isHarmless ? undefined : `it makes \`${name}\` async, so its callers must await it`,
  };
}

/** What every edit needs, whoever wrote its pattern. `more` are its edits away from the place, such as imports. */
export function finished(
  node: Node,
  drafted: readonly Splice[],
  caveat: Caveat,
  more: readonly Splice[] = [],
): Offer | string {
  const { tree } = node;
  const whole = tree.language.grammar ? withBraces(node, withSeparator(tree, withGrouping(tree, drafted))) : drafted;
  if (typeof whole === "string") return whole;
  const splices = changesOnly(tree, whole);
  if (!keepsSyntax(tree, splices)) return "the edit would add a syntax error";
  const lost = tree.language.grammar ? commentsLost(tree, whole) : [];
  const kept =
    lost.length > 0 && !lost.some((comment) => DIRECTIVE.test(comment)) ? commentsAbove(node, lost) : undefined;
  const isClear = kept && splices.every(({ start }) => start >= kept.start);
  return {
    splices: withoutDeadImports(tree, [...more, ...(isClear ? [kept] : []), ...splices]),
    caveat: caveat ?? (lost.length > 0 && !isClear ? "it removes a comment" : undefined),
  };
}

const changesOnly = ({ text }: Tree, splices: readonly Splice[]): Splice[] =>
  splices.map((splice) => minimal(text, splice)).filter(({ start, end, text: code }) => start < end || code !== "");

export function offerFor(carried: Carried): Offer | string {
  const { probe, path, node, alignment } = carried;
  const { template, needs } = probe;
  const { tree } = node;
  if (!probe.rewrites) return "the fix could not be replayed on its own code";
  const support = asyncFor(carried);
  if (typeof support === "string") return support;
  const added = template.changes.flatMap((change) => change.added);
  if (needs.imports.some((each) => added.includes(each.node))) return "the fix has an import among its statements";

  const sites = carried.sites.map((site) => intoBody(site, carried));
  const adaptation = new Adaptation(template, node);
  const draft = { ...carried, sites, ...render(probe, node, alignment, sites, adaptation) };
  const names = new Names(draft);
  const caveat = !tree.language.grammar
    ? undefined
    : (names.caveat() ??
      adaptation.caveats[0] ??
      controlCaveat(draft) ??
      evaluationCaveat(tree, draft.splices, effectsOfFix(template)) ??
      operandCaveat(draft) ??
      support.caveat);
  const imports = importEdits([...needs.imports, ...names.imports], template.path, path, tree);
  return finished(node, draft.splices, caveat, [...imports, ...support.splices]);
}
