import { findRoot } from "../../platform/git";
import { listCommits, type CommitSummary } from "../../platform/git-history";
import { readCommit } from "../../platform/git-objects";

/** For a picker: newest first, and empty in a repository that has no commit yet. */
export async function recentCommits(cwd: string, limit: number): Promise<CommitSummary[]> {
  const root = await findRoot(cwd);
  return (await readCommit(root, "HEAD")) ? listCommits(root, [`--max-count=${limit}`, "HEAD", "--"]) : [];
}
