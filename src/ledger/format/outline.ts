// Finds the sections, tables and detail bullets of a ledger, line by line. A Markdown parser would hide a row with
// a missing cell, and would drop the rows that follow a blank line.
import { SECTIONS, type Section } from "../model";
import { columnsOf, isDelimiter, readId, splitCells, type Cells, type Column } from "./cells";

/** `end` is before the line end. */
export interface Line {
  number: number;
  start: number;
  end: number;
  text: string;
}

export interface Table {
  section?: Section;
  header: Cells;
  titles: string[];
  columns: (Column | undefined)[];
  /** The header and its delimiter. */
  head: Line[];
  last: Line;
}

/** A line that looks like a row. It has no table where the header above it is missing or is not a ledger's. */
export interface RowLine extends Cells {
  line: Line;
  table?: Table;
}

export interface Detail {
  line: Line;
  /** Where the body starts, after `- **ID** - `, and where it ends. */
  start: number;
  end: number;
}

export interface Outline {
  headings: Map<Section, Line>;
  tables: Table[];
  rowLines: RowLine[];
  details: Map<string, Detail>;
  /** Where each section's list of details ends. */
  detailLists: Map<Section, { end: number; isEmpty: boolean }>;
  /** What stands between an id and its body in this file. */
  dash: string;
  conflict?: Line;
}

const SECTION_NAMES = [/^paused\b/i, /^(?:session )?spillover/i, /^audit\b/i, /^user.?reported|^observed/i];
const BULLET = /^[-*+]\s*\*\*([\w-]+)\*\*[ \t]*(?:([-–—:])(?:[ \t]+|$))?/;

function linesOf(text: string): Line[] {
  const lines: Line[] = [];
  for (const { 1: line = "", index: start } of text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g))
    lines.push({ number: lines.length + 1, start, end: start + line.length, text: line });
  return lines;
}

/** Marks fenced code and comments. One that is never closed hides nothing, since it could hide a blocker. */
function quotedLines(lines: readonly Line[]): Set<Line> {
  const quoted = new Set<Line>();
  const unclosed = new Set<string>();
  for (let at = 0; at < lines.length; at++) {
    const opener = /^\s*(`{3,}(?![^`]*`)|~{3,}|<!--(?!.*-->))/.exec(lines[at]?.text ?? "")?.[1];
    if (!opener || unclosed.has(opener)) continue;
    const closes = ({ text }: Line): boolean =>
      opener === "<!--" ? text.includes("-->") : text.trim().startsWith(opener) && /^[`~]+$/.test(text.trim());
    let end = at + 1;
    while (end < lines.length && !closes(lines[end] as Line)) end++;
    if (end === lines.length) unclosed.add(opener);
    else for (const line of lines.slice(at, (at = end) + 1)) quoted.add(line);
  }
  return quoted;
}

function sectionNamed(title: string): Section | undefined {
  const name = title.replace(/^\P{L}*(?:(?:details?|section)\b\P{L}*)?/iu, "");
  return SECTIONS.find((section) => SECTION_NAMES[section - 1]?.test(name));
}

function tableAt(line: Line, header: Cells, next: Line | undefined, section?: Section): Table | undefined {
  if (!/finding/i.test(line.text)) return undefined;
  const titles = header.cells.map((cell) => cell.trim());
  const columns = columnsOf(titles);
  if (!(["id", "finding", "status"] as const).every((column) => columns.includes(column))) return undefined;
  const head = next && isDelimiter(next.text) && next.text.includes("|") ? [line, next] : [line];
  return { section, header, titles, columns, head, last: head.at(-1) ?? line };
}

const looksLikeItem = ({ cells }: Cells): boolean =>
  readId(cells[0] ?? "") !== undefined &&
  cells.some((cell, index) => /@status:/i.test(cell) || (index === 1 && /^\P{L}*THIS\P{L}*(?:$|·)/iu.test(cell)));

export function outlineOf(text: string): Outline {
  const outline: Outline = {
    headings: new Map(),
    tables: [],
    rowLines: [],
    details: new Map(),
    detailLists: new Map(),
    dash: "-",
  };
  const lines = linesOf(text);
  const quoted = quotedLines(lines);
  let section: Section | undefined;
  let table: Table | undefined;
  let list: { end: number; isEmpty: boolean } | undefined;
  let detail: Detail | undefined;

  function readHeading(line: Line, level: number, title: string): void {
    const named = sectionNamed(title);
    list = /^\P{L}*details?\b/iu.test(title) ? { end: line.end, isEmpty: true } : undefined;
    if (list) {
      const owner = named ?? section;
      if (owner && !outline.detailLists.has(owner)) outline.detailLists.set(owner, list);
    } else if (level <= 2 || (named && !outline.headings.has(named))) {
      [section, table] = [named, undefined];
      if (named && !outline.headings.has(named)) outline.headings.set(named, line);
    }
  }

  function readTableLine(line: Line): void {
    const cells = splitCells(line.text);
    const next = lines[line.number];
    const opened = tableAt(line, cells, next, section);
    const id = readId(cells.cells[table?.columns.indexOf("id") ?? 0] ?? "");
    if (opened) {
      outline.tables.push((table = opened));
    } else if (!id && next?.text.includes("|") && isDelimiter(next.text) && table?.last.number !== line.number - 1) {
      table = undefined;
    } else if (id !== "P0" && table?.last.number === line.number - 1) {
      table.last = line;
      outline.rowLines.push({ ...cells, line, table });
    } else if (id === "P0") {
      if (table?.last.number === line.number - 1) table.last = line;
    } else if (table && id ? cells.lead : looksLikeItem(cells)) {
      outline.rowLines.push({ ...cells, line, table });
    }
  }

  for (const line of lines) {
    const { text: source } = line;
    if (/^(?:<{7}|>{7})(?: |$)/.test(source)) outline.conflict ??= line;
    if (source.trim() === "") continue;
    const isQuoted = quoted.has(line);
    const [, marks, title] = (!isQuoted && /^ {0,3}(#{1,6})\s+(?!\|)(.*)/.exec(source)) || [];
    const continues =
      detail &&
      (/^\s/.test(source) || (lines[line.number - 2]?.end === detail.end && !/^([-*+] |---|\|)/.test(source)));
    if (detail && list && !marks && (continues || (isQuoted && quoted.has(lines[line.number - 2] as Line)))) {
      list.end = detail.end = line.end;
      continue;
    }
    detail = undefined;
    const [lead = "", name = "", dash] = (list && !isQuoted && BULLET.exec(source)) || [];
    const id = readId(name);
    if (marks) readHeading(line, marks.length, title ?? "");
    else if (list && id) {
      detail = { line, start: line.start + lead.length, end: line.end };
      if (outline.details.size === 0 && dash && dash !== ":") outline.dash = dash;
      if (!outline.details.has(id)) outline.details.set(id, detail);
      Object.assign(list, { end: line.end, isEmpty: false });
    } else if (!isQuoted && source.includes("|") && !isDelimiter(source)) readTableLine(line);
  }
  return outline;
}
