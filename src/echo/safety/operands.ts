// The fix's new code must get the kinds of value that it was written for, and say nothing of the fix's own place.
import { contains } from "../../platform/positions";
import { placeOf } from "../match/placement";
import type { Piece } from "../rewrite/render";
import { operationAround, operationOf, slotOf, unwrapped } from "../semantics/operation";
import { formOf, isSelf, originOf, typeOf } from "../semantics/resolve";
import { membersOf, ownerAround, type Declared } from "../semantics/scopes";
import { sourceOf } from "../semantics/variables";
import type { Node } from "../syntax/node";
import { functionOf, isBlock, isMemberName, isName, isString, statementOf, symbolOf } from "../syntax/roles";
import { hasToken, partsOfName } from "../syntax/tokens";
import { changedCalls } from "./calls";
import { firstCaveat, isAddedBy, quoted, type Caveat, type Draft } from "./draft";

const UNTYPED = /^(javascript|python|ruby|php|html)$/;

/** A value of the place, on which the fix's code works as it did on `example`. */
interface Operand {
  example: Node;
  found: Node;
  /** What the fix reads or calls on it. */
  member?: string;
}

function operandOf({ probe: { template } }: Draft, { slot, example, found }: Piece): Operand | undefined {
  const taker = operationAround(slot);
  if (!taker || taker.sort === "construct" || taker.name === "=") return undefined;
  if (slotOf(taker, slot) === "receiver") {
    const isNew = template.fresh.some((leaf) => leaf.text === taker.name && isMemberName(leaf));
    return isNew && taker.parts.get("receiver") === slot ? { example, found, member: taker.name } : undefined;
  }
  const isNew = isAddedBy(template, taker.node) && taker.name !== operationAround(example)?.name;
  return isNew ? { example, found } : undefined;
}

function operandsOf(draft: Draft): Operand[] {
  const receivers = draft.sites.flatMap((site) => {
    const calls = changedCalls(draft, site) ?? [];
    const [example, found] = calls.map((call) =>
      originOf(call) === "method" ? call.parts.get("receiver") : undefined,
    );
    return example && found ? { example, found } : [];
  });
  return [...draft.pieces.flatMap((piece) => operandOf(draft, piece) ?? []), ...receivers];
}

const isFailure = (type: string): boolean => /(Exception|Error|Throwable)$/.test(type);

/** Undefined where a type is unknown. */
function hasSameType({ example, found }: Operand): boolean | undefined {
  const [own, other] = [example, found].map((node) => typeOf(node));
  if (own === undefined || other === undefined) return undefined;
  // Another class may well inherit what the fix's class has.
  if (own !== other && (isSelf(example) || isSelf(found))) return undefined;
  return own === other || (isFailure(own) && isFailure(other));
}

const lastName = (node: Node): string => operationOf(unwrapped(node))?.name ?? node.key;

function hasMemberElsewhere({ found, member }: Operand): boolean {
  const spellings = [".", "?.", "!.", "->"].map((access) => found.text + access + (member ?? ""));
  return member !== undefined && spellings.some((each) => hasToken(functionOf(found)?.text ?? "", each));
}

/** Without types, a value that is spelt alike or had the same method is all there is to go by. */
function isUsedAlike({ example, found }: Operand): boolean {
  const [was, is] = [example, found].map((each) => operationAround(each));
  const hadSameMethod = was?.sort === "call" && was.name === is?.name;
  return lastName(example) === lastName(found) || hadSameMethod || UNTYPED.test(found.tree.language.name);
}

function misfit(operand: Operand): Caveat {
  const { example, found, member } = operand;
  const isSame = hasSameType(operand);
  if (isSame === true || hasMemberElsewhere(operand)) return undefined;
  if (isSame === false)
    return `${quoted(found)} is of type \`${typeOf(found) ?? ""}\`, and the fix's ${quoted(example)} of type \`${typeOf(example) ?? ""}\``;
  return member === undefined || isUsedAlike(operand)
    ? undefined
    : `${quoted(found)} is not known to have \`${member}\``;
}

