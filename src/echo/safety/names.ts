// Each name that an edit brings in must mean at its new place what it meant in the fix.
import type { Import } from "../languages/imports";
import { placeOf, type Site } from "../match/placement";
import { meaningOf } from "../semantics/meaning";
import { isSelf, typeOf } from "../semantics/resolve";
import { functionAt, lookUp, ownerAround, type Declaration } from "../semantics/scopes";
import type { Node } from "../syntax/node";
import { isFunction, isMemberName, isName, isNull } from "../syntax/roles";
import { hasToken } from "../syntax/tokens";
import { firstCaveat, headOf, isAddedBy, isRemovedBy, type Caveat, type Draft } from "./draft";
import { importCaveat, reachOf, traitCaveat, type Reach } from "./reach";
import { Route } from "./route";
import { declaredTwice, leftUndeclared, leftUnused, namedTwoWays, outOfScope, viewpointOf } from "./variables";

const LABELLED = /^(keyword_argument|keyed_element|element_value_pair|value_argument_label|name_colon)$/;

/** A label, a key or a field that is being named, which no scope knows. */
function isLabel(leaf: Node): boolean {
  const holder = leaf.parent?.kind === "literal_element" ? leaf.parent : leaf;
  const outer = holder.parent?.kind ?? "";
  const isArgument = outer.includes("argument") && /^[:=]$/.test(holder.sibling(1)?.text ?? "");
  return (
    /^(property|field|statement|label)_/.test(leaf.kind) || isArgument || (holder.index === 0 && LABELLED.test(outer))
  );
}

export function isFreeName(leaf: Node): boolean {
  const isIdentifier = (isName(leaf) && leaf.kind !== "word") || leaf.kind === "shorthand_property_identifier";
  return isIdentifier && leaf.text !== "_" && !isMemberName(leaf) && !isLabel(leaf) && !isNull(leaf);
}

function isStatic(member: Node): boolean {
  const whole = member.parent?.kind === "decorated_definition" ? member.parent : member;
  const [modifiers = ""] = headOf(whole).split(/[=(]/);
  return /\bstatic\b|@staticmethod/.test(modifiers);
}

const methodAround = (node: Node): Node | undefined =>
  node.closest((each) => isFunction(each) && !/arrow|lambda|closure/.test(each.kind));

function hasSelf(self: Node, place: Node): boolean {
  const { family } = place.tree.language;
  const [from, to] = [methodAround(self), methodAround(place)];
  if (from && to && isStatic(from) !== isStatic(to)) return false;
  if (family === "python") return lookUp(self.text, place).isLocal;
  if (family === "rust" && self.text === "self") return to !== undefined && hasToken(headOf(to), "self");
  return ownerAround(place) !== undefined || ownerAround(self) === undefined;
}

function typeOfVariable(declaration: Declaration): string | undefined {
  if (declaration.sort !== "variable") return undefined;
  return declaration.type?.key ?? (declaration.value && typeOf(declaration.value));
}

function otherType(name: string, from: Declaration, to: Declaration): Caveat {
  const [own, other] = [from, to].map(typeOfVariable);
  return own && other && own !== other
    ? `\`${name}\` is of type \`${other}\` here, and of type \`${own}\` in the fix`
    : undefined;
}

function needsInstance(member: Declaration, place: Node): boolean {
  const method = place.closest((each) => functionAt(each) !== undefined);
  // The modifiers of a field stand before its declarator.
  const declaration = member.sort === "variable" ? (member.node.parent ?? member.node) : member.node;
  return method !== undefined && isStatic(method) && member.sort !== "type" && !isStatic(declaration);
}

/** Whether this is where its variable is declared. A variable is seen only from the code after it. */
const isDeclaring = (leaf: Node): boolean =>
  leaf
    .ancestors()
    .slice(0, 3)
    .some((each) => lookUp(leaf.text, each.sibling(1) ?? each).declarations.some(({ name }) => name === leaf));

function reachOfName(leaf: Node, site: Site, draft: Draft, route: Route): Reach {
  const { template } = draft.probe;
  const name = leaf.text;
  if (isSelf(leaf)) return hasSelf(leaf, placeOf(site)) ? undefined : `\`${name}\` is not the same object here`;
  if (isDeclaring(leaf)) return isRemovedBy(template, name) ? undefined : declaredTwice(leaf, site, draft);
  const from = meaningOf(name, leaf);
  if (template.declared.has(name) || ("declaration" in from && isAddedBy(template, from.declaration.name)))
    return undefined;

  const place = viewpointOf(site);
  const to = meaningOf(name, place);
  if (from.sort === "local")
    return "declaration" in to
      ? otherType(name, from.declaration, to.declaration)
      : `the fix needs \`${name}\`, which is not in scope here`;
  if (to.sort === "local") return `\`${name}\` is a variable here, which hides the \`${name}\` that the fix means`;
  if (from.sort === "member" && to.sort === "member")
    return needsInstance(to.declaration, place)
      ? `\`${name}\` cannot be used in a static method`
      : otherType(name, from.declaration, to.declaration);
  return reachOf({ leaf, from, to, place }, route);
}

/** With the imports that an edit's names need beyond those of the fix. */
export function checkNames(draft: Draft): { imports: Import[]; caveat: Caveat } {
  const { copied, pieces, probe, path, node } = draft;
  const route = new Route(probe, path, node.tree);
  const free = copied.filter(({ leaf }) => isFreeName(leaf) || isSelf(leaf));
  const reaches = free
    .filter(({ leaf }, at) => free.findIndex((each) => each.leaf.text === leaf.text) === at)
    .map(({ leaf, site }) => reachOfName(leaf, site, draft, route));
  const members = copied.map(({ leaf }) => leaf).filter(isMemberName);
  return {
    imports: reaches.filter((reach) => typeof reach === "object"),
    caveat:
      reaches.find((reach) => typeof reach === "string") ??
      firstCaveat(pieces, outOfScope) ??
      firstCaveat(probe.needs.imports, (entry) => importCaveat(entry, route)) ??
      traitCaveat(members, route) ??
      namedTwoWays(draft) ??
      leftUndeclared(draft) ??
      leftUnused(draft),
  };
}
