// Each name that an edit brings in must mean at its new place what it meant in the fix.
import { contains } from "../../platform/positions";
import { insertsLines } from "../edits/edits";
import { adapterOf } from "../languages/adapters";
import type { Import } from "../languages/imports";
import type { Site } from "../match/placement";
import { meaningOf } from "../semantics/meaning";
import { isSelf, typeOf } from "../semantics/resolve";
import { declaredIn, functionAt, lookUp, ownerAround, type Declaration } from "../semantics/scopes";
import type { Node } from "../syntax/node";
import {
  blockOf,
  functionOf,
  isBlock,
  isFunction,
  isMemberName,
  isName,
  isNull,
  isString,
  isVariable,
} from "../syntax/roles";
import { countToken, hasToken, withoutComments } from "../syntax/tokens";
import { firstCaveat, placeOf, type Caveat, type Draft } from "./draft";
import { Reach } from "./reach";

/** A label, a key or a field that is being named, which no scope knows. */
function isLabel(leaf: Node): boolean {
  const holder = leaf.parent?.kind === "literal_element" ? leaf.parent : leaf;
  return (
    /^(property|field|statement|label)_/.test(leaf.kind) ||
    (holder.index === 0 &&
      /^(keyword_argument|keyed_element|element_value_pair|value_argument_label|name_colon)$/.test(
        holder.parent?.kind ?? "",
      )) ||
    (holder.sibling(1)?.text === ":" && /argument/.test(holder.parent?.kind ?? "")) ||
    (holder.sibling(1)?.text === "=" && holder.parent?.kind === "value_argument")
  );
}

export const isFreeName = (leaf: Node): boolean =>
  (isName(leaf) || leaf.kind === "shorthand_property_identifier") &&
  leaf.kind !== "word" &&
  leaf.text !== "_" &&
  !isMemberName(leaf) &&
  !isLabel(leaf) &&
  !isNull(leaf) &&
  !isSelf(leaf);

const typeOfDeclared = (declaration: Declaration): string | undefined =>
  declaration.sort === "variable"
    ? (declaration.type?.key ?? (declaration.value && typeOf(declaration.value)))
    : undefined;

