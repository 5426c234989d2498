import type { NapiConfig } from "@ast-grep/napi";
import { errorsIn } from "./errors";
import { hasScriptBlocks, isNotebookPath, languageOf, PYTHON, type Language } from "./languages";
import { withoutCommentsInDefines } from "./macros";
import { astGrepFor } from "./native";
import { Tree } from "./node";
import { readNotebook, type Notebook } from "./notebook";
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

/** A file as it is parsed: its tree's text, and that text with what the grammar must not see blanked out. */
interface Reading {
  text: string;
  code: string;
  language: Language;
  notebook?: Notebook;
}

function readingOf(text: string, language: Language): Reading {
  if (language.isNotebook) {
    const notebook = readNotebook(text);
    return typeof notebook === "string"
      ? { text: "", code: "", language: PYTHON }
      : { text: notebook.code, code: notebook.code, language: PYTHON, notebook };
  }
  if (language.family === "c") return { text, code: withoutCommentsInDefines(text), language };
  return { text, code: hasScriptBlocks(language) ? scriptsOnly(text) : text, language };
}

/** The text that a file's tree will have, and so the one to search: of a notebook, the code of its cells. */
export const searchedText = (path: string, text: string): string =>
  isNotebookPath(path) ? readingOf(text, languageOf(path)).text : text;

function parse({ text, code, language, notebook }: Reading, matchers?: readonly NapiConfig[]): Tree {
  const { grammar } = language;
  if (!grammar) return new Tree(text, language);
  requireWithinLimits({ grammar, code, matchers });
  return new Tree(text, language, astGrepFor(grammar).parse(grammar, code).root(), notebook);
}

/** Every parse throws `OverLimit` for a text that is too large or too slow, for itself or for those `matchers`. */
export const parseFile = (text: string, language: Language, matchers?: readonly NapiConfig[]): Tree =>
  parse(readingOf(text, language), matchers);

/** Parses on the thread pool, so that several files use several cores. */
export async function parseInBackground(
  text: string,
  language: Language,
  matchers?: readonly NapiConfig[],
): Promise<Tree> {
  const { grammar } = language;
  if (!grammar) return new Tree(text, language);
  const reading = readingOf(text, language);
  const { code } = reading;
  // Without a trial the parse starts at once, while the caller still works.
  const trial = requireWithinLimitsAsync({ grammar, code, matchers });
  if (trial) await trial;
  const parsed = await astGrepFor(grammar).parseAsync(grammar, code);
  return new Tree(reading.text, reading.language, parsed.root(), reading.notebook);
}

/** Parses code that is not a whole file. PHP gets its opening tag, so offsets in the tree are not the snippet's. */
export function parseSnippet(code: string, language: Language): Tree {
  const text = `${language.name === "php" && !code.includes("<?") ? "<?php " : ""}${code}\n`;
  return parse({ text, code: text, language });
}

/** For a tree that was parsed before its matchers were known. */
export function requireQuickToMatch({ text, language }: Tree, matchers: readonly NapiConfig[]): void {
  if (language.grammar)
    requireWithinLimits({ grammar: language.grammar, code: readingOf(text, language).code, matchers });
}

/** Counts what the parser had to skip or to make up. */
export const countSyntaxErrors = ({ root: { native } }: Tree): number => (native ? errorsIn(native).length : 0);
