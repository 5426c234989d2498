import * as vscode from "vscode";
import { detailsOf, shown, tally } from "../../actions/triage/render";
import { sendDraftsAction } from "../../actions/triage/send";
import { connect } from "../../platform/github/connect";
import { UserError } from "../../platform/user-error";
import type { Draft } from "../../triage/drafts/draft";
import { isThrough, isUnfinished, type Outcome } from "../../triage/drafts/send";
import type { Messages } from "../messages";
import { withoutLinks } from "../plain-text";
import { workspaceFolders } from "../workspace";
import { editorAccess } from "./access";
import { isSheet, sheetIn } from "./drafts";
import { openOnGitHub } from "./asking";
import { perform } from "./run";

/** A file must not choose the repository that gets written to: it has to be one that is open. */
async function folderOf(repo: string): Promise<string> {
  const failures: unknown[] = [];
  for (const cwd of workspaceFolders()) {
    const github = await connect({ cwd, github: editorAccess("ask") }).catch(
      (error: unknown) => void failures.push(error),
    );
    if (github?.fullName.toLowerCase() === repo.toLowerCase()) return cwd;
  }
  if (failures.length === workspaceFolders().length && failures[0] instanceof Error) throw failures[0];
  throw new UserError("other-repository", {
    message: `These drafts are for ${repo}.`,
    nextStep: "Open that repository, and send them from there.",
  });
}

/** Takes out the drafts that are through, unless they were edited meanwhile. What is left can be sent again. */
async function removeSent(document: vscode.TextDocument, sent: readonly Draft[]): Promise<void> {
  const texts = new Set(sent.map((draft) => JSON.stringify(draft)));
  const { entries } = sheetIn(document);
  const done = entries.filter(({ draft }) => texts.has(JSON.stringify(draft)));
  const edit = new vscode.WorkspaceEdit();
  for (const { firstLine, lastLine } of done) {
    const next = lastLine + 1 < document.lineCount && document.lineAt(lastLine + 1).isEmptyOrWhitespace ? 2 : 1;
    edit.delete(document.uri, new vscode.Range(firstLine, 0, lastLine + next, 0));
  }
  await vscode.workspace.applyEdit(edit);
  await document.save();
  if (done.length < entries.length) return;
  const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
  await vscode.window.tabGroups.close(
    tabs.filter(({ input }) => input instanceof vscode.TabInputText && input.uri.path === document.uri.path),
  );
}

async function report(repo: string, outcomes: readonly Outcome[], { log }: Messages): Promise<void> {
  for (const outcome of outcomes)
    log.info(shown(`${outcome.status}: ${outcome.summary}. ${detailsOf(outcome).join(" ")}`));
  const notable =
    outcomes.find(isUnfinished) ??
    outcomes.find(({ note }) => note) ??
    (outcomes.length === 1 ? outcomes[0] : undefined);
  const text = withoutLinks(
    `${repo}: ${tally(outcomes)}.${notable ? ` ${notable.summary}. ${detailsOf(notable).join(" ")}` : ""}`,
  );
  const url = outcomes.length === 1 ? notable?.url : undefined;
  const isClean = outcomes.every(isThrough);
  const button = url ? "Open on GitHub" : "Show details";
  if (
    !(await (isClean
      ? vscode.window.showInformationMessage(text, button)
      : vscode.window.showWarningMessage(text, button)))
  )
    return;
  if (url) await openOnGitHub(url);
  else log.show();
}

/** Sends the approved drafts of a sheet. */
export class Sender {
  private isSending = false;

  constructor(private readonly messages: Messages) {}

  /** Tells whether anything was written. */
  async send(uri: unknown): Promise<boolean> {
    // A double click must not start a second run beside the first, where neither would see the other's posts.
    if (this.isSending) throw new vscode.CancellationError();
    this.isSending = true;
    try {
      return await this.sendSheet(
        uri instanceof vscode.Uri
          ? await vscode.workspace.openTextDocument(uri)
          : vscode.window.activeTextEditor?.document,
      );
    } finally {
      this.isSending = false;
    }
  }

  private async sendSheet(document: vscode.TextDocument | undefined): Promise<boolean> {
    const sheet = document && isSheet(document) ? sheetIn(document) : undefined;
    const drafts = sheet?.entries.filter(({ isApproved }) => isApproved).map(({ draft }) => draft) ?? [];
    if (!document || !sheet || drafts.length === 0) {
      throw new UserError("nothing-approved", {
        message: "No draft is approved.",
        nextStep: "Choose Approve above each draft that you want to send.",
      });
    }
    const { repo } = sheet;
    await document.save();
    const { outcomes } = await perform(
      `Sending to ${withoutLinks(repo)}`,
      sendDraftsAction,
      { repo, drafts },
      await folderOf(repo),
    );
    void report(repo, outcomes, this.messages);
    const sent = drafts.filter((_, index) => outcomes[index] && isThrough(outcomes[index]));
    await removeSent(document, sent);
    return outcomes.some(({ done }) => done.length > 0);
  }
}
