import type { Item } from "./documents";

const TAGS = /TODO|FIXME|HACK|XXX|MIGRATION-NOTE|DEFERRED/;
const TAGGED = new RegExp(
  String.raw`(?:^|[\s;,{}()])(?:\/\/+!?|\/\*+|#+|--|<!--|^\s*\*)\s*(${TAGS.source})\b(?:\([^)]*\))?[\s:–—-]*(.*)`,
);
/** Code that was commented out, and what is said to a linter. */
const NOT_PROSE = /[;{}]$|^import |^(?:eslint-|prettier-|@ts-|nolint|noqa|pylint:|type:)/;
const LONGEST_LINE = 500;
const MOST_FURTHER_LINES = 3;

/** An odd number of quotes before it means that the comment is only quoted in a string. */
const isQuoted = (before: string): boolean =>
  /["`]|(?<!\w)'/.test(before.replace(/"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`[^`]*`/g, ""));

/** The rest of a sentence that the first of these comment lines begins. */
function wrappedPart([first = "", ...below]: readonly string[]): string {
  const margin = /^\s*(?:\/\/+|#+|--|\*)/.exec(first)?.[0];
  const texts: string[] = [];
  for (const line of below) {
    if (!margin || !line.startsWith(`${margin} `) || /[.!?]$/.test(texts.at(-1) ?? first.trimEnd())) break;
    const text = line.slice(margin.length).trim();
    if (!/\p{L}/u.test(text) || NOT_PROSE.test(text) || TAGS.test(text)) break;
    texts.push(text);
  }
  return texts.join(" ");
}

export function commentsIn(path: string, text: string): Item[] {
  if (!TAGS.test(text)) return [];
  return text.split(/\r?\n/).flatMap((line, index, lines) => {
    const match = line.length > LONGEST_LINE ? null : TAGGED.exec(line);
    if (!match || isQuoted(line.slice(0, match.index + 1))) return [];
    const said = match[2]?.replace(/\s*(?:\*\/|-->).*/, "").trim() ?? "";
    const rest = wrappedPart(lines.slice(index, index + 1 + MOST_FURTHER_LINES));
    const fullTitle = rest ? `${said} ${rest}` : undefined;
    return [{ title: said || `${match[1] ?? ""} in ${path}`, fullTitle, context: "", line: index + 1 }];
  });
}
