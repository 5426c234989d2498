// Why a place that looks like a sibling cannot be called a BUG.
import { posix } from "node:path";
import { insertsLines } from "../edits/edits";
import type { Template } from "../edits/template";
import type { Change } from "../edits/tree-diff";
import type { Site } from "../match/placement";
import { fileKey, type FileRef } from "../model";
import type { Probe } from "../pattern/probe";
import { namesCaught } from "../rewrite/caught";
import type { Rendering } from "../rewrite/render";
import { bindingOf, isBinding, sourceOf } from "../semantics/variables";
import { spanOfRun, type Node } from "../syntax/node";
import { blockOf, headNodes, isAssignedTo, isNull, isOperation, isVariable, statementOf } from "../syntax/roles";
import { hasToken } from "../syntax/tokens";

/** In a file with syntax errors, one removed node can hold the rest of the file. */
const MOST_VARIABLES = 40;

/** The variables that removed code declares, that the edit does not declare again, and that later code still reads. */
function variablesLost(removed: readonly Node[], { splices }: Rendering): string[] {
  const names = removed.flatMap(headNodes).filter(isVariable).slice(0, MOST_VARIABLES);
  return names
    .filter((name) => bindingOf(name.text, name) === name)
    .filter((name) => !splices.some((splice) => hasToken(splice.text, name.text)))
    .filter((name) => hasToken(name.tree.text.slice(spanOfRun(removed).end, statementOf(name).parent?.end), name.text))
    .map((name) => name.text);
}

/** A variable that the edit would declare in a block that has one of that name. */
function declaredTwice({ template: { declared } }: Probe, site: Site): string | undefined {
  const block = "side" in site && insertsLines(site.change) ? site.beside.parent : undefined;
  if (!block) return undefined;
  const isBoundBy = (statement: Node, name: string): boolean =>
    hasToken(statement.text, name) &&
    !blockOf(statement) &&
    headNodes(statement).some((node) => node.text === name && isBinding(node));
  return [...declared].find((name) =>
    [site.change.added, block.children].every((statements) => statements.some((each) => isBoundBy(each, name))),
  );
}

/** Why the fix cannot be carried over. A place where it does not fit is seldom the same mistake. */
export function misfitOf(probe: Probe, sites: readonly Site[], rendering: Rendering): string | undefined {
  const { template } = probe;
  if (rendering.unresolved.length > 0)
    return `the fix needs \`${rendering.unresolved.join("`, `")}\`, which is not in scope here`;
  const orphan = sites.flatMap((site) => ("replaces" in site ? variablesLost(site.replaces, rendering) : []))[0];
  if (orphan) return `it would remove \`${orphan}\`, which is used later`;
  const twice = sites.map((site) => declaredTwice(probe, site)).find(Boolean);
  if (twice) return `the fix declares \`${twice}\`, which this block has already`;
  const unplaced = template.changes.filter((change) => !sites.some((site) => site.change === change));
  const repeats = (change: Change): boolean => keysOf(change) === keysOf(probe.change);
  return unplaced.every((change) => repeats(change) || namesCaught(change))
    ? undefined
    : "only a part of the fix fits here";
}

const keysOf = ({ removed, added }: Change): string =>
  [...removed, ...added].map((node) => (node.isLeaf ? node.key : node.kind)).join(" ");

export function missingHelper(probe: Probe, file: FileRef, node: Node, { splices }: Rendering): string | undefined {
  if (fileKey(file) === probe.template.path) return undefined;
  const missing = probe.needs.definedInFile.find(
    (name) => !hasToken(node.tree.text, name) && splices.some((splice) => hasToken(splice.text, name)),
  );
  return missing && `the fix uses \`${missing}\` from ${posix.basename(probe.template.path)}`;
}

export function otherSource({ template: { source } }: Probe, node: Node, rendering: Rendering): string | undefined {
  if (!source) return undefined;
  const variable = rendering.translate(source.variable);
  return sourceOf(variable, node)?.call.text === source.call.text
    ? undefined
    : `\`${variable}\` does not come from \`${source.call.text}\``;
}

/** Most such edits raise a version, which says nothing of the other places that have the old one. */
export function onlyRenumbers({ template: { before, fresh } }: Probe): string | undefined {
  const words = before.language.grammar ? [] : fresh.filter((leaf) => leaf.named);
  return words.length > 0 && words.every((word) => /\d/.test(word.text))
    ? "the fix changes only a number or a version"
    : undefined;
}

/** The fix put one variable or null in the place of another, which says nothing of their other uses. */
function swapsLoneValue({ changes }: Template, focus: Node): boolean {
  const isValue = (node: Node | undefined): boolean => node !== undefined && (isVariable(node) || isNull(node));
  return (
    isValue(focus) &&
    changes.every(
      ({ removed, added }) => removed.length === 1 && isValue(removed[0]) && added.length === 1 && isValue(added[0]),
    )
  );
}

/** The kind of expression around a node, with its operator. */
const settingOf = ({ parent }: Node): string =>
  [
    parent?.kind,
    ...(parent && isOperation(parent) ? parent.children.filter((child) => !child.named) : []).map(({ text }) => text),
  ].join();

/** The edited code is the same, but not what it is there for. */
export function otherUse({ focus, placement, template }: Probe, node: Node): string | undefined {
  if (placement) return undefined;
  if (template.changes.length > 1 && isAssignedTo(focus) && !isAssignedTo(node)) return "it is read here, not assigned";
  if (swapsLoneValue(template, focus) && settingOf(node) !== settingOf(focus))
    return `\`${focus.text}\` is used in another way here`;
  const comparedNull = (operator: Node): Node | undefined =>
    /^[!=]==?$/.test(operator.text) ? operator.parent?.children.find(isNull) : undefined;
  const nothing = comparedNull(focus);
  return nothing && !comparedNull(node) ? `it does not compare with \`${nothing.text}\`` : undefined;
}
