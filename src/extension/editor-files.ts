import * as vscode from "vscode";
import { diskFiles, type FileAccess } from "../platform/file-access";
import { changedLines, editRefused } from "../protocol/document-edits";

function openDocument(path: string): vscode.TextDocument | undefined {
  const wanted = vscode.Uri.file(path).toString();
  return vscode.workspace.textDocuments.find(({ uri, isClosed }) => !isClosed && uri.toString() === wanted);
}

function editFor(document: vscode.TextDocument, after: string): vscode.WorkspaceEdit {
  const { start, end, text } = changedLines(document.getText(), after);
  const edit = new vscode.WorkspaceEdit();
  edit.replace(document.uri, new vscode.Range(document.positionAt(start), document.positionAt(end)), text);
  return edit;
}

async function update(path: string, change: (text: string | undefined) => string | undefined): Promise<unknown> {
  const document = openDocument(path);
  // A saved document that differs from the disk is about to be reloaded, or would not be saved byte for byte.
  if (!document || (!document.isDirty && document.getText() !== diskFiles.read(path)))
    return diskFiles.update(path, change);
  const { isDirty } = document;
  const text = change(document.getText());
  if (text === undefined || text === document.getText()) return undefined;
  if (!(await vscode.workspace.applyEdit(editFor(document, text)))) throw editRefused(path);
  // Unsaved changes are the user's to save. If saving fails, the editor says so and keeps the text.
  return isDirty ? undefined : document.save();
}

async function move(from: string, to: string): Promise<void> {
  const document = openDocument(from);
  if (!document) return diskFiles.move(from, to);
  if (document.isDirty && !(await document.save())) throw editRefused(from);
  const edit = new vscode.WorkspaceEdit();
  edit.renameFile(document.uri, vscode.Uri.file(to));
  if (!(await vscode.workspace.applyEdit(edit))) throw editRefused(from);
}

let last: Promise<unknown> = Promise.resolve();

function inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
  const result = last.then(work);
  last = result.catch(() => undefined);
  return result;
}

/** Files as the editor has them, so that undo and unsaved changes survive a write. All writers take turns. */
export const editorFiles: FileAccess = {
  read(path) {
    const document = openDocument(path);
    return document?.isDirty ? document.getText() : diskFiles.read(path);
  },
  update: (path, change) => inTurn(() => update(path, change)),
  move: (from, to) => inTurn(() => move(from, to)),
};
