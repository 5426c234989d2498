// Tells whether two fixes are of one bug.
import { contentId } from "../content-id";
import { fixOfSnippet, variablesOf } from "../described/snippet";
import { readEdits } from "../edits/read-edits";
import type { Pattern } from "../model";
import type { Rule } from "../pattern/rule";
import { languageNamed, languageOf } from "../syntax/languages";
import { parseFile } from "../syntax/parser";
import { hasToken, tokensOf } from "../syntax/tokens";
import { estimateRarity } from "../workspace/rarity";
import { learnPatterns, rulesOf } from "./learn";

type Shown = Pick<Pattern, "language" | "before" | "after" | "query" | "rewrite">;

const METAVARIABLE = /\$+[A-Z_][A-Z_\d]*/g;

const withoutLocalNames = (code: string): string[] =>
  tokensOf(code.replace(METAVARIABLE, "$").replace(/['`]/g, '"').replaceAll(";", " "));

/** Equal for patterns with the same rule. Without a rule, the code must be the same apart from local names. */
export function kindOf({ language, query, rewrite, after }: Shown, [rule]: readonly Rule[]): string {
  const family = languageNamed(language)?.family ?? language;
  const parts = rule
    ? [rule.anchor, rule.shape?.tree, rule.remedy, rule.mistake, Object.keys(rule.fixedForm), rule.edit.addedNames]
    : [query, rewrite ?? after].map(withoutLocalNames);
  return contentId(family, JSON.stringify(parts));
}

/** The kind of a pattern of which only the code before and after is left, as in a report. `path` gives its language. */
export function kindOfSnippet(pattern: Shown, path: string): string {
  const { before, after, query } = pattern;
  const language = languageOf(path);
  const locals = variablesOf(before, language).filter((name) => !hasToken(query, name));
  const fix = fixOfSnippet({ before, after, language }, path, locals);
  const edits = readEdits([fix], (_path, text, grammar) => parseFile(text, grammar));
  const [copies] = learnPatterns(edits, () => estimateRarity([])).finders;
  return kindOf(pattern, copies ? rulesOf(copies) : []);
}
