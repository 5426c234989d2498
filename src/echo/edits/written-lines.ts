import type { Span } from "../../platform/positions";
import type { Tree } from "../syntax/node";
import { isBlock, isCall, readablePart } from "../syntax/roles";
import type { Edit } from "./edits";
import { newSpan, type Change } from "./tree-diff";

/** A call over more lines than this holds code of its own, such as a callback. */
const TALLEST_CALL = 3;

function linesOf(change: Change, { lines }: Tree): Span {
  const call = readablePart(change.newParent);
  const isShortCall = isCall(call) && lines.lineAt(call.end) - call.line < TALLEST_CALL && !call.text.includes("{");
  const { start, end } = isShortCall ? call : newSpan(change);
  return { start: lines.lineStart(lines.lineAt(start)), end: lines.lineStart(lines.lineAt(end) + 1) };
}

/** The lines that a fix wrote. Its author has just looked at those, so they are no siblings. */
export class WrittenLines {
  private readonly files = new Map<string, { text: string; spans: Span[] }>();

  constructor(edits: readonly Edit[]) {
    for (const { path, after, changes } of edits) {
      const file = this.files.get(path) ?? { text: after.text, spans: [] };
      this.files.set(path, file);
      for (const change of changes)
        if (change.added.length > 0 || !isBlock(change.parent)) file.spans.push(linesOf(change, after));
    }
  }

  /** In a file that has changed since the fix, they are found by their text. */
  in(path: string, text: string): Span[] {
    const file = this.files.get(path);
    if (!file || file.text === text) return file?.spans ?? [];
    return file.spans.flatMap((span) => {
      const written = file.text.slice(span.start, span.end).trim();
      const start = text.indexOf(written);
      const isUnique = start !== -1 && !text.includes(written, start + 1);
      return isUnique ? [{ start, end: start + written.length }] : [];
    });
  }
}
