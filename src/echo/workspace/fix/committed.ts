import { tryGit } from "../../../platform/git";
import { readCommit, shortHash, type Commit } from "../../../platform/git-objects";
import { UserError } from "../../../platform/user-error";
import { DESCRIBE_INSTEAD, noCommits, type Fix, type WorkingTree } from "./fix";
import { readBetween } from "./submodules";

/** With `onlyPath`, the commit's other files are not read. */
export async function readCommitFix(tree: WorkingTree, rev: string, onlyPath?: string): Promise<Fix> {
  const commit = await findCommit(tree.root, rev);
  const label = `commit ${shortHash(commit.hash)}`;
  const [parent] = commit.parents;
  if (!parent) {
    throw new UserError("first-commit", {
      message: `There is no fix in ${label}: it is the first commit, so no earlier code exists to compare with.`,
      nextStep: `Fix a bug and run this again, or ${DESCRIBE_INSTEAD}.`,
    });
  }
  const texts = await readBetween(tree, parent, commit.hash, onlyPath).catch(async (error: unknown) => {
    if (await readCommit(tree.root, parent)) throw error;
    throw new UserError("shallow-clone", {
      message: `This clone is shallow and lacks the parent of ${label}.`,
      nextStep: "Run `git fetch --deepen=1`, or in CI check out with a depth of 2 or more.",
    });
  });
  if (commit.parents.length > 1) {
    texts.notes.push(`Commit ${shortHash(commit.hash)} is a merge, and was compared with its first parent.`);
  }
  return { source: { kind: "commit", label, commit: commit.hash, message: commit.message }, ...texts };
}

export async function readRangeFix(tree: WorkingTree, range: string): Promise<Fix> {
  const [, fromRev, toRev] = /^(.*?)\.{2,3}(.*)$/.exec(range) ?? [];
  if (fromRev === undefined || toRev === undefined) {
    throw new UserError("bad-range", {
      message: `"${range}" is not a range.`,
      nextStep: "Write it as A..B, for example main..HEAD, or use --commit for one commit.",
    });
  }
  const [from, to] = await Promise.all([
    findCommit(tree.root, fromRev || "HEAD"),
    findCommit(tree.root, toRev || "HEAD"),
  ]);
  // Comparing with A itself would show A's own fixes backwards, and teach the bug as the fix.
  const base = (await tryGit(tree.root, ["merge-base", from.hash, to.hash])).stdout.trim();
  if (base === to.hash) {
    throw new UserError("bad-range", {
      message: `The range ${range} holds no commits.`,
      nextStep: "Put the older commit first, as in main..HEAD.",
    });
  }
  const texts = await readBetween(tree, base || from.hash, to.hash);
  if (!base) texts.notes.push(`The ends of ${range} share no history in this clone, and were compared directly.`);
  return { source: { kind: "range", label: `range ${range}`, commit: to.hash, message: to.message }, ...texts };
}

async function findCommit(root: string, rev: string): Promise<Commit> {
  const commit = await readCommit(root, rev);
  if (commit) return commit;
  if (rev === "HEAD" && !(await readCommit(root, "HEAD"))) throw noCommits();
  throw new UserError("commit-not-found", {
    message: `This repository has no commit "${rev}".`,
    nextStep: rev.includes("..") ? "Use --range for a range." : "Run `git fetch`, or pick a commit from `git log`.",
  });
}
