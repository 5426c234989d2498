// Puts an inferred pattern into words and into a query that the user can edit.
import { applySplicesIn, contains, type Span, type Splice } from "../../platform/positions";
import { escapeRegExp } from "../../platform/regexp";
import { contentId } from "../content-id";
import { insertsLines, outermost, spanOfChanges } from "../edits/edits";
import type { Template } from "../edits/template";
import { newSpan, oldSpan } from "../edits/tree-diff";
import type { Pattern } from "../model";
import { dedent, indentAt } from "../syntax/layout";
import type { Node, Tree } from "../syntax/node";
import {
  isArgumentList,
  isBlock,
  isCalledName,
  isMemberName,
  isStatement,
  isVariable,
  readablePart,
  statementOf,
} from "../syntax/roles";
import { abridge, tokensOf, withoutComments } from "../syntax/tokens";
import type { Probe } from "./probe";

export const codeAt = (tree: Tree, span: Span): string =>
  dedent(tree.text.slice(span.start, span.end).replaceAll("\r", ""), indentAt(tree.text, span.start));

/** The piece of pre-fix code that holds the focus and every change. */
function extentOf({ template, focus, placement }: Probe): Span {
  const part = placement ? statementOf(focus) : readablePart(focus);
  const changed = spanOfChanges(template.changes, oldSpan);
  const whole = {
    start: Math.min(part.start, changed.start),
    end: Math.max(part.end, placement ? part.end : changed.end),
  };
  const node = template.before.nodeAt(whole);
  return isBlock(node) && node !== part ? whole : node;
}

/** The author's edits that lie in `extent`, as splices of the pre-fix text. */
function authorsSplices({ changes, after, before }: Template, extent: Span): Splice[] {
  return outermost(changes).map((change) => {
    const [old, added] = [oldSpan(change), newSpan(change)];
    const text = after.text.slice(added.start, added.end);
    const indent = `\n${indentAt(after.text, added.start)}`;
    if (!insertsLines(change)) {
      const [left, right] = [change.added[0]?.sibling(-1), change.added.at(-1)?.sibling(1)];
      const previous = change.parent.children[change.index - 1];
      if (change.removed.length > 0 || !left || !previous)
        return {
          ...old,
          text: change.removed.length > 0 ? text : after.text.slice(added.start, right?.start ?? added.end),
        };
      return {
        start: previous.end,
        end: right ? old.start : previous.end,
        text: after.text.slice(left.end, right?.start ?? added.end),
      };
    }
    return old.start >= extent.end || old.start === before.text.length
      ? { start: extent.end, end: extent.end, text: indent + text }
      : { ...old, text: text + indent };
  });
}

/** A piece of the pre-fix code, as the author left it. */
export function fixedCodeAt(template: Template, extent: Span): string {
  const { text } = template.before;
  const splices = authorsSplices(template, extent).filter((splice) => contains(extent, splice));
  return dedent(applySplicesIn(text, extent, splices).replaceAll("\r", ""), indentAt(text, extent.start));
}

/** The parts of a piece of code that any sibling may have differently. */
function openParts(root: Node, extent: Span, { template, clues }: Probe): Node[] {
  const isModule = (node: Node): boolean => clues.some(({ leaf, role }) => leaf === node && role === "api");
  const touched = (node: Node): boolean =>
    template.changes.some(
      (change) =>
        contains(node, change.parent) ||
        change.removed.some((removed) => contains(node, removed) && !template.holes.has(removed)),
    );
  const isCore = (node: Node): boolean =>
    [...template.core.values()].flat().some((leaf) => contains(node, leaf) && !template.locals.has(leaf.text));
  const visit = (node: Node): Node[] => {
    if (node.end <= extent.start || node.start >= extent.end) return [];
    const isArgument =
      node.parent !== undefined &&
      isArgumentList(node.parent) &&
      node.parent.kind !== "token_tree" &&
      !/^\w+ ?[:=]|^\.\.\.|^\*/.test(node.text);
    const isValue =
      (isVariable(node) && !isModule(node)) || (node.named && isArgument && !isMemberName(node) && !isCalledName(node));
    if (contains(extent, node) && isValue && !isCore(node) && (node.isLeaf || !touched(node)) && !isStatement(node))
      return [node];
    return node.isLiteralText ? [] : node.children.flatMap(visit);
  };
  return visit(root);
}

