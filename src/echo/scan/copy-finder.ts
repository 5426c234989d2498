import { contains, DisjointSpans, type Span } from "../../platform/positions";
import type { Template } from "../edits/template";
import type { WrittenLines } from "../edits/written-lines";
import { compare } from "../evidence/compare";
import type { Match, Finder, Hit } from "../evidence/match";
import { nearnessOfPaths } from "../evidence/resemblance";
import { candidatesAt } from "../match/candidates";
import { fileKey, type FileRef, type Pattern } from "../model";
import { contextLikeness, linesLike } from "../pattern/copy-search";
import type { Probe } from "../pattern/probe";
import { bestCase, mayCount } from "../rank/copies";
import type { Node, Tree } from "../syntax/node";
import { statementOf } from "../syntax/roles";
import { isTestPath } from "../workspace/file-kinds";
import type { WordFilter } from "../workspace/word-filter";

/** Outside the fixed file, a line with less of a probe's tokens than this is passed over. */
const LEAST_SHARE = 0.2;
const HIGH_SHARE = 0.8;
const MOST_KEYS_AT_HOME = 8;
const MOST_LINES_IN_TEST = 5;

/** Of the matches that claim one place, the best speaks for it, also when it says that the place is fixed. */
function bestOfEachPlace(matches: Match[]): Match[] {
  const rank = ({ evidence, doubt }: Match): number =>
    evidence ? bestCase(evidence) + Number(evidence.hasSameShape) / 2 - Number(doubt !== undefined) : 0;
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

/** Searches a pattern that was learnt from a fix. */
export class CopyFinder implements Finder {
  constructor(
    readonly pattern: Pattern,
    readonly family: string,
    readonly examples: readonly Template[],
    readonly probes: readonly Probe[],
    private readonly written: WrittenLines,
  ) {}

  /** Inserted lines belong to the call that gave their value, so that probe speaks for its example. */
  probeOf(example: Template | undefined): Probe | undefined {
    const own = this.probes.filter(({ template }) => template === example);
    return own.find(({ focus, template }) => focus === template.source?.statement) ?? own[0];
  }

  hits(file: FileRef, text: string, words?: WordFilter): Hit[] {
    const key = fileKey(file);
    const hits: Hit[] = [];
    for (const [probe, { search, template }] of this.probes.entries()) {
      const isHome = key === template.path;
      // Near the fix, a sibling may share no more than a variable or an operator with it.
      const keys = isHome
        ? [...search.keys, ...search.tokens.slice(0, MOST_KEYS_AT_HOME).map(({ token }) => token)]
        : search.keys;
      if (!keys.some((each) => (words?.mayHave(each) ?? true) && text.includes(each))) continue;
      const isSpared = isTestPath(key) && !isTestPath(template.path);
      const lines = linesLike(search, keys, text, isSpared ? MOST_LINES_IN_TEST : Infinity).filter(
        ({ share, innerShare }) => isHome || Math.max(share, innerShare) >= LEAST_SHARE,
      );
      if (lines.length === 0) continue;
      const nearness = nearnessOfPaths(template.path, key);
      for (const { offset, share, firmShare, innerShare } of lines) {
        const isTwin = firmShare >= HIGH_SHARE && search.namesAnApi;
        const tier = isSpared
          ? "test"
          : isTwin
            ? "twin"
            : isHome
              ? "home"
              : innerShare >= HIGH_SHARE
                ? "likely"
                : "faint";
        const context = isSpared ? 0 : contextLikeness(search, text, offset);
        hits.push({ offset, probe, tier, priority: share + 0.5 * nearness + 0.4 * context });
      }
    }
    return hits;
  }

  writtenIn(file: FileRef, tree: Tree): Span[] {
    return this.written.in(fileKey(file), tree.text);
  }

  matches(file: FileRef, tree: Tree, hits: readonly Hit[]): Match[] {
    const written = this.writtenIn(file, tree);
    const found = this.probes.flatMap((probe, index) => {
      const offsets = hits.filter((hit) => hit.probe === index).map((hit) => hit.offset);
      const candidates = new Set(offsets.flatMap((offset) => candidatesAt(probe, tree, offset)));
      const isOld = (node: Node): boolean => !written.some((span) => contains(span, node));
      return [...candidates].filter(isOld).flatMap((node) => compare(probe, file, node, mayCount) ?? []);
    });
    return bestOfEachPlace(found);
  }
}
