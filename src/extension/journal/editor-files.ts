import * as vscode from "vscode";
import { diskFiles, type FileAccess } from "../../platform/file-access";
import { UserError } from "../../platform/user-error";

function openDocument(path: string): vscode.TextDocument | undefined {
  const wanted = vscode.Uri.file(path).toString();
  return vscode.workspace.textDocuments.find(({ uri, isClosed }) => !isClosed && uri.toString() === wanted);
}

/** Only the span that differs, so that the cursor and the folding stay. */
function editFor(document: vscode.TextDocument, after: string): vscode.WorkspaceEdit {
  const before = document.getText();
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && before[head] === after[head]) head++;
  // Whole lines, since a position cannot lie inside a line end or a surrogate pair.
  head = before.slice(0, head).lastIndexOf("\n") + 1;
  while (tail < shorter - head && before.at(-tail - 1) === after.at(-tail - 1)) tail++;
  while (tail > 0 && before.at(-tail - 1) !== "\n") tail--;
  const range = new vscode.Range(document.positionAt(head), document.positionAt(before.length - tail));
  const edit = new vscode.WorkspaceEdit();
  edit.replace(document.uri, range, after.slice(head, after.length - tail));
  return edit;
}

const refused = (path: string): UserError =>
  new UserError("edit-refused", {
    message: `${path} could not be changed: it is read-only, or it changed just now.`,
    nextStep: "Check the file in its editor, and try again.",
  });

async function update(path: string, change: (text: string | undefined) => string | undefined): Promise<unknown> {
  const document = openDocument(path);
  // A saved document that differs from the disk is about to be reloaded, or would not be saved byte for byte.
  if (!document || (!document.isDirty && document.getText() !== diskFiles.read(path)))
    return diskFiles.update(path, change);
  const { isDirty } = document;
  const text = change(document.getText());
  if (text === undefined || text === document.getText()) return undefined;
  if (!(await vscode.workspace.applyEdit(editFor(document, text)))) throw refused(path);
  // Unsaved changes are the user's to save. If saving fails, the editor says so and keeps the text.
  return isDirty ? undefined : document.save();
}

async function move(from: string, to: string): Promise<void> {
  const document = openDocument(from);
  if (!document) return diskFiles.move(from, to);
  if (document.isDirty && !(await document.save())) throw refused(from);
  const edit = new vscode.WorkspaceEdit();
  edit.renameFile(document.uri, vscode.Uri.file(to));
  if (!(await vscode.workspace.applyEdit(edit))) throw refused(from);
}

/** Files as the editor has them, so that undo and unsaved changes survive a write. */
export function editorFiles(): FileAccess {
  let last: Promise<unknown> = Promise.resolve();
  function inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = last.then(work);
    last = result.catch(() => undefined);
    return result;
  }
  return {
    read(path) {
      const document = openDocument(path);
      return document?.isDirty ? document.getText() : diskFiles.read(path);
    },
    update: (path, change) => inTurn(() => update(path, change)),
    move: (from, to) => inTurn(() => move(from, to)),
  };
}
