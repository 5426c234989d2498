import { applySplices, LineIndex, overlaps, type Splice, type TextEdit } from "../../platform/positions";

interface ReadyFix {
  id: string;
  edits: readonly TextEdit[];
}

export interface MergedFixes {
  after: string;
  edits: TextEdit[];
  merged: string[];
  /** None of their edits are made. */
  leftOut: { id: string; reason: string }[];
}

type Check = (edited: string) => boolean;

const isSame = (a: Splice, b: Splice): boolean => a.start === b.start && a.end === b.end && a.text === b.text;

const inOrder = (splices: readonly Splice[]): Splice[] =>
  splices.toSorted((a, b) => a.start - b.start || a.end - b.end);

function merge(text: string, fixes: readonly ReadyFix[], parses?: Check): MergedFixes {
  const lines = new LineIndex(text);
  const taken: Splice[] = [];
  const merged: string[] = [];
  const leftOut: MergedFixes["leftOut"] = [];
  for (const { id, edits } of fixes) {
    const splices = edits
      .map((edit) => ({ ...lines.spanOf(edit.range), text: edit.text }))
      .filter((splice) => !taken.some((other) => isSame(splice, other)));
    if (splices.some((splice) => taken.some((other) => overlaps(splice, other)))) {
      leftOut.push({ id, reason: "its edit overlaps another fix" });
    } else if (parses && !parses(applySplices(text, inOrder([...taken, ...splices])))) {
      leftOut.push({ id, reason: "together with another fix, its edit would add a syntax error" });
    } else {
      taken.push(...splices);
      merged.push(id);
    }
  }
  const splices = inOrder(taken);
  const edits = splices.map((splice) => ({ range: lines.rangeOf(splice), text: splice.text }));
  return { after: applySplices(text, splices), edits, merged, leftOut };
}

/**
 * Combines the fixes of one file, earliest first. An edit that several carry, such as an import, is made once.
 * Fixes that are each sound may not be so together: two deletions can empty a block.
 */
export function mergeFixes(text: string, fixes: readonly ReadyFix[], parses: Check): MergedFixes {
  const all = merge(text, fixes);
  return all.merged.length < 2 || parses(all.after) ? all : merge(text, fixes, parses);
}
