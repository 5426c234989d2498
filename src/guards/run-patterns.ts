// Runs the guards that hold a learnt pattern.
import {
  languageOf,
  PatternFault,
  requireOwnExamples,
  SavedMatcher,
  searchedText,
  type Hit,
  type Indexes,
  type Marked,
  type Tree,
} from "../echo";
import { OverLimit, timeLimitFor, TOO_SLOW_TO_MATCH } from "../platform/limits";
import { withinTimeLimit } from "../platform/time-limit";
import { messageOf } from "../platform/wording";
import { pathTest } from "./matching";
import { describeOrigin, problemAt, type Guard, type GuardProblem, type Relapse } from "./model";
import { isSuppressed, SUPPRESSED } from "./relapse";
import type { Reports, Runner, Work } from "./runner";

const LONGEST_TEST_MS = 10_000;

interface Armed {
  guard: Guard;
  matcher: SavedMatcher;
  appliesTo: (path: string) => boolean;
}

type Due = Armed & { hits: Hit[][] };

function problemOf({ path, lines }: Guard, error: unknown): GuardProblem {
  const part = error instanceof PatternFault ? error.keys.slice(0, 2).join(".") : "";
  return problemAt(path, lines[part] ?? lines.pattern ?? 1, messageOf(error));
}

function relapseOf({ place, verdict, why }: Marked, { guard, matcher }: Armed, tree: Tree): Relapse {
  if (isSuppressed(place.echo.range.start.line, guard, tree))
    return { ...place.echo, guard, verdict: "OK", reason: SUPPRESSED };
  // A name that was made from the edit says no more than the reason does.
  const isNamed = guard.name !== matcher.searches[0]?.copies.pattern.name;
  const sentences = [isNamed ? `${guard.name.replace(/[.;]$/, "")}.` : [], why, `${describeOrigin(guard.origin)}.`];
  const isMild = verdict === "BUG" && /^(info|hint)$/.test(guard.rules[0]?.severity ?? "");
  return {
    ...place.echo,
    guard,
    verdict: isMild ? "REVIEW" : verdict,
    reason: place.cleared ?? sentences.flat().join(" "),
    remedy: () => place.remedy(),
  };
}

export class PatternRunner implements Runner {
  readonly families = new Set<string>();
  private armed: Armed[] = [];
  private readonly pathTests = new Map<string, Armed["appliesTo"]>();

  constructor(
    private readonly reports: Reports,
    private readonly indexes: Indexes,
    private readonly platforms: readonly string[],
  ) {}

  /** Its examples are tested before the index has any files, so that they hold whatever becomes of the repository. */
  arm(guard: Guard): boolean {
    const { pattern, id, rules } = guard;
    if (!pattern) return false;
    const open = (): void => {
      const matcher = new SavedMatcher(pattern, id, this.indexes.of, this.platforms);
      try {
        requireOwnExamples(matcher);
      } catch (error) {
        if (!(error instanceof PatternFault)) throw error;
        this.reports.failing(guard, problemOf(guard, error));
      }
      const { files, ignores } = rules[0] ?? {};
      const globs = JSON.stringify([files, ignores]);
      const appliesTo = this.pathTests.get(globs) ?? ((files ?? ignores) ? pathTest({ files, ignores }) : () => true);
      this.pathTests.set(globs, appliesTo);
      this.families.add(matcher.family);
      this.armed.push({ guard, matcher, appliesTo });
    };
    try {
      withinTimeLimit(LONGEST_TEST_MS, open, () => new Error("its examples take too long to test"));
      return true;
    } catch (error) {
      this.reports.broken(problemOf(guard, error));
      return false;
    }
  }

  matcherOf(guard: Guard): SavedMatcher | undefined {
    return this.armed.find((each) => each.guard === guard)?.matcher;
  }

  workFor(path: string, text: string): Work | undefined {
    const { family } = languageOf(path);
    const due = this.families.has(family) ? this.search(path, searchedText(path, text), family) : [];
    const applying = due.filter((each) => this.unlessBroken(each, () => each.appliesTo(path)));
    if (applying.length === 0) return undefined;
    return { language: languageOf(path, text), match: (tree) => this.match(path, tree, applying) };
  }

  /** A `search` that was edited may backtrack without end. Its guard becomes a problem, and the others are tried again. */
  private search(path: string, code: string, family: string): Due[] {
    // A time limit costs a thread, which most files are not worth.
    const likely = this.armed.filter(({ matcher }) => matcher.family === family && matcher.mayHit(path, code));
    if (likely.length === 0) return [];
    for (const { matcher } of likely) matcher.prepareFor("hits");
    let current: Armed | undefined;
    const searchAll = (): Due[] =>
      likely.flatMap((armed) => {
        current = armed;
        const hits = armed.matcher.hits(path, code);
        return hits.length > 0 ? { ...armed, hits } : [];
      });
    try {
      return withinTimeLimit(timeLimitFor(code), searchAll, () => new Error(`its search takes too long in ${path}`));
    } catch (error) {
      if (!current) throw error;
      this.disarm(current, error);
      return this.search(path, code, family);
    }
  }

  private match(path: string, tree: Tree, due: readonly Due[]): Relapse[] {
    this.indexes.locate(tree, path);
    for (const { matcher } of due) matcher.prepareFor("marks");
    const matchAll = (): Relapse[] =>
      due.flatMap(
        (each) =>
          this.unlessBroken(each, () =>
            each.matcher.marks(path, tree, each.hits).map((mark) => relapseOf(mark, each, tree)),
          ) ?? [],
      );
    const places = due.flatMap(({ hits }) => hits.flat()).length;
    return withinTimeLimit(timeLimitFor(tree.text, places), matchAll, () => new OverLimit(TOO_SLOW_TO_MATCH));
  }

  private unlessBroken<Result>(armed: Armed, work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      // That is the file's fault.
      if (error instanceof OverLimit || error instanceof RangeError) throw error;
      this.disarm(armed, error);
      return undefined;
    }
  }

  private disarm({ guard }: Armed, error: unknown): void {
    if (this.matcherOf(guard)) this.reports.broken(problemOf(guard, error));
    this.armed = this.armed.filter((each) => each.guard !== guard);
  }
}
