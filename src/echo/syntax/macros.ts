// The grammars leave the arguments of a Rust macro and the body of a `#define` as tokens. This reads them as code.
import type { SgNode } from "@ast-grep/napi";
import { errorsIn } from "./errors";
import type { Language } from "./languages";
import { astGrepFor } from "./native";

/** A node of another parse than its file's. `shift` turns its offsets into those of the file. */
export interface Shifted {
  native: SgNode;
  shift: number;
}

/** These parses have no time limit, and what is longer is a table of data. */
const LONGEST = 16_000;
/** Arguments that are no list of expressions, as in `json!({ "a": b })`, are cut at the first of these, then the next. */
const SEPARATORS = [/^[,;]$/, /^(:|=>)$/];
const STRING = String.raw`"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])*'?`;
/** `#name` and `a ## b` make one token. */
const PASTING = new RegExp(String.raw`${STRING}|((?<![ \t])[ \t]*##[ \t]*|#[ \t]*)`, "g");
const DEFINE = /^[ \t]*#[ \t]*define\b(?:\\\r?\n|.)*/gm;
const STRING_OR_COMMENT = new RegExp(String.raw`${STRING}|/\*(?:(?!/\*)[^])*?\*/`, "g");

/** The body of a function that holds `code` between `open` and `close`, if all of it parses. */
function bodyOf({ grammar }: Language, open: string, code: string, close: string): SgNode | undefined {
  if (!grammar || code.length > LONGEST) return undefined;
  const root = astGrepFor(grammar)
    .parse(grammar, open + code + close)
    .root();
  const isSound = root.children().length === 1 && errorsIn(root).length === 0;
  return (isSound ? root.child(0)?.field("body") : undefined) ?? undefined;
}

const between = (node: SgNode | null | undefined, shift: number): Shifted[] | undefined =>
  node
    ?.children()
    .slice(1, -1)
    .map((native) => ({ native, shift }));

/** Rust expressions with their commas, or a value and a count as in `vec![0; n]`. `code` stands at `start`. */
function expressionsIn(code: string, start: number, language: Language): Shifted[] | undefined {
  const open = "fn f(){[";
  return between(bodyOf(language, open, code, "\n];}")?.child(1)?.child(0), start - open.length);
}

/** All of a Rust token tree as expressions or as a block, given its text with the brackets. */
export function readTokenTree(text: string, start: number, language: Language): Shifted[] | undefined {
  const open = "fn f()";
  const block = text.startsWith("{") ? bodyOf(language, open, text, "") : undefined;
  if (block) return [{ native: block, shift: start - open.length }];
  return expressionsIn(text.slice(1, -1), start + 1, language);
}

/** The tokens, with each run between two separators as an expression where it is one. */
function piecewise(tokens: readonly Shifted[], text: string, language: Language, level = 0): Shifted[] {
  const separator = SEPARATORS[level];
  if (!separator) return [...tokens];
  const runs: Shifted[][] = [[]];
  for (const token of tokens) {
    if (separator.test(token.native.text())) runs.push([token], []);
    else runs.at(-1)?.push(token);
  }
  return runs.flatMap((run) => {
    const [first, last] = [run[0], run.at(-1)];
    if (!first || !last || first === last) return run;
    const [start, end] = [first.native.range().start.index + first.shift, last.native.range().end.index + last.shift];
    return expressionsIn(text.slice(start, end), start, language) ?? piecewise(run, text, language, level + 1);
  });
}

/** The children of a Rust token tree in the file `text`. Tokens that do not parse stay as they are. */
export function childrenOfTokenTree({ native, shift }: Shifted, text: string, language: Language): Shifted[] {
  const tokens = native.children().map((child) => ({ native: child, shift }));
  const [opening, closing] = [tokens[0], tokens.at(-1)];
  const own = native.text();
  if (!opening || !closing || tokens.length < 3 || own.length > LONGEST) return tokens;
  const whole = readTokenTree(own, native.range().start.index + shift, language);
  if (whole?.[0]?.native.text() === own) return whole;
  return [opening, ...(whole ?? piecewise(tokens.slice(1, -1), text, language)), closing];
}

/** The body of a `#define` as one expression, or as statements of which the last may lack its semicolon. */
export function readDefineBody(text: string, start: number, language: Language): Shifted[] | undefined {
  const open = "void f(){";
  const code = text.replace(PASTING, (match, operator?: string) => (operator ? "_".repeat(match.length) : match));
  const statements = between(bodyOf(language, open, code, "\n;}"), start - open.length);
  return statements?.flatMap((statement): Shifted[] => {
    const { native, shift } = statement;
    const lacksSemicolon = native.range().end.index > open.length + code.length;
    if (!lacksSemicolon || native.kind() !== "expression_statement") return [statement];
    return native
      .children()
      .slice(0, -1)
      .map((child) => ({ native: child, shift }));
  });
}

const blankedWithinLines = (comment: string): string =>
  comment.replace(/(\\\r?\n)|[^]/g, (_each, continuation?: string) => continuation ?? " ");

/** The C grammars end a `#define` at a block comment, so those with more after them are blanked out. Offsets stay. */
export const withoutCommentsInDefines = (text: string): string =>
  text.replace(DEFINE, (define) =>
    define.replace(STRING_OR_COMMENT, (match, at: number) =>
      match.startsWith("/") && at + match.length < define.trimEnd().length ? blankedWithinLines(match) : match,
    ),
  );
