// Runs drafts on today's code, to learn what each matches, whether ast-grep agrees, and whether a saved guard can take it in.
import type { Codebase } from "../../echo";
import { entryFor } from "../../guards/baseline";
import { GuardChecker } from "../../guards/checker";
import { widenedBy, withoutAstGrep } from "../../guards/draft";
import type { Guard, Relapse } from "../../guards/model";
import { loadGuards, signatureOf } from "../../guards/store";
import type { Draft } from "./results";
import { scanFiles } from "./scan";

interface Untried extends Pick<Draft, "patternId" | "guard"> {
  /** The user accepted or rejected groups of its echo. */
  isDecided: boolean;
}

/** A saved guard, and what it would become. */
interface Heir {
  saved: Guard;
  changed: Guard;
  change?: Draft["change"];
}

const lineOf = ({ path, range }: Relapse): string => `${path}:${range.start.line}`;

const bugsIn = (matches: readonly Relapse[]): string[] =>
  matches.filter(({ verdict }) => verdict === "BUG").map(lineOf);

/** The open matches of each guard, and the guards that pass their own examples. */
export async function matchesToday(
  root: string,
  codebase: Codebase,
  guards: Guard[],
): Promise<(guard: Guard) => Relapse[] | undefined> {
  const checker = await GuardChecker.open(root, { guards, problems: [] }, codebase);
  const paths = (await codebase.files()).flatMap(({ path, repository }) =>
    !repository && checker.covers(path) ? path : [],
  );
  const { relapses } = await scanFiles(checker, paths, (path) => codebase.read({ path }), { withEdits: false });
  return (guard) =>
    checker.guards.includes(guard) && !checker.failures.has(guard)
      ? relapses.filter((relapse) => relapse.guard === guard && relapse.verdict !== "OK")
      : undefined;
}

function heirOf({ guard, isDecided }: Untried, all: readonly Guard[]): Heir | undefined {
  const twin = all.find((saved) => signatureOf(saved) === signatureOf(guard));
  if (twin?.pattern && guard.pattern && isDecided) {
    const { accepted, review, rejected, places } = guard.pattern;
    const decided = { ...twin, pattern: { ...twin.pattern, accepted, review, rejected, places } };
    return { saved: twin, changed: withoutAstGrep(decided, "has groups that were decided later"), change: "decided" };
  }
  if (twin) return { saved: twin, changed: twin };
  for (const saved of all) {
    const changed = guard.pattern && widenedBy(saved, guard.pattern);
    if (changed) return { saved, changed, change: changed === saved ? undefined : "widened" };
  }
  return undefined;
}

/** The guard as ast-grep sees it. */
const asPlainRule = (guard: Guard): Guard | undefined =>
  guard.pattern && guard.rules[0]?.severity !== "off"
    ? { ...guard, pattern: undefined, ...guard.pattern.examples[0], path: "" }
    : undefined;

function draftOf(patternId: string, guard: Guard, matches: readonly Relapse[], change?: Draft["change"]): Draft {
  const left = matches.filter(({ baseline }) => !baseline).map(entryFor);
  const places = matches.map(({ path, range, verdict, code }) => ({ path, line: range.start.line, verdict, code }));
  return { patternId, guard, matches: places, left, change };
}

export async function tryDrafts(root: string, codebase: Codebase, untried: readonly Untried[]): Promise<Draft[]> {
  const { guards: all } = loadGuards(root);
  const trials = untried.map((draft) => ({ ...draft, plain: asPlainRule(draft.guard), heir: heirOf(draft, all) }));
  const guards = trials.flatMap(({ guard, plain, heir }) =>
    [guard, plain, heir?.saved, heir?.changed].flatMap((each) => each ?? []),
  );
  const matchesOf = await matchesToday(root, codebase, [...new Set(guards)]);
  const taken = new Set<Guard>();
  return trials.map(({ patternId, guard, plain, heir }) => {
    const matches = matchesOf(guard) ?? [];
    if (heir && !taken.has(heir.saved)) {
      const [old = [], now = []] = [matchesOf(heir.saved), matchesOf(heir.changed)];
      // A guard takes a fix in only if it then calls a BUG just what the two would have.
      const isUnion =
        new Set([...bugsIn(old), ...bugsIn(matches), ...bugsIn(now)]).size === new Set(bugsIn(now)).size &&
        bugsIn(now).every((line) => bugsIn(old).includes(line) || matches.some((each) => lineOf(each) === line));
      if (isUnion || signatureOf(heir.saved) === signatureOf(guard)) {
        if (heir.change) taken.add(heir.saved);
        const gained = now.map((each) =>
          old.some((known) => lineOf(known) === lineOf(each)) ? { ...each, baseline: true } : each,
        );
        return draftOf(patternId, heir.changed, gained, heir.change);
      }
    }
    const agrees = !plain || matchesOf(plain)?.map(lineOf).join() === matches.map(lineOf).join();
    const isAllBugs = bugsIn(matches).length === matches.length && (guard.pattern?.accepted.length ?? 1) > 0;
    const isPlain = !plain || (agrees && isAllBugs);
    return draftOf(
      patternId,
      isPlain ? guard : withoutAstGrep(guard, "tells apart uses that look alike to a rule"),
      matches,
    );
  });
}
