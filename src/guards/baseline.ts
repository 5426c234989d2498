// The places that were known when a guard was saved. They are counted, and fail no check.
import { storedCode, unformatted, type MarkedPlace } from "../echo";
import type { Relapse } from "./model";

const LONGEST_CODE = 80;

export const entryFor = ({ path, symbol, code }: MarkedPlace): MarkedPlace => ({
  path,
  symbol,
  code: storedCode(code, path).slice(0, LONGEST_CODE).trim(),
});

/**
 * Of one guard's matches in one file, those that `entries` stand for. Each entry is good for one, so that a second copy
 * is new. A place stays known while its code, its function or its file changes, though not two of them at once.
 */
export function knownAmong(
  matches: readonly Relapse[],
  entries: readonly MarkedPlace[],
  isLost: (path: string) => boolean,
): Set<Relapse> {
  const known = new Set<Relapse>();
  const path = matches[0]?.path ?? "";
  const here = new Set(entries.filter((entry) => entry.path === path));
  const codeOf = (place: MarkedPlace): string => unformatted(entryFor(place).code, path);
  const pairOff = (free: Set<MarkedPlace>, keyOf: (place: MarkedPlace) => string): void => {
    const waiting = new Map<string, MarkedPlace[]>();
    for (const entry of free) waiting.set(keyOf(entry), [...(waiting.get(keyOf(entry)) ?? []), entry]);
    for (const match of free.size > 0 ? matches : []) {
      const entry = known.has(match) ? undefined : waiting.get(keyOf(match))?.pop();
      if (entry && free.delete(entry)) known.add(match);
    }
  };
  const both = (place: MarkedPlace): string => `${place.symbol} ${codeOf(place)}`;
  pairOff(here, both);
  pairOff(here, ({ symbol }) => symbol);
  pairOff(here, codeOf);
  if (known.size < matches.length) pairOff(new Set(entries.filter((entry) => isLost(entry.path))), both);
  return known;
}