export const isStatic = (node: Node): boolean =>
  /\bstatic\b|@staticmethod/.test(
    node.tree.text
      .slice(
        (node.parent?.kind === "decorated_definition" ? node.parent : node).start,
        blockOf(node)?.start ?? node.end,
      )
      .split(/[=(]/)[0] ?? "",
  );

function sameVariable(name: string, from: Declaration, to: Declaration): Caveat {
  const [own, other] = [from, to].map(typeOfDeclared);
  return own && other && own !== other && from.sort === to.sort
    ? `\`${name}\` is of type \`${other}\` here, and of type \`${own}\` in the fix`
    : undefined;
}

/** The place from which a site sees names: new lines after a statement see what that declares. */
const viewpointOf = (site: Site): Node =>
  "beside" in site && site.side === "after" && insertsLines(site.change)
    ? (site.beside.sibling(1) ?? placeOf(site).descendants().at(-1) ?? site.beside)
    : placeOf(site);

/** An edit has its caveat, and the imports that its names need beyond those of the fix. */
export class Names {
  readonly imports: Import[] = [];
  private readonly reach: Reach;

  constructor(private readonly draft: Draft) {
    this.reach = new Reach(draft.probe, draft.path, draft.node.tree);
  }

  caveat(): Caveat {
    const { copied, pieces, probe } = this.draft;
    const seen = new Set<string>();
    const names = copied.filter(
      ({ leaf }) => !seen.has(leaf.text) && (isFreeName(leaf) || isSelf(leaf)) && seen.add(leaf.text),
    );
    // All are looked at, since each may need an import.
    const caveats = names.map(({ leaf, site }) =>
      isSelf(leaf) ? this.ofSelf(leaf, placeOf(site)) : this.ofName(leaf, site),
    );
    return (
      caveats.find(Boolean) ??
      firstCaveat(pieces, ({ found, site }) => this.outOfScope(found, site)) ??
      firstCaveat(probe.needs.imports, (entry) => this.reach.caveatOfImport(entry)) ??
      this.reach.caveatOfMembers(copied.map(({ leaf }) => leaf).filter(isMemberName)) ??
      this.unusedVariable()
    );
  }

  private ofSelf(leaf: Node, place: Node): Caveat {
    const method = place.closest((each) => isFunction(each) && !/arrow|lambda|closure/.test(each.kind));
    const isBound =
      place.tree.language.family === "python" ? lookUp(leaf.text, place).isLocal : ownerAround(place) !== undefined;
    const isLost =
      method !== undefined &&
      isStatic(method) !==
        isStatic(leaf.closest((each) => isFunction(each) && !/arrow|lambda|closure/.test(each.kind)) ?? leaf);
    const isMissing =
      place.tree.language.family === "rust" && !hasToken(method?.text ?? "", "self") && leaf.text === "self";
    return (!isBound && ownerAround(leaf) !== undefined) || isLost || isMissing
      ? `\`${leaf.text}\` is not the same object here`
      : undefined;
  }

  private ofName(leaf: Node, site: Site): Caveat {
    const { template } = this.draft.probe;
    const name = leaf.text;
    const isAdded = (node: Node): boolean =>
      template.changes.some(({ added }) => added.some((each) => contains(each, node)));
    const from = meaningOf(name, leaf);
    const declared = leaf
      .ancestors()
      .slice(0, 3)
      .flatMap((each) => lookUp(name, each.sibling(1) ?? each).declarations)
      .find((each) => each.name === leaf);
    if (declared && !template.changes.some(({ removed }) => removed.some(({ text }) => hasToken(text, name))))
      return this.declaredTwice(leaf, site);
    if (declared ?? template.declared.has(name)) return undefined;
    if ("declaration" in from && from.declaration.name && isAdded(from.declaration.name)) return undefined;
    const place = viewpointOf(site);
    const to = meaningOf(name, place);
    if (from.sort === "local")
      return "declaration" in to
        ? sameVariable(name, from.declaration, to.declaration)
        : `the fix needs \`${name}\`, which is not in scope here`;
    if (to.sort === "local") return `\`${name}\` is a variable here, which hides the \`${name}\` that the fix means`;
    if (from.sort === "member" && to.sort === "member") {
      const method = place.closest((each) => functionAt(each) !== undefined);
      const isOutOfReach =
        method &&
        isStatic(method) &&
        from.declaration.sort !== "type" &&
        !isStatic(
          to.declaration.sort === "variable"
            ? (to.declaration.node.parent ?? to.declaration.node)
            : to.declaration.node,
        );
      return isOutOfReach
        ? `\`${name}\` cannot be used in a static method`
        : sameVariable(name, from.declaration, to.declaration);
    }
    const outcome = this.reach.of(leaf, from, to, place);
    if (typeof outcome === "object") this.imports.push(outcome);
    return typeof outcome === "string" ? outcome : undefined;
  }

  /** A variable that the fix declares must not take the name of one that is still needed. */
  private declaredTwice(leaf: Node, site: Site): Caveat {
    const name = leaf.text;
    const place = placeOf(site);
    const { family } = place.tree.language;
    const block = place.parent?.closest(isBlock);
    const existing = meaningOf(name, place);
    const isOwnScope = site.change.added.some((each) =>
      contains(each, leaf.closest((node) => isFunction(node) || /^(if_|for_|catch)/.test(node.kind)) ?? leaf.tree.root),
    );
    const taken = `the fix declares \`${name}\`, which this function has already`;
    if (existing.sort === "local" && /^(java|csharp)$/.test(family)) return taken;
    if (!block) return undefined;
    if (isOwnScope) {
      const isCaptured = this.draft.pieces.some(
        ({ found, slot }) => hasToken(found.text, name) && lookUp(name, slot).declarations[0]?.name === leaf,
      );
      return isCaptured ? taken : undefined;
    }
    // Go's `:=` may name an old variable beside a new one.
    if (family === "go" && (leaf.parent?.children.length ?? 1) > 1) {
      const later = declaredIn(block, name).find(
        (each) =>
          (each.node.start > place.start && each.node.kind !== "short_var_declaration") ||
          (each.node.start > place.start && each.name?.parent?.children.length === 1),
      );
      return later && taken;
    }
    const rest = withoutComments(
      place.tree.text.slice(
        place.start,
        (adapterOf(place).declarations.declaresByAssigning ? (functionOf(place) ?? block) : block).end,
      ),
      place.tree.language,
    );
    const isNeeded =
      hasToken(rest.replaceAll(`.${name}`, ""), name) &&
      (existing.sort !== "outside" || declaredIn(block, name).length > 0);
    return isNeeded ||
      (family !== "rust" && declaredIn(block, name).length > 0 && !adapterOf(place).declarations.declaresByAssigning)
      ? taken
      : undefined;
  }

  /** Code of the place that is written somewhere else must still see its variables. */
  private outOfScope(found: Node, site: Site): Caveat {
    if ("replaces" in site && site.replaces.some((each) => contains(each, found))) return undefined;
    const lost = found
      .descendants((node) => !isString(node))
      .filter(isVariable)
      .find((variable) => {
        const { declarations, isLocal } = lookUp(variable.text, variable);
        const [own] = declarations;
        if (!own?.name || !isLocal || contains(found, own.name)) return false;
        const place = placeOf(site);
        const isLater = own.name.start >= ("side" in site && site.side === "after" ? place.end : place.start);
        return isLater || !lookUp(variable.text, viewpointOf(site)).declarations.some(({ node }) => node === own.node);
      });
    return lost && `\`${lost.text}\` is not yet declared where the new code goes`;
  }

  /** Go refuses a variable that is never used, and so may TypeScript. */
  private unusedVariable(): Caveat {
    const { node, splices, sites } = this.draft;
    if (!/^(go|typescript|tsx|rust)$/.test(node.tree.language.name)) return undefined;
    const removed = sites.flatMap((site) =>
      "replaces" in site ? site.replaces.flatMap((each) => each.descendants()) : [],
    );
    const unused = removed.filter(isVariable).find(({ text, start }, _at, all) => {
      if (splices.some((splice) => hasToken(splice.text, text))) return false;
      const {
        declarations: [own],
        isLocal,
      } = lookUp(text, node);
      const scope = own?.node.closest(isBlock);
      if (!own || !isLocal || !scope || own.node.kind.includes("parameter") || own.name?.start === start) return false;
      return (
        countToken(scope.uncommented.replaceAll(`.${text}`, "").replaceAll(`${text} = `, ""), text) -
          all.filter((each) => each.text === text).length <=
        Number(!scope.text.includes(`${text} = `))
      );
    });
    return unused && `\`${unused.text}\` would be left unused`;
  }
}
