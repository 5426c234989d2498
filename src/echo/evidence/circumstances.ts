// What can be said of a place whatever the pattern.
import type { Span } from "../../platform/positions";
import type { Node, Tree } from "../syntax/node";
import { isBlock, isFunction, isStatement, statementOf } from "../syntax/roles";
import { isTestPath } from "../workspace/file-kinds";
import { excludedByPlatform, rustAttributes } from "./platform";

export interface Surroundings {
  platforms: readonly string[];
  /** False where the fix was in a test, or where there is no fix. */
  sparesTests: boolean;
}

const IGNORE_COMMENT = /(?:\/\/|\/\*|#|<!--|--)\s*echofix-ignore\b:?[ \t]*(.*?)[ \t]*(?:\*\/|-->|\r?$)/m;

function ignoreComment(node: Node): string | undefined {
  const { lines } = node.tree;
  for (const line of new Set([node.line, statementOf(node).line])) {
    // A comment after the code of the line above is about that line.
    const above = /^\s*(\/\/|\/\*|#|<!--|--)/.test(lines.lines(line - 1)) ? lines.lines(line - 1) : "";
    const comment = IGNORE_COMMENT.exec(above + lines.lines(line));
    if (comment) return comment[1] ? `marked intentional: ${comment[1]}` : "marked intentional";
  }
  return undefined;
}

export function isTestCode(node: Node, path: string): boolean {
  return (
    isTestPath(path) ||
    (node.tree.language.name === "rust" &&
      rustAttributes(node).some((text) => /^#\[(cfg\(test\)|(\w+::)?test\b)/.test(text)))
  );
}

/** Why a place is fine although it matches. */
export function reasonToClear(node: Node, path: string, { platforms, sparesTests }: Surroundings): string | undefined {
  const inTest = sparesTests && isTestCode(node, path) ? "test code, and the fix was not in a test" : undefined;
  return ignoreComment(node) ?? inTest ?? excludedByPlatform(node, path, platforms);
}

export const UNPARSED = "the code around it does not parse";

/** In a long statement, an error that is further from the place than this many characters does not count. */
const ERROR_REACH = 200;

/** The C grammars skip a directive in the middle of a statement, a macro for a keyword, and a string beside a macro. */
const PREPROCESSED = /^(#|\w*"|([A-Z_][A-Z\d_]+|emit)$)/;

const isSkipped = (node: Node): boolean =>
  node.kind === "ERROR" && !(node.tree.language.family === "c" && PREPROCESSED.test(node.text));

/** A token that the parser had to make up. In C, a macro needs no semicolon. */
const isMadeUp = (node: Node): boolean =>
  node.start === node.end && !node.isLiteralText && !(node.kind === ";" && node.tree.language.family === "c");

const conflicts = new WeakMap<Tree, Span[]>();

/** A grammar can take the markers of a merge conflict for shifts and comparisons. */
function isInConflict({ tree, start }: Node): boolean {
  if (!conflicts.has(tree)) {
    const found = tree.text.includes("<<<<<<<") ? [...tree.text.matchAll(/^<{7} [^]*?(?:^>{7} |(?![^]))/gm)] : [];
    conflicts.set(
      tree,
      found.map(({ index, 0: text }) => ({ start: index, end: index + text.length })),
    );
  }
  return conflicts.get(tree)?.some((span) => span.start <= start && start < span.end) ?? false;
}

/**
 * Whether the parser stumbled in the statement of a node, or just before or after it. What is wrong further off does not
 * count, since the grammars also stumble over healthy code.
 */
export function isUnparsed(node: Node): boolean {
  const statement = node.closest((each) => isStatement(each) || isSkipped(each));
  if (!statement) return false;
  const { lines } = node.tree;
  const isNear = (each: Node): boolean => each.end >= node.start - ERROR_REACH && each.start <= node.end + ERROR_REACH;
  const isBroken = (root: Node): boolean =>
    root.descendants((each) => isNear(each) && !isBlock(each)).some((each) => isSkipped(each) || isMadeUp(each));
  const [before, after] = [statement.sibling(-1), statement.sibling(1)];
  // Skipped tokens may belong to this statement, and so may a broken one on its line.
  const touches = (other: Node | undefined, linesApart: number): boolean =>
    other !== undefined && (isSkipped(other) ? linesApart <= 1 : linesApart === 0 && other.named && isBroken(other));
  return (
    isInConflict(node) ||
    isBroken(statement) ||
    touches(before, node.line - lines.lineAt(before?.end ?? 0)) ||
    touches(after, (after?.line ?? 0) - lines.lineAt(node.end))
  );
}

export function isInErrorPath(node: Node): boolean {
  const handles = (ancestor: Node): boolean =>
    /^(catch|except|rescue|finally|ensure)/.test(ancestor.kind) ||
    (ancestor.kind.startsWith("if") &&
      /^if\s*\(?\s*(let Err|(err|error)\b(?! ?=== ?(nil|null)| == ))/.test(ancestor.text.slice(0, 40)));
  return /^(throw|raise)\b/.test(statementOf(node).text) || node.ancestors().some(handles);
}

/** Whether other modules can call the function around a node, as far as its declaration tells. */
export function isExported(node: Node, symbol: string): boolean {
  const owner = node.ancestors().findLast(isFunction);
  if (!owner) return false;
  const name = symbol.split(".").at(-1) ?? "";
  const head = (owner.closest(isStatement) ?? owner).text.slice(0, 200).split("(")[0] ?? "";
  if (/\b(private|fileprivate|protected)\b/.test(head) || /^[_#]/.test(name)) return false;
  switch (node.tree.language.family) {
    case "script":
      return (
        owner.closest(
          (each) => each.kind === "export_statement" || /^(module\.)?exports\b/.test(each.text.slice(0, 20)),
        ) !== undefined
      );
    case "go":
      return /^[A-Z]/.test(name);
    case "c":
      return !/\bstatic\b/.test(head);
    case "rust":
    case "java":
    case "csharp":
    case "swift":
      return /\b(pub|public|open)\b/.test(head);
    default:
      return true;
  }
}
