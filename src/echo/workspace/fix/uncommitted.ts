import { tryGit } from "../../../platform/git";
import {
  readStatus,
  type ChangedFile,
  type SubmoduleMove,
  type WorkingTreeStatus,
} from "../../../platform/git-changes";
import { readObjects } from "../../../platform/git-objects";
import { pathInside } from "../../../platform/paths";
import { readChangedTexts } from "./changed-texts";
import type { Fix, WorkingTree } from "./fix";
import { findMoves } from "./moves";
import { addSubmodule, addSubmoduleMoves, inSubmodule } from "./submodules";

export async function readStaged(tree: WorkingTree, status: WorkingTreeStatus): Promise<Fix> {
  const texts = await readChangedTexts(tree, status.staged, "stored");
  const moves = status.submodules.filter(({ from, to }) => from !== to);
  await addSubmoduleMoves(tree, texts, moves);
  return withConflicts({ source: { kind: "staged", label: "staged changes" }, ...texts }, status);
}

export async function readUnstaged(tree: WorkingTree, status: WorkingTreeStatus): Promise<Fix> {
  const moved = await findMoves(tree, status);
  const oldPaths = new Set(moved.map(({ oldPath }) => oldPath));
  const changed = [...status.unstaged, ...(await changedOnlyInEditors(tree, status))];
  const changes = [...changed.filter(({ path }) => !oldPaths.has(path)), ...moved];
  const texts = await readChangedTexts(tree, changes, "working");
  const committed: SubmoduleMove[] = [];
  for (const { path, to, isDirty, isElsewhere } of status.submodules) {
    const inner = inSubmodule(tree, path);
    if (isDirty) addSubmodule(texts, path, await readUncommitted(inner));
    else if (isElsewhere && (await hasOwnCommit(inner.root))) committed.push({ path, from: to, to: "HEAD" });
  }
  await addSubmoduleMoves(tree, texts, committed);
  return withConflicts({ source: { kind: "unstaged", label: "unstaged changes" }, ...texts }, status);
}

/** To a superproject, what a submodule has staged is unstaged too. */
async function readUncommitted(tree: WorkingTree): Promise<Fix> {
  const status = await readStatus(tree.root, { submodules: true });
  const staged = await readStaged(tree, status);
  return staged.files.some(({ before, after }) => before && after) ? staged : readUnstaged(tree, status);
}

/** A pull or a change of branch also leaves a submodule at another commit, but with no fix of the user's. */
async function hasOwnCommit(root: string): Promise<boolean> {
  const { stdout } = await tryGit(root, ["log", "--walk-reflogs", "--max-count=1", "--format=%gs", "HEAD", "--"]);
  return stdout.startsWith("commit");
}

/** Tracked files that git thinks unchanged, because their editor has not saved them. */
async function changedOnlyInEditors(tree: WorkingTree, status: WorkingTreeStatus): Promise<ChangedFile[]> {
  const listed = new Set(status.unstaged.map((change) => change.path));
  const paths = [...(tree.unsaved?.keys() ?? [])]
    .flatMap((absolutePath) => pathInside(tree.root, absolutePath) ?? [])
    .filter((path) => !listed.has(path));
  const inIndex = paths.map((path) => `:0:${path}`);
  const blobs = await readObjects(tree.root, inIndex, 0);
  return paths.flatMap((path, index) => (blobs[index] ? [{ path, beforeBlob: blobs[index].hash }] : []));
}

function withConflicts(fix: Fix, status: WorkingTreeStatus): Fix {
  const conflicted = status.conflicted.map((path) => ({ path, reason: "unresolved merge conflict" }));
  return { ...fix, setAside: [...fix.setAside, ...conflicted] };
}
