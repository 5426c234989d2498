// Echoes past fixes against today's code. docs/history.md explains each step.
import { noteOnLimits, Rater, type Echo, type Finding } from "../echo";
import { hunksOfFile, isShallow } from "../platform/git-log";
import { readCommit } from "../platform/git-objects";
import { UserError } from "../platform/user-error";
import { countOf } from "../platform/wording";
import { echoPastFix, type Sibling } from "./echo-past-fix";
import { subjectOf } from "./fix-message";
import type { HistoryResult } from "./model";
import { findFixes, readFixes, type PastFix } from "./past-fixes";
import type { Present } from "./present";
import { Ranking } from "./ranking";
import { undoes } from "./second-thoughts";
import { selectionFor } from "./selection";

export interface HistoryOptions {
  limit: number;
  since?: Date;
  /** List every BUG, and not only the surest. */
  all?: boolean;
  /** Those that somebody has dismissed or deferred already. */
  decidedAmong: (echoes: Echo[]) => Echo[];
  signal?: AbortSignal;
  /** After each fix, with all that is known so far. */
  onProgress?: (soFar: HistoryResult) => void;
}

/** How far from a place a later commit's change can be, and still be about it. */
const HUNK_CONTEXT = 6;

/** Leaves out the places that the fix's commit, or a later one, turned from the new form into the old. */
async function withoutUndone(siblings: Sibling[], fix: PastFix, root: string, present: Present): Promise<Sibling[]> {
  const undone = new Set<Sibling>();
  for (const path of new Set(siblings.map(({ echo }) => echo.path))) {
    const hunks = await hunksOfFile(root, `${fix.parent ?? fix.hash}..HEAD`, path, HUNK_CONTEXT);
    const text = present.codebase.textOf(path) ?? "";
    for (const sibling of siblings.filter(({ echo }) => echo.path === path))
      if (hunks.some((hunk) => undoes(hunk, sibling.echo, text, sibling.pattern))) undone.add(sibling);
  }
  return siblings.filter((sibling) => !undone.has(sibling));
}

function rated(siblings: Sibling[], fix: PastFix, present: Present): (Sibling & { finding: Finding })[] {
  const patterns = [...new Set(siblings.map(({ pattern }) => pattern))];
  const rater = new Rater(present.codebase, present.files, patterns, fix.message);
  rater.prepare(siblings.map(({ echo }) => echo));
  return siblings.map((each) => ({ ...each, finding: { ...each.echo, ...rater.rate(each.echo), status: "Open" } }));
}

async function headOf(root: string): Promise<string> {
  const head = await readCommit(root, "HEAD");
  if (head) return head.hash;
  throw new UserError("no-commits", {
    message: "This repository has no commits, so it has no past fixes.",
    nextStep: "Run this in a repository with some history.",
  });
}

export async function echoHistory(
  root: string,
  present: Present,
  { limit, since, all = false, decidedAmong, signal, onProgress }: HistoryOptions,
): Promise<HistoryResult> {
  const log = await findFixes(root, await headOf(root), limit, since);
  const notes: string[] = [];
  if (log.ranOut && (await isShallow(root)))
    notes.push("This clone is shallow, so older fixes may be missing. To get them, run `git fetch --unshallow`.");

  if (log.fixes.length > 0) await present.read(signal);
  notes.push(...present.codebase.notes);

  const selection = selectionFor(log.fixes.length, all);
  const ranking = new Ranking();
  let [fixesEchoed, incomplete] = [0, 0];
  const soFar = (): HistoryResult => ({
    root,
    fixesEchoed,
    fixesFound: log.fixes.length,
    hasOlder: !log.ranOut,
    hasEveryBug: selection.hasEveryBug,
    filesScanned: present.filesScanned,
    fixes: ranking.fixes(),
    notes,
  });

  for await (const fix of readFixes(root, log.fixes, selection.hasEveryBug)) {
    signal?.throwIfAborted();
    const { kinds, siblings } = await echoPastFix(fix.files, present, selection, signal);
    const decided = decidedAmong(siblings.map(({ echo }) => echo));
    const open = siblings.filter(({ echo }) => !decided.includes(echo));
    const origin = { commit: fix.hash, subject: subjectOf(fix.message), date: fix.date.slice(0, 10) };
    ranking.add(origin, kinds, rated(await withoutUndone(open, fix, root, present), fix, present));
    fixesEchoed += 1;
    incomplete += Number(fix.isIncomplete);
    onProgress?.(soFar());
  }
  notes.push(...noteOnLimits([...present.skipped.values()]));
  if (incomplete > 0)
    notes.push(`This clone lacks the files of ${countOf(incomplete, "fix", "fixes")}. To get them, run \`git fetch\`.`);
  return soFar();
}
