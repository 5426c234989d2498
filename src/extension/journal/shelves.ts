import { basename } from "node:path";
import type * as vscode from "vscode";
import { JOURNAL_FOLDER } from "../../journal/store/shelf";
import { findRoot } from "../../platform/git";
import { pathInside } from "../../platform/paths";
import { noFolder, workspaceFolders } from "../workspace";

export const isJournalFile = (root: string, { scheme, fsPath }: vscode.Uri): boolean =>
  scheme === "file" && (pathInside(root, fsPath)?.startsWith(`${JOURNAL_FOLDER}/`) ?? false);

/** The repositories of the workspace's folders. Throws if there is none. */
export async function findRepositories(): Promise<{ root: string; name: string }[]> {
  const results = await Promise.allSettled(workspaceFolders().map((folder) => findRoot(folder)));
  const roots = new Set(results.flatMap((result) => (result.status === "fulfilled" ? [result.value] : [])));
  if (roots.size > 0) return [...roots].map((root) => ({ root, name: basename(root) }));
  if (results[0]?.status === "rejected") throw results[0].reason;
  throw noFolder();
}
