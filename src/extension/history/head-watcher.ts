import * as vscode from "vscode";
import { gitExtension, type GitRepository } from "../git-extension";

/** Tells when HEAD moves in any open repository, from the editor or a terminal. It starts no process. */
export class HeadWatcher implements vscode.Disposable {
  private readonly listeners: vscode.Disposable[] = [];
  private isDisposed = false;

  constructor(private readonly onMove: (root: string, commit: string) => void) {}

  async start(): Promise<void> {
    const git = await gitExtension();
    if (this.isDisposed) return;
    if (!git) {
      await new Promise<void>((changed) => this.listeners.push(vscode.extensions.onDidChange(changed)));
      return this.start();
    }
    const connect = (): void => {
      if (!git.enabled) return;
      const api = git.getAPI(1);
      for (const repository of api.repositories) this.watch(repository);
      this.listeners.push(api.onDidOpenRepository((repository) => this.watch(repository)));
    };
    connect();
    this.listeners.push(git.onDidChangeEnablement(connect));
  }

  dispose(): void {
    this.isDisposed = true;
    vscode.Disposable.from(...this.listeners).dispose();
  }

  private watch({ rootUri, state }: GitRepository): void {
    let known = state.HEAD?.commit;
    const listener = state.onDidChange(() => {
      const [last, commit] = [known, state.HEAD?.commit];
      known = commit ?? known;
      // The first that is seen was there before the window opened.
      if (last && commit && commit !== last) this.onMove(rootUri.fsPath, commit);
    });
    this.listeners.push(listener);
  }
}
