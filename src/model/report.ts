import type { LanguageModel } from "../platform/language-model";
import { codeSpan, plainText, prose } from "../platform/markdown";
import type { Citation } from "./reply";

export const placeOf = ({ path, line }: Citation): string => codeSpan(`${path}:${line}`);

/** A list item. The model's words stay text: they make no link, image or HTML. */
export const remark = (lead: string, words: string, places: readonly Citation[]): string =>
  `- **${lead}** ${prose(words)}${places.length > 0 ? ` (${places.map(placeOf).join(", ")})` : ""}`;

export const listOr = (items: readonly string[], otherwise: string): string => items.join("\n") || otherwise;

export const seenInPart = (shortened: readonly string[]): string[] =>
  shortened.length > 0 ? [`The model saw only part of ${[...new Set(shortened)].join(", ")}.`] : [];

/** Markdown that says at its top whose words these are. */
export function report(title: string, model: LanguageModel, parts: string[], shortened: readonly string[]): string {
  const label = `Written by a language model (${model.name}). It may be wrong, and it has changed nothing.`;
  return `${[`# ${title}`, `> ${plainText([label, ...seenInPart(shortened)].join(" "))}`, ...parts].join("\n\n")}\n`;
}
