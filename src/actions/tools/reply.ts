import { createColors } from "picocolors";
import { UserError } from "../../platform/user-error";
import { countOf, oneLine, visible } from "../../platform/wording";
import type { TextStyle } from "../action";

/** Of a page, in bytes: its text and its structured copy together, with room for the protocol's envelope. */
const PAGE_BYTES = 7800;
const MOST_ITEMS = 200;
const MOST_NOTES = 5;
const LINE_PIECE = /.{1,500}|^$/gsu;

export const plainStyle = (cwd: string): TextStyle => ({ cwd, colors: createColors(false) });

export function clip(text: string, longest: number): string {
  return text.length > longest ? `${text.slice(0, longest).replace(/[\ud800-\udbff]$/, "")}…` : text;
}

export const brief = (text: string, longest = 160): string => clip(oneLine(text), longest);

/** The first few of a list that only informs. */
export function few(lines: readonly string[], most = MOST_NOTES): string[] | undefined {
  const more = lines.length > most ? [`And ${lines.length - most} more.`] : [];
  return lines.length > 0 ? [...lines.slice(0, most).map((line) => brief(line, 240)), ...more] : undefined;
}

type Row = Record<string, string | undefined>;

function linesOf(key: string, value: unknown): string[] {
  if (!Array.isArray(value)) {
    const lines = String(value).trimEnd().split(/\r?\n/);
    // Set in, so that a file's or an issue's text cannot pass for a field of the reply.
    return lines.length > 1 ? [`${key}:`, ...lines.map((line) => `  ${line}`)] : [`${key}: ${lines.join("")}`];
  }
  if (value.length === 0) return [];
  if (typeof value[0] === "string") return [`${key}:`, ...value.map((item: string) => `- ${oneLine(item)}`)];
  const rows = value as Row[];
  const columns = [...new Set(rows.flatMap(Object.keys))].filter(
    (column) => column !== "diff" && rows.some((row) => row[column] !== undefined),
  );
  const cellsOf = (row: Row): string[] => {
    const cells = columns.map((column) => row[column] ?? "");
    return cells.slice(0, cells.findLastIndex(Boolean) + 1);
  };
  const diffOf = ({ diff }: Row, above?: Row): string[] => {
    if (diff === undefined) return [];
    return diff === above?.diff ? ["    as above"] : diff.split("\n").map((line) => `    ${line}`);
  };
  const lines = rows.flatMap((row, at) => [`- ${cellsOf(row).join("\t")}`, ...diffOf(row, rows[at - 1])]);
  return [`${key} (${columns.join(", ")}):`, ...lines];
}

/** A reply in fewer tokens than its JSON: a list names its columns once. */
export const asText = (data: object): string =>
  Object.entries(data)
    .flatMap(([key, value]) => (value === undefined || value === "" ? [] : linesOf(key, value)))
    .map(visible)
    .join("\n");

/** The longest page of `items` from `offset` that fits. It has at least one, so that paging always ends. */
export function paged<Item, Data extends object>(
  items: readonly Item[],
  offset: number | undefined,
  build: (page: Item[]) => Data,
): Data & { nextOffset?: number } {
  const start = offset ?? 0;
  if (start > 0 && start >= items.length) {
    throw new UserError("bad-offset", {
      message: `The offset ${start} is past the end of ${countOf(items.length, "item")}.`,
      nextStep: "Call again without an offset.",
    });
  }
  const pageOf = (count: number): Data & { nextOffset?: number } => ({
    ...build(items.slice(start, start + count)),
    nextOffset: start + count < items.length ? start + count : undefined,
  });
  const fits = (data: object): boolean => Buffer.byteLength(JSON.stringify([data, asText(data)])) <= PAGE_BYTES;
  let [fewest, most] = [1, Math.min(MOST_ITEMS, items.length - start)];
  while (fewest < most) {
    const middle = Math.ceil((fewest + most) / 2);
    if (fits(pageOf(middle))) fewest = middle;
    else most = middle - 1;
  }
  return pageOf(fewest);
}

/** Pages a text by its lines. A very long line is broken, so that no part of it is lost. */
export function pagedText<Data extends object>(
  text: string,
  offset: number | undefined,
  build: (page: string) => Data,
): Data & { nextOffset?: number } {
  const lines = text.trimEnd().split(/\r?\n/);
  return paged(
    lines.flatMap((line) => line.match(LINE_PIECE) ?? []),
    offset,
    (page) => build(page.join("\n")),
  );
}
