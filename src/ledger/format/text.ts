// Text as a cell or a detail holds it. A pipe becomes an entity, since unforget's scripts split at `\|` too.

const PUNCTUATION = /[\\`*<]|&(?=#?\w+;)|\](?=\()|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|~(?=~)/u;
const UNWRITABLE = /@(?=(?:status|verified):)|[|\p{Cc}\p{Cs}\p{Zl}\p{Zp}]/iu;
const TO_ESCAPE = new RegExp(`(${PUNCTUATION.source})|${UNWRITABLE.source}|^\\s|\\s$`, "giu");
const TO_ENCODE = new RegExp(`((?<!\`)\`[^\`]+\`(?!\`))|${TO_ESCAPE.source}`, "giu");

function escape(found: string, punctuation?: string): string {
  if (punctuation) return `\\${found}`;
  return found === "\n" ? "<br>" : `&#${found.codePointAt(0)};`;
}

/** One line of Markdown that `decode` turns into the very same text. */
export const encode = (text: string): string =>
  text.replace(TO_ENCODE, (found, code?: string, punctuation?: string) => {
    if (!code) return escape(found, punctuation);
    // A span stays code only if it needs no escape, which code would show literally.
    return UNWRITABLE.test(code) ? code.replace(TO_ESCAPE, escape) : code;
  });

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', vert: "|", nbsp: "\u00a0" };
const TO_DECODE =
  /\\([!-/:-@[-`{-~])|(?<!`)(`+)(?!`).*?(?<!`)\2(?!`)|<br\s*\/?>|&#(\d{1,6}|x[\da-f]{1,5});|&([a-z]+);/gi;

export const decode = (markdown: string): string =>
  markdown.replace(TO_DECODE, (found, escaped?: string, ticks?: string, number?: string, name?: string) => {
    if (escaped) return escaped;
    if (ticks) return found.replaceAll("\\|", "|");
    if (number) return String.fromCodePoint(Number(/^x/i.test(number) ? `0${number}` : number));
    if (name) return Object.hasOwn(ENTITIES, name.toLowerCase()) ? (ENTITIES[name.toLowerCase()] ?? found) : found;
    return "\n";
  });

/** The first words of a text, for where the whole does not fit. */
export function headline(text: string, length: number): string {
  const characters = Array.from(text.replace(/\s+/g, " ").trim());
  if (characters.length <= length) return characters.join("");
  return `${characters
    .slice(0, length)
    .join("")
    .replace(/ \S{0,20}$/, "")}…`;
}

/** Only the letters and digits, in capitals: what is left of a value without its badge, bold or case. */
export const bareWords = (text: string): string =>
  text
    .toUpperCase()
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim();
