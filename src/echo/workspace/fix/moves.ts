// After a plain `mv`, git sees one file deleted and another that it does not know.
import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import type { ChangedFile, WorkingTreeStatus } from "../../../platform/git-changes";
import { readStoredSides, type Side } from "../../../platform/git-conversions";
import { hasUnreadableName, listUntracked } from "../../../platform/git-listing";
import { groupBy } from "../../../platform/group-by";
import { LARGEST_SOURCE } from "../../../platform/limits";
import { languageOf } from "../../syntax/languages";
import { pairMoves, type FileText } from "../moved-files";
import { workingSide } from "./changed-texts";
import type { WorkingTree } from "./fix";

/** Under its new name, with the blob of its old one. */
export interface MovedFile extends ChangedFile {
  oldPath: string;
}

/** Of files that also changed their name, each is compared with each. */
const MOST_RENAMED = 100;

const nameOf = ({ path }: ChangedFile): string => posix.basename(path);

const asText = ({ path }: ChangedFile, side?: Side): FileText[] =>
  typeof side === "string" && side !== "" ? [{ file: { path }, text: side }] : [];

export async function findMoves(tree: WorkingTree, { staged, unstaged }: WorkingTreeStatus): Promise<MovedFile[]> {
  const isGone = ({ path, beforeBlob }: ChangedFile): boolean =>
    !!beforeBlob && !existsSync(join(tree.root, path)) && !hasUnreadableName(tree.root, path);
  const deleted = unstaged.filter(isGone);
  const gone = [...deleted, ...staged.filter((file) => !file.afterBlob && isGone(file))];
  if (gone.length === 0) return [];
  // `git add NEW` alone leaves the old name in the index.
  const changedSince = new Set(unstaged.map(({ path }) => path));
  const added = deleted.length > 0 ? staged.filter((file) => !file.beforeBlob && !changedSince.has(file.path)) : [];
  const arrived = [...(await listUntracked(tree.root)).map((path) => ({ path })), ...added];
  if (arrived.length === 0) return [];

  const sides = await readStoredSides(
    tree.root,
    gone.map(({ path, beforeBlob = "" }) => [path, beforeBlob]),
    LARGEST_SOURCE,
  );
  const stored = new Map(gone.map((file, at) => [file, sides[at]]));
  const pair = (from: readonly ChangedFile[], to: readonly ChangedFile[]): MovedFile[] =>
    pairMoves(
      from.flatMap((file) => asText(file, stored.get(file))),
      to.flatMap((file) => asText(file, workingSide(tree, file.path))),
    ).map(([{ path: oldPath }, { file }]) => ({
      path: file.path,
      oldPath,
      beforeBlob: from.find(({ path }) => path === oldPath)?.beforeBlob,
    }));

  const namesakes = groupBy(arrived, nameOf);
  const moves = [...groupBy(gone, nameOf)].flatMap(([name, files]) => pair(files, namesakes.get(name) ?? []));
  const paired = new Set(moves.flatMap(({ path, oldPath }) => [path, oldPath]));
  const left = gone.filter(({ path }) => !paired.has(path)).slice(0, MOST_RENAMED);
  const families = new Set(left.map(({ path }) => languageOf(path).family));
  const others = arrived.filter(({ path }) => !paired.has(path) && families.has(languageOf(path).family));
  return [...moves, ...pair(left, others.slice(0, MOST_RENAMED))];
}
