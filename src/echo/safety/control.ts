// An edit must run when the fix's code ran, and must fit the function and the loop that it lands in.
import { contains } from "../../platform/positions";
import { insertsLines } from "../edits/edits";
import type { Template } from "../edits/template";
import { isOptionalAccess, junctionOf } from "../flow/claims";
import { armsOf, assignmentTo, mentionsOf } from "../flow/dominators";
import { lockAround, loopAround } from "../flow/enclosing";
import { callbackOf } from "../flow/use";
import { adapterOf } from "../languages/adapters";
import { placeOf, type Site } from "../match/placement";
import { failureTypeOf } from "../rewrite/returns";
import { constructInWords } from "../semantics/operation";
import { resultsOf } from "../semantics/signatures";
import type { Node } from "../syntax/node";
import {
  functionOf,
  isBlock,
  isBraceless,
  isCall,
  isFunction,
  isStatement,
  isValuePath,
  macroHeadOf,
} from "../syntax/roles";
import { abridge, hasToken } from "../syntax/tokens";
import { firstCaveat, isAddedBy, isRemovedBy, type Caveat, type Draft } from "./draft";

/** Whether a node runs only sometimes, or more than once, when the code around it runs. */
function isConditionalIn(outer: Node, node: Node): boolean {
  for (let inner = node; inner !== outer && inner.parent; inner = inner.parent) {
    const { parent } = inner;
    const isLater =
      inner.index > 0 && (junctionOf(parent) !== undefined || /^(\?\?|\?:)$/.test(parent.children[1]?.text ?? ""));
    const isArm = armsOf(parent).some(({ body, tests }, at) => body === inner || (at > 0 && tests.includes(inner)));
    const isSkipped = inner.index > 0 && isCall(parent) && parent.children[0]?.children.some(isOptionalAccess) === true;
    if (isLater || isArm || isSkipped || isFunction(parent) || loopAround(inner) === parent) return true;
    if (isBlock(inner) && !adapterOf(inner).flow.tries.has(parent.kind) && !parent.kind.startsWith("with")) return true;
  }
  return false;
}

/** Lines that go above a statement run before all of it. */
function liftedOut({ probe, node, pieces }: Draft, site: Site): Caveat {
  if (!("beside" in site) || site.side !== "before" || !probe.placement || probe.placement === "inside")
    return undefined;
  const block = isBraceless(site.beside) ? site.beside : site.beside.parent;
  const ownBlock = site.change.parent;
  const isLifted = block && contains(block, node) && isConditionalIn(block, node);
  if (isLifted && !(contains(ownBlock, probe.focus) && isConditionalIn(ownBlock, probe.focus)))
    return "the new lines would also run where this code does not";
  const between = { start: site.beside.start, end: node.start };
  const changed = pieces.find(
    ({ found }) =>
      isValuePath(found) &&
      mentionsOf(found.key, between, node, true).some((each) => !contains(assignmentTo(each) ?? node, node)),
  );
  return changed && `\`${changed.found.text}\` gets its value after the new lines`;
}

const SWITCH = /switch|select/;

const isInSwitch = (node: Node): boolean =>
  SWITCH.test(
    node.closest((each) => isFunction(each) || each === loopAround(node) || SWITCH.test(each.kind))?.kind ?? "",
  );

/** In C a macro may open the loop. */
const isInLoop = (node: Node): boolean =>
  loopAround(node) !== undefined || node.closest((each) => macroHeadOf(each) !== undefined) !== undefined;

const hasLabel = (place: Node, label: Node): boolean => functionOf(place)?.text.includes(`${label.text}:`) ?? false;

/** Whether a keyword of the fix does at `place` what it did there. */
type Fit = (keyword: Node, place: Node, template: Template) => Caveat;

const returnFits: Fit = (keyword, place) => {
  if (!functionOf(place)) return "`return` needs a function";
  if (callbackOf(place) !== undefined && callbackOf(keyword) === undefined)
    return "`return` would leave only the callback";
  return isInLoop(place) && !isInLoop(keyword) ? "`return` would also skip the rest of the loop" : undefined;
};

const jumpFits: Fit = (keyword, place, template) => {
  if (isAddedBy(template, loopAround(keyword))) return undefined;
  const label = keyword.sibling(1);
  if (label?.named) return hasLabel(place, label) ? undefined : `this function has no label \`${label.text}\``;
  const fits = keyword.text === "break" && isInSwitch(keyword) ? isInSwitch(place) : isInLoop(place);
  const isTaken = keyword.text === "break" && isInSwitch(place) && !isInSwitch(keyword);
  return fits && !isTaken ? undefined : `\`${keyword.text}\` has nothing of the same kind to leave here`;
};

const deferFits: Fit = (keyword, place) =>
  place.tree.language.family === "go" && isInLoop(place) && !isInLoop(keyword)
    ? "in a loop, `defer` waits for the end of the function"
    : undefined;

const yieldFits: Fit = (_keyword, place) =>
  hasToken(functionOf(place)?.text ?? "", "yield") ? undefined : "`yield` would make this function a generator";

const awaitFits: Fit = (_keyword, place) =>
  lockAround(place)?.kind === "lock_statement" ? "`await` is not allowed inside a `lock`" : undefined;

const questionMarkFits: Fit = (keyword, place) => {
  if (keyword.parent?.kind !== "try_expression" || place.tree.language.family !== "rust") return undefined;
  const [own, other] = [keyword, place]
    .map(functionOf)
    .map((routine) => failureTypeOf(routine && resultsOf(routine)?.[0]));
  return own && own === other ? undefined : "`?` needs this function to return the same kind of error as the fix's";
};

const FITS = new Map([
  ["return", returnFits],
  ["break", jumpFits],
  ["continue", jumpFits],
  ["goto", jumpFits],
  ["defer", deferFits],
  ["yield", yieldFits],
  ["await", awaitFits],
  ["?", questionMarkFits],
]);

function keywordFit(keyword: Node, place: Node, template: Template): Caveat {
  const fit = keyword.named ? undefined : FITS.get(keyword.text);
  const isNoNews = isRemovedBy(template, keyword.text) || isAddedBy(template, functionOf(keyword));
  return isNoNews ? undefined : fit?.(keyword, place, template);
}

/** A call that must come first in a constructor, or a value that a block ends with. */
function misplaced(site: Site): Caveat {
  if (!("beside" in site) || !insertsLines(site.change)) return undefined;
  const { beside, side } = site;
  if (side === "before" && /^(explicit_constructor_invocation)$/.test(beside.kind))
    return `nothing may stand before \`${abridge(beside.text, 20)}\``;
  const isValue = adapterOf(beside).flow.givesLastExpression && isStatement(beside) && !/[;}]$/.test(beside.text);
  return side === "after" && isValue ? "the new lines would follow the value of this block" : undefined;
}

/** A method and a field take other modifiers. */
function otherOwner(site: Site): Caveat {
  const [own, other] = [site.change.parent, placeOf(site).parent].map((list) =>
    list?.kind === "modifiers" ? list.parent : undefined,
  );
  return own && own.kind !== other?.kind ? `the fix is for ${constructInWords(own.kind)}` : undefined;
}

export const controlCaveat = (draft: Draft): Caveat =>
  firstCaveat(draft.sites, (site) => liftedOut(draft, site) ?? misplaced(site) ?? otherOwner(site)) ??
  firstCaveat(draft.copied, ({ leaf, site }) => keywordFit(leaf, placeOf(site), draft.probe.template));
