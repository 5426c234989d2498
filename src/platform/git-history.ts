import { git, requireOutput, tryGit, type GitOutcome } from "./git";
import { blobsInLog, withOneFetch } from "./git-partial-clone";

export interface CommitSummary {
  hash: string;
  subject: string;
  /** ISO 8601. */
  date: string;
  author: string;
}

/** A run of lines as they were in the commit that last touched them. */
export interface Blamed {
  hash: string;
  /** The file's name in that commit. */
  path: string;
  first: number;
  last: number;
}

/** Runs `git log` with these arguments. */
export async function listCommits(root: string, args: readonly string[]): Promise<CommitSummary[]> {
  const output = await git(root, ["log", "-z", "--format=%H%n%aI%n%aN%n%s", ...args]);
  return output
    .split("\0")
    .filter(Boolean)
    .map((record) => {
      const [hash = "", date = "", author = "", subject = ""] = record.split("\n");
      return { hash, subject, date, author };
    });
}

/** Every text of a file, under its earlier names too. `log --follow` would fetch all files, to look for a copy. */
async function blobsOfFile(folder: string, path: string, tip = "HEAD"): Promise<string[]> {
  const blobs = await blobsInLog(folder, [tip, "--", path]);
  const adding = ["log", "--max-count=1", "--format=%H", "--no-renames", "--diff-filter=A", tip, "--", path];
  const added = (await tryGit(folder, adding)).stdout.trim();
  const renaming = ["diff-tree", "-r", "-z", "--relative", "--name-status", "--find-renames", "--diff-filter=R", added];
  const renames = added && (await tryGit(folder, renaming)).stdout;
  const [, oldPath] = [...renames.matchAll(/R\d+\0([^\0]+)\0([^\0]+)/g)].find(([, , to]) => to === path) ?? [];
  return oldPath ? [...blobs, ...(await blobsOfFile(folder, oldPath, `${added}^`))] : blobs;
}

/** `path` is from `folder`. */
export async function tryBlame(
  folder: string,
  path: string,
  args: readonly string[],
  input?: string,
): Promise<GitOutcome> {
  const start = ["-c", "core.quotePath=false", "blame", "--no-textconv"];
  const blame = (...more: string[]): Promise<GitOutcome> =>
    withOneFetch(
      folder,
      (attempt) => tryGit(folder, [...start, ...more, ...args, "--", path], { ...attempt, input }),
      () => blobsOfFile(folder, path),
    );
  const outcome = await blame();
  // blame.ignoreRevsFile is often set for all repositories, and git dies in one that has no such file, or a broken one.
  const isListBad = /could not open object name list|invalid object name: /.test(outcome.stderr);
  return isListBad ? blame("--no-ignore-revs-file") : outcome;
}

/** The newest commit that touched any of these lines of a file at HEAD. */
export async function lastTouched(
  root: string,
  path: string,
  first: number,
  last: number,
): Promise<Blamed | undefined> {
  // Incremental output names commits in the order of git's walk, newest first, which equal dates cannot confuse.
  const args = ["--incremental", "-L", `${first},${last}`, "HEAD"];
  const output = requireOutput(root, await tryBlame(root, path, args));
  let newest: Blamed | undefined;
  for (const [, hash = "", start, count, name = ""] of output.matchAll(
    /^([0-9a-f]{40,64}) (\d+) \d+ (\d+)$[^]*?^filename (.*)$/gm,
  )) {
    const run = { first: Number(start), last: Number(start) + Number(count) - 1 };
    newest ??= { hash, path: name.startsWith('"') ? unquote(name) : name, ...run };
    if (newest.hash !== hash) continue;
    newest.first = Math.min(newest.first, run.first);
    newest.last = Math.max(newest.last, run.last);
  }
  return newest;
}

const ESCAPES: Record<string, string> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

const unquote = (name: string): string =>
  name
    .slice(1, -1)
    .replace(/\\([0-7]{3}|.)/g, (_, code: string) =>
      code.length === 3 ? String.fromCharCode(parseInt(code, 8)) : (ESCAPES[code] ?? code),
    );
