import type { Span } from "../../platform/positions";
import { isBlank, isRule, type Line } from "./lines";
import { decodeValue, isBlockIndicator } from "./value";
import { normalName, type Vocabulary } from "./vocabulary";

/** The start of a line: `- **Name:** `, with or without the bullet and the label. */
export interface Lead {
  bullet: boolean;
  /** Where the label, or else the text, starts. */
  column: number;
  /** As written, without emphasis. */
  label?: string;
  bold: boolean;
  /** The name that Echofix has for this label. */
  key?: string;
  valueColumn: number;
}

/** A label and its value. The span is the value's, from just after the label. */
export interface Field extends Span {
  line: Line;
  lead: Lead;
  value: string;
}

const BULLET = /^[ \t]*(?:[-*+]|\d{1,9}[.)])[ \t\u00a0]+/;
const BOLD_LABEL = /^(?:\*\*([^*:：]{1,60})(?:[:：]\*\*|\*\*[ \t]*[:：]))/;
const PLAIN_LABEL = /^(\p{L}[\p{L}\p{N}_ -]{0,40}?(?:\([^():]{1,40}\))?) ?(?::(?!\/\/|\\)|：)/u;

export function leadOf(line: Line, vocabulary: Vocabulary): Lead {
  const bullet = line.within ? undefined : BULLET.exec(line.text)?.[0];
  const column = bullet?.length ?? line.indent;
  const content = line.within ? "" : line.text.slice(column);
  const bold = BOLD_LABEL.exec(content);
  const [written = "", label] = bold ?? PLAIN_LABEL.exec(content) ?? [];
  const key = label === undefined ? undefined : vocabulary.get(normalName(label));
  return {
    bullet: bullet !== undefined,
    column,
    label,
    bold: bold !== null,
    key,
    valueColumn: column + written.length,
  };
}

/** The same line, read as if it had no label. */
export const withoutLabel = ({ bullet, column }: Lead): Lead => ({ bullet, column, bold: false, valueColumn: column });

/** A label that Echofix does not know still ends the value before it, unless it could be part of that value. */
function startsField(line: Line, lead: Lead, current: Started | undefined): boolean {
  if (lead.label === undefined) return false;
  if (current && line.indent > current.level) return false;
  if (lead.key) return true;
  if (lead.bullet && current && !current.lead.bullet) return false;
  return lead.bold || /^[a-z][a-z0-9_]*$/.test(lead.label);
}

interface Started {
  line: Line;
  lead: Lead;
  /** A label indented further is part of the value. */
  level: number;
  below: Line[];
}

export interface Fields {
  fields: Field[];
  /** The lines that belong to no field. */
  rest: Line[];
}

/** With `head`, the lines are one list item, and its first line is a field whatever it holds. */
export function fieldsIn(lines: readonly Line[], vocabulary: Vocabulary, head?: Lead): Fields {
  const started: Started[] = [];
  const rest: Line[] = [];
  for (const line of lines) {
    const current = started.at(-1);
    const lead = leadOf(line, vocabulary);
    // Items nest by two spaces or by four.
    if (head && !current) started.push({ line, lead: head, level: head.column + (head.key ? 0 : 2), below: [] });
    else if (startsField(line, lead, current)) started.push({ line, lead, level: line.indent, below: [] });
    else (current?.below ?? rest).push(line);
  }
  const fields = started.map(({ line, lead, below }) => {
    const inline = line.text.slice(lead.valueColumn).trim();
    const body = below.slice(0, bodyLength(line, inline, below));
    for (const other of below.slice(body.length)) rest.push(other);
    const texts = body.map(({ text }) => text);
    const end = body.at(-1)?.end ?? line.start + Math.max(lead.valueColumn, line.text.trimEnd().length);
    return { line, lead, value: decodeValue(inline, texts), start: line.start + lead.valueColumn, end };
  });
  return { fields, rest };
}

/** A value must not take in a note that follows it, since overwriting the value would delete that note. */
function bodyLength(first: Line, inline: string, below: readonly Line[]): number {
  const isOpen = inline === "" || isBlockIndicator(inline);
  const fence = inline === "" && below[0]?.within ? /^\s*(`{3,})text$/.exec(below[0].text)?.[1] : undefined;
  if (fence) return below.findIndex((line) => line.text.trim() === fence) + 1;

  const isIndented = (line: Line): boolean => line.indent > first.indent;
  const firstBelow = below.find((line) => !isBlank(line));
  const takesParagraphs = isOpen && firstBelow !== undefined && !isIndented(firstBelow);
  let length = 0;
  for (const [index, line] of below.entries()) {
    if (isBlank(line)) continue;
    if (line.within === "comment" || isRule(line)) break;
    const isWrapped = index === length && !PLAIN_LABEL.test(line.text.trimStart());
    const isSameCode = line.within === "code" && below[index - 1]?.within === "code";
    if (!takesParagraphs && !isIndented(line) && !isWrapped && !isSameCode) break;
    length = index + 1;
  }
  return length;
}

/** Of several fields with one name, the last that has a value counts. */
export function findField(fields: readonly Field[], key: string): Field | undefined {
  const named = fields.filter(({ lead }) => lead.key === key);
  return named.findLast(({ start, end }) => end > start) ?? named.at(-1);
}
