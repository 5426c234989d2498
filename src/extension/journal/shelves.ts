import { basename, join } from "node:path";
import * as vscode from "vscode";
import { JOURNAL_FOLDER } from "../../journal/store/shelf";
import { findRoot } from "../../platform/git";
import { pathInside } from "../../platform/paths";
import { UserError } from "../../platform/user-error";
import { poll } from "../poll";

export const isJournalFile = (root: string, { scheme, fsPath }: vscode.Uri): boolean =>
  scheme === "file" && (pathInside(root, fsPath)?.startsWith(`${JOURNAL_FOLDER}/`) ?? false);

/** The repositories of the workspace's folders. Throws if there is none. */
export async function findRepositories(): Promise<{ root: string; name: string }[]> {
  const folders = (vscode.workspace.workspaceFolders ?? []).filter(({ uri }) => uri.scheme === "file");
  const results = await Promise.allSettled(folders.map(({ uri }) => findRoot(uri.fsPath)));
  const roots = new Set(results.flatMap((result) => (result.status === "fulfilled" ? [result.value] : [])));
  if (roots.size > 0) return [...roots].map((root) => ({ root, name: basename(root) }));
  if (results[0]?.status === "rejected") throw results[0].reason;
  throw new UserError("no-folder", { message: "No folder is open.", nextStep: "Open the folder of a git repository." });
}

/** Calls back when a journal may have changed, on disk or in an editor, or the code that its evidence is about. */
export function watchJournals(root: string, onChange: () => void): vscode.Disposable {
  // A folder that appears or goes is reported without the files in it.
  const pattern = new vscode.RelativePattern(root, `{.planning,${JOURNAL_FOLDER},${JOURNAL_FOLDER}/**}`);
  const watcher = vscode.workspace.createFileSystemWatcher(pattern);
  return vscode.Disposable.from(
    watcher.onDidCreate(onChange),
    watcher.onDidChange(onChange),
    watcher.onDidDelete(onChange),
    vscode.workspace.onDidChangeTextDocument(({ document }) => isJournalFile(root, document.uri) && onChange()),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => isJournalFile(root, uri) && onChange()),
    vscode.workspace.onDidSaveTextDocument(onChange),
    vscode.workspace.onDidChangeWorkspaceFolders(onChange),
    vscode.window.onDidChangeWindowState(({ focused }) => focused && onChange()),
    poll(join(root, JOURNAL_FOLDER), onChange),
    watcher,
  );
}