/** A variable from around the fix, for which this place's has nothing in common but its position. */
function strangeVariable({ probe: { focus, template } }: Draft, { example, found }: Piece): Caveat {
  const edited = template.changes.flatMap(({ parent, removed }) => (isBlock(parent) ? removed : [parent]));
  const isPartOfFix = [focus, ...edited].some((node) => contains(statementOf(node), example));
  const sharesWord = partsOfName(example.text).some((word) => partsOfName(found.text).includes(word));
  const isMadeAlike = (): boolean => {
    const [own, other] = [example, found].map((each) => sourceOf(each.text, each)?.call.text);
    return (own !== undefined && own === other) || hasSameType({ example, found }) === true;
  };
  return isPartOfFix || sharesWord || isMadeAlike()
    ? undefined
    : `${quoted(found)} may not be what ${quoted(example)} is in the fix`;
}

const basesOf = ({ bases }: Declared<"type">): string => bases.map(({ key }) => key).join();

/** A member of `this` that the fix brings in. */
function ownMember(leaf: Node, place: Node): Caveat {
  const access = isName(leaf) && isMemberName(leaf) ? operationAround(leaf) : undefined;
  const receiver = access?.name === leaf.text ? access.parts.get("receiver") : undefined;
  const [from, to] = receiver && isSelf(receiver) ? [ownerAround(leaf), ownerAround(place)] : [];
  if (!access || to?.sort !== "type" || membersOf(to, leaf.text).length > 0) return undefined;
  if (hasToken(to.node.text, leaf.tree.text.slice(receiver?.start, leaf.end))) return undefined;
  const isFromBase = from?.sort === "type" && membersOf(from, leaf.text).length === 0 && basesOf(from) !== "";
  const isInherited =
    from?.sort === "type" &&
    ((isFromBase && basesOf(from) === basesOf(to)) ||
      (from.name !== undefined && hasToken(basesOf(to), from.name.text)));
  return isInherited
    ? undefined
    : `${to.name ? `\`${to.name.text}\`` : "this type"} is not known to have \`${leaf.text}\``;
}

const stemsOf = (text: string): Set<string> =>
  new Set(partsOfName(text).flatMap((word) => (word.length > 3 ? word.replace(/(ing|ed|es|e|s)$/, "") : [])));

const COMMON = stemsOf(
  "error failed fail cannot could unable invalid missing must null empty with from while when this that return value string",
);

/** A message of the fix that has a word of the fix's function or statement, which this place lacks. */
function foreignMessage({ probe: { focus }, node, splices }: Draft, string: Node): Caveat {
  const isSentence = formOf(string) !== "regex" && /\w[ :]+\w/.test(string.text);
  if (!isSentence || !splices.some(({ text }) => text.includes(string.text.slice(1, -1)))) return undefined;
  const theirs = stemsOf(`${symbolOf(focus)} ${statementOf(focus).text.slice(0, 300)}`);
  const ours = stemsOf(
    `${symbolOf(node)} ${(functionOf(node) ?? statementOf(node)).text.slice(0, 200)} ${statementOf(node).text.slice(0, 300)}`,
  );
  const isForeign = [...stemsOf(string.text)].some((word) => theirs.has(word) && !ours.has(word) && !COMMON.has(word));
  return isForeign ? `the message ${quoted(string)} speaks of the fixed code` : undefined;
}

export function operandCaveat(draft: Draft): Caveat {
  const strings = new Set(draft.copied.flatMap(({ leaf }) => leaf.closest(isString) ?? []));
  return (
    firstCaveat(operandsOf(draft), misfit) ??
    firstCaveat(draft.pieces, (piece) => strangeVariable(draft, piece)) ??
    firstCaveat(draft.copied, ({ leaf, site }) => ownMember(leaf, placeOf(site))) ??
    firstCaveat(strings, (string) => foreignMessage(draft, string))
  );
}

/** What the edit takes for granted about a value whose type is unknown. */
export function assumptionOf(draft: Draft): Caveat {
  const unknown = operandsOf(draft).find(
    (operand) => hasSameType(operand) === undefined && !hasMemberElsewhere(operand),
  );
  return unknown && `${quoted(unknown.found)} is not known to be the same kind of value as in the fix`;
}
