// What can be told of a file's syntax without a grammar.
import type * as Yaml from "yaml";
import type { Span } from "../../platform/positions";
import type { Language } from "./languages";
import type { Tree } from "./node";
import { withoutComments } from "./tokens";

const LINES_ABOVE = 100;
const LINES_BELOW = 10;

export const isYaml = ({ family }: Language): boolean => /^text\.ya?ml$/.test(family);

/** The lines around `span` that parse by themselves: from an entry no deeper than it, while they stay as deep as that. */
export function yamlAround({ lines }: Tree, span: Span): Span {
  const depthOf = (line: number): number => /^ *(?=[^\s#])/.exec(lines.lines(line))?.[0].length ?? Infinity;
  const [top, bottom] = [lines.lineAt(span.start), lines.lineAt(span.end)];
  const [highest, lowest] = [Math.max(1, top - LINES_ABOVE), Math.min(lines.lineCount, bottom + LINES_BELOW)];
  let first = Math.max(1, top - 1);
  while (first > highest && depthOf(first) > Math.min(depthOf(top), depthOf(bottom))) first -= 1;
  let last = bottom;
  while (last < lowest && depthOf(last + 1) >= depthOf(first)) last += 1;
  return { start: lines.lineStart(first), end: lines.lineStart(last + 1) };
}

function yamlFaults(text: string): number {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loading it up front would slow every echo
  const { parseAllDocuments } = require("yaml") as typeof Yaml;
  try {
    return parseAllDocuments(text, { prettyErrors: false }).flatMap(({ errors }) => errors).length;
  } catch {
    // Deep nesting overflows the stack.
    return 1;
  }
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
  if (isYaml(language)) return yamlFaults(text);
  return (language.family === "text.json" ? jsonFaults(text) : 0) + unpairedBrackets(withoutComments(text, language));
}
