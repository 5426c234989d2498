// Merges the fixes of one kind, and ranks what all fixes have left.
import type { Finding } from "../echo";
import { groupBy } from "../platform/group-by";
import type { Sibling } from "./echo-past-fix";
import type { EchoedFix, Origin } from "./model";

interface Entry extends Sibling {
  origin: Origin;
  finding: Finding;
}

const lineKey = ({ finding: { path, range } }: Entry): string => `${path}:${range.start.line}`;

const isBug = ({ finding }: Entry): number => Number(finding.verdict === "BUG");

export class Ranking {
  private readonly entries: Entry[] = [];
  private readonly fixesByKind = new Map<string, Origin[]>();

  /** Give it the fixes newest first. */
  add(origin: Origin, kinds: readonly string[], found: readonly Omit<Entry, "origin">[]): void {
    for (const kind of new Set(kinds)) this.fixesByKind.set(kind, [...this.fixesOf(kind), origin]);
    this.entries.push(...found.map((each) => ({ ...each, origin })));
  }

  /** The one with the best finding first. */
  fixes(): EchoedFix[] {
    // A place that echoes several fixes is listed once, under the newest that gives its worst verdict.
    const places = [...groupBy(this.entries, lineKey).values()].map((same) => {
      const score = Math.max(...same.map((each) => this.scoreOf(each)));
      return { ...(same.find(isBug) ?? same[0]), score };
    });
    places.sort((a, b) => isBug(b) - isBug(a) || b.score - a.score);
    return [...groupBy(places, ({ origin }) => origin)].map(([origin, own]) => ({
      ...origin,
      patterns: [...groupBy(own, ({ pattern }) => pattern)].map(([pattern, [{ kind }]]) => ({
        ...pattern,
        alsoFixedIn: this.fixesOf(kind).filter((other) => other !== origin),
      })),
      findings: own.map(({ finding }) => finding),
    }));
  }

  /** A mistake that had to be fixed several times is likelier to be one everywhere. */
  private scoreOf({ score, kind }: Entry): number {
    return score + Math.log(this.fixesOf(kind).length);
  }

  private fixesOf(kind: string): Origin[] {
    return this.fixesByKind.get(kind) ?? [];
  }
}
