import path from "node:path";
import * as vscode from "vscode";
import type { HistoryResult } from "../../history/model";
import { summarise } from "../../history/summary";
import type { HistoryCommandId } from "../../protocol/commands/history";
import { focusView, setContext, type CommandHandlers } from "../commands";
import { toRange } from "../documents";
import { requestFor } from "../echo/runner";
import { chooseFolder } from "../echo/sources";
import type { Services } from "../services";
import { QuietScan } from "./quiet-scan";
import { HistoryView, Row, VIEW_ID } from "./view";

/** Lines may have moved since the scan, so it goes to the nearest copy of the finding's code. */
async function reveal({ root, finding }: Row, viewColumn: vscode.ViewColumn): Promise<void> {
  if (!finding) return;
  const document = await vscode.workspace.openTextDocument(path.join(root, finding.path));
  const [text, scanned] = [document.getText(), toRange(finding.range)];
  const offset = document.offsetAt(scanned.start);
  const [start] = [text.indexOf(finding.code, offset), text.lastIndexOf(finding.code, offset)]
    .filter((at) => at !== -1)
    .sort((a, b) => Math.abs(a - offset) - Math.abs(b - offset));
  const selection =
    start === undefined
      ? new vscode.Range(scanned.start, scanned.start)
      : new vscode.Range(document.positionAt(start), document.positionAt(start + finding.code.length));
  await vscode.window.showTextDocument(document, { selection, preserveFocus: true, viewColumn });
}

/** Echoes of past fixes, and of the fix that was just committed. */
export class HistoryFeature implements vscode.Disposable {
  private readonly view = new HistoryView();
  private readonly quietScan: QuietScan;
  private readonly settled = new Set<string>();
  private found?: HistoryResult;
  private runId = 0;
  private running?: vscode.CancellationTokenSource;

  readonly commands: CommandHandlers<HistoryCommandId> = {
    "echofix.echoHistory": (menuSubject) => this.run(menuSubject),
    "echofix.cancelHistory": () => this.running?.cancel(),
    "echofix.openPastFix": (row) => row instanceof Row && this.openAsEcho(row),
    "_echofix.revealPastEcho": (row) => row instanceof Row && reveal(row, this.services.echo.columnForCode),
    "_echofix.openQuietEcho": () => this.quietScan.open(),
  };

  constructor(private readonly services: Services) {
    this.quietScan = new QuietScan(services);
    services.server.onNotification("echofix/historyProgress", ({ runId, soFar }) => {
      if (runId !== this.runId || !this.running) return;
      this.found = soFar;
      this.view.show(soFar, `Echoing fix ${soFar.fixesEchoed} of ${soFar.fixesFound}…`);
    });
  }

  dispose(): void {
    vscode.Disposable.from(this.view, this.quietScan).dispose();
  }

  private async run(menuSubject: unknown): Promise<void> {
    const cwd = await chooseFolder(menuSubject);
    if (!cwd) return;
    this.running?.cancel();
    const runId = ++this.runId;
    const source = new vscode.CancellationTokenSource();
    this.setRunning(source);
    this.found = undefined;
    this.settled.clear();
    this.view.show(undefined, "Reading the history…");
    void focusView(VIEW_ID);
    const limit = vscode.workspace.getConfiguration("echofix").get<number>("history.limit");
    try {
      const result = await vscode.window.withProgress({ location: { viewId: VIEW_ID } }, () =>
        this.services.server.request(
          "echofix/history",
          { ...requestFor({ cwd, input: {} }), runId, limit },
          source.token,
        ),
      );
      if (runId === this.runId) this.found = result;
    } finally {
      // After a cancellation or a failure, what was found until then stays.
      if (runId === this.runId) {
        this.setRunning(undefined);
        this.showOutcome();
      }
    }
  }

  private setRunning(source: vscode.CancellationTokenSource | undefined): void {
    this.running = source;
    setContext("echofix.historyRunning", source !== undefined);
  }

  /** What the user fixes, defers or dismisses in the panel leaves the list, and comes back with an undo. */
  private openAsEcho({ root, fix }: Row): Promise<void> {
    const target = { cwd: root, input: { source: { kind: "commit", rev: fix.commit } } } as const;
    const { runId } = this;
    return this.services.echo.follow(target, ({ findings }) => {
      if (runId !== this.runId) return;
      for (const { id, status } of findings) this.settled[status === "Open" ? "delete" : "add"](id);
      if (!this.running) this.showOutcome();
    });
  }

  private showOutcome(): void {
    const { found, settled } = this;
    if (!found) {
      this.view.show(undefined);
      return;
    }
    const fixes = found.fixes
      .map((fix) => ({ ...fix, findings: fix.findings.filter(({ id }) => !settled.has(id)) }))
      .filter(({ findings }) => findings.length > 0);
    const result = { ...found, fixes };
    const sentences = [
      ...(found.fixesEchoed < found.fixesFound ? ["Stopped."] : []),
      summarise(result),
      ...found.notes,
    ];
    this.view.show(result, sentences.join(" ").replaceAll("`", '"'));
  }
}
