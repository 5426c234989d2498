import * as vscode from "vscode";

/** The part of the built-in Git extension's API that Echofix uses. */
export interface GitRepository {
  rootUri: vscode.Uri;
  inputBox: { value: string };
  state: { HEAD?: { commit?: string }; onDidChange: vscode.Event<void> };
}

interface GitExtension {
  enabled: boolean;
  onDidChangeEnablement: vscode.Event<boolean>;
  getAPI(version: 1): {
    repositories: GitRepository[];
    onDidOpenRepository: vscode.Event<GitRepository>;
    getRepository(uri: vscode.Uri): GitRepository | null;
  };
}

/** The Git extension is off in an untrusted workspace, and comes a moment after trust is granted. */
export async function gitExtension(): Promise<GitExtension | undefined> {
  return vscode.extensions.getExtension<GitExtension>("vscode.git")?.activate();
}
