import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import * as vscode from "vscode";
import { UserError } from "../platform/user-error";

export const workspaceFolders = (): string[] =>
  (vscode.workspace.workspaceFolders ?? []).filter(({ uri }) => uri.scheme === "file").map(({ uri }) => uri.fsPath);

/** Where each folder's repository starts, or else the folder. It only looks for `.git`, so it starts no process. */
export function likelyRoots(): string[] {
  const rootAbove = (folder: string): string | undefined =>
    existsSync(join(folder, ".git")) ? folder : dirname(folder) === folder ? undefined : rootAbove(dirname(folder));
  return [...new Set(workspaceFolders().map((folder) => rootAbove(folder) ?? folder))];
}

export const isInWorkspace = (uri: vscode.Uri): boolean =>
  uri.scheme === "file" && vscode.workspace.getWorkspaceFolder(uri) !== undefined;

export const noFolder = (): UserError =>
  new UserError("no-folder", { message: "No folder is open.", nextStep: "Open the folder of a git repository." });
