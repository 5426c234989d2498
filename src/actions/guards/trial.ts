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

function draftOf(patternId: string, guard: Guard, matches: readonly Relapse[]): Draft {
  const left = matches.map(entryFor);
  const places = matches.map(({ path, range, verdict, code }) => ({ path, line: range.start.line, verdict, code }));
  return { patternId, guard, matches: places, left };
}

type MatchesOf = Awaited<ReturnType<typeof matchesToday>>;

/** A saved guard takes a fix in only if it then has every BUG of the two, and no BUG that neither matched. */
function takenIn({ patternId, guard }: Untried, heir: Heir, matchesOf: MatchesOf): Draft | undefined {
  const [own = [], old = [], now = []] = [guard, heir.saved, heir.changed].map(matchesOf);
  const [oldLines, ownLines, bugs] = [new Set(old.map(lineOf)), new Set(own.map(lineOf)), new Set(bugsIn(now))];
  const losesNone = bugsIn([...old, ...own]).every((line) => bugs.has(line));
  const addsNone = [...bugs].every((line) => oldLines.has(line) || ownLines.has(line));
  if (!(losesNone && addsNone) && signatureOf(heir.saved) !== signatureOf(guard)) return undefined;
  // A relapse that the saved guard marks already does not become known by this.
  const gained = now.filter((each) => !each.baseline && !oldLines.has(lineOf(each)));
  return { ...draftOf(patternId, heir.changed, now), left: gained.map(entryFor), change: heir.change };
}

function saysAll(plain: Guard, guard: Guard, matchesOf: MatchesOf): boolean {
  const matches = matchesOf(guard) ?? [];
  const isAllBugs = bugsIn(matches).length === matches.length && guard.pattern?.accepted.length !== 0;
  return isAllBugs && matchesOf(plain)?.map(lineOf).join() === matches.map(lineOf).join();
}

export async function tryDrafts(root: string, codebase: Codebase, untried: readonly Untried[]): Promise<Draft[]> {
  const { guards: all } = loadGuards(root);
  const trials = untried.map((draft) => ({ draft, plain: asPlainRule(draft.guard), heir: heirOf(draft, all) }));
  const guards = trials.flatMap(({ draft, plain, heir }) =>
    [draft.guard, plain ?? [], heir ? [heir.saved, heir.changed] : []].flat(),
  );
  const matchesOf = await matchesToday(root, codebase, [...new Set(guards)]);
  // Each change starts from the saved file, so a second one would undo the first.
  const changed = new Set<Guard>();
  return trials.map(({ draft, plain, heir }) => {
    const taken = heir && !changed.has(heir.saved) ? takenIn(draft, heir, matchesOf) : undefined;
    if (heir && taken?.change) changed.add(heir.saved);
    if (taken) return taken;
    const { patternId, guard } = draft;
    const isSaid = !plain || saysAll(plain, guard, matchesOf);
    const final = isSaid ? guard : withoutAstGrep(guard, "tells apart uses that look alike to a rule");
    return draftOf(patternId, final, matchesOf(guard) ?? []);
  });
}
