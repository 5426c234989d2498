// Guards read each file with the grammar that the ast-grep CLI picks for it, so that both match the same places.
import { extensionOf, hasScriptBlocks, languageNamed, languageOf, type Language } from "../echo";

export interface Dialect {
  /** The `language` of an ast-grep rule. */
  name: string;
  language: Language;
}

const NAMES = "TypeScript Tsx JavaScript Python Go Rust Java Kotlin C Cpp CSharp Swift Ruby Php".split(" ");

const DIALECTS: readonly Dialect[] = NAMES.map((name) => {
  const language = languageNamed(name) as Language;
  return { name, language: name === "JavaScript" ? { ...language, grammar: name } : language };
});

/** Echo reads these, and the ast-grep CLI does not. */
const UNKNOWN_TO_AST_GREP = new Set(["pyw", "rake", "hxx", "phtml", "ipynb"]);

const ofLanguage = (language: Language | undefined): Dialect | undefined =>
  DIALECTS.find((dialect) => dialect.language.name === language?.name);

export const dialectNamed = (name: string): Dialect | undefined => ofLanguage(languageNamed(name));

/** `own` first, then the others in which the same bug can be written. */
export const relativesOf = (own: Dialect): Dialect[] => [
  own,
  ...DIALECTS.filter(({ name, language }) => name !== own.name && language.family === own.language.family),
];

/** For a page or a component it is that of its script blocks, which only its text tells. */
export function dialectOf(path: string, text: string): Dialect | undefined {
  const language = languageOf(path);
  if (!hasScriptBlocks(language)) return UNKNOWN_TO_AST_GREP.has(extensionOf(path)) ? undefined : ofLanguage(language);
  const script = dialectNamed(/<script\b[^>]*\blang=["']?(tsx?)\b/i.exec(text)?.[1] ?? "js") as Dialect;
  return { name: script.name, language: { ...language, grammar: script.language.grammar } };
}
