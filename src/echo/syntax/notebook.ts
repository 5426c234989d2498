// A Jupyter notebook is read as one Python text, made of its code cells, that knows where it stands in the JSON.
import { findNodeAtLocation, parseTree, type Node as Json, type ParseError } from "jsonc-parser";
import { countWhile, LineIndex, type Position, type Range, type Span, type Splice } from "../../platform/positions";

const DAMAGED = "a damaged notebook";
const NOT_PYTHON = "a notebook that is not in Python";
/** After `%%bash` and the like, a cell is in another language. */
const FOREIGN_CELL = /^\s*%%(?!(time|timeit|capture|prun|debug)\b)/;
/** IPython's own lines: `%magic`, `!command`, `name?`. */
const MAGIC = /^([ \t]*)(?:%(?=%?[a-z]\w)|!(?!=)|\?|\w(?=[\w.]*\?+\r?$))/gm;

/** Its span is in the code, without the line break that ends every cell there. */
interface Cell extends Span {
  /** How the JSON spells a new line of this cell. */
  lineBreak: string;
}

export class Notebook {
  /** Each line is on the line that it has in the file, unless the JSON has several on one. */
  code = "";
  readonly fileLines: LineIndex;
  /** For each character of the code, its offset in the file. */
  readonly offsets: number[] = [];
  private readonly cells: Cell[] = [];
  /** Where a line of IPython's was turned into a comment. */
  private readonly magics: number[] = [];
  private line = 1;

  constructor(
    readonly text: string,
    sources: readonly Json[],
  ) {
    this.fileLines = new LineIndex(text);
    for (const source of sources) this.addCell(source);
  }

  /** The same edit with its text as the JSON must spell it, or why it cannot be made. Offsets stay those of the code. */
  encode(splice: Splice): Splice | string {
    const cell = this.cells.findLast(({ start }) => start <= splice.start);
    // A cell's last line has no line break of its own, so it takes the one before it.
    const dropsLastLine = cell && splice.text === "" && splice.end === cell.end + 1;
    const { start, end } = dropsLastLine ? { start: Math.max(cell.start, splice.start - 1), end: cell.end } : splice;
    if (!cell || end > cell.end) return "the edit would reach outside its notebook cell";
    if (this.magics.some((at) => start <= at && at < end)) return "the edit would rewrite an IPython command";
    const lines = splice.text.split("\n").map((line) => JSON.stringify(line).slice(1, -1));
    return { start, end, text: lines.join(cell.lineBreak) };
  }

  /** Where the first cell with code ends. */
  get firstCellEnd(): number {
    return this.cells.find(({ start, end }) => /^\s*[^\s#]/m.test(this.code.slice(start, end)))?.end ?? 0;
  }

  private addCell(source: Json): void {
    const strings = source.children ?? [source];
    const [first, last] = [strings[0], strings.at(-1)];
    const code = strings.map(({ value }) => String(value)).join("");
    if (!first || !last || FOREIGN_CELL.test(code)) return;
    const blankLines = Math.max(this.cells.length > 0 ? 1 : 0, this.fileLines.lineAt(first.offset) - this.line);
    for (let count = 0; count < blankLines; count++) this.offsets.push(first.offset);
    const start = this.code.length + blankLines;
    for (const { offset, length } of strings) {
      for (let at = offset + 1; at < offset + length - 1; at += widthAt(this.text, at)) this.offsets.push(at);
    }
    this.offsets.push(last.offset + last.length - 1);
    const python = code.replace(MAGIC, (_magic, indent: string, at: number) => {
      this.magics.push(start + at + indent.length);
      return `${indent}#`;
    });
    this.code += `${"\n".repeat(blankLines)}${python}\n`;
    this.line += blankLines + code.split("\n").length;
    const lineBreak = source.children ? `\\n",${this.text.slice(source.offset + 1, first.offset)}"` : "\\n";
    this.cells.push({ start, end: start + code.length, lineBreak });
  }
}

/** How many characters of a JSON string spell the one at this offset. */
const widthAt = (text: string, at: number): number => (text[at] !== "\\" ? 1 : text[at + 1] === "u" ? 6 : 2);

/** The lines of a notebook's code, whose positions are those of the file. */
export class NotebookLines extends LineIndex {
  constructor(private readonly notebook: Notebook) {
    super(notebook.code);
  }

  override positionAt(offset: number): Position {
    const { fileLines, offsets } = this.notebook;
    return fileLines.positionAt(offsets[offset] ?? offsets.at(-1) ?? 0);
  }

  override spanOf(range: Range): Span {
    const { fileLines, offsets } = this.notebook;
    const { start, end } = fileLines.spanOf(range);
    return { start: countWhile(offsets, (at) => at < start), end: countWhile(offsets, (at) => at < end) };
  }
}

function jsonOf(text: string): Json | undefined {
  const errors: ParseError[] = [];
  try {
    const root = parseTree(text, errors, { disallowComments: true });
    return errors.length === 0 ? root : undefined;
  } catch {
    // Deep nesting overflows the stack.
    return undefined;
  }
}

function read(text: string): Notebook | string {
  const root = jsonOf(text);
  const cells = root && findNodeAtLocation(root, ["cells"]);
  if (!root || cells?.type !== "array") return DAMAGED;
  const language =
    findNodeAtLocation(root, ["metadata", "kernelspec", "language"]) ??
    findNodeAtLocation(root, ["metadata", "language_info", "name"]);
  if (language && !/python/i.test(String(language.value))) return NOT_PYTHON;
  const sources = (cells.children ?? [])
    .filter((cell) => findNodeAtLocation(cell, ["cell_type"])?.value === "code")
    .map((cell) => findNodeAtLocation(cell, ["source"]));
  const isText = (source: Json | undefined): source is Json =>
    (source?.type === "array" ? (source.children ?? []) : [source]).every((each) => each?.type === "string");
  return sources.every(isText) ? new Notebook(text, sources) : DAMAGED;
}

/** A file is checked, searched and parsed in a row. */
let latest: { text: string; notebook: Notebook | string } | undefined;

/** The notebook, or why it is skipped. */
export function readNotebook(text: string): Notebook | string {
  if (latest?.text !== text) latest = { text, notebook: read(text) };
  return latest.notebook;
}
