import * as vscode from "vscode";
import * as z from "zod/mini";
import { auditAction } from "../../actions/triage/audit";
import { investigateAction } from "../../actions/triage/investigate";
import { moveAction } from "../../actions/triage/states";
import type { TriageCommandId } from "../../protocol/commands/triage";
import { auditAsMarkdown } from "../../triage/audit/tables";
import { type CommandHandlers, focusView } from "../commands";
import type { Services } from "../services";
import { chooseGitHubFolder } from "./access";
import { askForMove, issueFrom, openOnGitHub, propose } from "./asking";
import { approve, openDrafts, registerDraftLenses } from "./drafts";
import { fileFromEchoes, fileFromJournal, openPullRequest, quickReport } from "./filing";
import { perform } from "./run";
import { Sender } from "./sending";
import { IssueRow, IssuesView, VIEW } from "./view";

const Approval = z.tuple([
  z.instanceof(vscode.Uri as unknown as new () => vscode.Uri),
  z.boolean(),
  z.optional(z.number()),
]);

/** Connects the parts of triage to its commands and to its view. */
export class TriageFeature implements vscode.Disposable {
  private readonly view: IssuesView;
  private readonly sender: Sender;
  private readonly lenses = registerDraftLenses();

  readonly commands: CommandHandlers<TriageCommandId> = {
    "echofix.signInToGitHub": () => this.showIssues(),
    "echofix.refreshIssues": () => (this.view.audit ? this.audit() : this.showIssues()),
    "echofix.chooseIssueFolder": () => this.chooseFolder(),
    "echofix.auditBacklog": () => this.audit(),
    "echofix.showAuditReport": () => this.showReport(),
    "echofix.draftAuditActions": () => this.draftActions([]),
    "echofix.draftIssueAction": (row, selected) => this.draftActions(Array.isArray(selected) ? selected : [row]),
    "echofix.moveIssue": async (subject) =>
      propose(this.services.context, moveAction, await askForMove(await issueFrom(subject, this.view))),
    "echofix.investigateIssue": (subject) => this.investigate(subject, false),
    "echofix.investigateIssueOnBranch": (subject) => this.investigate(subject, true),
    "echofix.openIssue": (row) => row instanceof IssueRow && openOnGitHub(row.issue.url),
    "echofix.fileIssueFromJournal": () => fileFromJournal(this.services),
    "echofix.fileIssueFromEchoes": () => fileFromEchoes(this.services),
    "echofix.quickReport": () => quickReport(this.services),
    "echofix.openPullRequest": () => openPullRequest(this.services),
    "echofix.sendDrafts": (uri) => this.send(uri),
    "_echofix.approveDrafts": (...args) => {
      const [uri, isApproved, line] = Approval.parse(args);
      return approve(uri, isApproved, line);
    },
  };

  constructor(private readonly services: Services) {
    this.view = new IssuesView(services.messages);
    this.sender = new Sender(services.messages);
  }

  /** The issue that a command was given, or else the user's choice. */
  issueFrom(subject: unknown): Promise<number> {
    return issueFrom(subject, this.view);
  }

  dispose(): void {
    vscode.Disposable.from(this.view, this.lenses).dispose();
  }

  /** The view is where a failure is told, so it must be in sight. */
  private async showIssues(): Promise<void> {
    await Promise.all([this.view.refresh("ask"), focusView(VIEW)]);
  }

  private async audit(): Promise<void> {
    const audit = await perform("Auditing the backlog", auditAction, {});
    this.view.setAudit(audit);
    this.view.update();
    await focusView(VIEW);
    if (audit.issues.length === 0) this.services.messages.inform(`${audit.repo} has no open issues.`);
  }

  private async showReport(): Promise<void> {
    const { repo, issues } = this.view.audit ?? (await perform("Auditing the backlog", auditAction, {}));
    const document = await vscode.workspace.openTextDocument({
      language: "markdown",
      content: auditAsMarkdown(repo, issues),
    });
    await vscode.window.showTextDocument(document);
  }

  /** For the rows that it was chosen on, or else for the whole backlog. */
  private async draftActions(subjects: unknown[]): Promise<void> {
    const rows = subjects.filter((each) => each instanceof IssueRow);
    const only = rows.length > 0 ? rows.map(({ issue }) => issue.number) : undefined;
    const audit = await perform("Drafting the recommended actions", auditAction, { draft: true, only });
    this.view.setAudit(audit);
    await openDrafts(this.services.context, audit);
  }

  private async investigate(subject: unknown, branch: boolean): Promise<void> {
    const issue = await issueFrom(subject, this.view);
    const { root, investigation } = await perform(`Investigating #${issue}`, investigateAction, { issue, branch });
    await this.services.journal.open({ root, path: investigation.path });
  }

  private async send(uri: unknown): Promise<void> {
    if (!(await this.sender.send(uri))) return;
    this.view.update();
    if (this.view.audit) this.view.setAudit(await perform("Updating the audit", auditAction, {}));
  }

  private async chooseFolder(): Promise<void> {
    const folder = await vscode.window.showWorkspaceFolderPick({ placeHolder: "Show the issues of" });
    if (!folder) return;
    chooseGitHubFolder(folder.uri.fsPath);
    await focusView(VIEW);
  }
}
