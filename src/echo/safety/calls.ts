// An edit must touch only the call that the fix touched, and give it no argument that it has or cannot take.
import { insertsLines } from "../edits/edits";
import { useOf } from "../flow/use";
import { placeOf, type Site } from "../match/placement";
import { operationAround, operationAt, operationOf, slotOf, type Operation } from "../semantics/operation";
import { originOf } from "../semantics/resolve";
import type { Node } from "../syntax/node";
import { isArgumentList, isBlock, isMemberName } from "../syntax/roles";
import { firstCaveat, quoted, type Caveat, type Draft } from "./draft";

const SPREAD = /splat|spread|variadic/;

const itemsOf = (list: Node): Node[] => list.children.filter(({ named }) => named);

const labelOf = (item: Node): string | undefined =>
  /^(["']?):?([\w$]+)\1\s*(?::(?!:)|=>|=(?!=))/.exec(item.text.slice(0, 80))?.[2];

const isSpread = ({ kind, text }: Node): boolean => SPREAD.test(kind) || text.endsWith("...");

const positionalCount = (list: Node): number => itemsOf(list).filter((item) => !labelOf(item)).length;

/** A keyword or a key. `own` is the list that the fix added it to. */
function addedLabel(label: string, own: Node, list: Node): Caveat {
  const isCall = isArgumentList(list);
  // In an object, `{ size }` is short for `{ size: size }`.
  if (itemsOf(list).some((item) => labelOf(item) === label || (!isCall && item.text === label)))
    return `\`${label}\` is given here already`;
  const spread = itemsOf(own).some(isSpread) ? undefined : itemsOf(list).find(isSpread);
  if (spread) return `${quoted(spread)} may give \`${label}\` already`;
  const hasMore = isCall && positionalCount(list) > positionalCount(own);
  return hasMore ? `this call has more arguments than the fix's, and one may be \`${label}\`` : undefined;
}

function addedItem(site: Site): Caveat {
  const { change } = site;
  const list = "beside" in site && !insertsLines(change) ? site.beside.parent : undefined;
  const item = change.added.find(({ named }) => named);
  if (!list || !item) return undefined;
  const label = labelOf(item);
  if (label) return addedLabel(label, change.parent, list);
  if (!isArgumentList(list)) return undefined;
  const spread = itemsOf(list).find(isSpread);
  if (spread) return `${quoted(spread)} may give this argument already`;
  const isSamePosition = positionalCount(change.parent) === positionalCount(list);
  return isSamePosition ? undefined : "the new argument would have another position than in the fix";
}

/** The call to which the fix gave another module, another name or more arguments, and this place's. */
export function changedCalls({ alignment, probe }: Draft, { change }: Site): [Operation, Operation] | undefined {
  const inner = change.removed[0] ?? change.parent;
  const own = insertsLines(change) ? undefined : operationAround(inner);
  const slot = own && slotOf(own, inner);
  if (own?.sort !== "call") return undefined;
  const movesModule = slot === "receiver" && change.removed.length > 0 && originOf(own).startsWith("module");
  const changesOperand = slot === "receiver" || (slot !== undefined && change.moved.size > 0);
  const replacesValue =
    probe.template.kind === "replace" && change.removed.length > 0 && !change.removed.some(isMemberName);
  const counterpart = movesModule || !(changesOperand || replacesValue) ? alignment.counterpart(own.node) : undefined;
  const other = counterpart && operationOf(counterpart);
  return other && [own, other];
}

function otherCall(draft: Draft, site: Site): Caveat {
  const [own, other] = changedCalls(draft, site) ?? [];
  if (!own || !other) return undefined;
  if (own.name !== other.name) return `the fix is for \`${own.name}\`, and this is a call of \`${other.name}\``;
  const origins = [own, other].map(originOf);
  // One file's own function is another's global.
  const isSame = origins[0] === origins[1] || origins.every((origin) => origin === "own" || origin === "global");
  return isSame ? undefined : `this may be another \`${own.name}\` than the fix's`;
}

/** A method of an object that the fix makes need not give what the old function did, as a path does for its name. */
function otherResult({ alignment, probe: { template } }: Draft, { change }: Site): Caveat {
  const [before, after] = [change.removed[0], change.added[0]].map((node) => node && operationAt(node));
  const receiver = after?.sort === "call" ? after.parts.get("receiver") : undefined;
  const maker = receiver && operationOf(receiver);
  const isMade =
    maker?.sort === "call" && /^[A-Z]/.test(maker.name) && template.fresh.some(({ text }) => text === maker.name);
  const own = isMade && before?.sort === "call" ? alignment.counterpart(before.node) : undefined;
  if (!own || !before || /^(dropped|tested|closed by its block)$/.test(useOf(own))) return undefined;
  const isUsedAlike = useOf(own) === useOf(before.node) && /^(passed|followed)/.test(useOf(own));
  return isUsedAlike ? undefined : `\`${after?.name ?? ""}\` may give another type than \`${before.name}\` did`;
}

/** A parameter's type is also written in callers, prototypes and overrides, which the edit does not reach. */
function otherSignature(site: Site): Caveat {
  const place = placeOf(site);
  const parameter = place.closest((node) => isBlock(node) || /^(formal_)?parameter(_declaration)?$/.test(node.kind));
  const isTyped = /^(c|go|java|rust|csharp)$/.test(place.tree.language.family);
  const retypes = "replaces" in site && parameter !== undefined && !isBlock(parameter) && /type/.test(place.kind);
  return isTyped && retypes ? "it changes a parameter's type, which other code may rely on" : undefined;
}

export const callCaveat = (draft: Draft): Caveat =>
  firstCaveat(
    draft.sites,
    (site) => addedItem(site) ?? otherCall(draft, site) ?? otherResult(draft, site) ?? otherSignature(site),
  );
