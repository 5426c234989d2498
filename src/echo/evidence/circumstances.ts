// What can be said of a place whatever the pattern.
import type { Node } from "../syntax/node";
import { isFunction, isStatement, statementOf } from "../syntax/roles";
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
