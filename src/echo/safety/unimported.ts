// Whether a file sees a name that neither it nor the fixed file imports: one that is built in, inherited, of the
// package, or from a header.
import { importsOf } from "../languages/imports";
import type { Meaning } from "../semantics/meaning";
import { ownerAround } from "../semantics/scopes";
import type { Node, Tree } from "../syntax/node";
import { isArgumentList, isCalledName } from "../syntax/roles";
import { hasToken } from "../syntax/tokens";
import type { Route } from "./route";

/** A name of the fixed code, with what it means there and at the place that gets the edit. */
export interface Name {
  leaf: Node;
  from: Meaning;
  to: Meaning;
  place: Node;
}

type Visibility = (name: Name, route: Route) => boolean;

const GO_BUILT_IN =
  /^(append|cap|clear|close|copy|delete|len|make|max|min|new|panic|recover|any|bool|byte|error|rune|string|u?int\d*|uintptr|float\d+)$/;
const RUST_PRELUDE =
  /^(std|core|Some|None|Ok|Err|String|Vec|Box|Option|Result|Default|drop|format|vec|e?println|matches|assert\w*|write(ln)?|panic|[iuf](\d+|size)|char|str|bool)$/;
/** In the languages with classes, these look like members and are not. */
const NO_MEMBER = /^(java|javax|print\w*|require\w*|error|check\w*|\w+Of|nameof)$/;

const wildcardsOf = (tree: Tree): string[] => importsOf(tree).flatMap(({ name, module }) => (name ? [] : module));

const hasSameWildcards = ({ from, to }: Route): boolean =>
  wildcardsOf(from.tree).every((module) => wildcardsOf(to.tree).includes(module));

function basesAround(node: Node): string {
  const owner = ownerAround(node);
  return owner?.sort === "type" ? owner.bases.map(({ text }) => text.replace(/<.*/, "")).join() : "";
}

const inRust: Visibility = ({ leaf, from }, route) => {
  if (from.sort === "file") return false;
  if (RUST_PRELUDE.test(leaf.text)) return true;
  const hasInnerImports = /^[ \t]+use /m.test(route.from.tree.text);
  return !hasInnerImports && hasSameWildcards(route) && (route.isSameUnit || route.isUsedInUnit(leaf.text));
};

const inC: Visibility = ({ leaf, from }, route) => {
  const name = leaf.text;
  const [theirs, ours] = route.headers() ?? [];
  if (!theirs || !ours || ("declaration" in from && from.declaration.node.text.startsWith("static"))) return false;
  const mentions = (key: string): boolean => hasToken(route.repository?.sources.textOf(key) ?? "", name);
  if ([...ours.own].some(mentions)) return true;
  if (from.sort === "file" || hasToken(route.from.tree.text, `#define ${name}`) || [...theirs.own].some(mentions))
    return false;

  const { needs, template } = route.probe;
  const addsCall = template.fresh.some(isCalledName);
  // A flag comes with the header of the call that takes it.
  const isFlag = /^[A-Z]+_[A-Z_]+$/.test(name) && leaf.closest(isArgumentList) !== undefined && !addsCall;
  const isOfStrings = /^(str|mem)[a-z]+$/.test(name) && ours.system.has("string.h");
  return isFlag || isOfStrings || needs.imports.length > 0 || [...theirs.system].every((each) => ours.system.has(each));
};

const amongClasses: Visibility = ({ leaf, from, place }, route) => {
  const name = leaf.text;
  const { family } = route;
  const isMethodInCsharp = family === "csharp" && isCalledName(leaf) && leaf.sibling(-1)?.text !== "new";
  const mayBeMember = /^[a-z_@]|^[A-Z_\d]+$/.test(name) || isMethodInCsharp;
  const bases = basesAround(leaf);
  if (mayBeMember && bases !== "" && family !== "ruby" && !NO_MEMBER.test(name)) return bases === basesAround(place);
  if (from.sort === "file" && /^[^({=]*\b(file)?private\b/.test(from.declaration.node.text)) return false;
  if (family === "swift" || family === "ruby") return !mayBeMember || from.sort === "outside";
  const isOwn = from.sort === "file" || (route.repository?.announcing(name).length ?? 0) > 0;
  return isOwn ? route.isSameFolder : hasSameWildcards(route);
};

const VISIBILITIES: Record<string, Visibility> = {
  go: ({ leaf }, { isSameFolder }) => isSameFolder || GO_BUILT_IN.test(leaf.text),
  php: ({ leaf }, { isSameFolder }) => isSameFolder || (isCalledName(leaf) && /^[a-z]/.test(leaf.text)),
  rust: inRust,
  c: inC,
};

export const isVisibleUnimported: Visibility = (name, route) =>
  (VISIBILITIES[route.family] ?? amongClasses)(name, route);
