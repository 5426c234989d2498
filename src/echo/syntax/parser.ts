import type { NapiConfig } from "@ast-grep/napi";
import { hasScriptBlocks, type Language } from "./languages";
import { astGrepFor } from "./native";
import { Tree } from "./node";
import { requireWithinLimits, requireWithinLimitsAsync } from "./trial-parse";

const SCRIPT_BLOCK = /(<script\b(?![^>]*type=["'][^"']*(?:json|template|html))(?:"[^"]*"|[^>"])*>)([^]*?)<\/script/gi;

const blank = (text: string): string => text.replace(/[^\r\n]/g, " ");

/** A component or page with all but its scripts blanked out, so that offsets stay those of the file. */
function scriptsOnly(text: string): string {
  let masked = "";
  for (const { index, 1: tag = "", 2: code = "" } of text.matchAll(SCRIPT_BLOCK)) {
    masked += blank(text.slice(masked.length, index + tag.length)) + code;
  }
  return masked + blank(text.slice(masked.length));
}

/** The reverse of `scriptsOnly`. */
export function markupOnly(text: string): string {
  return text.replace(SCRIPT_BLOCK, (_block, tag: string, code: string) => `${tag}${blank(code)}</script`);
}

const codeOf = (text: string, language: Language): string => (hasScriptBlocks(language) ? scriptsOnly(text) : text);

function parse(text: string, code: string, language: Language, matchers?: readonly NapiConfig[]): Tree {
  const { grammar } = language;
  if (!grammar) return new Tree(text, language);
  requireWithinLimits({ grammar, code, matchers });
  return new Tree(text, language, astGrepFor(grammar).parse(grammar, code).root());
}

/** Every parse throws `OverLimit` for a text that is too large or too slow, for itself or for those `matchers`. */
export const parseFile = (text: string, language: Language, matchers?: readonly NapiConfig[]): Tree =>
  parse(text, codeOf(text, language), language, matchers);

/** Parses on the thread pool, so that several files use several cores. */
export async function parseInBackground(
  text: string,
  language: Language,
  matchers?: readonly NapiConfig[],
): Promise<Tree> {
  const { grammar } = language;
  if (!grammar) return new Tree(text, language);
  const code = codeOf(text, language);
  // Without a trial the parse starts at once, while the caller still works.
  const trial = requireWithinLimitsAsync({ grammar, code, matchers });
  if (trial) await trial;
  return new Tree(text, language, (await astGrepFor(grammar).parseAsync(grammar, code)).root());
}

/** Parses code that is not a whole file. PHP gets its opening tag, so offsets in the tree are not the snippet's. */
export function parseSnippet(code: string, language: Language): Tree {
  const text = `${language.name === "php" && !code.includes("<?") ? "<?php " : ""}${code}\n`;
  return parse(text, text, language);
}

/** For a tree that was parsed before its matchers were known. */
export function requireQuickToMatch({ text, language }: Tree, matchers: readonly NapiConfig[]): void {
  if (language.grammar) requireWithinLimits({ grammar: language.grammar, code: codeOf(text, language), matchers });
}

/** Counts what the parser had to skip or to make up. */
export function countSyntaxErrors(tree: Tree): number {
  const root = tree.root.native;
  if (!root) return 0;
  const suspects = root.findAll({ rule: { any: [{ kind: "ERROR" }, { regex: "^$" }] } });
  return suspects.filter((node) => node.kind() === "ERROR" || !/content|fragment|heredoc/.test(String(node.kind())))
    .length;
}
