import type { NapiConfig, SgNode } from "@ast-grep/napi";
import type { Span } from "../../platform/positions";
import type { Match, Finder } from "../evidence/match";
import type { FileRef, Pattern } from "../model";
import type { Language } from "../syntax/languages";
import { dedent, indentAt } from "../syntax/layout";
import type { Node, Tree } from "../syntax/node";
import { parseSnippet } from "../syntax/parser";
import { isOperation, isStatement } from "../syntax/roles";
import { withoutComments, wordsOf } from "../syntax/tokens";
import { parseFragment } from "./fragment";
import { badPattern, indented, WHOLE_FILE, writtenMatch, writtenPattern } from "./written";

export const METAVARIABLE = /\$(\$\$)?([A-Z_][A-Z_\d]*)\b|\$\$\$/g;

/** Compiling a pattern takes quadratic time in its depth. */
const LONGEST_PATTERN = 8000;

/** One ast-grep matcher for each statement of the pattern, since ast-grep takes only single nodes. */
export function matchersFor(source: string, language: Language): NapiConfig[] {
  if (source.length > LONGEST_PATTERN)
    throw badPattern(`The pattern has over ${LONGEST_PATTERN} characters.`, "Keep only the part that is the mistake.");
  const code = withoutComments(source, language).trim();
  // Names of the same length stand in for metavariables, so that offsets into the pattern hold.
  const standIn = (name: string): string =>
    language.name === "php" && !/^\$\$\$/.test(name) ? name : name.replaceAll("$", "x");
  const plain = code.replace(METAVARIABLE, standIn);
  const asStatement = code
    .replace(/\$\$\$\w*(?=\s*\})/g, (name) => " ".repeat(name.length))
    .replace(METAVARIABLE, standIn);
  const fragment = parseFragment(plain, language) ?? parseFragment(asStatement, language);
  if (!fragment || code === "") {
    throw badPattern(
      `The pattern does not parse as ${language.name}.`,
      "Write a whole expression or statement, with $NAME for any node and $$$NAME for any number of them.",
    );
  }
  const offset = fragment.nodes[0]?.start ?? 0;
  return fragment.nodes.map((node) => {
    const own = code.slice(node.start - offset, node.end - offset);
    const context = fragment.frame[0] + own + fragment.frame[1];
    return { rule: { pattern: fragment.frame[0] === "" ? own : { context, selector: node.kind } } };
  });
}

export function spanOf(first: SgNode, last: SgNode): Span {
  return { start: first.range().start.index, end: last.range().end.index };
}

function captureOf(nodes: readonly SgNode[], name: string): Span | undefined {
  for (const node of nodes) {
    const single = node.getMatch(name);
    const run = single ? [single] : node.getMultipleMatches(name);
    if (run[0]) return spanOf(run[0], run.at(-1) ?? run[0]);
  }
  return undefined;
}

