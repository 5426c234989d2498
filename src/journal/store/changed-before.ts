import { createHash } from "node:crypto";
import { lstatSync, readFileSync, readlinkSync } from "node:fs";
import { join } from "node:path";
import { uncommittedPaths } from "../../platform/git-changes";
import { isProjectFile } from "../tools/change";

// A journal marks each file that was already changed when it began. It gets committed, so a mark is two short hashes,
// of the file's name and of its content, and gives neither away.

const MOST_MARKS = 500;
const LARGEST_READ = 8 * 1024 * 1024;

const hash = (data: string | Buffer): string => createHash("sha256").update(data).digest("hex").slice(0, 8);

function contentOf(file: string): string | Buffer {
  try {
    const stats = lstatSync(file);
    if (stats.isSymbolicLink()) return readlinkSync(file);
    return stats.isFile() && stats.size <= LARGEST_READ ? readFileSync(file) : `${stats.size} ${stats.mtimeMs}`;
  } catch {
    return "\0deleted or unreadable";
  }
}

const markOf = (root: string, path: string): string => `${hash(path)}.${hash(contentOf(join(root, path)))}`;

/** Git lists tracked files first, so those are the last to fall to the limit. */
export async function markChanges(root: string): Promise<string[]> {
  const paths = [...(await uncommittedPaths(root))].filter(isProjectFile);
  return paths.slice(0, MOST_MARKS).map((path) => markOf(root, path));
}

export const wasChanged = (marks: readonly string[], path: string): boolean => {
  const name = hash(path);
  return marks.some((mark) => mark.startsWith(name));
};

/** Whether a file's change is all from before the investigation. */
export const isAsMarked = (root: string, marks: readonly string[], path: string): boolean =>
  wasChanged(marks, path) && marks.includes(markOf(root, path));
