// What can be told of a file's syntax without a grammar.
import type * as Yaml from "yaml";
import type { Language } from "./languages";
import { withoutComments } from "./tokens";

function yamlFaults(text: string): number {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loading it up front would slow every echo
  const { parseAllDocuments } = require("yaml") as typeof Yaml;
  return parseAllDocuments(text, { prettyErrors: false }).flatMap(({ errors }) => errors).length;
}

function jsonFaults(text: string): number {
  try {
    JSON.parse(text);
    return 0;
  } catch {
    return 1;
  }
}

function unpairedBrackets(text: string): number {
  const count = (bracket: string): number => text.split(bracket).length;
  return Math.abs(count("(") - count(")")) + Math.abs(count("[") - count("]")) + Math.abs(count("{") - count("}"));
}

/** Only a rise means anything: a template or a shell script can have faults by this count and be right. */
export function countTextFaults(text: string, language: Language): number {
  if (/^text\.ya?ml$/.test(language.family)) return yamlFaults(text);
  return (language.family === "text.json" ? jsonFaults(text) : 0) + unpairedBrackets(withoutComments(text, language));
}
