import { applySplices, applySplicesIn, contains, countWhile, type Span, type Splice } from "../../platform/positions";
import { languageOf } from "../syntax/languages";
import { dedent, indentAt } from "../syntax/layout";
import { countOverlookedErrors } from "../syntax/lenient-grammars";
import { readDefineBody, readTokenTree } from "../syntax/macros";
import type { Node, Tree } from "../syntax/node";
import { countSyntaxErrors, parseFile, parseSnippet } from "../syntax/parser";
import { isBlock, isFunction, isStatement, isType } from "../syntax/roles";
import { countTextFaults, isYaml, yamlAround } from "../syntax/text-faults";

const BRACED_CLASSES = /^(script|java|csharp|php|kotlin|swift)$/;

const LONG_BLOCK = 4000;

const errorsInFile = new WeakMap<Tree, number>();

function overlapping(splices: readonly Splice[]): boolean {
  const sorted = splices.toSorted((a, b) => a.start - b.start || a.end - b.end);
  return sorted.some((splice, at) => at > 0 && splice.start < (sorted[at - 1] as Splice).end);
}

/** A method or a field parses only inside a class. */
function standalone(code: string, { parent, tree, start }: Node): Tree {
  const text = dedent(code, indentAt(tree.text, start));
  const owner = parent?.closest((node) => isFunction(node) || isType(node));
  const isMember = owner !== undefined && isType(owner) && BRACED_CLASSES.test(tree.language.family);
  return parseSnippet(isMember ? `class C {\n${text}\n}` : text, tree.language);
}

const countErrors = (tree: Tree): number =>
  tree.language.grammar
    ? countSyntaxErrors(tree) + countOverlookedErrors(tree)
    : countTextFaults(tree.text, tree.language);

function parsesNoWorse(tree: Tree, edited: string): boolean {
  const before = errorsInFile.get(tree) ?? countErrors(tree);
  errorsInFile.set(tree, before);
  return countErrors(parseFile(edited, tree.language)) <= before;
}

/** Tells whether an edited version of a whole file has no more errors than `text`, which is parsed on first use. */
export function syntaxCheckOf(path: string, text: string): (edited: string) => boolean {
  let tree: Tree | undefined;
  return (edited) => parsesNoWorse((tree ??= parseFile(text, languageOf(path, text))), edited);
}

/** In a long block, the statements around an edit stand for the whole, which would be parsed for each of its places. */
function parsesAmongNeighbours(node: Node, span: Span, splices: readonly Splice[]): boolean {
  const block = node.closest(isBlock);
  if (!block || block.end - block.start < LONG_BLOCK) return false;
  const first = block.children[countWhile(block.children, ({ start }) => start < span.start) - 1];
  const last = block.children[countWhile(block.children, ({ end }) => end <= span.end)] ?? block.children.at(-1);
  if (!first || !last || !isStatement(first) || !isStatement(last) || last.end < span.end) return false;
  return (
    countErrors(standalone(applySplicesIn(node.tree.text, { start: first.start, end: last.end }, splices), first)) === 0
  );
}

/** Any tokens pass in a macro, so one that parsed as code is held to that. */
function breaksMacro(node: Node, splices: readonly Splice[]): boolean {
  const macro = node.closest(({ isDefineBody, isMacroArguments }) => isDefineBody || isMacroArguments);
  if (!macro) return false;
  const { text, language } = node.tree;
  const parses = (code: string): boolean =>
    (macro.isDefineBody ? readDefineBody : readTokenTree)(code, 0, language) !== undefined;
  return !parses(applySplicesIn(text, macro, splices)) && parses(macro.text);
}

/** Whether the edited text parses no worse than it did. Parses the smallest statement that can stand by itself. */
export function keepsSyntax(tree: Tree, splices: readonly Splice[]): boolean {
  if (overlapping(splices)) return false;
  const span: Span = { start: Math.min(...splices.map((s) => s.start)), end: Math.max(...splices.map((s) => s.end)) };
  if (isYaml(tree.language)) {
    // Its parser is too slow to read a whole file for each finding.
    const part = yamlAround(tree, span);
    const faultsWith = (edits: readonly Splice[]): number =>
      countTextFaults(applySplicesIn(tree.text, part, edits), tree.language);
    return faultsWith(splices) <= faultsWith([]);
  }
  if (!tree.language.grammar) return parsesNoWorse(tree, applySplices(tree.text, splices));
  const node = tree.nodeAt(span);
  if (breaksMacro(node, splices)) return false;
  if (node.closest(({ isDefineBody }) => isDefineBody)) return true;
  const statements = [node, ...node.ancestors()].filter((each) => isStatement(each) && contains(each, span));
  for (const statement of statements.slice(0, 3)) {
    if (statement.end - statement.start >= LONG_BLOCK && parsesAmongNeighbours(node, span, splices)) return true;
    const edited = applySplicesIn(tree.text, statement, splices);
    // A statement that vanishes may leave its block empty, which only the code around it shows.
    if (edited.trim() === "") continue;
    const errors = countErrors(standalone(edited, statement));
    if (errors === 0) return true;
    // A function at the top level parses alone as it does in its file, macros and all.
    if (statement.parent === tree.root) return errors <= countErrors(standalone(statement.text, statement));
  }
  return parsesAmongNeighbours(node, span, splices) || parsesNoWorse(tree, applySplices(tree.text, splices));
}
