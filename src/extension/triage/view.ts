import * as vscode from "vscode";
import { runAction } from "../../actions/action";
import type { Audit } from "../../actions/triage/audit";
import { attentionAction, describeNeed, type Attention, type Waiting } from "../../actions/triage/states";
import { plainText } from "../../platform/markdown";
import { countOf, oneLine, visible } from "../../platform/wording";
import type { AuditedIssue } from "../../triage/audit/audit";
import { ACTION_TITLES, references } from "../../triage/audit/recommend";
import { hasDraft } from "../../triage/audit/audit-drafts";
import { groupsOf, kindOf } from "../../triage/audit/tables";
import { setContext } from "../commands";
import type { Messages } from "../messages";
import { inPlainText } from "../next-steps";
import { icon } from "../theme-icon";
import { editorAccess, githubFolder, onDidChangeGitHub } from "./access";

export const VIEW = "echofix.issues";

export class IssueRow extends vscode.TreeItem {
  constructor(
    readonly issue: { number: number; title: string; url: string },
    group: string,
    facts: Record<string, string>,
  ) {
    super(visible(`#${issue.number} ${oneLine(issue.title)}`));
    this.id = `${group}/${issue.number}`;
    this.contextValue = "issue";
    const lines = Object.entries(facts).flatMap(([name, text]) => (text ? [`- ${name}: ${plainText(text)}`] : []));
    this.tooltip = new vscode.MarkdownString(
      [`**\\#${issue.number}** ${plainText(issue.title)}\n`, ...lines].join("\n"),
    );
  }
}

class GroupRow extends vscode.TreeItem {
  constructor(
    title: string,
    readonly rows: IssueRow[],
  ) {
    super(title, rows.length > 0 ? vscode.TreeItemCollapsibleState.Expanded : vscode.TreeItemCollapsibleState.None);
    this.id = title;
    this.description = String(rows.length);
  }
}

function waitingRow(issue: Waiting): IssueRow {
  const row = new IssueRow(issue, "attention", {
    Opened: issue.createdAt.slice(0, 10),
    "Waits because": describeNeed(issue),
  });
  row.description = describeNeed(issue);
  row.iconPath = {
    unlabelled: icon("issue-draft"),
    "needs-triage": icon("issues"),
    answered: icon("comment"),
    conflict: icon("warning", "list.warningForeground"),
  }[issue.need];
  return row;
}

function auditedRow(issue: AuditedIssue): IssueRow {
  const row = new IssueRow(issue, "audit", {
    Action: `${ACTION_TITLES[issue.action]}: ${issue.reason}`,
    Category: kindOf(issue),
    Risk: issue.riskReason ? `${issue.risk}, ${issue.riskReason}` : issue.risk,
    Idle: countOf(issue.idleDays, "day"),
    Similar: references(issue.similar),
  });
  row.description = ACTION_TITLES[issue.action];
  row.iconPath = {
    red: icon("error", "list.errorForeground"),
    yellow: icon("warning", "list.warningForeground"),
    green: icon("issues"),
  }[issue.risk];
  if (hasDraft(issue)) row.contextValue = "issue with draft";
  return row;
}

/** The Issues view: what needs attention and, once there is one, the audit. GitHub is first asked when it is shown. */
export class IssuesView implements vscode.TreeDataProvider<vscode.TreeItem>, vscode.Disposable {
  attention?: Attention;
  audit?: Audit;
  private readonly changes = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changes.event;
  private readonly tree = vscode.window.createTreeView(VIEW, {
    treeDataProvider: this,
    canSelectMany: true,
    showCollapseAll: true,
  });
  private readonly listeners = [
    vscode.authentication.onDidChangeSessions(({ provider }) => provider.id.startsWith("github") && this.update()),
    onDidChangeGitHub(() => this.reset()),
  ];
  private reading?: AbortController;

  constructor(private readonly messages: Messages) {}

  getTreeItem = (row: vscode.TreeItem): vscode.TreeItem => row;

  getChildren(parent?: vscode.TreeItem): vscode.TreeItem[] {
    if (parent) return parent instanceof GroupRow ? parent.rows : [];
    if (!this.reading) void this.refresh("silent");
    const waiting = this.attention?.issues.map(waitingRow) ?? [];
    const audited = groupsOf(this.audit?.issues ?? []).map(
      ({ title, issues }) => new GroupRow(title, issues.map(auditedRow)),
    );
    return [...(waiting.length > 0 ? [new GroupRow("Needs attention", waiting)] : []), ...audited];
  }

  /** A fault is shown in the view, since nobody may have asked for this reading. */
  async refresh(mode: "ask" | "silent"): Promise<void> {
    this.reading?.abort();
    const { signal } = (this.reading = new AbortController());
    const cwd = githubFolder();
    if (cwd === undefined) {
      this.show(undefined, "Open the folder of a repository that is on GitHub.");
      return;
    }
    try {
      const read = (): Promise<Attention> =>
        runAction(attentionAction, {}, { cwd, signal, github: editorAccess(mode) });
      const attention = await vscode.window.withProgress({ location: { viewId: VIEW } }, read);
      if (!signal.aborted) this.show(attention, attention.notes.join(" "));
    } catch (error) {
      if (signal.aborted) return;
      const failure = this.messages.explain(error);
      const isSignedOut = failure.code === "no-token";
      this.show(undefined, isSignedOut ? "" : inPlainText(failure), isSignedOut);
    }
  }

  /** Reads again, if the view has been read before. */
  update(): void {
    if (this.reading) void this.refresh("silent");
  }

  private reset(): void {
    this.setAudit(undefined);
    this.update();
  }

  setAudit(audit: Audit | undefined): void {
    this.audit = audit;
    setContext("echofix.hasAudit", audit !== undefined);
    this.changes.fire(undefined);
  }

  dispose(): void {
    this.reading?.abort();
    vscode.Disposable.from(...this.listeners, this.tree, this.changes).dispose();
  }

  private show(attention: Attention | undefined, message: string, isSignedOut = false): void {
    const count = attention?.issues.length ?? 0;
    this.attention = attention;
    this.tree.description = attention?.repo;
    this.tree.message = message || undefined;
    this.tree.badge = { value: count, tooltip: `${countOf(count, "issue needs", "issues need")} attention` };
    setContext("echofix.issuesSignedOut", isSignedOut);
    setContext("echofix.issuesRead", attention !== undefined);
    this.changes.fire(undefined);
  }
}
