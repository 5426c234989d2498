// Whether a name or an import of the fixed file can be used in another file, and what that takes.
import { posix } from "node:path";
import { escapeRegExp } from "../../platform/regexp";
import { adapterFor } from "../languages/adapters";
import { importsOf, type Import } from "../languages/imports";
import { rebased } from "../rewrite/imports";
import type { Meaning } from "../semantics/meaning";
import type { Declaration } from "../semantics/scopes";
import type { Node } from "../syntax/node";
import { isCalledName } from "../syntax/roles";
import { hasToken } from "../syntax/tokens";
import type { Caveat } from "./draft";
import { stemOf, type Route } from "./route";
import { isVisibleUnimported, type Name } from "./unimported";

/** An import that makes a name usable, a caveat, or nothing where it is usable as it is. */
export type Reach = Import | Caveat;

const STANDARD = /^(java|javax|kotlin|std|core|alloc|System|node)\b/;
const DECLARES = String.raw`^(export |pub\S* )?(default |abstract |async )*(class|function|def|fn|const|struct|enum|trait|type|interface) `;

const otherMeaning = (name: string): string => `\`${name}\` stands for something else in this file`;
const outOfReach = (name: string): string => `the fix uses \`${name}\`, which is not known to be within reach here`;

const isTypeOnly = ({ statement }: Import): boolean => /^import type |\{ ?type /.test(statement);

const isValue = (leaf: Node): boolean =>
  leaf.kind !== "type_identifier" && leaf.parent?.kind !== "nested_type_identifier";

/** If the repository declares a name once, two ways to import it lead to the same thing. */
function isDeclaredOnce(name: string, { repository }: Route): boolean {
  const declaration = new RegExp(String.raw`${DECLARES}${escapeRegExp(name)}\b`, "m");
  const texts = repository?.sources.keys.map((key) => repository.sources.textOf(key)) ?? [];
  return texts.filter((text) => text.includes(name) && declaration.test(text)).length === 1;
}

function isSameImport(theirs: Import, ours: Import, route: Route): boolean {
  const [a, b] = [route.moduleOf(theirs, route.from), route.moduleOf(ours, route.to)];
  if (route.leadsTo(a, b) || route.leadsTo(b, a) || a === b) return true;
  // One of them may be an index that hands the name on.
  return theirs.original !== undefined && theirs.original === ours.original && isDeclaredOnce(theirs.original, route);
}

/** Whether a new import would give the name another meaning for the code that has it now. */
function wouldHide(entry: Import, name: string, { to: { tree } }: Route): boolean {
  const isCalledOrOpened = new RegExp(String.raw`(?<![\w$.:'"/])${escapeRegExp(name)}\s*[.(]`).test(
    tree.root.uncommented,
  );
  const isSameAlready =
    importsOf(tree).some(({ original, path }) => original === "*" && path === entry.path) ||
    [`package ${entry.path}`, `import ${name}`].some((line) => tree.text.includes(line));
  return isCalledOrOpened && !isSameAlready;
}

function ofImported({ leaf, to }: Name, entry: Import, route: Route): Caveat {
  const name = leaf.text;
  const { path } = route.to;
  if (to.sort === "import") {
    if (isTypeOnly(to.entry) && isValue(leaf)) return `\`${name}\` is imported here only as a type`;
    return isSameImport(entry, to.entry, route) ? undefined : otherMeaning(name);
  }
  if (to.sort !== "outside") {
    const isItsHome = route.leadsTo(route.moduleOf(entry, route.from), stemOf(path));
    return isItsHome || (to.sort !== "member" && posix.basename(stemOf(path)) === name)
      ? undefined
      : otherMeaning(name);
  }
  const isOwnPackage = route.family === "go" && entry.path.endsWith(`/${posix.dirname(path)}`);
  return isOwnPackage || wouldHide(entry, name, route) ? otherMeaning(name) : undefined;
}

/** Each module makes its own logger, or the like, in the same way. */
function isMadeAlike(theirs: Declaration, ours: Declaration): boolean {
  const upToArguments = ({ node }: Declaration): string | undefined => node.key.split("(")[0];
  return ours.sort === "variable" && upToArguments(theirs) === upToArguments(ours);
}

/** The statement that would import a name from the fixed file into its own folder. Undefined where it offers none. */
function importFromFixed(name: string, { sort, node }: Declaration, { from, to, family }: Route): string | undefined {
  const file = posix.parse(from.path);
  if (family === "python") {
    const isPublic = sort === "variable" ? /^[A-Z][A-Z_]*$/.test(name) : !name.startsWith("_");
    const module = file.dir === "" ? file.name : `.${file.name.replace("__init__", "")}`;
    return isPublic ? `from ${module} import ${name}` : undefined;
  }
  const imports = [...importsOf(to.tree), ...importsOf(from.tree)];
  const isExported = node
    .closest(({ kind }) => kind === "export_statement")
    ?.children.every(({ text }) => text !== "default");
  if (!isExported || importsOf(to.tree).some(({ statement }) => statement.includes("require("))) return undefined;
  const model = imports.find(({ module }) => module.startsWith("."))?.module ?? from.path;
  return `import { ${name} } from "./${file.name}${/\.[mc]?js$/.exec(model)?.[0] ?? ""}";`;
}

const asImport = (statement: string, node: Node): Import | undefined =>
  adapterFor(node.tree.language.family)
    .modules.imports(statement)
    .map((entry) => ({ ...entry, node }))[0];

/** Something that the fixed file itself declares, in a language where each file is a module. */
function ofHelper({ leaf, to }: Name, helper: Declaration, route: Route): Reach {
  const name = leaf.text;
  const home = posix.basename(route.from.path);
  if (to.sort === "import") {
    const isFromThere = route.leadsTo(route.moduleOf(to.entry, route.to), stemOf(route.from.path));
    return isFromThere || isDeclaredOnce(name, route) ? undefined : `\`${name}\` is not the one of ${home} here`;
  }
  if ("declaration" in to)
    return isMadeAlike(helper, to.declaration) ? undefined : `this file has a \`${name}\` of its own`;

  const statement = route.isSameUnit && !route.uses(name) ? importFromFixed(name, helper, route) : undefined;
  const entry = statement === undefined ? undefined : asImport(statement, helper.node);
  if (!entry || !rebased(entry, route.from.path, route.to.path)) return `the fix uses \`${name}\` from ${home}`;
  const importsBack = importsOf(route.from.tree).some((each) =>
    route.leadsTo(route.moduleOf(each, route.from), stemOf(route.to.path)),
  );
  return importsBack ? `the fix uses \`${name}\` from ${home}, which imports this file` : entry;
}

/** In a language where each file is a module: a global, or what an import inside a block or with a star brings. */
function ofGlobal(name: string, to: Meaning, route: Route): Caveat {
  const importsIt = new RegExp(String.raw`^\s*(from \S+ )?import .*(\b${escapeRegExp(name)}\b|\*$)`, "m");
  if (!importsIt.test(route.from.tree.text)) return to.sort === "outside" ? undefined : otherMeaning(name);
  const hasStar = importsOf(route.from.tree).some(
    (theirs) => theirs.original === "*" && importsOf(route.to.tree).some((ours) => ours.statement === theirs.statement),
  );
  if (hasStar) return to.sort === "outside" ? undefined : otherMeaning(name);
  return to.sort === "import" || (to.sort === "outside" && route.uses(name)) ? undefined : outOfReach(name);
}

/** A public class that the fixed Java file has from its own package. */
function importFromPackage(name: string, { from, family, repository, isSameUnit }: Route): Import | undefined {
  const own = family === "java" && isSameUnit ? /^package ([\w.]+)/m.exec(from.tree.text)?.[1] : undefined;
  if (own === undefined || !repository) return undefined;
  const home = repository.announcing(name).find((key) => posix.dirname(key) === posix.dirname(from.path));
  const isPublic = new RegExp(String.raw`^public [\w ]*\b${name}\b`, "m").test(repository.sources.textOf(home ?? ""));
  return isPublic ? asImport(`import ${own}.${name};`, from.tree.root) : undefined;
}

/** A class of Java's own library that the fixed file does not import by name, and that other files do. */
function importAsOthersDo({ text: name, tree }: Node, { family, repository, to }: Route): Import | undefined {
  if (family !== "java" || !repository || !/^[A-Z].*[a-z]/.test(name)) return undefined;
  const { sources } = repository;
  const modules = sources.remember(`imports of ${name}`, () => {
    const pattern = new RegExp(String.raw`^import ([\w.]+)\.${name};`, "m");
    return new Set(sources.keys.flatMap((key) => pattern.exec(sources.textOf(key))?.[1] ?? []));
  });
  const [module = "", other] = modules;
  const isNeeded = module.startsWith("java.") && other === undefined && !to.tree.text.includes(`import ${module}.*;`);
  return isNeeded ? asImport(`import ${module}.${name};`, tree.root) : undefined;
}

/** For a name that is no variable of the function, in the fix or here. */
export function reachOf(use: Name, route: Route): Reach {
  const { leaf, from, to } = use;
  const name = leaf.text;
  const isUnknown = to.sort === "outside";
  if (from.sort === "import") return ofImported(use, from.entry, route);
  if (from.sort === "member") return isUnknown && !route.uses(name) ? outOfReach(name) : undefined;
  const borrowed = from.sort === "outside" && isUnknown ? importAsOthersDo(leaf, route) : undefined;
  if (borrowed) return borrowed;
  if (route.isSameFile) return isUnknown && from.sort === "file" ? outOfReach(name) : undefined;
  if (route.family === "script" || route.family === "python")
    return from.sort === "file" ? ofHelper(use, from.declaration, route) : ofGlobal(name, to, route);

  const isOfOtherPackage = route.family === "go" && from.sort === "file" && !route.isSameFolder;
  if (isOfOtherPackage) return isUnknown ? outOfReach(name) : otherMeaning(name);
  if (!isUnknown || route.uses(name) || isVisibleUnimported(use, route)) return undefined;
  return importFromPackage(name, route) ?? outOfReach(name);
}

/** About an import that the edit adds. */
export function importCaveat(entry: Import, route: Route): Caveat {
  const { name, module, path } = entry;
  const isThere = importsOf(route.to.tree).some((each) =>
    name ? each.name === name : each.statement === entry.statement,
  );
  if (route.isSameFile || isThere) return undefined;
  const bare = module.replace(/^(import|using|use|#include) (static )?|;$/g, "");
  const foreign = `\`${bare}\` is not known to be within reach of this file`;
  const isByFolder =
    route.family === "c" ? module.includes('"') : route.family === "rust" && /^(super|self)\b/.test(path);
  if (isByFolder && !route.isSameFolder) return foreign;
  if (route.makesCycle(entry)) return `importing \`${bare}\` here would make a cycle of imports`;
  if (route.isSameUnit || route.family === "c" || STANDARD.test(bare)) return undefined;
  if (/^(\.|crate\b)/.test(path)) return route.family === "python" ? undefined : foreign;
  // Another unit has its own list of dependencies.
  return route.isUsedInUnit(route.family === "rust" ? path.replace(/::.*/, "::") : path) ? undefined : foreign;
}

/** A trait or an extension gives its methods only to the files that import it. */
export function traitCaveat(members: readonly Node[], route: Route): Caveat {
  const { from, to, family, probe } = route;
  if (route.isSameFile || (family !== "rust" && family !== "csharp")) return undefined;
  const method = members.find(
    (leaf) => isCalledName(leaf) && !route.uses(leaf.text) && leaf.sibling(-1)?.text !== "::",
  );
  if (!method) return undefined;
  const theirs = importsOf(from.tree);
  const code = from.tree.text.slice(theirs.at(-1)?.node.end);
  const isNeverNamed = ({ name, module }: Import): boolean =>
    family === "csharp" ? module.includes("Linq") : name === undefined || !hasToken(code, name);
  const isHere = ({ name, module }: Import): boolean =>
    importsOf(to.tree).some((ours) => (name ? ours.name === name : ours.module === module));
  const lacking = theirs.find((each) => isNeverNamed(each) && !isHere(each) && !probe.needs.imports.includes(each));
  return lacking && `\`${method.text}\` may need \`${lacking.statement}\``;
}
