// What a change would take out of a row. `Draft` moves it to the row's history, so that no operation has to.
import { closureOf, POINTER } from "./detail";
import { headOf, presetOf, type Entry } from "./read";
import { bareWords, decode } from "./text";

const countWords = (text: string): number => text.match(/\p{L}+/gu)?.length ?? 0;

/** What a cell says beyond a value of the format. A lone word that is no value is a misspelt one. */
function ownTextOf(entry: Entry, index: number): string {
  const { table, row, status } = entry;
  const [column, cell] = [table.columns[index], entry.cells[index]?.trim() ?? ""];
  switch (column) {
    case undefined:
      return cell;
    case "id":
      return "";
    case "finding":
      return presetOf(table) === "compact" ? headOf(entry).finding : cell;
    case "status":
      return status.narration;
    case "target":
    case "window":
      return (row.target ? bareWords(cell) !== row.target : countWords(cell) > 1) ? cell : "";
    default:
      return countWords(cell) > 1 || (column !== "blastRadius" && /\d/.test(cell)) ? cell : "";
  }
}

const plain = (markdown: string): string =>
  decode(markdown)
    .replace(/\*\*|\s+/g, " ")
    .replace(/ +/g, " ")
    .trim();
const holds = (text: string, part: string): boolean => plain(text).includes(plain(part));

/** The lines of a detail that its new text lacks. */
export function displacedLines(before: string, after: string): string[] {
  const closure = closureOf(before);
  const lines = [closure, ...before.slice(closure.length).split("\n")];
  const kept = new Set(after.split("\n"));
  return lines.flatMap((line) =>
    kept.has(line) || holds(after, line) ? [] : `Replaced: ${line.trim().replace(/^- /, "")}`,
  );
}

/** The cells whose own text is neither in their new text nor in what the detail has gained. */
export function displacedCells(entry: Entry, cells: readonly string[], gained: string): string[] {
  const { columns, titles } = entry.table;
  return cells.flatMap((cell, index) => {
    const text = cell === entry.cells[index] ? "" : ownTextOf(entry, index);
    if (holds(cell, text)) return [];
    // The start of a long finding, whose whole text is in the detail.
    const whole = POINTER.test(text) ? text.replace(/…? (?:→|->) see detail block \*\*[\w-]+\*\*$/i, "") : text;
    const isProse = columns[index] === "finding" || columns[index] === "status";
    return isProse && holds(gained, whole) ? [] : `${titles[index] ?? ""} was: ${text}`;
  });
}
