import * as vscode from "vscode";
import { isOwnNewFix } from "../../history/new-fix";
import { shortHash } from "../../platform/git-objects";
import { countOf } from "../../platform/wording";
import { requestFor, type Target } from "../echo/runner";
import type { Services } from "../services";
import { HeadWatcher } from "./head-watcher";

const SETTING = "echofix.echo.afterCommit";

const isOn = (): boolean => vscode.workspace.getConfiguration().get<boolean>(SETTING) !== false;

/** Echoes each fix that the user commits, and says so in the status bar only where it has left a BUG. */
export class QuietScan implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("echofix.afterCommit", vscode.StatusBarAlignment.Left);
  private readonly parts: vscode.Disposable;
  /** The newest commit of each repository. An answer about any other is out of date. */
  private readonly heads = new Map<string, string>();
  private shown?: Target;

  constructor(private readonly services: Services) {
    this.item.name = "Echofix: Echoes of the last commit";
    this.item.command = "_echofix.openQuietEcho";
    const watcher = new HeadWatcher((root, commit) => services.messages.quietly(this.scan(root, commit)));
    const setting = vscode.workspace.onDidChangeConfiguration(() => isOn() || this.hide());
    this.parts = vscode.Disposable.from(watcher, setting, this.item);
    services.messages.quietly(watcher.start());
  }

  async open(): Promise<void> {
    const target = this.shown;
    this.hide();
    if (target) await this.services.echo.follow(target, () => undefined);
  }

  dispose(): void {
    this.parts.dispose();
  }

  private async scan(root: string, commit: string): Promise<void> {
    this.heads.set(root, commit);
    if (this.shown?.cwd === root) this.hide();
    if (!isOn() || !(await isOwnNewFix(root, commit))) return;
    const target: Target = { cwd: root, input: { source: { kind: "commit", rev: commit } } };
    // Never cancelled: a server that is slow to cancel gets replaced, and the open echo would go with it.
    const bugs = await this.services.server.request("echofix/countBugs", requestFor(target));
    this.services.messages.log.info(`Commit ${shortHash(commit)} left ${countOf(bugs, "BUG finding")}.`);
    if (bugs === 0 || this.heads.get(root) !== commit || !isOn()) return;
    const echoes = countOf(bugs, "echo", "echoes");
    this.shown = target;
    this.item.text = `$(broadcast) ${echoes}`;
    this.item.tooltip = `The bug that commit ${shortHash(commit)} fixed is still in ${countOf(bugs, "other place")}. Click to review.`;
    this.item.accessibilityInformation = { label: `${echoes} of the last commit`, role: "button" };
    this.item.show();
  }

  private hide(): void {
    this.shown = undefined;
    this.item.hide();
  }
}