export function withMetavariables(code: string, names: ReadonlyMap<string, string>): string {
  if (names.size === 0) return code;
  const pieces = [...names.keys()].sort((a, b) => b.length - a.length).map(escapeRegExp);
  const quoted = String.raw`"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'`;
  const pattern = new RegExp(String.raw`(?<![\w$]|[^.]\.|->)(?:${pieces.join("|")})(?![\w$(])|${quoted}`, "g");
  return code.replace(pattern, (piece) => names.get(piece) ?? piece);
}

function structuralQuery(
  probe: Probe,
  extent: Span,
  before: string,
  after: string,
): Pick<Pattern, "query" | "rewrite"> {
  const tree = probe.template.before;
  const names = new Map<string, string>();
  for (const part of openParts(tree.nodeAt(extent), extent, probe)) {
    const word = isVariable(part)
      ? part.text
          .replace(/([a-z])([A-Z])/g, "$1_$2")
          .replace(/^[$_]+/, "")
          .toUpperCase()
      : "ARG";
    const stem = /^[A-Z][A-Z_\d]*$/.test(word) ? word : "VALUE";
    const name = [...names.values()].includes(`$${stem}`) ? `$${stem}${names.size + 1}` : `$${stem}`;
    if (!names.has(codeAt(tree, part))) names.set(codeAt(tree, part), name);
  }
  const bare = (code: string): string =>
    withoutComments(code, tree.language)
      .replace(/[ \t]+$/gm, "")
      .replace(/\n{2,}/g, "\n");
  return { query: withMetavariables(bare(before), names), rewrite: withMetavariables(bare(after), names) };
}

function textualQuery(before: string, after: string): Pick<Pattern, "query" | "rewrite"> {
  const tokens = tokensOf(before);
  const joined = tokens.map(
    (token, at) =>
      (at === 0 ? "" : /\w\w/.test((tokens[at - 1]?.at(-1) ?? "") + (token[0] ?? "")) ? "\\s+" : "\\s*") +
      escapeRegExp(token),
  );
  return { query: joined.join(""), rewrite: after.replaceAll("$", "$$$$") };
}

function linesOnlyIn(code: string, other: string): string {
  const shared = new Set(other.split("\n").map((line) => line.trim()));
  const own = code.split("\n").filter((line) => !shared.has(line.trim()) && !/^\s*(\/\/|# |\}$)/.test(line));
  return own.join(" ").replace(/\s*\{$/, "");
}

function nameOf({ template, change }: Probe, before: string, after: string): string {
  const code = (nodes: readonly Node[]): string =>
    abridge(nodes[0]?.tree.text.slice(nodes[0].start, nodes.at(-1)?.end).split(/\s*[{\n]/)[0] ?? "", 40);
  if (insertsLines(change)) return `Missing ${code(change.added).replace(/[;:]$/, "")}`;
  if (template.kind === "await") return `Missing await on ${abridge(before, 40)}`;
  const [old, fixed] = [linesOnlyIn(before, after), linesOnlyIn(after, before)];
  if (!old && !fixed) return `Wrong order of ${abridge(before, 60)}`;
  return old && fixed
    ? `${abridge(old, 40)} → ${abridge(fixed, 48)}`
    : fixed
      ? `Missing ${abridge(fixed, 60)}`
      : `Needless ${abridge(old, 60)}`;
}

/** Describes a pattern by its first example. */
export function describePattern(probe: Probe, examples: readonly Template[]): Pattern {
  const { template } = probe;
  const { before: tree } = template;
  const extent = extentOf(probe);
  const before = codeAt(tree, extent);
  const after = fixedCodeAt(template, extent);
  const { query, rewrite } = tree.language.grammar
    ? structuralQuery(probe, extent, before, after)
    : textualQuery(before, after);
  const place = `${template.path}:${probe.focus.line}`;
  return {
    id: contentId(template.shape, template.path),
    name: nameOf(probe, before, after),
    language: tree.language.name,
    tool: tree.language.grammar ? "ast-grep" : "regex",
    before,
    after,
    query,
    rewrite: probe.rewrites ? rewrite : undefined,
    validated: true,
    validation: `Matches ${place} before the fix and not after it. ${probe.rewrites ? "Its rewrite reproduces the fix." : "Its rewrite does not reproduce the fix, so findings have no edit."}`,
    editKind: template.kind,
    origins: examples.map((example) => ({
      path: example.path,
      range: example.after.lines.rangeOf(spanOfChanges(example.changes, newSpan)),
    })),
  };
}
