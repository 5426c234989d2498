import { applySplices, DisjointSpans, LineIndex, type Splice, type TextEdit } from "../../platform/positions";
import { withoutDeadImports } from "../rewrite/dead-imports";
import { syntaxCheckOf } from "../rewrite/syntax-check";
import { languageOf } from "../syntax/languages";
import { parseFile } from "../syntax/parser";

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

interface Merged extends Pick<MergedFixes, "merged" | "leftOut"> {
  splices: Splice[];
}

function merge(lines: LineIndex, fixes: readonly ReadyFix[]): Merged {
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
  return { splices: inOrder([...taken.values()]), merged, leftOut };
}

/** Fixes that are each sound may not be so together: two deletions can empty a block. */
function mergeSound(lines: LineIndex, fixes: readonly ReadyFix[], parses: Check): Merged {
  const isSound = ({ splices }: Merged): boolean => parses(applySplices(lines.text, splices));
  const all = merge(lines, fixes);
  if (all.merged.length < 2 || isSound(all)) return all;

  let sound: ReadyFix[] = [];
  const broken: MergedFixes["leftOut"] = [];
  // By halves, since each try parses the whole file.
  const add = (more: readonly ReadyFix[]): void => {
    const half = more.length >> 1;
    if (isSound(merge(lines, [...sound, ...more]))) sound = [...sound, ...more];
    else if (half > 0) [more.slice(0, half), more.slice(half)].forEach(add);
    else
      for (const { id } of more)
        broken.push({ id, reason: "together with another fix, its edit would add a syntax error" });
  };
  add(fixes);
  const rest = merge(lines, sound);
  return { ...rest, leftOut: [...rest.leftOut, ...broken] };
}

/**
 * Combines the fixes of one file, earliest first. An edit that several carry, such as an import, is made once, and an
 * import that they only together leave unused is removed.
 */
export function mergeFixes(
  { path, text }: { path: string; text: string },
  fixes: readonly ReadyFix[],
  parses: Check = syntaxCheckOf(path, text),
): MergedFixes {
  const lines = new LineIndex(text);
  const { splices, merged, leftOut } = mergeSound(lines, fixes, parses);
  const mayFreeImport = merged.length > 1 && splices.some(({ start, end }) => start < end);
  const whole = mayFreeImport ? inOrder(withoutDeadImports(parseFile(text, languageOf(path, text)), splices)) : splices;
  const edits = whole.map((splice) => ({ range: lines.rangeOf(splice), text: splice.text }));
  return { after: applySplices(text, whole), edits, merged, leftOut };
}
