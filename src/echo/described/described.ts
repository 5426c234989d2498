import { UserError } from "../../platform/user-error";
import type { Finder } from "../evidence/match";
import type { Description } from "../model";
import { languageNamed, languageOf, LANGUAGE_NAMES, plainTextLanguage, type Language } from "../syntax/languages";
import { countSyntaxErrors, parseSnippet } from "../syntax/parser";
import type { Codebase } from "../workspace/codebase";
import { exampleFinder, type Learner } from "./example";
import { regexFinder } from "./regex";
import { ruleFinder } from "./rule";
import { patternFinder } from "./structural";
import { validateAgainstFix } from "./validate";

function requireLanguage(name: string): Language {
  const language = languageNamed(name);
  if (language) return language;
  throw new UserError("unknown-language", {
    message: `There is no grammar for "${name}".`,
    nextStep: `Choose one of ${LANGUAGE_NAMES.join(", ")}, or search with a regular expression.`,
  });
}

/** The repository's commonest language in which both pieces of code parse. */
async function guessLanguage(snippets: string[], codebase: Codebase): Promise<Language> {
  const counts = new Map<Language, number>();
  for (const { path } of await codebase.files()) {
    const language = languageOf(path);
    if (language.grammar) counts.set(language, (counts.get(language) ?? 0) + 1);
  }
  const parses = (code: string, language: Language): boolean =>
    [code, `${code};`].some((text) => countSyntaxErrors(parseSnippet(text, language)) === 0);
  const [language] =
    [...counts].sort((a, b) => b[1] - a[1]).find(([each]) => snippets.every((code) => parses(code, each))) ?? [];
  if (language) return language;
  throw new UserError("bad-pattern", {
    message: "The code before and after does not parse in any language of this repository.",
    nextStep: "Give a whole expression or statement and name its language, or search with a regular expression.",
  });
}

async function finderFor(description: Description, codebase: Codebase, learner: Learner): Promise<Finder> {
  switch (description.kind) {
    case "example": {
      const { before, after, language } = description;
      return exampleFinder(
        before,
        after,
        language ? requireLanguage(language) : await guessLanguage([before, after], codebase),
        learner,
      );
    }
    case "pattern":
      return patternFinder(description.pattern, description.rewrite, requireLanguage(description.language));
    case "regex": {
      const { regex, rewrite, language } = description;
      const fixed = description.fix?.[0]?.path;
      const isText = language === undefined || language === "text";
      return regexFinder(
        regex,
        rewrite,
        isText
          ? fixed && language
            ? plainTextLanguage(fixed)
            : undefined
          : (languageNamed(language) ?? plainTextLanguage(language)),
      );
    }
    case "rule":
      return ruleFinder(description.yaml, requireLanguage);
  }
}

/** The finders for a pattern that the user wrote. */
export async function describedFinders(
  description: Description,
  codebase: Codebase,
  learner: Learner,
): Promise<Finder[]> {
  const finder = await finderFor(description, codebase, learner);
  if (description.fix) validateAgainstFix(finder, description.fix);
  return [finder];
}
