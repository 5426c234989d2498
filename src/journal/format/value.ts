import { codeBlock, prose } from "../../platform/markdown";
import { visible } from "../../platform/wording";

/** What an editor, a terminal or a YAML parser would change or act on. */
const UNPRINTABLE = /[^\P{Cc}\t\n]|[\p{Cs}\u2028-\u202e\u2066-\u2069\ufeff\ufffe\uffff]/u;
/** What Markdown would show as something other than text: HTML, an entity, a link or an image. */
const MARKUP = /<[^\s=\d]|&#?\w+;|\][([]/;
/** What the reader takes for quotes, a block of YAML or the end of a bold label. */
const SYNTAX = /^(["'|>]|\*\*)/;

/** A JSON string, which is also a YAML one. */
export const quoted = (text: string): string =>
  JSON.stringify(text).replace(new RegExp(`${UNPRINTABLE.source}|<|(?<=\\])[([]`, "gu"), (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });

/** What follows the colon of a label: the text itself where that is safe, or else a code block or a quoted string. */
export function encodeValue(text: string, indent: number): string {
  if (text === "" || text !== text.trimEnd() || UNPRINTABLE.test(text)) return ` ${quoted(text)}`;
  if (text.includes("\n") || text !== text.trimStart() || MARKUP.test(text) || SYNTAX.test(text)) {
    const lines = codeBlock(text, "text").split("\n");
    return lines.map((line) => (line === "" ? "\n" : `\n${" ".repeat(indent)}${line}`)).join("");
  }
  return ` ${text}`;
}

/** A user's text as one line of a summary, which is for people and is not read back. */
export const asProse = (text: string): string => visible(prose(text)).replace(/\p{Cs}/gu, "?");

export const encodeYamlValue = (text: string): string => ` ${/^\w[\w.:+-]*(?<!:)$/.test(text) ? text : quoted(text)}`;

/** `inline` follows the label on its own line, and `body` is the lines below. */
export function decodeValue(inline: string, body: readonly string[]): string {
  if (body.length === 0) return isBlockIndicator(inline) ? "" : unquote(inline);
  const lines = dedent(body);
  if (inline !== "" && !isBlockIndicator(inline)) return unquote([inline, ...lines].join("\n"));
  const content = lines.slice(lines.findIndex((line) => line.trim() !== ""));
  const fence = /^`{3,}/.exec(content[0] ?? "")?.[0];
  const isOneBlock = fence && content.findIndex((line, index) => index > 0 && line === fence) === content.length - 1;
  return (isOneBlock ? content.slice(1, -1) : content).join("\n");
}

export const isBlockIndicator = (inline: string): boolean => /^[|>][+-]?$/.test(inline);

function dedent(lines: readonly string[]): string[] {
  const indents = lines.map((line) => line.search(/[^ \t]/)).filter((indent) => indent !== -1);
  const common = indents.reduce((least, indent) => Math.min(least, indent), Infinity);
  return lines.map((line) => line.slice(common));
}

function unquote(text: string): string {
  if (/^'([^']|'')*'$/.test(text)) return text.slice(1, -1).replaceAll("''", "'");
  if (text.length < 2 || !text.startsWith('"') || !text.endsWith('"')) return text;
  const parsed = parseJson(text);
  // Reports are pasted between quotes as they are, with their own quotes and backslashes.
  return typeof parsed === "string" ? parsed : text.slice(1, -1);
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The items of a text that is a list of YAML or Markdown. Any other text is one item. */
export function itemsIn(text: string): string[] {
  const [before, ...items] = text.split(/^(?:[-*+]|\d{1,9}[.)]) +/m);
  return before === "" && items.length > 0 ? items.map((item) => unquote(item.trim())) : [text];
}

export const encodeList = (items: readonly string[]): string => `[${items.map(quoted).join(", ")}]`;

/** A JSON array, a Markdown list, or names between commas. */
export function decodeList(text: string): string[] {
  const parsed = text.startsWith("[") ? parseJson(text) : undefined;
  if (Array.isArray(parsed)) return parsed.filter((item) => typeof item === "string");
  const bullets = [...text.matchAll(/^[ \t]*(?:[-*+]|\d+\.) +(.+)$/gm)].map((match) => match[1] ?? "");
  const items = bullets.length > 0 ? bullets : text.replace(/^\[|\]$/g, "").split(/[,\n]/);
  return items
    .map((item) => /`([^`]+)`/.exec(item)?.[1] ?? unquote(item.trim()).replace(/\s([(—–]|--?\s).*/s, ""))
    .filter((item) => item !== "" && !isPlaceholder(item));
}

/** What templates and agents put where there is nothing yet. */
export const isPlaceholder = (text: string): boolean =>
  /^([-*_\s]*|[*_]*[[(（][^\n\])）]*[\])）][*_]*|(none|nothing)( yet)?\.?|null|~|n\/a|tbd|pending|无|暂无|待定)$/i.test(
    text,
  );
