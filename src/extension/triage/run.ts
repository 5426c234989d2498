import * as vscode from "vscode";
import { runAction } from "../../actions/action";
import type { TriageAction } from "../../actions/triage/context";
import { countOf } from "../../platform/wording";
import { editorFiles } from "../editor-files";
import { noFolder } from "../workspace";
import { editorAccess, githubFolder } from "./access";

export function requireFolder(): string {
  const folder = githubFolder();
  if (folder !== undefined) return folder;
  throw noFolder();
}

/** Runs an action that the user asked for, with progress and a way to cancel. It may ask them to sign in. */
export async function perform<Input, Output>(
  title: string,
  action: TriageAction<Input, Output>,
  input: object,
  cwd = requireFolder(),
): Promise<Output> {
  const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
  return vscode.window.withProgress(options, async (progress, token) => {
    const stop = new AbortController();
    token.onCancellationRequested(() => stop.abort());
    const onProgress = (done: number, total: number): void =>
      progress.report({ message: total > 0 ? `${done + 1} of ${total}` : `${countOf(done, "item")} read` });
    try {
      return await runAction(action, input, {
        cwd,
        signal: stop.signal,
        onProgress,
        github: editorAccess("ask"),
        files: editorFiles,
      });
    } catch (error) {
      throw stop.signal.aborted ? new vscode.CancellationError() : error;
    }
  });
}
