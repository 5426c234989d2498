import type { FileChange, Skipped } from "../../echo";
import { countOf } from "../../platform/wording";

/** A pull request or a branch, as texts. */
export interface Change {
  /** The commit whose files are searched, with the change laid over them. */
  commit: string;
  files: FileChange[];
  /** Paths that the change deletes or moves away. */
  removed: string[];
  /** Changed files whose text is unknown. They are not searched, since the change may have fixed them. */
  unread: Skipped[];
  /** The files that were changed together, the likeliest fix first. Each part is echoed alone, or a feature would drown a fix. */
  parts: string[][];
}

export interface Place {
  /** Survives moved lines. */
  id: string;
  path: string;
  line: number;
  column: number;
  symbol: string;
  /** The first line of the place. */
  code: string;
  verdict: "BUG" | "REVIEW";
  reason: string;
  /** On GitHub. */
  url?: string;
}

export interface Sibling extends Place {
  /** Where the change fixes the same bug. */
  fixedAt?: { path: string; line: number };
  /** Its lines with the same fix. */
  suggestion?: string;
}

export interface Relapse extends Place {
  guard: { id: string; name: string; origin: string };
}

export interface Inspection {
  missedSiblings: Sibling[];
  relapses: Relapse[];
  /** What was done and what was not, as sentences. */
  checked: string[];
  notChecked: string[];
}

/** Gives an inspection for each change. It parses, so the editor has its language server do it. */
export type Inspect = (root: string, changes: Change[]) => Promise<Inspection[]>;

export const notInspected = (why: string): Inspection => ({
  missedSiblings: [],
  relapses: [],
  checked: [],
  notChecked: [`Siblings and guards: ${why}`],
});

/** The findings under their headings, worst first. A group without findings is left out. */
export function groupsOf({
  missedSiblings,
  relapses,
}: Inspection): { heading: string; places: (Sibling | Relapse)[] }[] {
  const sure = missedSiblings.filter(({ verdict }) => verdict === "BUG");
  const loose = missedSiblings.filter(({ verdict }) => verdict === "REVIEW");
  return [
    { heading: `Brings back ${countOf(relapses.length, "guarded bug")}`, places: relapses },
    { heading: `Misses ${countOf(sure.length, "sibling")}`, places: sure },
    { heading: `May miss ${countOf(loose.length, "sibling")}`, places: loose },
  ].filter(({ places }) => places.length > 0);
}

export const remarkOn = (place: Sibling | Relapse): string =>
  "guard" in place ? `${place.guard.name}. ${place.guard.origin}.` : place.reason;
