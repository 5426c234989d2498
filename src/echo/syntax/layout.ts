import type { Splice } from "../../platform/positions";

/** The white space that opens the line at `offset`. */
export function indentAt(text: string, offset: number): string {
  const start = text.lastIndexOf("\n", offset - 1) + 1;
  return /^[ \t]*/.exec(text.slice(offset === 0 ? 0 : start, start + 200))?.[0] ?? "";
}

export const opensLine = (text: string, offset: number): boolean =>
  /(^|\n)[ \t]*$/.test(text.slice(Math.max(0, offset - 200), offset));

/** Where the line at `offset` ends, before its line break. */
export function lineEndAt(text: string, offset: number): number {
  const end = text.indexOf("\n", offset);
  return end === -1 ? text.length : text[end - 1] === "\r" ? end - 1 : end;
}

/** The line break in use at `offset`, which in a file of mixed ones is that line's own. */
export function lineBreakAt(text: string, offset: number): string {
  const next = text.indexOf("\n", offset);
  return text[(next === -1 ? text.lastIndexOf("\n") : next) - 1] === "\r" ? "\r\n" : "\n";
}

/** One level of indentation, as the lines around `offset` have it. */
export function indentUnit(text: string, offset: number): string {
  const lines = (offset <= 1500 ? "\n" : "") + text.slice(Math.max(0, offset - 1500), offset + 1500);
  const indents = lines.match(/(?<=\n)[ \t]*(?=[^\s*])/g) ?? [];
  if (indents.some((indent) => indent.startsWith("\t"))) return "\t";
  const steps = indents
    .map((indent, at) => indent.length - (indents[at - 1]?.length ?? indent.length))
    .filter((step) => step > 1);
  return steps.length === 0 ? "" : " ".repeat(Math.min(...steps));
}

export interface Indentation {
  base: string;
  unit: string;
}

/** Moves the lines after the first from one indentation to another. */
export function reindent(code: string, from: Indentation, to: Indentation): string {
  return code.replace(/\n([ \t]*)(?=[^\r\n \t]|$)/g, (_line, indent: string) => {
    if (!indent.startsWith(from.base))
      return `\n${to.base.slice(0, Math.max(0, to.base.length - from.base.length + indent.length))}`;
    const deeper = indent.slice(from.base.length);
    return `\n${to.base}${from.unit && to.unit ? deeper.replaceAll(from.unit, to.unit) : deeper}`;
  });
}

export const dedent = (code: string, base: string): string =>
  reindent(code, { base, unit: "" }, { base: "", unit: "" });

/** Shrinks a splice to the words that it really changes. */
export function minimal(text: string, splice: Splice): Splice {
  const old = text.slice(splice.start, splice.end);
  const joined = (source: string, at: number): boolean =>
    /^(\w\w|\r\n|[\ud800-\udbff][^])$/.test(source.slice(Math.max(0, at - 1), at + 1));
  let prefix = 0;
  while (prefix < old.length && old[prefix] === splice.text[prefix]) prefix += 1;
  while (prefix > 0 && (joined(old, prefix) || joined(splice.text, prefix))) prefix -= 1;
  let suffix = 0;
  const room = Math.min(old.length, splice.text.length) - prefix;
  while (suffix < room && old.at(-1 - suffix) === splice.text.at(-1 - suffix)) suffix += 1;
  while (suffix > 0 && (joined(old, old.length - suffix) || joined(splice.text, splice.text.length - suffix)))
    suffix -= 1;
  return {
    start: splice.start + prefix,
    end: splice.end - suffix,
    text: splice.text.slice(prefix, splice.text.length - suffix),
  };
}
