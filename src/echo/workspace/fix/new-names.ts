// Where files that are gone stand today: after renames in commits, in the index, and by a plain `mv`.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { tryGit } from "../../../platform/git";
import { readStatus } from "../../../platform/git-changes";
import { UserError } from "../../../platform/user-error";
import { findMoves } from "./moves";

type Renames = Map<string, string>;

/** Each takes a walk through the history, and a moved folder needs only one. */
const MOST_SEARCHES = 20;

/** Empty where git fails. Nothing is fetched for this. */
const ask = async (root: string, args: readonly string[]): Promise<string> =>
  (await tryGit(root, args, { offline: true })).stdout;

async function renamesIn(root: string, command: readonly string[]): Promise<Renames> {
  const listing = await ask(root, [...command, "-z", "--name-status", "--find-renames", "--diff-filter=R", "--"]);
  return new Map([...listing.matchAll(/R\d+\0([^\0]+)\0([^\0]+)/g)].map(([, from = "", to = ""]) => [from, to]));
}

async function movesOnDisk(root: string): Promise<Renames> {
  try {
    const moves = await findMoves({ root }, await readStatus(root));
    return new Map(moves.map(({ oldPath, path }) => [oldPath, path]));
  } catch (error) {
    if (error instanceof UserError) return new Map();
    throw error;
  }
}

/** Leaves out a file that was deleted. The paths are from the root. */
export async function newNamesOf(root: string, lost: readonly string[]): Promise<Renames> {
  const own = lost.filter((path) => !/^(?:\.\.\/|\/|\w:)/.test(path));
  const [atHead, staged, onDisk] = await Promise.all([
    ask(root, ["ls-tree", "-r", "-z", "--name-only", "HEAD", "--", ...own]),
    renamesIn(root, ["diff-index", "--cached", "HEAD"]),
    movesOnDisk(root),
  ]);
  // A file outside a sparse checkout is among these.
  const stillCommitted = new Set(atHead.split("\0"));
  const committed: Renames = new Map();
  let searches = 0;

  async function nextName(path: string): Promise<string | undefined> {
    const known = onDisk.get(path) ?? staged.get(path) ?? committed.get(path);
    if (known !== undefined || stillCommitted.has(path) || searches++ >= MOST_SEARCHES) return known;
    const removal = (await ask(root, ["rev-list", "--max-count=1", "HEAD", "--", path])).trim();
    if (removal) for (const [from, to] of await renamesIn(root, ["diff-tree", "-r", removal])) committed.set(from, to);
    return committed.get(path);
  }

  const names: Renames = new Map();
  for (const path of own) {
    const seen = new Set<string>();
    for (let name = await nextName(path); name !== undefined && !seen.has(name); name = await nextName(name)) {
      seen.add(name);
      if (!existsSync(join(root, name))) continue;
      names.set(path, name);
      break;
    }
  }
  return names;
}
