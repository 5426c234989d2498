import { contains, DisjointSpans, type Span } from "../../platform/positions";
import type { WrittenLines } from "../infer/written-lines";
import { likeness } from "../judge/score";
import { fileKey, type FileRef, type Pattern } from "../model";
import { isTestPath } from "../search/file-kinds";
import { contextLikeness, sniff } from "../search/spots";
import type { WordFilter } from "../search/word-filter";
import type { Node, Tree } from "../syntax/node";
import { statementOf } from "../syntax/roles";
import { candidatesAt } from "./candidates";
import { compare } from "./compare";
import { nearnessOfPaths } from "./evidence";
import type { Lure } from "../infer/lure";
import type { Match, Seeker, Spot } from "./match";

/** Outside the fixed file, a line with less of a probe's tokens than this is passed over. */
const LEAST_SHARE = 0.2;
const HIGH_SHARE = 0.8;
const MOST_KEYS_AT_HOME = 8;
const MOST_LINES_IN_TEST = 5;

/** Of the matches that claim one place, the best speaks for it, also when it says that the place is fixed. */
function bestOfEachPlace(matches: Match[]): Match[] {
  const rank = ({ evidence }: Match): number => (evidence ? likeness(evidence) + Number(evidence.hasSameShape) : 0);
  const [spans, claims, shares] = [new DisjointSpans(), new Set<Match["claim"]>(), new Map<Node, number>()];
  return matches
    .sort((a, b) => rank(b) - rank(a))
    .filter(({ node, span, claim, evidence }) => {
      const [statement, share] = [statementOf(node), evidence?.share ?? 0];
      const best = shares.get(statement) ?? 0;
      // A lesser match in the statement of a better one owes its likeness to that one's words.
      if (spans.overlaps(span) || claims.has(claim) || share < best - 0.1) return false;
      spans.add(span);
      claims.add(claim);
      shares.set(statement, Math.max(best, share));
      return true;
    });
}

/** Seeks a pattern that was learnt from a fix. */
export class InferredSeeker implements Seeker {
  constructor(
    readonly pattern: Pattern,
    readonly family: string,
    readonly lures: readonly Lure[],
    private readonly written: WrittenLines,
  ) {}

  spots(file: FileRef, text: string, words?: WordFilter): Spot[] {
    const key = fileKey(file);
    const spots: Spot[] = [];
    for (const [probe, { scent, template }] of this.lures.entries()) {
      const isHome = key === template.path;
      // Near the fix, a sibling may share no more than a variable or an operator with it.
      const keys = isHome
        ? [...scent.keys, ...scent.tokens.slice(0, MOST_KEYS_AT_HOME).map(({ token }) => token)]
        : scent.keys;
      if (!keys.some((each) => (words?.mayHave(each) ?? true) && text.includes(each))) continue;
      const isSpared = isTestPath(key) && !isTestPath(template.path);
      const traces = sniff(scent, keys, text, isSpared ? MOST_LINES_IN_TEST : Infinity).filter(
        ({ share, innerShare }) => isHome || Math.max(share, innerShare) >= LEAST_SHARE,
      );
      if (traces.length === 0) continue;
      const nearness = nearnessOfPaths(template.path, key);
      for (const { offset, share, firmShare, innerShare } of traces) {
        const isTwin = firmShare >= HIGH_SHARE && scent.namesAnApi;
        const tier = isSpared
          ? "test"
          : isTwin
            ? "twin"
            : isHome
              ? "home"
              : innerShare >= HIGH_SHARE
                ? "likely"
                : "faint";
        const context = isSpared ? 0 : contextLikeness(scent, text, offset);
        spots.push({ offset, probe, tier, promise: share + 0.5 * nearness + 0.4 * context });
      }
    }
    return spots;
  }

  writtenIn(file: FileRef, tree: Tree): Span[] {
    return this.written.in(fileKey(file), tree.text);
  }

  matches(file: FileRef, tree: Tree, spots: readonly Spot[]): Match[] {
    const written = this.writtenIn(file, tree);
    const found = this.lures.flatMap((lure, probe) => {
      const offsets = spots.filter((spot) => spot.probe === probe).map((spot) => spot.offset);
      const candidates = new Set(offsets.flatMap((offset) => candidatesAt(lure, tree, offset)));
      const isOld = (node: Node): boolean => !written.some((span) => contains(span, node));
      return [...candidates].filter(isOld).flatMap((node) => compare(lure, file, node) ?? []);
    });
    return bestOfEachPlace(found);
  }
}
