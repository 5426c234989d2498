import { posix } from "node:path";
import type { Echo, FileRef } from "../model";
import { languageOf } from "../syntax/languages";
import { hasToken } from "../syntax/tokens";

export interface FileText {
  file: FileRef;
  text: string;
}

export interface LostFile extends FileText {
  echoes?: readonly Pick<Echo, "code" | "symbol">[];
}

/** As for git's renames. */
const LEAST_SIMILARITY = 0.5;

const linesOf = (text: string): Set<string> => new Set(text.split(/[\r\n]+/).flatMap((line) => line.trim() || []));

function similarity(before: ReadonlySet<string>, after: ReadonlySet<string>): number {
  return [...before].filter((line) => after.has(line)).length / Math.max(before.size, after.size, 1);
}

/** Boilerplate makes strangers alike, so a file must also have one of the findings' functions, or else its code. */
const hasPlaceOf = ({ echoes }: LostFile, text: string): boolean =>
  !echoes ||
  echoes.some(({ code, symbol }) => (symbol ? hasToken(text, symbol.split(".").at(-1) ?? "") : text.includes(code)));

/**
 * Pairs files that have vanished with the new files that they have become. It goes by content, since git knows nothing
 * of a plain `mv`, and a file watcher reports only the folder when one is moved.
 */
export function pairMoves(lost: readonly LostFile[], newcomers: readonly FileText[]): [FileRef, FileText][] {
  const pairs = newcomers.flatMap((to) => {
    const lines = linesOf(to.text);
    return lost.flatMap((from) => {
      const [a, b] = [from.file, to.file];
      if (a.repository !== b.repository || languageOf(a.path).family !== languageOf(b.path).family) return [];
      const share = from.text === to.text ? 1 : hasPlaceOf(from, to.text) ? similarity(linesOf(from.text), lines) : 0;
      const keepsName = posix.basename(a.path) === posix.basename(b.path);
      return share >= LEAST_SIMILARITY ? [{ from: a, to, share, keepsName }] : [];
    });
  });
  const moves = new Map<FileRef, FileText>();
  const taken = new Set<FileText>();
  for (const { from, to } of pairs.sort((a, b) => b.share - a.share || Number(b.keepsName) - Number(a.keepsName))) {
    if (moves.has(from) || taken.has(to)) continue;
    moves.set(from, to);
    taken.add(to);
  }
  return [...moves];
}
