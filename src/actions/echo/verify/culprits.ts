// Finds the edits that make a check worse, in few runs of it.
import { basename } from "node:path";
import type { TextEdit } from "../../../platform/positions";
import type { PlannedFix } from "../fix-model";
import { withOnly, type Merge, type PlannedFile } from "../fix-plan";
import type { Remark } from "./outcome";

/** Runs the check with just these fixes made. Gives what is new if it is worse than with none. */
export type Trial = (ids: readonly string[]) => Promise<Remark[] | undefined>;

interface Suspect {
  file: PlannedFile;
  fix: PlannedFix;
}

const idsOf = (suspects: readonly Suspect[]): string[] => suspects.map(({ fix }) => fix.id);

const withSlashes = (path: string): string => path.replaceAll("\\", "/").toLowerCase();

/** A check may spell a path from any folder, and one with a space is read from its last word. */
function mentions({ text, place }: Remark, { absolutePath }: PlannedFile): boolean {
  if (!place) return text.includes(basename(absolutePath));
  const [whole, end] = [withSlashes(absolutePath), withSlashes(place.path).replace(/^(\.{0,2}\/)+/, "")];
  return whole === end || whole.endsWith(`/${end}`) || whole.endsWith(` ${end}`);
}

const breaksIn = (text: string): number => text.split("\n").length - 1;

/** Whether a fix has written `line` of the text that results from `made`. */
function hasWritten({ edits }: PlannedFix, made: readonly TextEdit[], line: number): boolean {
  return edits.some(({ range: { start }, text }) => {
    let first = start.line;
    for (const { range, text: other } of made)
      if (range.start.line < start.line) first += breaksIn(other) - (range.end.line - range.start.line);
    return first <= line && line <= first + breaksIn(text.trimEnd());
  });
}

/** The suspects that have a new error on a line of their own, each with those errors. */
async function pinned(
  group: readonly Suspect[],
  tried: readonly string[],
  added: readonly Remark[],
  merge: Merge,
): Promise<Map<Suspect, Remark[]>> {
  const found = new Map<Suspect, Remark[]>();
  for (const file of new Set(group.map((suspect) => suspect.file))) {
    const errors = added.filter((remark) => remark.place?.isExact && mentions(remark, file));
    if (errors.length === 0) continue;
    const { edits: made } = await withOnly(file, tried, merge);
    for (const suspect of group.filter((each) => each.file === file)) {
      const own = errors.filter(({ place }) => place && hasWritten(suspect.fix, made, place.line));
      if (own.length > 0) found.set(suspect, own);
    }
  }
  return found;
}

/** Those in the files that the check names go last, or else the second half does. */
function split(group: readonly Suspect[], added: readonly Remark[]): [Suspect[], Suspect[]] {
  const errors = added.filter(({ isError }) => isError);
  const files = [...new Set(group.map(({ file }) => file))];
  for (const hints of [errors, added]) {
    const named = new Set(files.filter((file) => hints.some((remark) => mentions(remark, file))));
    if (named.size > 0 && named.size < files.length)
      return [group.filter(({ file }) => !named.has(file)), group.filter(({ file }) => named.has(file))];
  }
  const half = group.length >> 1;
  return [group.slice(0, half), group.slice(half)];
}

/** The most telling of what the check said. */
function evidenceAgainst({ file }: Suspect, added: readonly Remark[]): Remark | undefined {
  const errors = added.filter(({ isError }) => isError);
  return (
    errors.find((remark) => remark.place?.isExact && mentions(remark, file)) ??
    errors.find(({ text }) => /error/i.test(text)) ??
    errors[0] ??
    added[0]
  );
}

/**
 * Gives the ids of the fixes to take back, each with what the check said of it. The rest have passed a trial together.
 * The search asks for some trials twice, so `trial` should remember its answers.
 */
export async function findCulprits(
  files: readonly PlannedFile[],
  trial: Trial,
  merge: Merge,
): Promise<Map<string, Remark | undefined>> {
  const kept: Suspect[] = [];
  const culprits = new Map<string, Remark | undefined>();

  async function blame(suspect: Suspect, added: readonly Remark[]): Promise<void> {
    // A check that has begun to fail by itself would have every edit blamed.
    if (kept.length === 0) await trial([]);
    culprits.set(suspect.fix.id, evidenceAgainst(suspect, added));
  }

  /** One run convicts all those whose errors go with them. Gives the others. */
  async function withoutPinned(group: readonly Suspect[], added: readonly Remark[]): Promise<readonly Suspect[]> {
    const errorsOf = await pinned(group, idsOf([...kept, ...group]), added, merge);
    if (errorsOf.size === 0) return group;
    const remaining = await trial(idsOf([...kept, ...group.filter((suspect) => !errorsOf.has(suspect))]));
    const stillThere = new Set(remaining?.map(({ key }) => key));
    for (const [suspect, errors] of errorsOf) {
      const gone = errors.find(({ key }) => !stillThere.has(key));
      if (gone) culprits.set(suspect.fix.id, gone);
    }
    return group.filter(({ fix }) => !culprits.has(fix.id));
  }

  async function settle(group: readonly Suspect[]): Promise<void> {
    const [first] = group;
    if (!first) return;
    const added = await trial(idsOf([...kept, ...group]));
    if (!added) return void kept.push(...group);
    if (group.length === 1) return blame(first, added);
    const rest = await withoutPinned(group, added);
    for (const part of rest.length < group.length ? [rest] : split(group, added)) await settle(part);
  }

  await settle(files.flatMap((file) => file.fixes.map((fix) => ({ file, fix }))));
  return culprits;
}
