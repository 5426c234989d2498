import { resolve } from "node:path";
import { git } from "../../platform/git";
import { changesBetween, readStatus, uncommittedPaths } from "../../platform/git-changes";
import { listUntracked } from "../../platform/git-listing";
import { readCommit, shortHash, type Commit } from "../../platform/git-objects";
import { pathInside } from "../../platform/paths";
import { UserError } from "../../platform/user-error";

/** With neither, the uncommitted change. With `fix` alone, that commit. With `base` alone, all since then. */
export interface ChangeSpec {
  fix?: string;
  base?: string;
  /** Tells the changed files of the working tree that are no part of the fix. */
  isUnrelated?: (path: string) => boolean;
}

export interface Change {
  base: string;
  /** Absent where the new side is the working tree. */
  fix?: string;
  /** A renamed file is here under both names. */
  paths: string[];
  unrelated: string[];
}

export async function requireCommit(root: string, rev: string): Promise<Commit> {
  const commit = await readCommit(root, rev);
  if (commit) return commit;
  throw new UserError("commit-not-found", {
    message: rev === "HEAD" ? "This repository has no commit yet." : `This repository has no commit "${rev}".`,
    nextStep:
      rev === "HEAD"
        ? "Commit the code first."
        : "Pick a commit from `git log`, or run `git fetch` (with `--unshallow` in a shallow clone).",
  });
}

export const listPaths = async (root: string, args: readonly string[]): Promise<string[]> =>
  (await git(root, args)).split("\0").filter(Boolean);

/** Journals and Echofix's own files change during every investigation, and are no part of a fix. */
export const isProjectFile = (path: string): boolean =>
  !/^\.(?:planning|echofix)\/|(?:^|\/)UNFORGET(?:-archive[^/]*)?\.md(?:\.bak-[\d-]+)?$/.test(path) &&
  !path.endsWith("/");

export const untrackedPaths = async (root: string): Promise<string[]> =>
  (await listUntracked(root)).filter(isProjectFile);

export function requireInside(root: string, file: string): string {
  const path = pathInside(root, resolve(root, file));
  if (path && !/(?:^|\/)\.git(?:\/|$)/i.test(path)) return path;
  throw new UserError("path-outside-repository", {
    message: `${file} is not a file of this repository.`,
    nextStep: "Give its path from the repository's root.",
  });
}

function parentOf(commit: Commit): string {
  const [parent] = commit.parents;
  if (parent) return parent;
  throw new UserError("first-commit", {
    message: `Commit ${shortHash(commit.hash)} is the first, so there is no code from before it.`,
    nextStep: "Name the commit that holds the fix.",
  });
}

export async function readChange(root: string, spec: ChangeSpec): Promise<Change> {
  const newest = await requireCommit(root, spec.fix ?? "HEAD");
  const { hash: base } = await requireCommit(root, spec.base ?? (spec.fix ? parentOf(newest) : newest.hash));
  const committed = await listPaths(root, [
    ...["diff-tree", "-r", "-z", "--name-only", "--no-renames", "--ignore-submodules=all"],
    ...[base, newest.hash, "--"],
  ]);
  const paths = new Set([...committed, ...(spec.fix ? [] : await uncommittedPaths(root))]);
  const changed = [...paths].filter(isProjectFile).sort();
  const unrelated = spec.fix ? [] : changed.filter((path) => spec.isUnrelated?.(path));
  return { base, fix: spec.fix && newest.hash, paths: changed.filter((path) => !unrelated.includes(path)), unrelated };
}

/** For a change that seems to hold no fix. Its paths stop at a submodule, and a scratch tree has today's on both sides. */
export async function refuseSubmodule(root: string, { base, fix }: Change): Promise<void> {
  const committed = (await changesBetween(root, base, fix ?? "HEAD")).filter(({ submodule }) => submodule);
  const [changed] = [...committed, ...(fix ? [] : (await readStatus(root, { submodules: true })).submodules)];
  if (!changed) return;
  throw new UserError("no-fix", {
    message: `Code has changed only in the submodule ${changed.path}, and a journal follows one repository.`,
    nextStep: `If the fix is there, keep the journal in ${changed.path}. Otherwise make the fix first.`,
  });
}
