// Code that is carried to another file takes that file's quotes and semicolons.
import type { Node, Tree } from "../syntax/node";
import { isString } from "../syntax/roles";
import { withoutComments } from "../syntax/tokens";

interface Style {
  quote?: string;
  semicolons?: boolean;
}

/** A file has a habit where this share of its code agrees. */
const AGREEING = 0.8;
const SAMPLE = 6000;
const SIMPLE = /^((expression|return|throw|break|continue)_statement|(lexical|variable)_declaration)$/;

const styles = new WeakMap<Tree, Style>();

function habitOf(votes: readonly boolean[]): boolean | undefined {
  const share = votes.filter(Boolean).length / votes.length;
  return share >= AGREEING ? true : share <= 1 - AGREEING ? false : undefined;
}

function readStyle({ text, language }: Tree): Style {
  if (language.family !== "script" && language.family !== "python") return {};
  const code = withoutComments(text.slice(0, SAMPLE), language).replace(/"""[^]*?"""/g, "");
  const isSingle = habitOf(code.match(/"[^"\n]*"|'[^'\n]*'/g)?.map((string) => string.startsWith("'")) ?? []);
  const statements = code.match(/^[ \t]*(return|const|let|import|throw|await|[\w$.]+\()[^\n]*[\w)\]'"`;](?=\s*$)/gm);
  return {
    quote: isSingle === undefined ? undefined : isSingle ? "'" : '"',
    semicolons: language.family === "script" ? habitOf(statements?.map((line) => line.endsWith(";")) ?? []) : undefined,
  };
}

function styleOf(tree: Tree): Style {
  const style = styles.get(tree) ?? readStyle(tree);
  styles.set(tree, style);
  return style;
}

const withQuote = (string: string, quote: string): string =>
  string.replace(/^(["'])([^"'\\\n]*)\1$/, (_all, _old, content: string) => quote + content + quote);

/** A string of the fix, in the quotes that it needs at `place`. */
export function quotedFor(string: Node, place: Node): string {
  // Before Python 3.12, the code in an f-string cannot use that string's quote.
  const outer =
    place.tree.language.family === "python" ? place.closest(({ kind }) => kind === "interpolation") : undefined;
  if (outer) return withQuote(string.text, outer.parent?.text.endsWith('"') ? "'" : '"');
  const { quote } = styleOf(place.tree);
  const isOwnChoice = string.parent?.kind === "jsx_attribute" || string.parent?.closest(isString) !== undefined;
  return quote && !isOwnChoice && styleOf(string.tree).quote !== quote ? withQuote(string.text, quote) : string.text;
}

/** Whether a statement of the fix ends in a semicolon in `tree`. Undefined where it stays as it is. */
export function semicolonFor(statement: Node, tree: Tree): boolean | undefined {
  if (tree.language.family !== "script" || !SIMPLE.test(statement.kind) || statement.parent?.kind === "for_statement")
    return undefined;
  const { semicolons } = styleOf(tree);
  // On a line with another statement, it is no matter of style.
  const endsLine = /^[ \t]*(\r?\n|\/\/|$)/.test(statement.tree.text.slice(statement.end, statement.end + 80));
  return endsLine && semicolons !== statement.text.endsWith(";") ? semicolons : undefined;
}

export function importInStyle(statement: string, tree: Tree): string {
  if (tree.language.family !== "script") return statement;
  const { quote, semicolons } = styleOf(tree);
  const quoted = quote ? statement.replace(/(["']).*?\1/, (string) => withQuote(string, quote)) : statement;
  return semicolons === undefined ? quoted : quoted.replace(/;?$/, semicolons ? ";" : "");
}
