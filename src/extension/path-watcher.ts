import { type Stats, existsSync, statSync, unwatchFile, watchFile } from "node:fs";
import * as vscode from "vscode";
import { pathInside } from "../platform/paths";

const POLL_MS = 1000;
const SETTLE_MS = 150;

const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();

/** On Linux the editor's watcher misses nested folders that are made at once, and all that happens in them later. */
function poll(path: string, onChange: () => void): vscode.Disposable {
  // A path that does not exist is reported once, with no time.
  const listener = (now: Stats, before: Stats): void => {
    if (now.mtimeMs !== before.mtimeMs) onChange();
  };
  watchFile(path, { interval: POLL_MS, persistent: false }, listener);
  return new vscode.Disposable(() => unwatchFile(path, listener));
}

function watchInside(folder: string, onChange: () => void): vscode.Disposable {
  const watcher = vscode.workspace.createFileSystemWatcher(new vscode.RelativePattern(vscode.Uri.file(folder), "**"));
  const events = [watcher.onDidCreate, watcher.onDidChange, watcher.onDidDelete];
  return vscode.Disposable.from(...events.map((event) => event(onChange)), watcher);
}

/** Tells when some files or folders have changed, on disk or in an editor, or the workspace's folders have. */
export class PathWatcher implements vscode.Disposable {
  private readonly watched = new Map<string, { isFolder: boolean; watch: vscode.Disposable }>();
  private timer?: NodeJS.Timeout;
  private isDisposed = false;

  /** Tells once things have settled. */
  readonly soon = (): void => {
    clearTimeout(this.timer);
    this.timer = setTimeout(this.onChange, SETTLE_MS);
  };

  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument(({ document }) => this.touched(document.uri)),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => this.touched(uri)),
    vscode.workspace.onDidChangeWorkspaceFolders(this.soon),
  );

  constructor(private readonly onChange: () => void) {}

  /** Replaces the paths, which need not exist. Call it after each change, so that a new folder is looked into. */
  watch(paths: readonly string[]): void {
    for (const [path, known] of this.watched) {
      if (paths.includes(path) && known.isFolder === isFolder(path)) continue;
      known.watch.dispose();
      this.watched.delete(path);
    }
    for (const path of this.isDisposed ? [] : paths) {
      if (this.watched.has(path)) continue;
      const inside = isFolder(path) ? [watchInside(path, this.soon)] : [];
      const watch = vscode.Disposable.from(poll(path, this.soon), ...inside);
      this.watched.set(path, { isFolder: inside.length > 0, watch });
    }
  }

  dispose(): void {
    this.isDisposed = true;
    clearTimeout(this.timer);
    this.listeners.dispose();
    this.watch([]);
  }

  private touched({ scheme, fsPath }: vscode.Uri): void {
    if (scheme === "file" && [...this.watched.keys()].some((path) => pathInside(path, fsPath) !== undefined))
      this.soon();
  }
}
