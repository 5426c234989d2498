import { diffLines } from "diff";
import { unformatted, type FileChange } from "../echo";
import type { GuardChecker } from "./checker";
import type { Relapse } from "./model";

/** A diff takes quadratic time in the number of changed lines. Beyond this many, matches are paired by their code. */
const MOST_CHANGED_LINES = 1000;

/** For each line that a change leaves alone, its new number by its old one. */
function keptLines({ before, after }: FileChange): Map<number, number> {
  const kept = new Map<number, number>();
  let [old, now] = [1, 1];
  const runs = diffLines(before, after, { ignoreWhitespace: true, maxEditLength: MOST_CHANGED_LINES }) ?? [];
  for (const { added, removed, count } of runs) {
    if (!added && !removed) for (let step = 0; step < count; step++) kept.set(old + step, now + step);
    if (!added) old += count;
    if (!removed) now += count;
  }
  return kept;
}

/** Of the matches in a changed file, those that it did not have before. Moving one does not make it new. */
export function broughtIn(matches: readonly Relapse[], file: FileChange, checker: GuardChecker): Relapse[] {
  const isOpen = ({ verdict }: Relapse): boolean => verdict !== "OK";
  const fresh = new Set(matches);
  const earlier = new Set(matches.some(isOpen) ? checker.check(file.path, file.before).filter(isOpen) : []);
  if (earlier.size === 0) return [...fresh];
  const pairOff = (areSame: (old: Relapse, now: Relapse) => boolean): void => {
    for (const old of earlier) {
      const now = [...fresh].find((each) => each.guard === old.guard && areSame(old, each));
      if (now && fresh.delete(now)) earlier.delete(old);
    }
  };
  const kept = keptLines(file);
  const codes = new Map([...earlier, ...fresh].map((each) => [each, unformatted(each.code, file.path)]));
  pairOff((old, now) => old.symbol === now.symbol && kept.get(old.range.start.line) === now.range.start.line);
  pairOff((old, now) => old.symbol === now.symbol && codes.get(old) === codes.get(now));
  pairOff((old, now) => kept.get(old.range.start.line) === now.range.start.line);
  pairOff((old, now) => codes.get(old) === codes.get(now));
  return [...fresh];
}
