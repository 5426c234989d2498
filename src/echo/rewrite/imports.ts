import { posix } from "node:path";
import type { Splice } from "../../platform/positions";
import { escapeRegExp } from "../../platform/regexp";
import { importsOf, type Import } from "../languages/imports";
import { indentAt, lineBreakAt, lineEndAt, opensLine } from "../syntax/layout";
import type { Tree } from "../syntax/node";
import { withoutComments } from "../syntax/tokens";
import { importInStyle } from "./style";

/** The statement as the file at `to` must spell it; undefined where a relative module cannot be reached from there. */
export function rebased({ statement, module }: Import, from: string, to: string): string | undefined {
  if (!module.startsWith(".") || posix.dirname(from) === posix.dirname(to)) return statement;
  if (/\.pyi?$/.test(from)) {
    const dots = /^\.+/.exec(module)?.[0].length ?? 1;
    const target = posix.join(posix.dirname(from), "../".repeat(dots - 1), module.slice(dots).replaceAll(".", "/"));
    const steps = posix.relative(posix.dirname(to), target).split("/");
    const up = steps.filter((step) => step === "..").length;
    return statement.replace(module, ".".repeat(up + 1) + steps.slice(up).join("."));
  }
  const target = posix.join(posix.dirname(from), module);
  if (target.replace(/\.\w+$/, "") === to.replace(/\.\w+$/, "")) return undefined;
  const path = posix.relative(posix.dirname(to), target);
  return statement.replace(module, () => (path.startsWith(".") ? path : `./${path}`));
}

/** Where a file without imports takes its first: after a shebang, a package line, a directive or a docstring. */
function endOfPreamble(tree: Tree): number | undefined {
  const isPreamble = (text: string, kind: string): boolean =>
    (/^(package_|php_tag|hash_bang|namespace_definition$|inner_attribute)/.test(kind) && !text.includes("{")) ||
    /^(["']|declare\()/.test(text);
  const firstCode = tree.root.children.findIndex((node) => !isPreamble(node.text, node.kind));
  return tree.root.children[firstCode - 1]?.end;
}

/** Adds a name to a one-line import of the same module. The edit is the whole line, so two of them cannot interleave. */
function merged(wanted: Import, statement: string, present: readonly Import[]): Splice | undefined {
  const module = /from (["']?)(\S+?)\1(;|$| import)/.exec(statement)?.[2];
  const host = present.find((each) => each.module === module && each.isListed && !each.node.text.includes("\n"));
  if (!host || !wanted.isListed || !wanted.name || / as /.test(statement) || /^import type/.test(host.node.text))
    return undefined;
  const text = host.node.text.replace(
    /,?(\s*[})].*)?$/,
    (_end, closing = ""): string => `, ${wanted.name ?? ""}${String(closing)}`,
  );
  return { start: host.node.start, end: host.node.end, text };
}

function sharedLength(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length += 1;
  return length;
}

/** Where imports are kept sorted, a new one goes beside the one that is spelt most like it. */
function sortedIn(statement: string, present: readonly Import[], { text, language }: Tree): Splice | undefined {
  const nodes = [...new Set(present.map(({ node }) => node))].filter(({ kind }) => !kind.startsWith("future_"));
  const specs = nodes.flatMap((node) => node.children.find(({ kind }) => kind === "import_spec_list")?.children ?? []);
  const inList = specs.filter(({ kind, start }) => kind === "import_spec" && opensLine(text, start));
  const [items, code] = inList.length > 0 ? [inList, statement.replace(/^import /, "")] : [nodes, statement];
  if (!/^(go|python|java|kotlin)$/.test(language.family) || !items[0]) return undefined;
  // Go keeps its standard library, whose paths have no dot, in a group of its own.
  const peers = items.filter((item) => language.family !== "go" || item.text.includes(".") === code.includes("."));
  const best = Math.max(...peers.map((item) => sharedLength(item.text, code)));
  const alike = peers.filter((item) => sharedLength(item.text, code) === best);
  const above = alike.findLast((item) => item.text < code);
  const beside = above ?? alike[0] ?? items[0];
  const line = indentAt(text, beside.start) + code;
  const lineBreak = lineBreakAt(text, beside.start);
  const at = above ? lineEndAt(text, beside.end) : beside.start - indentAt(text, beside.start).length;
  return { start: at, end: at, text: above ? lineBreak + line : line + lineBreak };
}

const plannedImports = new WeakMap<Tree, Map<string, Splice[]>>();

/** Worked out once for all the places in a file, since it takes a pass over the whole text. */
export function importEdits(imports: readonly Import[], fixedPath: string, path: string, tree: Tree): Splice[] {
  if (imports.length === 0) return [];
  const planned = plannedImports.get(tree) ?? new Map<string, Splice[]>();
  const key = JSON.stringify([fixedPath, path, imports.map(({ statement, name }) => [statement, name])]);
  const splices = planned.get(key) ?? planImports(imports, fixedPath, path, tree);
  plannedImports.set(tree, planned.set(key, splices));
  return [...splices];
}

function planImports(imports: readonly Import[], fixedPath: string, path: string, tree: Tree): Splice[] {
  const present = importsOf(tree);
  // A notebook has imports all through it, and a new one must run before its use.
  const early = present.filter(({ node }) => node.start < (tree.notebook?.firstCellEnd ?? Infinity));
  const code = withoutComments(tree.text, tree.language);
  const lineBreak = lineBreakAt(tree.text, 0);
  const splices: Splice[] = [];
  for (const wanted of imports) {
    const spelt = rebased(wanted, fixedPath, path);
    const statement = spelt && importInStyle(spelt, tree);
    const isBound =
      wanted.name !== undefined &&
      (present.some((each) => each.name === wanted.name) || definesName(code, wanted.name));
    if (!statement || isBound || present.some((each) => each.statement === statement)) continue;
    const merge = splices.length === 0 ? merged(wanted, statement, early) : undefined;
    const last = early.at(-1)?.node.end ?? endOfPreamble(tree);
    const first = tree.root.children[0]?.start ?? 0;
    const at = last === undefined ? first : lineEndAt(tree.text, last);
    const indent = indentAt(tree.text, last === undefined ? first : (early.at(-1)?.node.start ?? 0));
    const text =
      last === undefined
        ? statement + lineBreak + lineBreak + indent
        : lineBreak + (early.length === 0 ? lineBreak : "") + indent + statement;
    splices.push(merge ?? sortedIn(statement, early, tree) ?? { start: at, end: at, text });
  }
  return splices;
}

const definesName = (code: string, name: string): boolean =>
  new RegExp(
    String.raw`^(export |pub )?(async )?(function|def|fn|func|const|let|var|class|struct) ${escapeRegExp(name)}\b`,
    "m",
  ).test(code);
