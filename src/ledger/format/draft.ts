import { lineEndAt, withLineEnds } from "../../platform/line-ends";
import { applySplices, type Splice } from "../../platform/positions";
import { localDate } from "../../platform/wording";
import { SECTIONS, type Section } from "../model";
import { joinCells, padded, widthOf } from "./cells";
import { withHistory } from "./detail";
import { displacedCells, displacedLines } from "./displaced";
import type { Line, Table } from "./outline";
import { bodyOf, readLedger, type Entry, type Ledger } from "./read";
import { detailHeading, sectionHeading, tableHead } from "./template";

export const tableOf = ({ tables, entries }: Ledger, section: Section): Table | undefined =>
  tables.find((table) => table.section === section) ??
  entries.find(({ row, table }) => !table.section && row.section === section)?.table;

/** Adds a block after the line that ends at `at`, with a blank line on either side. */
function blockAfter(text: string, at: number, block: string): Splice {
  const isFollowed = /^(?:\r\n|\n|\r)[^\r\n]/.test(text.slice(at, at + 3));
  return { start: at, end: at, text: withLineEnds(`\n\n${block}${isFollowed ? "\n" : ""}`, lineEndAt(text, at)) };
}

/** Gives the ledger with a table for each of these sections, like the tables that it has. */
export function withTables(ledger: Ledger, sections: readonly Section[]): Ledger {
  const section = SECTIONS.find((each) => sections.includes(each) && !tableOf(ledger, each));
  if (!section) return ledger;
  const { text, headings, tables, preset } = ledger;
  const head = tables[0]?.head.map((line) => line.text).join("\n") ?? tableHead(preset);
  const own = headings.get(section);
  const next = SECTIONS.flatMap((each) => (each > section && headings.get(each)) || [])[0];
  const splice = own
    ? blockAfter(text, own.end, head)
    : blockAfter(
        text,
        text.slice(0, next?.start).replace(/(?<![\r\n])[\r\n]+$/, "").length,
        `${sectionHeading(section)}\n\n${head}`,
      );
  const rest = sections.filter((each) => each !== section);
  return withTables(readLedger(applySplices(text, [splice])), rest);
}

/** Changes to a ledger, gathered so that they become the smallest splices in one pass. Text that they replace moves to the history. */
export class Draft {
  private readonly cells = new Map<Entry, string[]>();
  private readonly bodies = new Map<string, { body: string; section: Section; table: Table }>();
  private readonly added = new Map<Table, string[]>();
  private readonly others: Splice[] = [];

  constructor(readonly ledger: Ledger) {}

  cell(entry: Entry, index: number): string {
    return (this.cells.get(entry) ?? entry.cells)[index]?.trim() ?? "";
  }

  /** A cell in an aligned column keeps its width where the text fits. */
  setCell(entry: Entry, index: number, markdown: string): void {
    if (markdown === this.cell(entry, index)) return;
    const old = entry.cells[index] ?? "";
    const isAligned = old.endsWith("  ") || entry.table.header.cells[index]?.endsWith("  ");
    const isTight = old !== "" && old === old.trim() && !markdown.endsWith("\\");
    const cell = isTight ? markdown : padded(markdown, isAligned ? widthOf(old) : 0);
    this.cells.set(entry, (this.cells.get(entry) ?? entry.cells).with(index, cell));
  }

  addRow(table: Table, markdowns: readonly string[]): void {
    const { header } = table;
    const isAligned = header.cells.some((cell) => cell.endsWith("  "));
    const cells = markdowns.map((text, at) => padded(text, isAligned ? widthOf(header.cells[at] ?? "") : 0));
    const rows = this.added.get(table) ?? [];
    rows.push(joinCells({ lead: header.lead || "|", cells, trail: "|" }));
    this.added.set(table, rows);
  }

  /** `change` gets "" where the row has no detail yet. */
  changeDetail(
    { id, section }: { id: string; section: Section },
    table: Table,
    change: (body: string) => string,
  ): void {
    const before = this.bodies.get(id)?.body ?? bodyOf(this.ledger, id);
    const body = change(before);
    if (body !== before) this.bodies.set(id, { body, section, table });
  }

  /** Takes out the row and its detail. */
  remove({ line, row }: Entry): void {
    const detail = this.ledger.details.get(row.id);
    this.removeLines(line);
    if (detail) this.removeLines({ start: detail.line.start, end: detail.end });
  }

  removeLines({ start, end }: Pick<Line, "start" | "end">): void {
    const lineEnd = this.ledger.text.startsWith("\r\n", start - 2) ? 2 : 1;
    this.others.push({ start: Math.max(0, start - lineEnd), end, text: "" });
  }

  replace({ start, end }: Pick<Line, "start" | "end">, text: string): void {
    this.others.push({ start, end, text: this.withLineEnds(text, end) });
  }

  splices(): Splice[] {
    this.keepDisplaced();
    const changed = [...this.cells].map(([entry, cells]) => ({ ...entry.line, text: joinCells({ ...entry, cells }) }));
    const added = [...this.added].map(([{ last }, rows]) => this.linesAfter(last.end, rows));
    return [...changed, ...added, ...this.detailSplices(), ...this.others];
  }

  text(): string {
    return applySplices(this.ledger.text, this.splices());
  }

  /** Adds nothing when it is called again, since the detail then has the text. */
  private keepDisplaced(): void {
    const today = localDate(new Date());
    const keep = (body: string, texts: string[]): string =>
      texts.reduce((kept, text) => (kept.includes(`${today}: ${text}`) ? kept : withHistory(kept, today, text)), body);
    for (const [id, detail] of this.bodies)
      detail.body = keep(detail.body, displacedLines(bodyOf(this.ledger, id), detail.body));
    for (const [entry, cells] of this.cells) {
      const old = new Set(bodyOf(this.ledger, entry.row.id).split("\n"));
      this.changeDetail(entry.row, entry.table, (body) => {
        const gained = body.split("\n").filter((line) => !old.has(line));
        return keep(body, displacedCells(entry, cells, gained.join("\n")));
      });
    }
  }

  private detailSplices(): Splice[] {
    const { text, details, detailLists, dash } = this.ledger;
    const splices: Splice[] = [];
    const fresh = new Map<Section, { table: Table; bullets: string[] }>();
    for (const [id, { body, section, table }] of this.bodies) {
      const detail = details.get(id);
      if (detail) {
        const gap = /^\S\S/.test(text.charAt(detail.start - 1) + body) ? " " : "";
        splices.push({ start: detail.start, end: detail.end, text: gap + this.withLineEnds(body, detail.start) });
        continue;
      }
      const list = fresh.get(section) ?? { table, bullets: [] };
      list.bullets.push(`- **${id}** ${dash}${body.startsWith("\n") ? "" : " "}${body}`);
      fresh.set(section, list);
    }
    for (const [section, { table, bullets }] of fresh) {
      const list = detailLists.get(section);
      if (!list)
        splices.push(blockAfter(text, table.last.end, [detailHeading(section, dash), "", ...bullets].join("\n")));
      else
        splices.push(
          list.isEmpty ? blockAfter(text, list.end, bullets.join("\n")) : this.linesAfter(list.end, bullets),
        );
    }
    return splices;
  }

  private linesAfter(at: number, lines: readonly string[]): Splice {
    return { start: at, end: at, text: this.withLineEnds(`\n${lines.join("\n")}`, at) };
  }

  private withLineEnds(text: string, at: number): string {
    return withLineEnds(text, lineEndAt(this.ledger.text, at));
  }
}
