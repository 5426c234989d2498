import type { EarlierFix, Pattern, Recollection } from "../echo";
import { UserError } from "../platform/user-error";
import { localDate } from "../platform/wording";
import { commitOf, isUntouchedSince, type CurrentFix } from "./commits";
import { fixesInReports, fixInGuard, guardsFor, readReports, type RecordedFix } from "./records";
import { describeRecurrence } from "./wording";

/** Oldest first. A report and a guard of one commit are one fix. */
async function earlierFixes(pattern: Pattern, recorded: RecordedFix[], current: CurrentFix): Promise<EarlierFix[]> {
  const paths = pattern.origins.map(({ path }) => path);
  const byCommit = new Map<string, EarlierFix>();
  const finishedNow = new Set<string>();
  for (const fix of recorded) {
    const found = await commitOf(fix, current);
    if (!found) continue;
    const { commit } = found;
    byCommit.set(commit, { ...found, records: [...new Set(byCommit.get(commit)?.records).add(fix.record)] });
    // Committing the siblings that an echo fixed is the end of that fix, and not the bug's return.
    if (paths.every((path) => fix.swept.includes(path)) && (await isUntouchedSince(commit, paths, current)))
      finishedNow.add(commit);
  }
  const earlier = [...byCommit.values()].filter(({ commit }) => !finishedNow.has(commit));
  return earlier.sort((a, b) => a.date.localeCompare(b.date));
}

/** Compares the patterns of an echo with the repository's saved reports and guards. */
export async function recall(patterns: readonly Pattern[], current: CurrentFix): Promise<Recollection> {
  const reports = readReports(current.root);
  const guards = await guardsFor(current.root, patterns, current.fixFiles).catch((error: unknown) => {
    if (error instanceof UserError) return [];
    throw error;
  });
  const known: Recollection = { recurrences: [], guarded: [] };
  for (const [index, pattern] of patterns.entries()) {
    const [patternId, own = []] = [pattern.id, guards[index]];
    known.guarded.push(...own.map(({ path }) => ({ patternId, path })));
    // A description fixes nothing.
    if (pattern.origins.length === 0) continue;
    const earlier = await earlierFixes(pattern, [...fixesInReports(reports, pattern), ...own.map(fixInGuard)], current);
    const since = earlier[0]?.date;
    if (!since) continue;
    const count = earlier.length + 1;
    const message = describeRecurrence(count, since, localDate(new Date()));
    known.recurrences.push({ patternId, count, since, message, earlier });
  }
  return known;
}
