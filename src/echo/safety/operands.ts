// An edit must touch only what the fix touched, and give the fix's new code the kinds of value that it was written for.
import { contains } from "../../platform/positions";
import { insertsLines } from "../edits/edits";
import { useOf } from "../flow/use";
import type { Site } from "../match/placement";
import type { Piece } from "../rewrite/render";
import { operationAround, operationOf, slotOf, unwrapped, type Operation } from "../semantics/operation";
import { formOf, isSelf, originOf, typeOf } from "../semantics/resolve";
import { membersOf, ownerAround } from "../semantics/scopes";
import type { Node } from "../syntax/node";
import { functionOf, isArgumentList, isMemberName, isName, isString, statementOf, symbolOf } from "../syntax/roles";
import { abridge, hasToken, partsOfName } from "../syntax/tokens";
import { firstCaveat, placeOf, type Caveat, type Draft } from "./draft";

const UNTYPED = /^(javascript|python|ruby|php|html)$/;
const SPREAD = /splat|spread|variadic/;

const quoted = (node: Node): string => `\`${abridge(node.text, 30)}\``;

const labelOf = (item: Node): string | undefined =>
  item.named ? /^["':]?([\w$]+)["']?\s*(?::(?!:)|=>|=(?!=))/.exec(item.text.slice(0, 80))?.[1] : undefined;

/** A keyword, a key or an argument that is added to a list. */
function addedItem(site: Site): Caveat {
  const { change } = site;
  const list = "beside" in site && !insertsLines(change) ? site.beside.parent : undefined;
  const [item] = change.added.filter(({ named }) => named);
  if (!list || !item) return undefined;
  const label = labelOf(item);
  const items = list.children.filter(({ named }) => named);
  if (
    label &&
    items.some(
      (each) => (labelOf(each) ?? each.text) === label && (labelOf(each) !== undefined || !isArgumentList(list)),
    )
  )
    return `\`${label}\` is given here already`;
  const spread = items.find(({ kind, text }) => SPREAD.test(kind) || text.endsWith("..."));
  const wasSpread = change.parent.children.some(({ kind }) => SPREAD.test(kind));
  if (spread && (!wasSpread || label === undefined) && (label !== undefined || isArgumentList(list)))
    return `${quoted(spread)} may give ${label ? `\`${label}\`` : "this argument"} already`;
  if (!isArgumentList(list)) return undefined;
  const positional = (node: Node): number => node.children.filter((each) => each.named && !labelOf(each)).length;
  const [own, other] = [positional(change.parent), positional(list)];
  if (label)
    return other > own ? `this call has more arguments than the fix's, and one may be \`${label}\`` : undefined;
  return own === other ? undefined : "the new argument would have another position than in the fix";
}

/** The call whose name or arguments the fix changed, and this place's. */
function callsOf({ alignment }: Draft, site: Site): [Operation, Operation | undefined] | undefined {
  const inner = site.change.removed[0] ?? site.change.parent;
  const own = insertsLines(site.change) ? undefined : operationAround(inner);
  const slot = own && slotOf(own, inner);
  if (own?.sort !== "call" || slot === "receiver" || (slot !== undefined && site.change.moved.size > 0))
    return undefined;
  const counterpart = alignment.counterpart(own.node);
  return [own, counterpart && operationOf(counterpart)];
}

function otherCall(draft: Draft, site: Site): Caveat {
  const [own, other] = callsOf(draft, site) ?? [];
  if (!own || !other) return undefined;
  const isAboutCall =
    site.change.removed.length === 0 ||
    site.change.removed.some(isMemberName) ||
    draft.probe.template.kind !== "replace";
  if (own.name !== other.name)
    return isAboutCall ? `the fix is for \`${own.name}\`, and this is a call of \`${other.name}\`` : undefined;
  if (!isAboutCall) return undefined;
  const [from, to] = [own, other].map(originOf) as [string, string];
  if (
    from !== to &&
    (from.startsWith("module") || to.startsWith("module") || from === "method" || to === "method" || to === "local")
  )
    return `this may be another \`${own.name}\` than the fix's`;
  const [a, b] = [own, other].map(({ parts }) => parts.get("receiver"));
  return a && b && differ(a, b) ? `this is \`${own.name}\` of another type than in the fix` : undefined;
}

function differ(a: Node, b: Node): boolean {
  const [own, other] = [a, b].map((node) => (isSelf(node) ? undefined : typeOf(node)));
  return own !== undefined && other !== undefined && own !== other;
}

/** Whether two expressions are known to be of one type, or are at least spelt and made alike. */
function areAlike(a: Node, b: Node): boolean {
  const [own, other] = [typeOf(a), typeOf(b)];
  if (own !== undefined && other !== undefined) return own === other;
  const lastName = (node: Node): string => operationOf(unwrapped(node))?.name ?? node.key;
  return lastName(a) === lastName(b);
}

