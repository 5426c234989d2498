/** Lines and columns count from 1, columns in UTF-16 units. A byte-order mark is not part of the text. */
export interface Position {
  line: number;
  column: number;
}

/** The end is exclusive. */
export interface Range {
  start: Position;
  end: Position;
}

export interface TextEdit {
  range: Range;
  text: string;
}

/** A stretch of text by UTF-16 offsets. The end is exclusive. */
export interface Span {
  start: number;
  end: number;
}

export interface Splice extends Span {
  text: string;
}

/** Converts between offsets and positions in one text. */
export class LineIndex {
  private readonly starts = [0];

  constructor(readonly text: string) {
    for (let at = text.indexOf("\n"); at !== -1; at = text.indexOf("\n", at + 1)) this.starts.push(at + 1);
  }

  get lineCount(): number {
    return this.starts.length;
  }

  lineAt(offset: number): number {
    let [low, high] = [0, this.starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((this.starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return low + 1;
  }

  /** Lines outside the text are clamped to its start and end. */
  lineStart(line: number): number {
    return line < 1 ? 0 : (this.starts[line - 1] ?? this.text.length);
  }

  /** Whole lines from `first` to `last`, with their line ends. */
  lines(first: number, last: number = first): string {
    return this.text.slice(this.lineStart(first), this.lineStart(last + 1));
  }

  positionAt(offset: number): Position {
    const line = this.lineAt(offset);
    return { line, column: offset - this.lineStart(line) + 1 };
  }

  rangeOf(span: Span): Range {
    return { start: this.positionAt(span.start), end: this.positionAt(span.end) };
  }

  spanOf({ start, end }: Range): Span {
    return { start: this.lineStart(start.line) + start.column - 1, end: this.lineStart(end.line) + end.column - 1 };
  }
}

/** Indexes each text once, for those who go through many places of a few files. */
export function lineIndexer(): (text: string) => LineIndex {
  const known = new Map<string, LineIndex>();
  return (text) => {
    const index = known.get(text) ?? new LineIndex(text);
    known.set(text, index);
    return index;
  };
}

export const overlaps = (a: Span, b: Span): boolean => a.start < b.end && b.start < a.end;

export const contains = (outer: Span, inner: Span): boolean => outer.start <= inner.start && inner.end <= outer.end;

/** How many items pass a test that, in their order, fails from some item on. */
export function countWhile<Item>(items: readonly Item[], test: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(items[middle] as Item)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Spans of which no two overlap, kept in order so that a new one is not compared with each. */
export class DisjointSpans {
  private readonly spans: Span[] = [];

  overlaps(span: Span): boolean {
    const last = this.spans[countWhile(this.spans, ({ start }) => start < span.end) - 1];
    return last !== undefined && overlaps(last, span);
  }

  add(span: Span): void {
    this.spans.splice(
      countWhile(this.spans, ({ start, end }) => start < span.start || end <= span.start),
      0,
      span,
    );
  }
}

/** The splices must not overlap. Insertions at one offset keep their order. */
export function applySplices(text: string, splices: readonly Splice[]): string {
  let result = "";
  let done = 0;
  for (const splice of splices.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += text.slice(done, splice.start) + splice.text;
    done = splice.end;
  }
  return result + text.slice(done);
}

/** One stretch of `text`, with splices whose offsets are those of the whole. */
export function applySplicesIn(text: string, { start, end }: Span, splices: readonly Splice[]): string {
  const shifted = splices.map((splice) => ({ ...splice, start: splice.start - start, end: splice.end - start }));
  return applySplices(text.slice(start, end), shifted);
}

/** Splices of `text` that do what `first` does and then `next`, whose offsets are those of the text after `first`. */
export function composeSplices(text: string, first: readonly Splice[], next: Splice): Splice[] {
  const others: Splice[] = [];
  const touched: Splice[] = [];
  let [shift, shiftAbove] = [0, 0];
  for (const splice of first.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    const start = splice.start + shift;
    const growth = splice.text.length - (splice.end - splice.start);
    if (start > next.end) {
      others.push(splice);
      continue;
    }
    const isAbove = start + splice.text.length < next.start;
    (isAbove ? others : touched).push(splice);
    shift += growth;
    if (isAbove) shiftAbove = shift;
  }
  const start = Math.min(next.start - shiftAbove, touched[0]?.start ?? Infinity);
  const end = Math.max(next.end - shift, touched.at(-1)?.end ?? -Infinity);
  const between = applySplicesIn(text, { start, end }, touched);
  const at = start + shiftAbove;
  return [
    ...others,
    { start, end, text: between.slice(0, next.start - at) + next.text + between.slice(next.end - at) },
  ];
}

export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  const index = new LineIndex(text);
  return applySplices(
    text,
    edits.map((edit) => ({ ...index.spanOf(edit.range), text: edit.text })),
  );
}
