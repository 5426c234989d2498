import path from "node:path";
import * as vscode from "vscode";
import type { Finding } from "../../echo";
import type { EchoedFix, HistoryResult } from "../../history/model";
import { countFindings } from "../../history/summary";
import { shortHash } from "../../platform/git-objects";
import { countOf, oneLine } from "../../platform/wording";
import { setContext } from "../commands";

export const VIEW_ID = "echofix.history";

/** A fix or, with `finding`, one of its siblings. */
export class Row {
  constructor(
    readonly root: string,
    readonly fix: EchoedFix,
    readonly finding?: Finding,
  ) {}
}

const signed = (sign: string, code: string): string => code.replace(/^/gm, `${sign} `);

function tooltipFor(text: string, { patterns }: EchoedFix, patternId?: string): vscode.MarkdownString {
  const tooltip = new vscode.MarkdownString().appendText(text);
  for (const { id, before, after } of patterns)
    if (id === (patternId ?? id)) tooltip.appendCodeblock(`${signed("-", before)}\n${signed("+", after)}`, "diff");
  return tooltip;
}

function fixItem(fix: EchoedFix): vscode.TreeItem {
  return Object.assign(new vscode.TreeItem(fix.subject, vscode.TreeItemCollapsibleState.Expanded), {
    id: fix.commit,
    description: `${shortHash(fix.commit)} · ${fix.date}`,
    tooltip: tooltipFor(`${fix.subject} (${shortHash(fix.commit)}, ${fix.date})`, fix),
    iconPath: new vscode.ThemeIcon("git-commit"),
  });
}

function findingItem(row: Row, finding: Finding): vscode.TreeItem {
  const { verdict, reason, range, code, patternId } = finding;
  const place = `${finding.path}:${range.start.line}`;
  const [icon, colour] = verdict === "BUG" ? ["warning", "problemsWarningIcon"] : ["info", "problemsInfoIcon"];
  return Object.assign(new vscode.TreeItem(path.posix.basename(place)), {
    id: `${row.fix.commit} ${finding.id}`,
    description: oneLine(code),
    tooltip: tooltipFor(`${verdict} at ${place}. ${reason} The fix was:`, row.fix, patternId),
    accessibilityInformation: { label: `${verdict} at ${place}. ${reason}` },
    iconPath: new vscode.ThemeIcon(icon, new vscode.ThemeColor(`${colour}.foreground`)),
    command: { command: "_echofix.revealPastEcho", title: "Open", arguments: [row] },
  });
}

/** The siblings that past fixes left, under the fix that each came from. */
export class HistoryView implements vscode.TreeDataProvider<Row>, vscode.Disposable {
  private result?: HistoryResult;
  private readonly changes = new vscode.EventEmitter<void>();
  readonly onDidChangeTreeData = this.changes.event;
  private readonly tree = vscode.window.createTreeView(VIEW_ID, { treeDataProvider: this });

  show(result: HistoryResult | undefined, message?: string): void {
    const count = result ? countFindings(result) : 0;
    const isNews = count !== (this.result ? countFindings(this.result) : 0);
    this.result = result;
    this.tree.message = message;
    const hasOtherFolders = (vscode.workspace.workspaceFolders?.length ?? 0) > 1;
    this.tree.description = result && hasOtherFolders ? path.basename(result.root) : undefined;
    this.tree.badge =
      count > 0 ? { value: count, tooltip: countOf(count, "echo of past fixes", "echoes of past fixes") } : undefined;
    setContext("echofix.hasHistoryResult", result !== undefined);
    // Drawing the rows again for mere progress would close a tooltip that the user is reading.
    if (isNews) this.changes.fire();
  }

  getChildren(row?: Row): Row[] {
    if (row) return row.finding ? [] : row.fix.findings.map((finding) => new Row(row.root, row.fix, finding));
    const { root = "", fixes = [] } = this.result ?? {};
    return fixes.map((fix) => new Row(root, fix));
  }

  getTreeItem(row: Row): vscode.TreeItem {
    return row.finding ? findingItem(row, row.finding) : fixItem(row.fix);
  }

  dispose(): void {
    vscode.Disposable.from(this.tree, this.changes).dispose();
  }
}
