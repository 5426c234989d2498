// Makes a fix, which the engine can learn from, of two pieces of code that stand in no file.
import type { FileChange } from "../model";
import type { Language } from "../syntax/languages";
import { countSyntaxErrors, parseFile } from "../syntax/parser";
import { isVariable } from "../syntax/roles";
import { parseFragment, type Frame } from "./fragment";

export interface Snippet {
  before: string;
  after: string;
  language: Language;
}

/** The opening and the end of a function with these parameters, whose types are untold. */
const FUNCTIONS: Partial<Record<string, (names: readonly string[]) => Frame>> = {
  script: (names) => [`async function f(${names.join(", ")}) {\n`, "\n}"],
  python: (names) => [`async def f(${names.join(", ")}):\n`, ""],
  ruby: (names) => [`def f(${names.join(", ")})\n`, "\nend"],
  go: (names) => [`func f(${names.map((name) => `${name} any`).join(", ")}) {\n`, "\n}"],
  rust: (names) => [`fn f(${names.map((name) => `${name}: _`).join(", ")}) {\n`, "\n}"],
  c: (names) => [`void f(${names.map((name) => `auto ${name}`).join(", ")}) {\n`, "\n}"],
  java: (names) => [`class C { void f(${names.map((name) => `var ${name}`).join(", ")}) {\n`, "\n}}"],
  csharp: (names) => [`class C { void f(${names.map((name) => `var ${name}`).join(", ")}) {\n`, "\n}}"],
};

export function variablesOf(code: string, language: Language): string[] {
  const nodes = (language.grammar ? parseFragment(code, language)?.nodes : undefined) ?? [];
  const variables = nodes.flatMap((node) => node.descendants()).filter(isVariable);
  return [...new Set(variables.map(({ text }) => text))];
}

/** Both sides as a file at `path`: in a function with these parameters, where the code fits into one. */
export function fixOfSnippet(snippet: Snippet, path: string, parameters: readonly string[]): FileChange {
  const { before, after, language } = snippet;
  const wrap = ([open, close]: Frame, code: string): string =>
    `${open}${open ? code.replace(/^/gm, "  ") : code}${close}\n`;
  const inFunction = FUNCTIONS[language.family]?.(parameters);
  const frames: Frame[] = inFunction ? [inFunction, [inFunction[0], `;${inFunction[1]}`]] : [];
  const frame =
    frames.find((each) => countSyntaxErrors(parseFile(wrap(each, before), language)) === 0) ??
    (language.grammar ? parseFragment(before, language)?.frame : undefined) ??
    (["", ""] as const);
  return { path, before: wrap(frame, before), after: wrap(frame, after) };
}
