// Writes the whole edit for a place, and says whether it is safe. Where there is none to offer, it says why.
import { applySplicesIn, contains, type Splice } from "../../platform/positions";
import { insertsLines } from "../edits/edits";
import type { Site } from "../match/placement";
import { Adaptation } from "../rewrite/adapt";
import { braced } from "../rewrite/braces";
import { withoutDeadImports } from "../rewrite/dead-imports";
import { importEdits } from "../rewrite/imports";
import { commentsAbove, commentsLost, withGrouping, withSeparator } from "../rewrite/mend";
import { render } from "../rewrite/render";
import { keepsSyntax } from "../rewrite/syntax-check";
import { operationAt } from "../semantics/operation";
import { dedent, indentAt, minimal, opensLine } from "../syntax/layout";
import type { Node, Tree } from "../syntax/node";
import { parseSnippet } from "../syntax/parser";
import { bracelessBodyOf, isBraceless, isStatement, statementOf } from "../syntax/roles";
import { hasToken } from "../syntax/tokens";
import { asyncFor } from "./awaits";
import { callCaveat } from "./calls";
import { controlCaveat } from "./control";
import type { Carried, Caveat, Draft, Offer } from "./draft";
import { effectsOfFix, evaluationCaveat } from "./effects";
import { failureCaveat } from "./failures";
import { checkNames } from "./names";
import { assumptionOf, operandCaveat } from "./operands";

/** Such a comment acts on its own line. */
const DIRECTIVE = /\b(noqa|nolint|NOSONAR|pragma|type: ?ignore|(eslint|pylint|rubocop)[-:]|ts-(ignore|expect))/;

/** Lines for the lone body of a loop or a branch go into that body. */
function intoBody(site: Site, { node, probe }: Carried): Site {
  const body = "beside" in site && insertsLines(site.change) && probe.placement ? bracelessBodyOf(node) : undefined;
  const isAround = body && "beside" in site && contains(site.beside, body) && probe.placement !== "inside";
  return isAround && !bracelessBodyOf(probe.focus) ? { ...site, beside: body } : site;
}

/** With a block around a lone body that becomes several statements, or a branch that would take the next `else`. */
function withBlock(node: Node, splices: readonly Splice[]): Splice[] | string {
  const { text, language } = node.tree;
  const isPython = language.family === "python";
  const body = bracelessBodyOf(node) ?? splices.map((splice) => node.tree.nodeAt(splice)).find(isBraceless);
  if (!body) {
    const addsBranch = isPython && splices.some((splice) => /:\r?\n/.test(splice.text));
    return addsBranch && !opensLine(text, statementOf(node).start)
      ? "it shares its line with another statement"
      : [...splices];
  }
  if (splices.some((splice) => contains(splice, body) && splice.text === ""))
    return "it would remove the only statement of a body without braces";
  const inner = splices.filter((splice) => contains(body, splice));
  if (!inner.some(({ start, end }) => start === body.start || end === body.end)) return [...splices];
  const code = dedent(applySplicesIn(text, body, inner), indentAt(text, body.start));
  const statements = parseSnippet(code, language).root.children.filter(
    (each) => isStatement(each) && each.kind !== "php_tag",
  );
  const opensBranch = /^(if|for|while|with|try)\b/.test(code) && !/^(if|for|while|with|try)\b/.test(body.text);
  const needsBlock = opensBranch && (isPython || body.sibling(1)?.text.startsWith("else") === true);
  return statements.length > 1 || needsBlock ? braced(body, splices) : [...splices];
}

/** What every edit needs, whoever wrote its pattern. `more` are its edits away from the place, such as imports. */
export function finished(
  node: Node,
  drafted: readonly Splice[],
  caveat: Caveat,
  more: readonly Splice[] = [],
): Offer | string {
  const { tree } = node;
  const whole = tree.language.grammar ? withBlock(node, withSeparator(tree, withGrouping(tree, drafted))) : drafted;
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

/** Code of the place that may hold another match stays where it is, so that the two edits do not overlap. */
function aroundNested({ node, splices, pieces }: Draft): Splice[] {
  const name = operationAt(node)?.name;
  return splices.flatMap((splice) => {
    const kept = pieces.find(({ found }) => name && contains(splice, found) && hasToken(found.text, name))?.found;
    const [before = "", after, again] = kept ? splice.text.split(kept.text) : [];
    if (!kept || after === undefined || again !== undefined || /^[\w$]+$/.test(kept.text)) return splice;
    return [
      { start: splice.start, end: kept.start, text: before },
      { start: kept.end, end: splice.end, text: after },
    ];
  });
}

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
  const names = checkNames(draft);
  const caveat = tree.language.grammar
    ? (names.caveat ??
      controlCaveat(draft) ??
      adaptation.caveats[0] ??
      failureCaveat(draft) ??
      evaluationCaveat(tree, draft.splices, effectsOfFix(template)) ??
      callCaveat(draft) ??
      operandCaveat(draft) ??
      support.caveat)
    : undefined;
  const imports = importEdits([...needs.imports, ...names.imports], template.path, path, tree);
  const offer = finished(node, aroundNested(draft), caveat, [...imports, ...support.splices]);
  return typeof offer === "string" || offer.caveat ? offer : { ...offer, assumption: assumptionOf(draft) };
}
