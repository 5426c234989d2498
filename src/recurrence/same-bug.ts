import { isWord, languageNamed, tokensOf, type Pattern } from "../echo";

export type Shape = Pick<Pattern, "language" | "before" | "after" | "query" | "rewrite"> & { tool: string };

const METAVARIABLE = /\$+[A-Z_][A-Z_\d]*/g;
const NOT_A_CALL = /^(if|for|foreach|while|switch|catch|return|await|func|function|fn|not|and|or|in)$/;

/** The tokens before and after the fix, without the names that are local to its place. */
function sidesOf({ tool, before, after, query, rewrite }: Shape): string[][] {
  const sides = tool === "ast-grep" && rewrite !== undefined ? [query, rewrite] : [before, after];
  return sides.map((code) => tokensOf(code.replace(METAVARIABLE, "$").replace(/['`]/g, '"').replaceAll(";", " ")));
}

function tokensOnlyIn(tokens: readonly string[], others: readonly string[]): string[] {
  const left = [...others];
  return tokens.filter((token) => {
    const at = left.indexOf(token);
    if (at !== -1) left.splice(at, 1);
    return at === -1;
  });
}

/** The same edit to a call of one function is one bug, whatever its arguments. Other code must be alike throughout. */
function keyOf(shape: Shape): string {
  const [old = [], fixed = []] = sidesOf(shape);
  const [removed, added] = [tokensOnlyIn(old, fixed), tokensOnlyIn(fixed, old)];
  // A missing timeout is one bug, whether it became 10 or 30.
  const edit = [removed, removed.length > 0 ? added : added.map((token) => token.replace(/^\d.*/, "0"))];
  const called = old.find(
    (token, at) => old[at + 1] === "(" && token !== "$" && isWord(token) && !NOT_A_CALL.test(token),
  );
  const family = languageNamed(shape.language)?.family ?? shape.language;
  return JSON.stringify(called && edit.flat().length > 0 ? [family, called, edit] : [family, old, fixed]);
}

export const isSameBug = (a: Shape, b: Shape): boolean => keyOf(a) === keyOf(b);
