import { join } from "node:path";
import * as vscode from "vscode";
import { UserError } from "../../platform/user-error";
import { countOf } from "../../platform/wording";
import { readSheet, SHEET_SUFFIX, type Entry, type Proposal } from "../../triage/drafts/sheet";
import { UnsentDrafts } from "../../triage/drafts/unsent";
import { editorFiles } from "../editor-files";
import { withoutIcons, withoutLinks } from "../plain-text";

export const isSheet = ({ uri }: vscode.TextDocument): boolean => uri.path.endsWith(SHEET_SUFFIX);

export const sheetIn = (document: vscode.TextDocument): ReturnType<typeof readSheet> =>
  readSheet(document.getText(), "Drafts");

/** The file is outside the repository and outlives the window. Drafts that are made again bring back their edits. */
export async function openDrafts(context: vscode.ExtensionContext, proposal: Proposal): Promise<void> {
  const { drafts, notes = [] } = proposal;
  if (drafts.length === 0) {
    void vscode.window.showInformationMessage(withoutLinks(["There is nothing to send.", ...notes].join(" ")));
    return;
  }
  const { fsPath } = context.storageUri ?? context.globalStorageUri;
  const unsent = new UnsentDrafts(join(fsPath, "drafts"), editorFiles);
  // With one new draft there is nothing to choose, and Send is the yes.
  const path = await unsent.keep(unsent.recall(proposal, drafts.length === 1));
  await vscode.window.showTextDocument(vscode.Uri.file(path), { preview: false });
}

/** Ticks or unticks the box on a line, or every box. */
export async function approve(uri: vscode.Uri, isApproved: boolean, line: number | undefined): Promise<void> {
  const document = await vscode.workspace.openTextDocument(uri);
  const edit = new vscode.WorkspaceEdit();
  for (const { boxLine } of sheetIn(document).entries) {
    if ((line ?? boxLine) === boxLine)
      edit.replace(uri, document.lineAt(boxLine).range, `- [${isApproved ? "x" : " "}] Approve`);
  }
  await vscode.workspace.applyEdit(edit);
  // Else closing the tab after a no would drop the no, and the edits with it.
  await document.save();
}

function lensesFor({ uri }: vscode.TextDocument, repo: string, entries: Entry[]): vscode.CodeLens[] {
  const lens = (line: number, title: string, command = "", ...args: unknown[]): vscode.CodeLens =>
    new vscode.CodeLens(new vscode.Range(line, 0, line, 0), { title, command, arguments: [uri, ...args] });
  const approved = entries.filter(({ isApproved }) => isApproved).length;
  const send = (line: number): vscode.CodeLens[] =>
    approved > 0
      ? [
          lens(
            line,
            `$(send)\u00A0Send ${countOf(approved, "approved draft")} to ${withoutIcons(repo)}`,
            "echofix.sendDrafts",
          ),
        ]
      : [];
  return [
    ...send(0),
    ...(entries.length > 1 && approved < entries.length
      ? [lens(0, `Approve all ${entries.length}`, "_echofix.approveDrafts", true)]
      : []),
    ...entries.map(({ firstLine, boxLine, isApproved }) =>
      lens(
        firstLine,
        isApproved ? "$(pass-filled)\u00A0Approved" : "$(circle-large-outline)\u00A0Approve",
        "_echofix.approveDrafts",
        !isApproved,
        boxLine,
      ),
    ),
  ];
}

export const registerDraftLenses = (): vscode.Disposable =>
  vscode.languages.registerCodeLensProvider(
    { pattern: `**/*${SHEET_SUFFIX}` },
    {
      provideCodeLenses(document) {
        try {
          const { repo, entries } = sheetIn(document);
          return lensesFor(document, repo, entries);
        } catch (error) {
          if (!(error instanceof UserError)) throw error;
          return [
            new vscode.CodeLens(new vscode.Range(0, 0, 0, 0), {
              title: `$(warning)\u00A0${withoutIcons(error.message)}`,
              command: "",
            }),
          ];
        }
      },
    },
  );
