import { tryGit } from "../../platform/git";
import { listCommits, tryBlame, type CommitSummary } from "../../platform/git-history";
import { isShallow } from "../../platform/git-log";
import { readCommit } from "../../platform/git-objects";

export interface Suspect extends CommitSummary {
  /** The files of the trace that it changed. */
  paths: string[];
  /** It was the last to change a line of the trace. */
  touchedFailingLine: boolean;
}

const MOST_SUSPECTS = 5;

async function lastToChange(root: string, path: string, line: number): Promise<string> {
  // Fails, with no output, for a new file or a line past the end.
  return (await tryBlame(root, path, ["--porcelain", "-L", `${line},${line}`])).stdout.split(" ", 1)[0] ?? "";
}

/** The newest commits on the files of these frames. Those behind a failing line come first. */
export async function findSuspects(
  root: string,
  frames: readonly { path: string; line: number }[],
): Promise<Suspect[]> {
  if (frames.length === 0 || !(await readCommit(root, "HEAD"))) return [];
  const paths = [...new Set(frames.map(({ path }) => path))];
  // The commit at the edge of a shallow clone seems to have written every line.
  const parents = ["--no-merges", `--min-parents=${Number(await isShallow(root))}`];
  const [recent, blamed] = await Promise.all([
    listCommits(root, [...parents, `--max-count=${MOST_SUSPECTS}`, "HEAD", "--", ...paths]),
    Promise.all(frames.map(({ path, line }) => lastToChange(root, path, line))),
  ]);
  const suspects = await Promise.all(
    recent.map(async (commit): Promise<Suspect> => {
      const args = ["diff-tree", "-r", "-z", "--root", "--name-only", "--no-commit-id", commit.hash, "--", ...paths];
      const changed = (await tryGit(root, args)).stdout.split("\0").filter(Boolean);
      return { ...commit, paths: changed, touchedFailingLine: blamed.includes(commit.hash) };
    }),
  );
  return suspects.sort((a, b) => Number(b.touchedFailingLine) - Number(a.touchedFailingLine));
}
