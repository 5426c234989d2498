import { applySplices, DisjointSpans, LineIndex, type Splice, type TextEdit } from "../../platform/positions";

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

const keyOf = ({ start, end, text }: Splice): string => `${start} ${end} ${text}`;

const inOrder = (splices: readonly Splice[]): Splice[] =>
  splices.toSorted((a, b) => a.start - b.start || a.end - b.end);

function merge(lines: LineIndex, fixes: readonly ReadyFix[]): MergedFixes {
  const [taken, spans] = [new Map<string, Splice>(), new DisjointSpans()];
  const merged: string[] = [];
  const leftOut: MergedFixes["leftOut"] = [];
  for (const { id, edits } of fixes) {
    const splices = edits
      .map((edit) => ({ ...lines.spanOf(edit.range), text: edit.text }))
      .filter((splice) => !taken.has(keyOf(splice)));
    if (splices.some((splice) => spans.overlaps(splice))) {
      leftOut.push({ id, reason: "its edit overlaps another fix" });
      continue;
    }
    for (const splice of splices) {
      taken.set(keyOf(splice), splice);
      spans.add(splice);
    }
    merged.push(id);
  }
  const splices = inOrder([...taken.values()]);
  const edits = splices.map((splice) => ({ range: lines.rangeOf(splice), text: splice.text }));
  return { after: applySplices(lines.text, splices), edits, merged, leftOut };
}

/**
 * Combines the fixes of one file, earliest first. An edit that several carry, such as an import, is made once.
 * Fixes that are each sound may not be so together: two deletions can empty a block.
 */
export function mergeFixes(text: string, fixes: readonly ReadyFix[], parses: Check): MergedFixes {
  const lines = new LineIndex(text);
  const all = merge(lines, fixes);
  if (all.merged.length < 2 || parses(all.after)) return all;

  let sound: ReadyFix[] = [];
  const broken: MergedFixes["leftOut"] = [];
  // By halves, since each try parses the whole file.
  const add = (more: readonly ReadyFix[]): void => {
    const half = more.length >> 1;
    if (parses(merge(lines, [...sound, ...more]).after)) sound = [...sound, ...more];
    else if (half > 0) [more.slice(0, half), more.slice(half)].forEach(add);
    else
      for (const { id } of more)
        broken.push({ id, reason: "together with another fix, its edit would add a syntax error" });
  };
  add(fixes);
  const rest = merge(lines, sound);
  return { ...rest, leftOut: [...rest.leftOut, ...broken] };
}
