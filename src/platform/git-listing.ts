import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { git, isFileMode, SUBMODULE_MODE } from "./git";

/** Node and VS Code name files by Unicode text. A byte that is not UTF-8 comes as U+FFFD, and the name leads nowhere. */
export const hasUnreadableName = (root: string, path: string): boolean =>
  path.includes("\uFFFD") && !existsSync(resolve(root, path));

export const UNREADABLE_NAME = "named in another encoding than UTF-8";

export interface Listing {
  /** Each file with its blob in the index. One that is untracked, or that the listing found changed, has none. */
  blobs: Map<string, string | undefined>;
  /** Those that are checked out. */
  submodules: Set<string>;
  outsideSparseCheckout: number;
}

/**
 * The tracked and untracked files that are not ignored, from `root`, with forward slashes.
 * A deleted file is listed until its deletion is staged: checking would add a third to the time.
 */
export async function listFiles(root: string): Promise<string[]> {
  return [...parseListing(root, await readListing(root, false)).blobs.keys()];
}

/** Without ignored files. A nested repository is listed as its folder, with a slash. */
export const listUntracked = async (root: string): Promise<string[]> =>
  (await git(root, ["ls-files", "-z", "--others", "--exclude-standard"])).split("\0").filter(Boolean);

export function readListing(root: string, checksForChanges: boolean): Promise<string> {
  const args = ["ls-files", "-z", "-v", "--stage", "--cached", "--others", "--exclude-standard"];
  return git(root, checksForChanges ? [...args, "--modified"] : args, { direct: true });
}

export function parseListing(root: string, output: string): Listing {
  const listing: Listing = { blobs: new Map(), submodules: new Set(), outsideSparseCheckout: 0 };
  for (const record of output.split("\0")) {
    const tag = record.charAt(0);
    if (tag === "?") {
      // A nested repository is listed as a folder.
      if (!record.endsWith("/")) listing.blobs.set(record.slice(2), undefined);
      continue;
    }
    const tab = record.indexOf("\t");
    const [mode, path] = [record.slice(2, 8), record.slice(tab + 1)];
    if (mode === SUBMODULE_MODE && existsSync(join(root, path, ".git"))) listing.submodules.add(path);
    if (!isFileMode(mode)) continue;
    // S is outside a sparse checkout, or present but marked skip-worktree.
    if ((tag === "S" || tag === "s") && !existsSync(join(root, path))) listing.outsideSparseCheckout += 1;
    // A changed file comes a second time, as C. Any other tag means that git does not look at the file.
    else listing.blobs.set(path, tag === "H" ? record.slice(9, tab - 2) : undefined);
  }
  return listing;
}
