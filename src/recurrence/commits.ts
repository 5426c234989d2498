// Finds a recorded fix in the history that leads up to the fix that is being echoed.
import type { EarlierFix, FileChange, FixSource } from "../echo";
import { tryGit, type GitOutcome } from "../platform/git";
import { tryGitOnHistory } from "../platform/git-partial-clone";
import type { RecordedFix } from "./records";

export type Commit = Omit<EarlierFix, "records">;

/** The fix that is being echoed. */
export interface CurrentFix {
  root: string;
  source: FixSource;
  fixFiles: readonly FileChange[];
}

const HASH = /^[0-9a-f]{7,64}$/;
const LONGEST_SEARCH = 1000;
const LOG = ["log", "--no-patch", "--date=short", "--format=%H %ad %s"];

const tipOf = ({ kind, commit = "HEAD" }: FixSource): string => (kind === "commit" ? `${commit}^` : commit);

/** The first commit that git lists; `undefined` if git refuses, as for a commit that this clone lacks. */
function firstIn({ ok, stdout }: GitOutcome): Commit[] | undefined {
  const [, commit, date = "", subject = ""] = /^(\w+) (\S+) (.*)/.exec(stdout) ?? [];
  if (!ok) return undefined;
  return commit ? [{ commit, date, subject }] : [];
}

const firstOf = async (root: string, ...args: string[]): Promise<Commit[] | undefined> =>
  firstIn(await tryGit(root, [...LOG, ...args]));

/** A line that the fix adds or, failing that, removes. */
function tellingLine({ before, after }: RecordedFix): string | undefined {
  const [old = [], fixed = []] = [before, after].map((code) => code.split(/[\n\0]/).map((line) => line.trim()));
  const onlyIn = (lines: string[], others: string[]): string | undefined =>
    lines.filter((line) => line !== "" && !others.includes(line)).sort((a, b) => b.length - a.length)[0];
  return (onlyIn(fixed, old) ?? onlyIn(old, fixed))?.slice(0, LONGEST_SEARCH);
}

/** Where a range or a patch starts is not known, so a fix that it makes too is taken to be a part of it. */
function isPartOf({ source, fixFiles }: CurrentFix, path: string | undefined, line: string | undefined): boolean {
  const file = ["range", "patch"].includes(source.kind) && fixFiles.find((each) => each.path === path);
  return !!file && (line === undefined || file.before.split(line).length !== file.after.split(line).length);
}

/**
 * Nothing for a fix that was never committed before the current one: it is the same fix, or a later one, or was dropped.
 * One that was recorded before its commit, or was amended or squashed since, is found by what it changes.
 */
export async function commitOf(fix: RecordedFix, current: CurrentFix): Promise<Commit | undefined> {
  const { root, source } = current;
  const [tip, line] = [tipOf(source), tellingLine(fix)];
  const [commit, base] = [fix.commit, fix.base].map((hash) => (hash && HASH.test(hash) ? hash : undefined));
  if (isPartOf(current, fix.path, line)) return undefined;
  if (commit && (await tryGit(root, ["merge-base", "--is-ancestor", commit, tip])).ok)
    return (await firstOf(root, "-1", commit, "--"))?.[0];

  const { path, date = "" } = fix;
  if (!path || !line || path.includes("\0")) return undefined;
  // The oldest commit of a shallow clone seems to add every line.
  const search = async (limit: string): ReturnType<typeof firstOf> => {
    const selection = ["--min-parents=1", tip, limit, "--", path];
    const args = [...LOG, "--reverse", "--no-textconv", `-S${line}`, ...selection];
    return firstIn(await tryGitOnHistory(root, args, selection));
  };
  const start = commit ?? base;
  const afterStart = start ? await search(`^${start}`) : undefined;
  return (afterStart ?? (/^[\d-]{10}$/.test(date) ? await search(`--since=${date} 00:00`) : undefined))?.[0];
}

export async function isUntouchedSince(
  commit: string,
  paths: readonly string[],
  current: CurrentFix,
): Promise<boolean> {
  return (await firstOf(current.root, "-1", tipOf(current.source), `^${commit}`, "--", ...paths))?.length === 0;
}
