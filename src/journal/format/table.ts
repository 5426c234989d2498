import type { Span } from "../../platform/positions";
import type { Entry } from "./entry";
import type { Field } from "./fields";
import type { Line } from "./lines";
import { normalName, type Vocabulary } from "./vocabulary";

const isRow = (line: Line): boolean => !line.within && line.indent < 2 && line.text.startsWith("|", line.indent);
const isDivider = (line: Line | undefined): boolean => line !== undefined && /^ ?\|[\s:]*-[-\s:|]*$/.test(line.text);

/** Takes the tables out of some lines, and gives each row as an entry whose labels are the column titles. */
export function splitTables(lines: readonly Line[], vocabulary: Vocabulary): { rows: Entry[]; others: Line[] } {
  const rows: Entry[] = [];
  const others: Line[] = [];
  let titles: string[] | undefined;
  for (const [index, line] of lines.entries()) {
    if (!isRow(line)) titles = undefined;
    else if (isDivider(lines[index + 1])) titles = cellsOf(line).map(({ value }) => value);
    else if (titles && !isDivider(line)) rows.push(rowEntry(line, titles, vocabulary));
    if (!titles) others.push(line);
  }
  return { rows: rows.filter(({ fields }) => fields.some(({ value }) => value !== "")), others };
}

function cellsOf(line: Line): (Span & { value: string })[] {
  return [...line.text.trimEnd().matchAll(/\|(?!$)( *)((?:\\.|[^|])*)/g)].map((match) => {
    const content = (match[2] ?? "").trimEnd();
    const start = line.start + match.index + 1 + (match[1] ?? "").length;
    return { start, end: start + content.length, value: content.replaceAll("\\|", "|") };
  });
}

function rowEntry(line: Line, titles: readonly string[], vocabulary: Vocabulary): Entry {
  const fields = cellsOf(line).map((cell, index): Field => {
    // A table has no room for another field, and Markdown shows no cell past the last column.
    const id = /^<!-- id: (\w+) -->$/.exec(cell.value)?.[1];
    const label = id ? "id" : (titles[index] ?? "");
    const key = vocabulary.get(normalName(label));
    const lead = { bullet: false, bold: false, column: 0, valueColumn: 0, label, key };
    return { ...cell, value: id ?? cell.value, line, lead };
  });
  const unknown = fields.filter(({ lead, value }) => !lead.key && lead.label !== "#" && value !== "");
  const remainder = unknown.map(({ lead, value }) => `${lead.label ?? ""}: ${value}`).join("\n");
  return { form: "row", first: line, last: line, title: "", fields, remainder };
}
