// A pattern that outlives its echo. What the echo counted in the repository is settled as a verdict for each group, so
// the verdict of a place depends on that place alone.
import type { MarkedPlace } from "../intentional/entry";
import type { Verdict } from "../model";
import type { Facts } from "../pattern/facts";
import type { Rule } from "../pattern/rule";

/** The few lines of a file that show a fix. `line` is that of the edit, in `after`. */
export interface SavedExample {
  path: string;
  line: number;
  before: string;
  after: string;
}

/** Code that the pattern must not mark on `line`. */
export interface Counterexample {
  path: string;
  line: number;
  code: string;
}

/** `from` is the position of its example. */
export type SavedRule = Omit<Rule, "source"> & { from: number };

/** Groups go by their description. */
export interface GroupVerdicts {
  accepted: string[];
  review: string[];
  rejected: string[];
}

export interface SavedPattern extends GroupVerdicts {
  examples: SavedExample[];
  counterexamples: Counterexample[];
  /** A use that has all the facts of one of these is right. */
  unless: Facts[];
  /** Single places that the echo judged otherwise than their group. */
  places: (MarkedPlace & { verdict: Verdict })[];
  rules: SavedRule[];
  otherEdits: number;
  /** How rare the words of the examples were in the repository. A word that is not listed has 1. */
  rarity: Record<string, number>;
}

/** The same groups, with one of them moved to another list. */
export function withGroup(groups: GroupVerdicts, description: string, list: keyof GroupVerdicts): GroupVerdicts {
  const others = (all: string[]): string[] => all.filter((each) => each !== description);
  const moved = { accepted: others(groups.accepted), review: others(groups.review), rejected: others(groups.rejected) };
  moved[list].push(description);
  return moved;
}
