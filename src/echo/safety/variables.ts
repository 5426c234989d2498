// An edit must not take a variable's name, use one before its declaration, or leave one unused.
import { contains } from "../../platform/positions";
import { insertsLines } from "../edits/edits";
import { adapterOf } from "../languages/adapters";
import { placeOf, type Site } from "../match/placement";
import type { Piece } from "../rewrite/render";
import { meaningOf } from "../semantics/meaning";
import { declarationsOf, declaredIn, lookUp } from "../semantics/scopes";
import type { Node } from "../syntax/node";
import { functionOf, isBlock, isFunction, isString, isVariable } from "../syntax/roles";
import { countToken, hasToken, withoutComments } from "../syntax/tokens";
import { isAddedBy, quoted, type Caveat, type Draft } from "./draft";

const REFUSES_SHADOWING = /^(java|csharp)$/;
const REFUSES_UNUSED = /^(go|typescript|tsx|rust)$/;

/** The node from which a site sees names: new lines after a statement see what that declares. */
export function viewpointOf(site: Site): Node {
  if (!("beside" in site) || site.side === "before" || !insertsLines(site.change)) return placeOf(site);
  return site.beside.sibling(1) ?? site.beside.descendants().at(-1) ?? site.beside;
}

const withoutMembers = (code: string, name: string): string => code.replaceAll(`.${name}`, "");

/** Go's `:=` may name an old variable beside a new one, but a later declaration of that name alone would then fail. */
function isDeclaredAloneLater(name: string, place: Node, block: Node): boolean {
  return declaredIn(block, name).some(
    (each) =>
      each.node.start > place.start &&
      (each.node.kind !== "short_var_declaration" || each.name?.parent?.children.length === 1),
  );
}

function isTaken(variable: Node, site: Site, { probe, pieces }: Draft): boolean {
  const name = variable.text;
  const place = placeOf(site);
  const { text, language } = place.tree;
  const block = place.parent?.closest(isBlock);
  const existing = meaningOf(name, place);
  if (existing.sort === "local" && REFUSES_SHADOWING.test(language.family)) return true;
  if (!block) return false;

  const scope = variable.closest((node) => isFunction(node) || /^(if_|for_|catch)/.test(node.kind));
  const captures = ({ found, slot }: Piece): boolean =>
    hasToken(found.text, name) && lookUp(name, slot).declarations[0]?.name === variable;
  if (isAddedBy(probe.template, scope)) return pieces.some(captures);
  if (language.family === "go" && (variable.parent?.children.length ?? 1) > 1)
    return isDeclaredAloneLater(name, place, block);

  const { declaresByAssigning = false } = adapterOf(place).declarations;
  const isInBlock = declaredIn(block, name).length > 0;
  if (isInBlock && !declaresByAssigning && language.family !== "rust") return true;
  const end = (declaresByAssigning ? (functionOf(place) ?? block) : block).end;
  const isReadLater = hasToken(withoutMembers(withoutComments(text.slice(place.start, end), language), name), name);
  return isReadLater && (isInBlock || existing.sort !== "outside");
}

/** A variable that the fix declares must not take the name of one that is still needed. */
export const declaredTwice = (variable: Node, site: Site, draft: Draft): Caveat =>
  isTaken(variable, site, draft) ? `the fix declares \`${variable.text}\`, which this function has already` : undefined;

/** Code of the place that is written somewhere else must still see its variables. */
export function outOfScope({ found, site }: Piece): Caveat {
  if ("replaces" in site && site.replaces.some((each) => contains(each, found))) return undefined;
  const place = placeOf(site);
  const writtenAt = "side" in site && site.side === "after" ? place.end : place.start;
  const isLost = (variable: Node): boolean => {
    const { declarations, isLocal } = lookUp(variable.text, variable);
    const [own] = declarations;
    if (!own?.name || !isLocal || contains(found, own.name)) return false;
    const visible = lookUp(variable.text, viewpointOf(site)).declarations;
    return own.name.start >= writtenAt || !visible.some(({ node }) => node === own.node);
  };
  const lost = found.descendants((node) => !isString(node)).find((node) => isVariable(node) && isLost(node));
  return lost && `\`${lost.text}\` is not yet declared where the new code goes`;
}

/** A variable of the fix that has this place's name in one spot of the edit, and the fix's in another. */
export function namedTwoWays({ pieces, copied }: Draft): Caveat {
  const piece = pieces.find(
    ({ example, found }) =>
      example.text !== found.text && copied.some(({ leaf }) => leaf.text === example.text && isVariable(leaf)),
  );
  return piece && `it mixes the fix's \`${piece.example.text}\` with this place's ${quoted(piece.found)}`;
}

const removedBy = ({ sites, splices }: Draft): Node[] =>
  sites
    .flatMap((site) => ("replaces" in site ? site.replaces : []))
    .flatMap((each) => each.descendants())
    .filter((each) => isVariable(each) && !splices.some(({ text }) => hasToken(text, each.text)));

/** A variable whose declaration the edit takes away, as one of a loop's two. */
export function leftUndeclared(draft: Draft): Caveat {
  const removed = removedBy(draft);
  const lost = removed.find((variable) => {
    const owner = variable
      .ancestors()
      .slice(0, 3)
      .find((each) => declarationsOf(each).some(({ name }) => name === variable));
    const uses = countToken(withoutMembers(owner?.uncommented ?? "", variable.text), variable.text);
    return uses > removed.filter(({ text }) => text === variable.text).length;
  });
  return lost && `it removes \`${lost.text}\`, which is still used`;
}

/** Go refuses a variable that is never read, and so may TypeScript and Rust. */
export function leftUnused(draft: Draft): Caveat {
  const { node } = draft;
  if (!REFUSES_UNUSED.test(node.tree.language.name)) return undefined;
  const removed = removedBy(draft);
  const isLastRead = (variable: Node): boolean => {
    const name = variable.text;
    const { declarations, isLocal } = lookUp(name, node);
    const [own] = declarations;
    const scope = own?.node.closest(isBlock);
    if (!own || !isLocal || !scope || own.node.kind.includes("parameter") || own.name === variable) return false;
    const mentions = countToken(withoutMembers(scope.uncommented, name), name);
    const writes = countToken(scope.uncommented, `${name} = `) + Number(!own.node.text.includes(`${name} = `));
    return mentions - writes <= removed.filter(({ text }) => text === name).length;
  };
  const unused = removed.find(isLastRead);
  return unused && `\`${unused.text}\` would be left unused`;
}
