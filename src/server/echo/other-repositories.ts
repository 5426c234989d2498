import { basename } from "node:path";
import { findRoot } from "../../platform/git";
import { pathInside } from "../../platform/paths";
import { messageOf } from "../../platform/wording";

/** To the editor, a file and a link to it are two documents, and the rest of the repository has no path by the link. */
const linkedNote = (folder: string, root: string): string =>
  `The folder ${basename(folder)} is a link into ${root}, so findings open there, and changes count once they are saved.`;

/** The repositories of the workspace's folders, except that of `cwd`, and a note on each folder that falls short. */
export async function otherRepositories(
  cwd: string,
  folders: readonly string[],
): Promise<{ also: string[]; notes: string[] }> {
  const [own, ...roots] = await Promise.allSettled([cwd, ...folders].map(findRoot));
  const also = new Set<string>();
  const notes: string[] = [];
  folders.forEach((folder, index) => {
    const root = roots[index];
    if (root?.status === "fulfilled") {
      also.add(root.value);
      if (pathInside(root.value, folder) === undefined) notes.push(linkedNote(folder, root.value));
    } else if (pathInside(folder, cwd) === undefined) {
      // A plain folder around the fix's repository is not one that the user misses.
      notes.push(`The folder ${basename(folder)} was not searched. ${messageOf(root?.reason)}`);
    }
  });
  if (own?.status === "fulfilled") also.delete(own.value);
  return { also: [...also], notes };
}
