// What `check --staged` and `check --since` look at: the changed files, and what each held before.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { contentOfSide, findMoves, type Content } from "../../echo";
import { git, SUBMODULE_MODE, tryGit } from "../../platform/git";
import { readStatus, uncommittedPaths, type ChangedFile } from "../../platform/git-changes";
import { readStoredSides } from "../../platform/git-conversions";
import { readCommit } from "../../platform/git-objects";
import { LARGEST_SOURCE } from "../../platform/limits";
import { UserError } from "../../platform/user-error";

export interface Changes {
  label: string;
  files: ChangedFile[];
  notes: string[];
}

const notChecked = (submodule: string): string =>
  `The submodule ${submodule} was not checked. Run \`echofix check\` in it.`;

/** From the index alone: the status would run git in each of them. */
async function stagedSubmodules(root: string): Promise<string[]> {
  if (!existsSync(join(root, ".gitmodules"))) return [];
  const listing = await git(root, ["diff", "--cached", "-z", "--raw", "--no-renames", "--ignore-submodules=none"]);
  return [...listing.matchAll(/:\d+ (\d+) [^\0]+\0([^\0]+)\0/g)].flatMap(([, mode, path = ""]) =>
    mode === SUBMODULE_MODE ? [path] : [],
  );
}

export async function stagedChanges(root: string): Promise<Changes> {
  const [{ staged }, submodules] = await Promise.all([readStatus(root), stagedSubmodules(root)]);
  const files = staged.filter(({ afterBlob }) => afterBlob);
  return { label: "staged changes", files, notes: submodules.map(notChecked) };
}

/** From where HEAD branched off `rev` to the working tree, untracked files included. */
export async function changesSince(root: string, rev: string): Promise<Changes> {
  const commit = await readCommit(root, rev);
  if (!commit) {
    throw new UserError("commit-not-found", {
      message: `This repository has no commit "${rev}".`,
      nextStep:
        "Check the name, or fetch it: a shallow clone needs `git fetch --unshallow`, or `fetch-depth: 0` in GitHub Actions.",
    });
  }
  const fork = await tryGit(root, ["merge-base", commit.hash, "HEAD"]);
  const base = fork.ok ? fork.stdout.trim() : commit.hash;
  const notes = fork.ok
    ? []
    : [`HEAD shares no history with ${rev} here, as in a shallow clone, so it was compared with ${rev} itself.`];
  const [listing, uncommitted] = await Promise.all([
    git(root, ["diff-index", "-z", "--raw", "--no-abbrev", "--find-renames", base, "--"]),
    uncommittedPaths(root),
  ]);
  const files = new Map<string, ChangedFile>([...uncommitted].map((path) => [path, { path }]));
  const records = listing.split("\0").values();
  for (const record of records) {
    const [, mode = "", beforeBlob, blob = "", state = ""] = record.split(" ");
    if (state.startsWith("R")) records.next();
    const path = records.next().value;
    if (path && mode === SUBMODULE_MODE) notes.push(notChecked(path));
    // Git names a blob only for a file that is as it was staged.
    const afterBlob = mode.startsWith("100") && /[^0]/.test(blob) ? blob : undefined;
    if (path) files.set(path, { path, beforeBlob: state === "A" ? undefined : beforeBlob, afterBlob });
  }
  for (const { path, oldPath } of await findMoves({ root }, await readStatus(root)))
    files.set(path, { path, beforeBlob: files.get(oldPath)?.beforeBlob });
  const sorted = [...files.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
  return { label: `changes since ${rev}`, files: sorted, notes };
}

/** The text of one side of each file, from git's own store. */
export async function readBlobs(
  root: string,
  files: readonly ChangedFile[],
  side: "beforeBlob" | "afterBlob",
): Promise<Map<string, Content>> {
  const stored = files.filter((file) => file[side]);
  const sides = await readStoredSides(
    root,
    stored.map((file) => [file.path, file[side] ?? ""]),
    LARGEST_SOURCE,
  );
  return new Map(stored.map(({ path }, index) => [path, contentOfSide(sides[index] ?? "")]));
}
