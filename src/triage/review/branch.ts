import { git, requireOutput, tryGit } from "../../platform/git";
import { type ChangedFile, changesBetween } from "../../platform/git-changes";
import { readCommit } from "../../platform/git-objects";
import { tryGitOnHistory } from "../../platform/git-partial-clone";
import { withLineEnds } from "../../platform/line-ends";
import { UserError } from "../../platform/user-error";
import { fixOrderOf, typeOfChange } from "./change-type";
import type { Change } from "./model";
import { readStoredTexts } from "./stored-files";

export const MOST_CHANGED_FILES = 500;
const MOST_PARTS = 20;

export interface BranchCommit {
  message: string;
  paths: string[];
  changedLines: number;
}

/** The commits of `REV...HEAD`. */
export interface Branch {
  /** Absent on a detached HEAD. */
  name?: string;
  head: string;
  mergeBase: string;
  /** Oldest first, without merges. */
  commits: BranchCommit[];
  files: ChangedFile[];
}

async function hashOf(root: string, rev: string): Promise<string> {
  const commit = await readCommit(root, rev);
  if (commit) return commit.hash;
  throw new UserError("commit-not-found", {
    message: `This repository has no commit "${rev}".`,
    nextStep: "Name the branch, tag or commit that your work started from, such as main. `git fetch` may bring it.",
  });
}

async function commitsBetween(root: string, from: string, to: string): Promise<BranchCommit[]> {
  const options = ["--reverse", "--no-merges", "--no-renames", "--no-color", "--numstat", "-z"];
  const range = [`${from}..${to}`, "--"];
  const args = ["log", ...options, "--format=%x00%x00%B", ...range];
  const log = requireOutput(root, await tryGitOnHistory(root, args, ["--no-renames", ...range]));
  const commits: BranchCommit[] = [];
  for (const record of log.split("\0").filter(Boolean)) {
    const [, added, deleted, path] = /^\n?(\d+|-)\t(\d+|-)\t([^]+)$/.exec(record) ?? [];
    const commit = commits.at(-1);
    if (path === undefined || !commit) commits.push({ message: record.trim(), paths: [], changedLines: 0 });
    else {
      commit.paths.push(path);
      commit.changedLines += Number(added) + Number(deleted) || 0;
    }
  }
  return commits;
}

export async function readBranch(root: string, rev: string): Promise<Branch> {
  const base = await hashOf(root, rev);
  const head = await hashOf(root, "HEAD");
  const mergeBase = (await tryGit(root, ["merge-base", base, head])).stdout.trim();
  if (!mergeBase) {
    throw new UserError("no-merge-base", {
      message: `${rev} and HEAD share no history in this clone.`,
      nextStep: "Name the branch that your work started from. In a shallow clone, run `git fetch --unshallow` first.",
    });
  }
  if (mergeBase === head) {
    throw new UserError("nothing-to-review", {
      message: `HEAD has no commits that ${rev} lacks.`,
      nextStep: "Commit your work or check out its branch. For a fix that is not committed, use `echofix echo`.",
    });
  }
  const name = (await git(root, ["branch", "--show-current"])).trim() || undefined;
  const [commits, files] = await Promise.all([commitsBetween(root, base, head), changesBetween(root, mergeBase, head)]);
  return { name, head, mergeBase, commits, files };
}

/** The files of each commit. Those of the commits past the limit, and those that only a merge changed, are one more part. */
function partsOf({ name, commits, files }: Branch): string[][] {
  const orderOf = (commit: BranchCommit): number => fixOrderOf(typeOfChange({ ...commit, branch: name }));
  const ranked = commits.toSorted((a, b) => orderOf(a) - orderOf(b) || a.changedLines - b.changedLines);
  const parts = [...new Map(ranked.map(({ paths }) => [paths.join("\0"), paths])).values()].slice(0, MOST_PARTS);
  const covered = new Set(parts.flat());
  const rest = files.map(({ path }) => path).filter((path) => !covered.has(path));
  return rest.length > 0 ? [...parts, rest] : parts;
}

export async function changeOfBranch(root: string, branch: Branch): Promise<Change> {
  const { head, files } = branch;
  const changed = files.filter(({ beforeBlob, afterBlob }) => afterBlob !== undefined && afterBlob !== beforeBlob);
  const kept = changed.slice(0, MOST_CHANGED_FILES);
  const paths = kept.map(({ path }) => path);
  const readSide = (side: "beforeBlob" | "afterBlob"): Promise<Map<string, string>> =>
    readStoredTexts(root, new Map(kept.flatMap(({ path, [side]: blob }) => (blob ? [[path, blob]] : []))), paths);
  const [befores, afters] = await Promise.all([readSide("beforeBlob"), readSide("afterBlob")]);

  const change: Change = { commit: head, files: [], removed: [], unread: [], parts: partsOf(branch) };
  for (const { path } of files.filter(({ submodule }) => submodule))
    change.unread.push({ path, reason: "a submodule" });
  changed.forEach(({ path, beforeBlob }, at) => {
    const [before, after] = [beforeBlob ? befores.get(path) : "", afters.get(path)];
    const reason = at < MOST_CHANGED_FILES ? "binary, or too large" : `past the limit of ${MOST_CHANGED_FILES} files`;
    if (before === undefined || after === undefined) change.unread.push({ path, reason });
    else change.files.push({ path, before: withLineEnds(before, "\n"), after: withLineEnds(after, "\n") });
  });
  return change;
}
