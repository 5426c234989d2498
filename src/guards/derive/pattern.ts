// Makes ast-grep read a piece of code as the kind of node that it was in its file.
import {
  countSyntaxErrors,
  dedent,
  framesOf,
  indentAt,
  isBlock,
  METAVARIABLE,
  parseSnippet,
  tokensOf,
  type Frame,
  type Language,
  type Node,
} from "../../echo";
import { escapeRegExp } from "../../platform/regexp";
import type { Rule } from "../model";

const LONGEST_FRAME = 240;

/** Frames for an expression that is no statement by itself, and for an annotation. */
const MORE_FRAMES: Record<string, Frame[]> = {
  script: [["x = ", ""]],
  go: [["var x = ", ""]],
  c: [["int x = ", ";"]],
  rust: [["", "\nfn f() {}"]],
  python: [["", "\ndef f(): pass"]],
  java: [["", " class C {}"]],
  csharp: [
    ["class C { object o = ", "; }"],
    ["", " class C {}"],
  ],
};

const stockFrames = (language: Language): Frame[] => [...framesOf(language), ...(MORE_FRAMES[language.family] ?? [])];

/** The node's own surroundings, for what no stock frame takes: a parameter, a clause, an entry of a table. */
function ownFrames(node: Node): Frame[] {
  const { text, language } = node.tree;
  return node
    .ancestors()
    .filter((outer) => !isBlock(outer))
    .slice(0, 4)
    .flatMap((outer) => {
      const body = outer.children.find((child) => child.start >= node.end && isBlock(child));
      const empty = body?.text.startsWith("{") ? "{}" : body && language.name === "python" ? "pass" : undefined;
      const closing = empty ? text.slice(node.end, body?.start) + empty : text.slice(node.end, outer.end);
      const own = [text.slice(outer.start, node.start), closing].map((side) =>
        dedent(side.replaceAll("\r", ""), indentAt(text, outer.start)),
      );
      if (own.join("").length > LONGEST_FRAME) return [];
      return stockFrames(language).map(([opening, end]): Frame => [opening + (own[0] ?? ""), (own[1] ?? "") + end]);
    });
}

/** The ast-grep CLI reads a metavariable as a plain name, also in PHP, where the binding reads it as a variable. */
function parsesCleanly(context: string, node: Node): boolean {
  const { language } = node.tree;
  const plain = context.replace(/\$\$\$\w*(?=\s*\})/g, "").replace(METAVARIABLE, "x");
  return countSyntaxErrors(parseSnippet(plain, language)) === 0;
}

function isMatchedBy(node: Node, rule: Rule): boolean {
  try {
    return node.native?.matches({ rule }) ?? false;
  } catch {
    return false;
  }
}

/** The plainest form of `code` that parses without errors and matches `node`. */
export function patternOf(code: string, node: Node): Rule | undefined {
  if (/^\$[A-Z_\d]+$/.test(code)) return { pattern: code };
  const { language } = node.tree;
  // In C the binding takes a name such as _WIN32 for a metavariable, and the CLI does not.
  if (language.family === "c" && /(?<![\w$])_+[A-Z]/.test(code)) return undefined;
  // A pattern with a semicolon would miss the statement written without one.
  const isOptional = language.family === "script" && code.endsWith(";");
  const bare = isOptional ? code.slice(0, -1) : code;
  const forms = ([opening, closing]: Frame): Rule[] => {
    const context = opening + bare + closing;
    if (!parsesCleanly(context, node)) return [];
    const selected = { pattern: { context, selector: node.kind } };
    return context === bare ? [{ pattern: bare }, selected] : [selected];
  };
  for (const frames of [() => stockFrames(language), () => ownFrames(node)]) {
    for (const frame of frames()) {
      const rule = forms(frame).find((each) => isMatchedBy(node, each));
      // With the kind beside it, ast-grep's own fix replaces the semicolon too.
      if (rule) return isOptional ? { kind: node.kind, ...rule } : rule;
    }
  }
  return undefined;
}

/** A regular expression for these very tokens, however they are spaced. */
export const spelledAs = (code: string): string =>
  `^${tokensOf(code)
    .map(escapeRegExp)
    .join(String.raw`\s*`)}`;

/** For code that no frame can make a pattern of. */
export const verbatim = ({ kind, text }: Node): Rule => ({ kind, regex: `${spelledAs(text)}$` });
