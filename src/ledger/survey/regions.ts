// Splits source text into code, strings and comments. It is no parser, so it can run in the extension host.

/** A kind of stretch of text, such as a block comment. Its expressions have the flags `g` and `m`. */
export interface Region {
  kind: "code" | "string" | "comment" | "text";
  open: RegExp;
  /** Without one, what `open` matches is the whole region. */
  close?: RegExp | ((opened: RegExpExecArray) => RegExp);
  /** What may open inside it. A function, since regions hold each other. */
  inside?: () => readonly Region[];
  /** A here-document starts on the line after the one that opens it. */
  isDelayed?: boolean;
}

export interface Span {
  kind: Region["kind"];
  start: number;
  end: number;
}

interface Frame {
  kind: Region["kind"];
  regions: readonly Region[];
  close?: RegExp;
}

/** The spans cover the text, in order. A comment is one span with its markers, and with the comments nested in it. */
export function spansOf(text: string, regions: readonly Region[], outermost: Region["kind"] = "code"): Span[] {
  const spans: Span[] = [];
  const base: Frame = { kind: outermost, regions };
  const frames: Frame[] = [];
  const delayed: Frame[] = [];
  // A match ahead stays good until it is passed, so that each expression reads the text once.
  const ahead = new Map<RegExp, RegExpExecArray | null>();
  let at = 0;

  function next(pattern: RegExp): RegExpExecArray | null {
    const known = ahead.get(pattern);
    if (known === null || (known && known.index >= at)) return known;
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    ahead.set(pattern, match);
    return match;
  }

  function advance(end: number, kind: Region["kind"], isNewComment = false): void {
    const last = spans.at(-1);
    if (last?.kind === kind && !isNewComment) last.end = end;
    else if (end > at) spans.push({ kind, start: at, end });
    at = end;
  }

  while (at < text.length) {
    const frame = frames.at(-1) ?? base;
    let first: { match: RegExpExecArray; region?: Region } | undefined;
    for (const region of [undefined, ...frame.regions]) {
      const pattern = region ? region.open : frame.close;
      const match = pattern && next(pattern);
      if (match && (!first || match.index < first.match.index)) first = { match, region };
    }
    const lineEnd = delayed.length > 0 ? text.indexOf("\n", at) : -1;
    if (lineEnd !== -1 && lineEnd < (first?.match.index ?? Infinity)) {
      advance(lineEnd + 1, frame.kind);
      frames.push(...delayed.splice(0).reverse());
      continue;
    }
    advance(first?.match.index ?? text.length, frame.kind);
    if (!first) break;

    const { match, region } = first;
    const end = match.index + match[0].length;
    if (!region) {
      advance(end, frame.kind);
      frames.pop();
      continue;
    }
    const close = typeof region.close === "function" ? region.close(match) : region.close;
    // What never closes was no string: `1 <<shift`, or an apostrophe.
    advance(end, region.kind, region.kind === "comment" && frame.kind !== "comment");
    if (close && (region.kind !== "string" || next(close)))
      (region.isDelayed ? delayed : frames).push({ kind: region.kind, regions: region.inside?.() ?? [], close });
  }
  return spans;
}
