// Gives an example what a fix has: a file with the imports of its new names. Its edits are then made and judged as a fix's.
import { posix } from "node:path";
import { carryOver } from "../evidence/compare";
import type { Match } from "../evidence/match";
import { importsOf } from "../languages/imports";
import { fileKey, type FileChange, type FileRef } from "../model";
import type { Probe } from "../pattern/probe";
import { importEdits, rebased } from "../rewrite/imports";
import { isFreeName } from "../safety/names";
import { extensionOf } from "../syntax/languages";
import type { Node } from "../syntax/node";
import { parseFile } from "../syntax/parser";
import { isVariable } from "../syntax/roles";
import { hasToken } from "../syntax/tokens";
import type { ExampleNames } from "./names";
import { fixOfSnippet, variablesOf, type Snippet } from "./snippet";

export interface ParsedExample extends Snippet {
  old: Node[];
  fixed: Node[];
  /** The import statements that the user put above the fixed code. */
  imports: string;
}

const withPrelude = (text: string, prelude: string): string =>
  text.startsWith("<?php ") ? `<?php\n${prelude}\n${text.slice("<?php ".length)}` : `${prelude}\n${text}`;

function fixOf(example: ParsedExample, names: ExampleNames, shared: readonly string[]): FileChange {
  const { before, fixed, imports, language } = example;
  const leaves = fixed.flatMap((node) => node.descendants()).filter((node) => node.isLeaf && isFreeName(node));
  const fresh = leaves.filter(({ text }) => !hasToken(before, text) && !hasToken(imports, text));
  const homes = new Map([...fresh.map(({ text }) => text), ...shared].map((name) => [name, names.homeOf(name)]));
  const found = [...homes.values()].filter((home) => home !== undefined);
  // A helper that nobody imports yet can be reached only from its own file.
  const host = /^(script|python)$/.test(language.family) ? found.find(({ entry }) => !entry) : undefined;
  const beside = (host ?? found[0])?.path ?? names.repository.sources.keys[0] ?? "";
  const path = host?.path ?? posix.join(found[0] ? posix.dirname(beside) : "", `(example).${extensionOf(beside)}`);
  const borrowed = found.flatMap((home) => (home.entry && rebased(home.entry, home.path, path)) ?? []);
  const prelude = [...borrowed, host?.tree.text ?? ""].join("\n");
  // A new variable that the repository does not explain must be in scope at each place.
  const unexplained = fresh.filter((leaf) => isVariable(leaf) && !homes.get(leaf.text) && !names.isGlobal(leaf.text));
  const variables = variablesOf(before, language).filter((name) => !shared.includes(name));
  const parameters = new Set([...variables, ...unexplained.map(({ text }) => text)]);
  const fix = fixOfSnippet(example, path, [...parameters]);
  return { path, before: withPrelude(fix.before, prelude), after: withPrelude(fix.after, `${imports}\n${prelude}`) };
}

/**
 * `shared` are the names that stand for themselves. `probeOf` learns the one edit of a fix. Where it cannot, the rewrite
 * is made as it is written, with its imports.
 */
export function editorOf(
  example: ParsedExample,
  names: ExampleNames,
  shared: readonly string[],
  probeOf: (fix: FileChange) => Probe | undefined,
): (match: Match, file: FileRef) => ReturnType<Match["fix"]> {
  const fix = fixOf(example, names, shared);
  const [first, ...others] = example.old;
  const probe = others.length === 0 ? probeOf(fix) : undefined;
  const root = probe?.template.before.root
    .descendants()
    .findLast(({ kind, key }) => kind === first?.kind && key === first.key);
  const needed = importsOf(parseFile(fix.after, example.language)).filter(({ name, statement }) =>
    name ? hasToken(example.after, name) && !hasToken(example.before, name) : example.imports.includes(statement),
  );

  return (match, file) => {
    const { node } = match;
    const place = node.closest(({ kind }) => kind === root?.kind) ?? node;
    const carried = probe?.rewrites && root ? carryOver(probe, file, root, place, false).fix() : undefined;
    if (typeof carried === "object") return carried;
    const written = match.fix();
    if (typeof written !== "object") return written;
    const imports = importEdits(needed, fix.path, fileKey(file), node.tree);
    return { splices: [...imports, ...written.splices], caveat: written.caveat ?? carried };
  };
}
