export interface Line {
  /** Without its line end. */
  text: string;
  start: number;
  end: number;
  /** From 1. */
  number: number;
  indent: number;
  /** Nothing in code or in a comment is a heading, a list item or a label. */
  within?: "code" | "comment";
}

export const isBlank = (line: Line): boolean => line.indent === line.text.length;

export const isRule = (line: Line): boolean => !line.within && /^(-{3,}|\*{3,}|_{3,})[ \t]*$/.test(line.text);

export const textOf = (lines: readonly Line[]): string =>
  lines
    .filter((line) => line.within !== "comment" && !isRule(line))
    .map((line) => line.text)
    .join("\n")
    .trim();

export function splitLines(text: string): Line[] {
  const lines: Line[] = [];
  for (const match of text.matchAll(/([^\r\n]*)(\r\n?|\n|$)/g)) {
    const content = match[1] ?? "";
    const [start, indent] = [match.index, content.search(/[^ \t]|$/)];
    lines.push({ text: content, start, end: start + content.length, number: lines.length + 1, indent });
    if (!match[2]) break;
  }
  return lines;
}

export function markCodeAndComments(lines: readonly Line[]): void {
  let next = 0;
  for (const [index, line] of lines.entries()) {
    if (index < next) continue;
    const isComment = line.text.startsWith("<!--", line.indent);
    const last = isComment ? endOfComment(lines, index) : endOfFence(lines, index, line);
    if (last === undefined) continue;
    next = last + 1;
    for (const inner of lines.slice(index, next)) inner.within = isComment ? "comment" : "code";
  }
}

const FENCE = /^[ \t]*(`{3,}(?=[^`]*$)|~{3,})(.*)$/s;
const HEADING = /^#{1,6} /;

/** Markdown lets an unclosed fence run to the end, which would hide every later section. Here it is plain text. */
function endOfFence(lines: readonly Line[], first: number, opening: Line): number | undefined {
  const fence = FENCE.exec(opening.text)?.[1];
  if (!fence) return undefined;
  for (let index = first + 1; index < lines.length; index++) {
    const text = lines[index]?.text ?? "";
    if (opening.indent > 0 && HEADING.test(text)) return undefined;
    const [, marks = "", info = ""] = FENCE.exec(text) ?? [];
    if (marks.startsWith(fence)) return info.trim() === "" ? index : undefined;
  }
  return undefined;
}

function endOfComment(lines: readonly Line[], first: number): number {
  for (let index = first; index < lines.length; index++) {
    const text = lines[index]?.text ?? "";
    if (index > first && text.includes("<!--")) break;
    if (text.includes("-->")) return index;
  }
  return first;
}
