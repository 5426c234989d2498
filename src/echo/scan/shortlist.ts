// Decides which hits get parsed, since parsing is what a scan costs.
import { groupBy } from "../../platform/group-by";
import type { Finder, Hit } from "../evidence/match";
import { fileKey, type FileRef } from "../model";

export interface FileHit {
  file: FileRef;
  finder: Finder;
  hit: Hit;
  /** The length of the file. */
  size: number;
}

/** How many hits of each tier are parsed for a pattern. The patterns of a large fix share them. */
const QUOTA: Record<Hit["tier"], number> = {
  twin: 2000,
  likely: 45,
  home: 70,
  faint: 50,
  test: 40,
  use: 1200,
  remote: 200,
};
const LEAST_QUOTA = 3;
const LEAST_TWINS = 100;
const FEW_PATTERNS = 3;
/** No more source than this is parsed for a tier. Test files are large, and their places can only be OK. */
const CHARACTERS: Partial<Record<Hit["tier"], number>> = { test: 60_000, use: 6_000_000, remote: 600_000 };
/** A little editing near a finding must not make it vanish. */
const SLACK = 0.2;

export class Shortlist {
  /** For each pattern and tier that was cut, the least priority that got in. */
  private readonly cuts = new Map<string, number>();
  readonly notes: string[] = [];
  /** Places with a pattern's distinctive expression that were not looked at. */
  passedOver = 0;

  constructor(private readonly patternCount: number) {}

  /** The fileHits to follow, by file, the most promising file first. Each tier of a pattern is chosen from once. */
  choose(fileHits: readonly FileHit[]): FileHit[][] {
    const groups = [...groupBy(fileHits, tierOf).values()];
    const chosen = groups.flatMap((group) => {
      const [first] = group;
      const { tier } = first.hit;
      const quota = this.quotaFor(first, groups);
      const best = group.sort(byPriority).slice(0, quota);
      const characters = CHARACTERS[tier];
      const kept = characters ? withinSize(best, characters) : best;
      if (group.length === kept.length) return kept;
      this.cuts.set(tierOf(first), Math.min(...kept.map(({ hit }) => hit.priority)));
      // One step of a large fix can look like thousands of lines, which is not worth a note of its own.
      const isWorthANote = tier === "twin" && this.patternCount <= FEW_PATTERNS;
      if (tier === "likely" || (tier === "twin" && !isWorthANote)) this.passedOver += group.length - quota;
      if (tier === "use" || tier === "remote") this.passedOver += group.length - kept.length;
      if (isWorthANote) {
        this.notes.push(
          `"${first.finder.pattern.name}" may match in ${group.length} places, and only ${quota} were checked. Name a folder to search, or make the pattern stricter.`,
        );
      }
      return kept;
    });
    return byFile(chosen.sort(byPriority));
  }

  private quotaFor({ finder, hit: { tier } }: FileHit, groups: readonly FileHit[][]): number {
    if (tier === "use" || tier === "remote") return Math.round(QUOTA[tier] / this.patternCount);
    if (tier === "twin") return Math.max(LEAST_TWINS, Math.round(QUOTA.twin / this.patternCount));
    // The list of findings is short, so a hit behind enough better ones could not get on it.
    const better = tier === "faint" ? ["twin", "likely"] : tier === "likely" ? ["twin"] : [];
    const ahead = groups
      .filter(([fileHit]) => fileHit?.finder === finder && better.includes(fileHit.hit.tier))
      .flat().length;
    return Math.max(LEAST_QUOTA, Math.round(QUOTA[tier] / Math.sqrt(this.patternCount) - ahead / 2));
  }

  /** Whether a fileHit that turns up later, in an edited file, would have been chosen. */
  admits(fileHit: FileHit, slack = SLACK): boolean {
    return fileHit.hit.priority >= (this.cuts.get(tierOf(fileHit)) ?? 0) - slack;
  }
}

const tierOf = ({ finder, hit }: FileHit): string => `${finder.pattern.id} ${hit.tier}`;

const byPriority = (a: FileHit, b: FileHit): number => b.hit.priority - a.hit.priority;

const byFile = (fileHits: readonly FileHit[]): FileHit[][] => [
  ...groupBy(fileHits, (fileHit) => fileKey(fileHit.file)).values(),
];

export interface Glance {
  hits: number;
  files: number;
  leastPriority: number;
}

/** The few best hits, by file. The uses beside them are as many more: they tell whether a copy has the mistake. */
export function bestFiles(fileHits: readonly FileHit[], { hits, files, leastPriority }: Glance): FileHit[][] {
  const sorted = fileHits.toSorted(byPriority);
  const best = byFile(sorted.filter(({ hit }) => hit.priority >= leastPriority).slice(0, hits)).slice(0, files);
  return best.map((own) => {
    const uses = sorted.filter((each) => each.hit.tier === "use" && each.file === own[0]?.file);
    return [...new Set([...own, ...uses.slice(0, hits)])];
  });
}

/** The fileHits of the first file, and of as many more as fit. */
function withinSize(fileHits: readonly FileHit[], most: number): FileHit[] {
  let size = 0;
  return byFile(fileHits)
    .filter(([fileHit], rank) => (size += fileHit?.size ?? 0) <= most || rank === 0)
    .flat();
}