// ast-grep's own `replace` leaves metavariables as they are.
export function expand(rewrite: string, nodes: readonly SgNode[], tree: Tree, at: number): string {
  const template = indented(rewrite, tree, at);
  return template.replace(
    METAVARIABLE,
    (reference, many: string | undefined, name: string | undefined, offset: number) => {
      const transformed = name && nodes[0]?.getTransformed(name);
      const span = name ? captureOf(nodes, name) : undefined;
      if (!span) return transformed ?? (many ? "" : reference);
      const captured = tree.text.slice(span.start, span.end);
      const isOperand =
        /^(\??\.\w|->|\[)/.test(template.slice(offset + reference.length)) || template[offset - 1] === "!";
      const code = isOperand && !many && isOperation(tree.nodeAt(span)) ? `(${captured})` : captured;
      const base = template.slice(0, offset).includes("\n") ? indentAt(template, offset) : indentAt(tree.text, at);
      return /`|"""|'''/.test(code)
        ? code
        : dedent(code, indentAt(tree.text, span.start)).replace(/\n(?=[^\r\n])/g, `\n${base}`);
    },
  );
}

function nextStatement(node: SgNode, tree: Tree): Node | undefined {
  const statement = tree.nodeAt(spanOf(node, node)).closest(isStatement);
  return statement?.parent?.children.slice(statement.index + 1).find((child) => child.named);
}

/** Extends a match of the first statement over the ones after it; a metavariable means the same code in all. */
function matchRun(
  first: SgNode,
  rest: readonly NapiConfig[],
  names: readonly string[],
  tree: Tree,
): SgNode[] | undefined {
  const run = [first];
  for (const matcher of rest) {
    const next = nextStatement(run.at(-1) ?? first, tree);
    const found = next?.native?.find(matcher);
    if (!found || found.range().start.index !== next?.start) return undefined;
    run.push(found);
  }
  const isConsistent = (name: string): boolean =>
    new Set(run.flatMap((node) => node.getMatch(name)?.text() ?? [])).size <= 1;
  return names.every(isConsistent) ? run : undefined;
}

/** Adds to a match with a rewrite what ast-grep cannot know. `valueOf` gives the code for a metavariable. */
export type Refine = (match: Match, file: FileRef, valueOf: (name: string) => Node | undefined) => Match;

/** Searches with ast-grep's own matcher. A file is parsed only if it has every one of `words`. */
export function structuralFinder(
  pattern: Pattern,
  language: Language,
  matchers: readonly NapiConfig[],
  words: readonly string[],
  refine?: Refine,
): Finder {
  const [first, ...rest] = matchers as [NapiConfig, ...NapiConfig[]];
  const names = [...pattern.query.matchAll(METAVARIABLE)].flatMap((match) => match[2] ?? []);
  try {
    for (const matcher of matchers) parseSnippet("", language).root.native?.findAll(matcher);
  } catch (error) {
    const cause = (error as Error).message.split("|->").at(-1)?.trim() ?? "";
    throw badPattern(
      `ast-grep rejects the pattern: ${cause}`,
      "Correct it; ast-grep's pattern and rule reference describes the syntax.",
    );
  }
  const findAll = (tree: Tree): SgNode[] => {
    try {
      return tree.root.native?.findAll(first) ?? [];
    } catch {
      // A rule can name a kind that only one grammar of the family has; it cannot match in the others.
      return [];
    }
  };
  return {
    pattern,
    family: language.family,
    matchers: [first],
    hits: (_file, text) => (words.every((word) => text.includes(word)) ? WHOLE_FILE : []),
    matches: (file, tree): Match[] =>
      findAll(tree).flatMap((node) => {
        const run = matchRun(node, rest, names, tree);
        if (!run) return [];
        const whole = spanOf(node, run.at(-1) ?? node);
        const keepsSemicolon =
          tree.text[whole.end - 1] === ";" && !pattern.query.trimEnd().endsWith(";") && pattern.rewrite !== "";
        const span = keepsSemicolon ? { ...whole, end: whole.end - 1 } : whole;
        const { query, rewrite } = pattern;
        if (rewrite === undefined) return writtenMatch(tree, span);
        const code = expand(rewrite, run, tree, span.start);
        const match = writtenMatch(tree, span, { code, pattern: query, rewrite });
        const valueOf = (name: string): Node | undefined => {
          const captured = captureOf(run, name);
          return captured && tree.nodeAt(captured);
        };
        return refine?.(match, file, valueOf) ?? match;
      }),
  };
}

export function patternFinder(
  source: string,
  rewrite: string | undefined,
  language: Language,
  refine?: Refine,
): Finder {
  const matchers = matchersFor(source, language);
  const bound = new Set([...source.matchAll(METAVARIABLE)].map((match) => match[2]));
  const unbound = [...(rewrite ?? "").matchAll(METAVARIABLE)].find(
    (match) => !bound.has(match[2]) && !match[2]?.startsWith("_"),
  );
  if (unbound)
    throw badPattern(
      `The rewrite uses ${unbound[0]}, which the pattern does not have.`,
      "Use the same metavariables in both.",
    );
  const words = wordsOf(withoutComments(source, language).replace(METAVARIABLE, " "));
  return structuralFinder(
    writtenPattern("ast-grep", language.name, source, rewrite),
    language,
    matchers,
    words,
    refine,
  );
}
