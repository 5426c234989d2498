import { git, isFileMode, requireOutput, SUBMODULE_MODE, tryGit } from "./git";

// Only listings are read from git, never patches, so no diff driver, prefix or colour setting can alter them.

/** A changed file under its new name. A side has a blob's hash only where it is a regular file that git has stored. */
export interface ChangedFile {
  path: string;
  beforeBlob?: string;
  afterBlob?: string;
  submodule?: SubmoduleMove;
}

/** From one of the submodule's commits to another. */
export interface SubmoduleMove {
  path: string;
  from: string;
  to: string;
}

/** Its `from` is in the superproject's last commit, and its `to` in the index. */
export interface ChangedSubmodule extends SubmoduleMove {
  /** It has checked out another commit than `to`. */
  isElsewhere: boolean;
  isDirty: boolean;
}

export interface WorkingTreeStatus {
  hasCommits: boolean;
  staged: ChangedFile[];
  /** The new side of these is on disk. */
  unstaged: ChangedFile[];
  conflicted: string[];
  submodules: ChangedSubmodule[];
}

const blobOf = (mode = "", hash?: string): string | undefined => (isFileMode(mode) ? hash : undefined);

/** Staged and unstaged changes to tracked files, in one call. To look into submodules, git runs once in each. */
export async function readStatus(root: string, { submodules = false } = {}): Promise<WorkingTreeStatus> {
  const args = ["status", "--porcelain=v2", "-z", "--branch", "--no-ahead-behind", "--renames", "--untracked-files=no"];
  const outcome = await tryGit(root, submodules ? args : [...args, "--ignore-submodules=all"], { direct: true });
  // A broken submodule must not hide the changes outside it.
  if (!outcome.ok && submodules) return readStatus(root);
  const output = requireOutput(root, outcome);
  const status: WorkingTreeStatus = { hasCommits: true, staged: [], unstaged: [], conflicted: [], submodules: [] };
  const records = output.split("\0").values();
  for (const record of records) {
    if (record === "# branch.oid (initial)") status.hasCommits = false;
    const fields = record.split(" ");
    const [type, states = "", inner = "", headMode, indexMode, diskMode = "", headHash = "", indexHash = ""] = fields;
    if (type === "u") status.conflicted.push(fields.slice(10).join(" "));
    if (type !== "1" && type !== "2") continue;
    // A rename has one more field, and its old name as the next record.
    const path = fields.slice(type === "1" ? 8 : 9).join(" ");
    if (type === "2") records.next();
    if (indexMode === SUBMODULE_MODE) {
      const from = headMode === SUBMODULE_MODE ? headHash : indexHash;
      status.submodules.push({ path, from, to: indexHash, isElsewhere: inner[1] === "C", isDirty: inner[2] === "M" });
      continue;
    }
    const indexBlob = blobOf(indexMode, indexHash);
    if (!states.startsWith("."))
      status.staged.push({ path, beforeBlob: blobOf(headMode, headHash), afterBlob: indexBlob });
    if (!states.endsWith(".") && (isFileMode(diskMode) || states.endsWith("D"))) {
      status.unstaged.push({ path, beforeBlob: indexBlob });
    }
  }
  return status;
}

export async function changesBetween(root: string, from: string, to: string): Promise<ChangedFile[]> {
  const output = await git(root, ["diff-tree", "-r", "-z", "--raw", "--no-abbrev", "--find-renames", from, to, "--"], {
    direct: true,
  });
  const changes: ChangedFile[] = [];
  const records = output.split("\0").values();
  for (const record of records) {
    if (record === "") continue;
    const [beforeMode, afterMode, beforeHash = "", afterHash = "", state = ""] = record.slice(1).split(" ");
    if (state.startsWith("R")) records.next();
    const path = records.next().value ?? "";
    if (beforeMode === SUBMODULE_MODE && afterMode === SUBMODULE_MODE)
      changes.push({ path, submodule: { path, from: beforeHash, to: afterHash } });
    else changes.push({ path, beforeBlob: blobOf(beforeMode, beforeHash), afterBlob: blobOf(afterMode, afterHash) });
  }
  return changes;
}

/** Every path that differs from the last commit, untracked ones included. */
export async function uncommittedPaths(root: string): Promise<Set<string>> {
  const output = await git(root, [
    ...["status", "--porcelain=v1", "-z", "--no-renames"],
    ...["--untracked-files=all", "--ignore-submodules=all"],
  ]);
  return new Set(output.split("\0").flatMap((record) => (record ? [record.slice(3)] : [])));
}
