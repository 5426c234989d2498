import { git } from "./git";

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

/** Newest first. The repository must have a commit. */
export async function logCommits(root: string, limit: number): Promise<CommitSummary[]> {
  const options = ["--no-color", "--no-show-signature", "--encoding=UTF-8", "--format=%H%x00%s%x00%aI%x00%aN"];
  const output = await git(root, ["log", ...options, `--max-count=${limit}`, "HEAD", "--"]);
  return output
    .split("\n")
    .filter(Boolean)
    .map((line) => {
      const [hash = "", subject = "", date = "", author = ""] = line.split("\0");
      return { hash, subject, date, author };
    });
}

/** The newest commit that touched any of these lines of a file at HEAD. */
export async function lastTouched(
  root: string,
  path: string,
  first: number,
  last: number,
): Promise<Blamed | undefined> {
  // Incremental output names commits in the order of git's walk, newest first, which equal dates cannot confuse.
  const args = ["blame", "--incremental", "--no-textconv", "-L", `${first},${last}`, "HEAD", "--", path];
  const output = await git(root, ["-c", "core.quotePath=false", ...args]);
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
