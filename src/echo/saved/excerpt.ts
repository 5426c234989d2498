// Cuts a file down to one place, with what gives it its meaning: the heads around it, its imports and its declarations.
import { contains, type Span } from "../../platform/positions";
import { declaredBy } from "../semantics/resolve";
import { isBinding } from "../semantics/variables";
import { hasScriptBlocks } from "../syntax/languages";
import { lineEndAt, opensLine } from "../syntax/layout";
import type { Node, Tree } from "../syntax/node";
import { functionOf, isBlock, isImport, isName } from "../syntax/roles";
import { withoutComments, wordsOf } from "../syntax/tokens";

/** How many statements on each side of the place are kept, from the smallest excerpt to the whole function. */
export const REACHES = [1, 3, 8, Infinity];

/** Of a taller block that is not at the place, only the first statement is kept. */
const TALLEST_BLOCK = 6;
const LIST = /(body|block|declaration_list)$|^(object|array|dictionary|list|literal_value|hash)$/;
const NAMES =
  /^(import_from_statement|named_imports|import_spec_list|(scoped_)?use_list|(formal_)?parameters|parameter_list)$/;
const FILE_HEADER = /^(package_|php_tag|file_scoped_namespace)/;

export interface Cut {
  /** The words whose imports and declarations are kept. */
  words: ReadonlySet<string>;
  reach: number;
}

export function wordsOnLinesOf({ lines, language }: Tree, { start, end }: Span): string[] {
  return wordsOf(withoutComments(lines.lines(lines.lineAt(start), lines.lineAt(end)), language));
}

const heightOf = (node: Node): number => node.tree.lines.lineAt(node.end) - node.line + 1;

const touches = (node: Span, span: Span): boolean =>
  span.start === span.end
    ? node.start < span.start && span.end < node.end
    : node.start < span.end && span.start < node.end;

function isNeeded(node: Node, words: Cut["words"]): boolean {
  if (FILE_HEADER.test(node.kind)) return true;
  if (isImport(node)) {
    const imported = wordsOf(node.text).filter((word) => !/^(import|from|as|use|using|include|const|type)$/.test(word));
    return imported.some((word) => words.has(word));
  }
  if (!wordsOf(node.text.slice(0, 300)).some((word) => words.has(word))) return false;
  const head = node.descendants((child) => !isBlock(child) && !/body$|parameter|argument/.test(child.kind));
  return head.some((leaf) => isName(leaf) && words.has(leaf.text) && (declaredBy(leaf) ?? isBinding(leaf)));
}

/** The statements, members and entries below a node that the excerpt can do without. */
function spareIn(node: Node, span: Span, cut: Cut, code: string): Node[] {
  const isAround = touches(node, span) || contains(node, span);
  if ((contains(span, node) && span.start < span.end) || heightOf(node) <= (isAround ? 1 : TALLEST_BLOCK)) return [];
  const items = node.children.filter((child) => child.named);
  const isOfNames = NAMES.test(node.kind);
  const isList = !node.parent || isOfNames || isBlock(node) || LIST.test(node.kind);
  const isInFunction = functionOf(node) !== undefined;
  const earlier = items.filter(({ end }) => end <= span.start).length;
  const firstLater = items.length - items.filter(({ start }) => start >= span.end).length;
  const isInnermost = !items.some((item) => touches(item, span) && heightOf(item) > TALLEST_BLOCK);
  // At the top of a file the neighbours are other functions, which say nothing of this one.
  const reach = isInFunction ? cut.reach - Number(!isInnermost) : isInnermost ? cut.reach - 1 : 0;
  const isKept = (item: Node, at: number): boolean => {
    if (!isAround) return at === 0 || (isOfNames && wordsOf(item.text).some((word) => cut.words.has(word)));
    return (at >= earlier - reach && at < firstLater + reach) || isNeeded(item, cut.words);
  };
  const hasOwnLines = ({ start, end }: Node): boolean =>
    opensLine(code, start) && /^[\s,;]*$/.test(code.slice(end, lineEndAt(code, end)));
  return items.flatMap((item, at) =>
    isList && !isKept(item, at) && hasOwnLines(item) ? item : spareIn(item, span, cut, code),
  );
}

/** The excerpt has no comments and no blank lines. `line` is where the span starts in it. */
export function excerptOf(tree: Tree, span: Span, cut: Cut): { code: string; line: number } {
  const { lines, language, root } = tree;
  const uncommented = withoutComments(tree.text, language);
  const dropped = new Set<number>();
  for (const node of spareIn(root, span, cut, uncommented))
    for (let line = node.line; line <= lines.lineAt(node.end); line++) dropped.add(line);
  const isMarkup = (line: number, text: string): boolean =>
    hasScriptBlocks(language) && !/<\/?script\b/i.test(text) && !root.childAt(lines.lineStart(line) + text.length - 1);
  const kept = uncommented
    .split(/\r?\n/)
    .map((text, at) => ({ text: text.trimEnd(), line: at + 1 }))
    .filter(({ text, line }) => text !== "" && !dropped.has(line) && !isMarkup(line, text));
  return {
    code: kept.map(({ text }) => `${text}\n`).join(""),
    line: 1 + kept.filter(({ line }) => line < lines.lineAt(span.start)).length,
  };
}
