import {
  applySplices,
  applySplicesIn,
  contains,
  DisjointSpans,
  LineIndex,
  overlaps,
  type Range,
  type Span,
  type Splice,
  type TextEdit,
} from "../../platform/positions";
import { withoutDeadImports } from "../rewrite/dead-imports";
import { syntaxCheckOf } from "../rewrite/syntax-check";
import { languageOf } from "../syntax/languages";
import { parseFile } from "../syntax/parser";

interface ReadyFix {
  id: string;
  /** Of its match. */
  range?: Range;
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

/**
 * `outer` with the fixes made that lie within it, as in `f(f(a, b), c)` when the arguments swap. Nothing unless it
 * moves the code of each as a whole, and once.
 */
function withInnerFixes(text: string, outer: Splice, places: readonly Span[], taken: Splice[]): Splice | undefined {
  let within = taken.filter((splice) => overlaps(splice, outer));
  let result = outer.text;
  // Later places are the larger ones, and hold the earlier.
  for (const place of places.filter((each) => contains(outer, each)).reverse()) {
    const own = within.filter((splice) => contains(place, splice));
    if (own.length === 0) continue;
    const parts = result.split(text.slice(place.start, place.end));
    if (parts.length !== 2) return undefined;
    result = parts.join(applySplicesIn(text, place, own));
    within = within.filter((splice) => !own.includes(splice));
  }
  return within.length === 0 ? { ...outer, text: result } : undefined;
}

function mergeInOrder(lines: LineIndex, fixes: readonly ReadyFix[]): Merged {
  let [taken, spans] = [[] as Splice[], new DisjointSpans()];
  const [seen, places] = [new Set<string>(), [] as Span[]];
  const merged: string[] = [];
  const leftOut: MergedFixes["leftOut"] = [];
  for (const { id, range, edits } of fixes) {
    const own = edits
      .map((edit) => ({ ...lines.spanOf(edit.range), text: edit.text }))
      .filter((splice) => !seen.has(keyOf(splice)));
    const outer = own.filter((splice) => spans.overlaps(splice));
    const splices = own.flatMap((splice) =>
      outer.includes(splice) ? (withInnerFixes(lines.text, splice, places, taken) ?? []) : splice,
    );
    if (splices.length < own.length) {
      leftOut.push({ id, reason: "its edit overlaps another fix" });
      continue;
    }
    if (outer.length > 0) {
      taken = taken.filter((splice) => !outer.some((each) => overlaps(each, splice)));
      spans = new DisjointSpans();
      for (const splice of taken) spans.add(splice);
    }
    for (const splice of own) seen.add(keyOf(splice));
    for (const splice of splices) spans.add(splice);
    taken.push(...splices);
    if (range) places.push(lines.spanOf(range));
    merged.push(id);
  }
  return { splices: inOrder(taken), merged, leftOut };
}

function merge(lines: LineIndex, fixes: readonly ReadyFix[]): Merged {
  const asGiven = mergeInOrder(lines, fixes);
  if (asGiven.leftOut.length === 0) return asGiven;
  // A match inside another must come first.
  const lengthOf = ({ range }: ReadyFix): number => (range ? lines.spanOf(range).end - lines.spanOf(range).start : 0);
  const innerFirst = mergeInOrder(
    lines,
    fixes.toSorted((a, b) => lengthOf(a) - lengthOf(b)),
  );
  return innerFirst.merged.length > asGiven.merged.length ? innerFirst : asGiven;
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
