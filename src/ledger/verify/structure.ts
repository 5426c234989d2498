import { withoutLoneCrs } from "../../platform/line-ends";
import { countOf } from "../../platform/wording";
import { joinCells, readId, splitCells } from "../format/cells";
import { outlineOf, type RowLine, type Table } from "../format/outline";
import { cellOf, type Entry, type Ledger } from "../format/read";
import { readStatus } from "../format/status";
import { markerOf } from "../format/template";
import { encode } from "../format/text";
import type { Section } from "../model";
import { refusalOf } from "../store";
import { spanOfCell, type Fault, type Repair } from "./fault";

export function fileFaults(ledger: Ledger): Fault[] {
  const { version, conflict, usesTokens, text } = ledger;
  const top = { line: 1, span: { start: 0, end: Math.max(0, text.search(/[\r\n]|$/)) } };
  const refusal = refusalOf(ledger, "The ledger");
  const faults: Fault[] = [];
  if (refusal) {
    const { code: check, message, nextStep } = refusal;
    const where = check === "merge-conflict" && conflict ? { line: conflict.number, span: conflict } : top;
    faults.push({
      ...where,
      severity: conflict ? "error" : "warning",
      check,
      message: `${message} ${nextStep}`,
      repairs: [],
    });
  }
  if (version === undefined) {
    const marker = markerOf(usesTokens ? 2 : 1);
    // Front matter must stay first.
    const at = /^---\r?\n[^]*?\n---\r?\n/.exec(withoutLoneCrs(text))?.[0].length ?? 0;
    const add: Repair = {
      title: "Add the format marker",
      isCertain: true,
      apply: (draft) => draft.replace({ start: at, end: at }, `${marker}\n`),
    };
    faults.push({
      ...top,
      severity: "warning",
      check: "marker",
      message: `The marker ${marker} is missing.`,
      repairs: [add],
    });
  }
  return faults;
}

/** A line can be mended only if its status then stands in the Status column. */
function mendingOf(row: RowLine, table: Table): Repair[] {
  const { line, cells } = row;
  const missing = table.columns.slice(cells.length);
  const [title, text] =
    missing.length > 0
      ? ["Add the empty cells", joinCells({ ...row, cells: [...cells, ...missing.map(() => " ")], trail: "|" })]
      : [
          "Escape the | in its code",
          line.text.replace(/`[^`]*`/g, (code) => (code.includes("|") ? encode(code) : code)),
        ];
  const mended = { ...row, ...splitCells(text) };
  const fits = mended.cells.length === table.columns.length && readStatus(cellOf(mended, "status"), "").state !== null;
  return fits ? [{ title, isCertain: true, apply: (draft) => draft.replace(line, text) }] : [];
}

export function unreadableFault(row: RowLine): Fault {
  const { line, table, cells } = row;
  const id = readId(cellOf(row, "id"));
  const fault = { severity: "error", line: line.number, id, span: line, repairs: [] } satisfies Partial<Fault>;
  if (!table) {
    const message = `${id ?? "This row"} is under no header with the columns #, Finding and Status.`;
    return { ...fault, check: "no-header", message };
  }
  if (cells.length === table.columns.length)
    return {
      ...fault,
      check: "bad-id",
      message: "This row has no id, such as S3.",
      span: spanOfCell(row, table.columns.indexOf("id")),
    };
  const advice = cells.length > table.columns.length ? "Write a | in its text as &#124;." : "Put back what is missing.";
  const message = `${id ?? "This row"} has ${countOf(cells.length, "cell")}, and its table ${table.columns.length}. ${advice}`;
  return { ...fault, check: "cell-count", message, repairs: mendingOf(row, table) };
}

export function duplicateFaults({ entries }: Ledger, freeId: (section: Section) => string): Fault[] {
  const firsts = new Map<string, Entry>();
  const contentOf = ({ cells }: Entry): string => cells.map((cell) => cell.trim()).join("|");
  return entries.flatMap((entry): Fault[] => {
    const { id, line, section } = entry.row;
    const first = firsts.get(id);
    if (!first) {
      firsts.set(id, entry);
      return [];
    }
    const at = entry.table.columns.indexOf("id");
    const repair: Repair =
      contentOf(first) === contentOf(entry)
        ? { title: "Remove this copy of the row", isCertain: true, apply: (draft) => draft.removeLines(entry.line) }
        : { title: "Give this row a new id", apply: (draft) => draft.setCell(entry, at, freeId(section)) };
    const message = `${id} is also the id of the row on line ${first.row.line}.`;
    return [
      { severity: "error", check: "duplicate-id", line, id, message, span: spanOfCell(entry, at), repairs: [repair] },
    ];
  });
}

/** Only a warning: archiving the row again is one way to mend it, and an error would forbid that. */
export function archivedFaults({ entries }: Ledger, archives: readonly string[]): Fault[] {
  const archived = new Set(
    archives.flatMap((text) => outlineOf(text).rowLines.map((row) => readId(cellOf(row, "id")))),
  );
  return entries.flatMap((entry): Fault[] => {
    const { id, line } = entry.row;
    if (!archived.has(id)) return [];
    const message = `${id} is also in the archive. Remove it from one of the two files.`;
    const span = spanOfCell(entry, entry.table.columns.indexOf("id"));
    return [{ severity: "warning", check: "also-archived", line, id, message, span, repairs: [] }];
  });
}
