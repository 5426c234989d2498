// The fix's new code must get the kinds of value that it was written for, and say nothing of the fix's own place.
import { contains } from "../../platform/positions";
import { placeOf } from "../match/placement";
import type { Piece } from "../rewrite/render";
import { operationAround, slotOf } from "../semantics/operation";
import { formOf, isSelf, originOf, typeOf } from "../semantics/resolve";
import { membersOf, ownerAround, type Declared } from "../semantics/scopes";
import { sourceOf } from "../semantics/variables";
import type { Node } from "../syntax/node";
import {
  functionOf,
  isBlock,
  isMemberName,
  isName,
  isStatement,
  isString,
  statementOf,
  symbolOf,
} from "../syntax/roles";
import { hasToken, partsOfName } from "../syntax/tokens";
import { changedCalls } from "./calls";
import { firstCaveat, isAddedBy, quoted, type Caveat, type Draft } from "./draft";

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

const types = new WeakMap<Node, string | undefined>();

function typesOf({ example, found }: Operand, { probe }: Draft): (string | undefined)[] {
  return [example, found].map((node) => {
    if (!types.has(node)) types.set(node, typeOf(node, probe.repository?.()));
    return types.get(node);
  });
}

/** Undefined where a type is unknown. */
function hasSameType(operand: Operand, draft: Draft): boolean | undefined {
  const { example, found } = operand;
  const [own, other] = typesOf(operand, draft);
  if (own === undefined || other === undefined) return undefined;
  // Another class may well inherit what the fix's class has.
  if (own !== other && (isSelf(example) || isSelf(found))) return undefined;
  return own === other || (isFailure(own) && isFailure(other));
}

function hasMemberElsewhere({ found, member }: Operand): boolean {
  const spellings = [".", "?.", "!.", "->"].map((access) => found.text + access + (member ?? ""));
  return member !== undefined && spellings.some((each) => hasToken(functionOf(found)?.text ?? "", each));
}

function misfit(operand: Operand, draft: Draft): Caveat {
  const [own, other] = typesOf(operand, draft);
  const { example, found } = operand;
  return hasSameType(operand, draft) === false && !hasMemberElsewhere(operand)
    ? `${quoted(found)} is of type \`${other ?? ""}\`, and the fix's ${quoted(example)} of type \`${own ?? ""}\``
    : undefined;
}

/** A variable from around the fix, for which this place's has nothing in common but its position. */
function strangeVariable(draft: Draft, { example, found }: Piece): Caveat {
  const { focus, template } = draft.probe;
  const edited = template.changes.flatMap(({ parent, removed }) => (isBlock(parent) ? removed : [parent]));
  const isPartOfFix = [focus, ...edited].some((node) => contains(statementOf(node), example));
  const sharesWord = partsOfName(example.text).some((word) => partsOfName(found.text).includes(word));
  const isMadeAlike = (): boolean => {
    const [own, other] = [example, found].map((each) => sourceOf(each.text, each)?.call.text);
    return (own !== undefined && own === other) || hasSameType({ example, found }, draft) === true;
  };
  return isPartOfFix || sharesWord || isMadeAlike()
    ? undefined
    : `${quoted(found)} may not be what ${quoted(example)} is in the fix`;
}

/** The fix is about the argument of a call, and this piece is only a part of that argument. */
function partOfArgument({ example, found }: Piece): Caveat {
  const [own, inner] = [operationAround(example), operationAround(found)];
  const outer = inner && operationAround(inner.node);
  const isPart = own?.sort === "call" && inner?.name !== own.name && outer?.name === own.name;
  return isPart ? `${quoted(found)} is only a part of what \`${own.name}\` gets here` : undefined;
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
    firstCaveat(draft.strays, (stray) => `${quoted(stray)} is copied from the fixed code`) ??
    firstCaveat(operandsOf(draft), (operand) => misfit(operand, draft)) ??
    firstCaveat(draft.pieces, (piece) => strangeVariable(draft, piece) ?? partOfArgument(piece)) ??
    firstCaveat(draft.copied, ({ leaf, site }) => ownMember(leaf, placeOf(site))) ??
    firstCaveat(strings, (string) => foreignMessage(draft, string))
  );
}

/** What the edit takes for granted about a value that it puts to another use, and whose type is unknown. */
export function assumptionOf(draft: Draft): Caveat {
  const moved = draft.pieces.filter(
    ({ slot, example }) => !isStatement(example) && operationAround(slot)?.name !== operationAround(example)?.name,
  );
  const unknown = [...operandsOf(draft), ...moved].find(
    (operand) => hasSameType(operand, draft) !== true && !hasMemberElsewhere(operand),
  );
  return unknown && `${quoted(unknown.found)} is not known to be the same kind of value as in the fix`;
}
