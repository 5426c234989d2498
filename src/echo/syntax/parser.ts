import { hasScriptBlocks, type Language } from "./languages";
import { astGrepFor } from "./native";
import { Tree } from "./node";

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

export function parseFile(text: string, language: Language): Tree {
  const { grammar } = language;
  return new Tree(
    text,
    language,
    grammar ? astGrepFor(grammar).parse(grammar, codeOf(text, language)).root() : undefined,
  );
}

/** Parses on the thread pool, so that several files use several cores. */
export async function parseInBackground(text: string, language: Language): Promise<Tree> {
  const { grammar } = language;
  return new Tree(
    text,
    language,
    grammar ? (await astGrepFor(grammar).parseAsync(grammar, codeOf(text, language))).root() : undefined,
  );
}

/** Parses code that is not a whole file. PHP gets its opening tag, so offsets in the tree are not the snippet's. */
export function parseSnippet(code: string, language: Language): Tree {
  const { grammar } = language;
  const text = `${language.name === "php" && !code.includes("<?") ? "<?php " : ""}${code}\n`;
  return new Tree(text, language, grammar ? astGrepFor(grammar).parse(grammar, text).root() : undefined);
}

/** Counts what the parser had to skip or to make up. */
export function countSyntaxErrors(tree: Tree): number {
  const root = tree.root.native;
  if (!root) return 0;
  const suspects = root.findAll({ rule: { any: [{ kind: "ERROR" }, { regex: "^$" }] } });
  return suspects.filter((node) => node.kind() === "ERROR" || !/content|fragment|heredoc/.test(String(node.kind())))
    .length;
}
