import { AXES } from "../../rating/override";
import { readRating } from "../../rating/spelling";
import { ID_PREFIXES, RELEASE_TARGETS, SECTIONS, WINDOWS, type Preset, type Row } from "../model";
import { readId, type Column } from "./cells";
import { fieldOf, linksIn, pathIn, placeIn, POINTER, withoutData } from "./detail";
import { outlineOf, type Outline, type RowLine, type Table } from "./outline";
import { readStatus, type StatusCell } from "./status";
import { readTarget, splitCompact } from "./target";
import { decode } from "./text";

/** A row with the text that it was read from. */
export interface Entry extends RowLine {
  table: Table;
  row: Row;
  status: StatusCell;
}

export interface Ledger extends Outline {
  text: string;
  /** What the marker declares. */
  version?: number;
  usesTokens: boolean;
  hasBadges: boolean;
  preset: Preset;
  entries: Entry[];
  /** Any of these may be a blocker. */
  unreadable: RowLine[];
}

const BADGE = /[🔴🔵🟡⚪🟢🟠]/u;

export const cellOf = ({ cells, table }: RowLine, column: Column): string =>
  cells[table?.columns.indexOf(column) ?? (column === "id" ? 0 : -1)]?.trim() ?? "";

export function presetOf({ columns }: Table): Preset {
  if (columns.includes("window")) return "continuous";
  if (!columns.includes("target")) return "compact";
  return columns.includes("roi") ? "standard" : "lean";
}

export function bodyOf({ text, details }: Pick<Ledger, "text" | "details">, id: string): string {
  const detail = details.get(id);
  return detail ? text.slice(detail.start, detail.end).replace(/\r\n?/g, "\n") : "";
}

/** The Markdown of the target and of the finding, wherever the preset keeps them. */
export function headOf(line: RowLine & { table: Table }): { target: string; finding: string } {
  const [preset, finding] = [presetOf(line.table), cellOf(line, "finding")];
  if (preset === "compact") return splitCompact(finding);
  return { target: cellOf(line, preset === "continuous" ? "window" : "target"), finding };
}

function readEntry(line: RowLine & { table: Table }, id: string, body: string): Entry {
  const { table, cells } = line;
  const head = headOf(line);
  const target = readTarget(head.target, table.columns.includes("window") ? WINDOWS : RELEASE_TARGETS);
  const status = readStatus(cellOf(line, "status"), head.finding);
  const extra = table.titles.flatMap((title, at) =>
    table.columns[at] ? [] : [[title, decode(cells[at]?.trim() ?? "")]],
  );
  const rating = AXES.map((axis) => [axis, readRating(axis, cellOf(line, axis))]).filter(([, value]) => value);
  const row: Row = {
    id,
    section: table.section ?? SECTIONS.find((section) => id.startsWith(ID_PREFIXES[section])) ?? 2,
    target,
    finding: (POINTER.test(head.finding) && fieldOf(body, "Finding")) || decode(head.finding),
    status: status.status,
    state: status.state,
    verified: status.verified,
    finished: status.finished,
    // Under v1 the word Fixed settles a blocker, even where prose keeps the row out of the archive.
    blocksRelease: target === "THIS" && !status.finished && (status.hasToken || !/^(fixed|done)$/.test(status.status)),
    rating: Object.fromEntries(rating) as Row["rating"],
    extra: Object.fromEntries(extra) as Row["extra"],
    detail: withoutData(body).replace(/(?<![ \t])[ \t]+$/gm, ""),
    place: placeIn(body),
    investigation: pathIn(fieldOf(body, "Investigation")),
    spawns: linksIn(body, "Spawns"),
    spawnedFrom: linksIn(body, "Spawned-from"),
    line: line.line.number,
  };
  return { ...line, row, status };
}

/** As in `| – | | _none yet_ |`. */
const isPlaceholder = ({ cells }: RowLine): boolean =>
  cells.filter((cell) => /[\p{L}\p{N}]/u.test(cell)).length <= 1 && !cells.some((cell) => /\d|\bTHIS\b/.test(cell));

/** Never throws: what cannot be read is listed, and the rest loads. */
export function readLedger(text: string): Ledger {
  const outline = outlineOf(text);
  const entries: Entry[] = [];
  const unreadable: RowLine[] = [];
  for (const line of outline.rowLines) {
    const { table } = line;
    const id = readId(cellOf(line, "id"));
    if (id && table?.columns.length === line.cells.length)
      entries.push(readEntry({ ...line, table }, id, bodyOf({ text, details: outline.details }, id)));
    else if (!isPlaceholder(line)) unreadable.push(line);
  }
  const marker = /^[ \t]*<!--\s*unforget-format:\s*v(\d+)/im.exec(text)?.[1];
  const version = marker === undefined ? undefined : Number(marker);
  const [first] = outline.tables;
  return {
    ...outline,
    text,
    version,
    usesTokens: version === undefined ? entries.some(({ status }) => status.hasToken) : version > 1,
    hasBadges: entries.length > 0 ? entries.some(({ line }) => BADGE.test(line.text)) : BADGE.test(text) || !first,
    preset: first ? presetOf(first) : "standard",
    entries,
    unreadable,
  };
}