/** A member that the fix reads or calls on a piece of this place. */
function newMember({ probe, node }: Draft, { slot, example, found }: Piece): Caveat {
  const access = operationAround(slot);
  if (!access || slotOf(access, slot) !== "receiver" || access.parts.get("receiver") !== slot) return undefined;
  if (!probe.template.fresh.some((leaf) => leaf.text === access.name && isMemberName(leaf))) return undefined;
  const isWritten = ["", "?", "!"].some((mark) =>
    [".", "->"].some((dot) => hasToken(node.tree.text, found.text + mark + dot + access.name)),
  );
  if (isWritten || areAlike(example, found)) return undefined;
  // Both had the member that the fix replaces, which in a language without types is all there is to know.
  const [was, is] = [example, found].map((each) => operationAround(each));
  const isSameUse = was?.name === is?.name;
  const isOpen = UNTYPED.test(node.tree.language.name) || (isSameUse && was?.sort === "call");
  return isOpen && !differ(example, found) ? undefined : `${quoted(found)} is not known to have \`${access.name}\``;
}

/** A piece that the fix hands to code of its own. */
function newOperand({ probe }: Draft, { slot, example, found }: Piece): Caveat {
  const taker = operationAround(slot);
  const isNew = taker && probe.template.changes.some(({ added }) => added.some((each) => contains(each, taker.node)));
  if (
    !isNew ||
    taker.sort === "construct" ||
    slotOf(taker, slot) === "receiver" ||
    taker.name === "=" ||
    taker.name === operationAround(example)?.name
  )
    return undefined;
  return differ(example, found)
    ? `${quoted(found)} is of type \`${typeOf(found) ?? ""}\`, and the fix's ${quoted(example)} of type \`${typeOf(example) ?? ""}\``
    : undefined;
}

/** A member of `this` that the fix brings in. */
function ownMember(leaf: Node, place: Node): Caveat {
  const access = isMemberName(leaf) ? operationAround(leaf) : undefined;
  const receiver = access?.name === leaf.text ? access.parts.get("receiver") : undefined;
  const [from, to] = receiver && isSelf(receiver) ? [ownerAround(leaf), ownerAround(place)] : [];
  if (from?.sort !== "type" || to?.sort !== "type" || hasToken(to.node.text, leaf.text)) return undefined;
  const basesOf = ({ bases }: typeof from): string => bases.map(({ key }) => key).join();
  const isInherited = membersOf(from, leaf.text).length === 0 && basesOf(from) !== "" && basesOf(from) === basesOf(to);
  return isInherited || hasToken(basesOf(to), from.name?.text ?? "\n")
    ? undefined
    : `this ${to.name ? `\`${to.name.text}\`` : "type"} is not known to have \`${leaf.text}\``;
}

const stemsOf = (text: string): Set<string> =>
  new Set(partsOfName(text).flatMap((word) => (word.length > 3 ? word.replace(/(ing|ed|es|e|s)$/, "") : [])));

const COMMON = stemsOf(
  "error failed fail cannot could unable invalid missing must null empty with from while when this that return value string",
);

/** A message of the fix that speaks of the fix's own place. */
function foreignMessage({ probe: { focus }, node, splices }: Draft, string: Node): Caveat {
  if (!/\w[ :]+\w/.test(string.text) || !splices.some(({ text }) => text.includes(string.text.slice(1, -1))))
    return undefined;
  const around = (each: Node): string => `${symbolOf(each)} ${statementOf(each).text.slice(0, 300)}`;
  const [theirs, ours] = [
    stemsOf(around(focus)),
    stemsOf(`${around(node)} ${functionOf(node)?.text.slice(0, 200) ?? ""}`),
  ];
  const isForeign = [...stemsOf(string.text)].some((word) => theirs.has(word) && !ours.has(word) && !COMMON.has(word));
  return isForeign ? `the message ${quoted(string)} speaks of the fixed code` : undefined;
}

/** What the fix gives another type or moment must be used here as it was there. */
function otherUse({ probe: { template, focus }, node }: Draft): Caveat {
  if (template.kind !== "await" || useOf(node) === "dropped") return undefined;
  return useOf(node) === useOf(focus) ? undefined : "its promise is used in another way than in the fix";
}

export function operandCaveat(draft: Draft): Caveat {
  const { sites, pieces, copied } = draft;
  const strings = new Set(copied.flatMap(({ leaf }) => leaf.closest(isString) ?? []));
  return (
    firstCaveat(sites, (site) => addedItem(site) ?? otherCall(draft, site)) ??
    firstCaveat(pieces, (piece) => newMember(draft, piece) ?? newOperand(draft, piece)) ??
    firstCaveat(copied, ({ leaf, site }) => (isName(leaf) ? ownMember(leaf, placeOf(site)) : undefined)) ??
    firstCaveat(strings, (string) => (formOf(string) === "regex" ? undefined : foreignMessage(draft, string))) ??
    otherUse(draft)
  );
}
