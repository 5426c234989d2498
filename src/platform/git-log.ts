// Reads many commits in few processes. Every option that a user's configuration could change is given.
import { git, isFileMode, requireOutput, tryGit } from "./git";
import type { ChangedFile } from "./git-changes";
import { tryGitOnHistory, withOneFetch } from "./git-partial-clone";

export interface LoggedCommit {
  hash: string;
  /** Of the commit, in ISO 8601. */
  date: string;
  /** Absent for a first commit, and at the edge of a shallow clone. */
  parent?: string;
  message: string;
}

/** A run of changed lines with the lines around it, as the file had them before and after. */
export interface Hunk {
  commit: string;
  before: string;
  after: string;
}

const LOG = ["log", "--no-color", "--no-notes", "--no-merges"];
const PAGE = 2000;

/** The commits that lead to `head`, merges aside, newest first. Stop early, and the rest is never read. */
export async function* walkCommits(root: string, head: string, since?: Date): AsyncGenerator<LoggedCommit> {
  const limits = since ? [`--max-age=${Math.max(0, Math.floor(since.getTime() / 1000))}`] : [];
  for (let skip = 0, size = PAGE; ; skip += size, size *= 2) {
    const page = [`--skip=${skip}`, `--max-count=${size}`];
    const output = await git(root, [...LOG, "-z", "--format=%H %cI %P%n%B", ...limits, ...page, head, "--"]);
    const records = output.split("\0").filter(Boolean);
    for (const record of records) {
      const end = record.indexOf("\n");
      const [hash = "", date = "", parent] = record.slice(0, end).split(" ");
      yield { hash, date, parent: parent || undefined, message: record.slice(end + 1).trim() };
    }
    if (records.length < size) return;
  }
}

/** Those of the commits and their parents, which a clone made with --filter=tree:0 lacks. */
async function treesAround(root: string, hashes: readonly string[]): Promise<string[]> {
  const input = hashes.map((hash) => `${hash}\n${hash}^@\n`).join("");
  return (await git(root, ["log", "--no-walk", "--stdin", "--format=%T"], { input })).match(/\w+/g) ?? [];
}

/** The files that each commit changed, by its hash. A renamed file is one deleted and one added. */
export async function changesOfCommits(root: string, hashes: readonly string[]): Promise<Map<string, ChangedFile[]>> {
  const args = ["diff-tree", "--stdin", "-r", "-z", "--raw", "--no-abbrev", "--no-renames"];
  const input = hashes.map((hash) => `${hash}\n`).join("");
  const outcome = await withOneFetch(
    root,
    (attempt) => tryGit(root, args, { ...attempt, input }),
    () => treesAround(root, hashes),
  );
  const records = requireOutput(root, outcome).split("\0").values();
  const changes = new Map<string, ChangedFile[]>();
  let files: ChangedFile[] = [];
  for (const record of records) {
    if (record.startsWith(":")) {
      const [beforeMode = "", afterMode = "", beforeHash, afterHash] = record.slice(1).split(" ");
      files.push({
        path: records.next().value ?? "",
        beforeBlob: isFileMode(beforeMode) ? beforeHash : undefined,
        afterBlob: isFileMode(afterMode) ? afterHash : undefined,
      });
    } else if (record !== "") changes.set(record, (files = []));
  }
  return changes;
}

/** What the commits in `range` did to one file, under its earlier names too. Newest first. */
export async function hunksOfFile(root: string, range: string, path: string, context: number): Promise<Hunk[]> {
  const patch = ["--patch", `--unified=${context}`, "--inter-hunk-context=0", "--no-ext-diff", "--no-textconv"];
  const selection = ["--follow", range, "--", path];
  const args = [...LOG, "--format=%x00%H", "--text", ...patch, ...selection];
  const output = requireOutput(root, await tryGitOnHistory(root, args, selection));
  const entries = output.split(/^\0/m);
  // Git follows a new file into the one that it resembles, whose past is not its own.
  const copied = entries.findIndex((entry) => /^copy from /m.test(entry));
  return entries.slice(0, copied === -1 ? undefined : copied).flatMap((entry) => {
    const [header = "", ...bodies] = entry.split(/^@@ .*\n/m);
    const commit = header.slice(0, header.indexOf("\n"));
    return bodies.map((body) => {
      const side = (other: string): string =>
        body
          .split("\n")
          .flatMap((line) => (line.startsWith(other) || line.startsWith("\\") ? [] : line.slice(1)))
          .join("\n");
      return { commit, before: side("+"), after: side("-") };
    });
  });
}

export async function isShallow(root: string): Promise<boolean> {
  return (await git(root, ["rev-parse", "--is-shallow-repository"])).trim() === "true";
}
