import type { Connection } from "vscode-languageserver/node";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { diskFiles, type FileAccess } from "../../platform/file-access";
import { UserError } from "../../platform/user-error";

/** The lines between the first and the last that differ, so that the cursor and the folding stay. */
function changedLines(before: string, after: string): { start: number; end: number; text: string } {
  const [old, lines] = [before.split(/(?<=\n)/), after.split(/(?<=\n)/)];
  const shorter = Math.min(old.length, lines.length);
  let [head, tail] = [0, 0];
  while (head < shorter && old[head] === lines[head]) head++;
  while (head + tail < shorter && old.at(-tail - 1) === lines.at(-tail - 1)) tail++;
  const lengthOf = (count: number): number => old.slice(0, count).join("").length;
  return {
    start: lengthOf(head),
    end: lengthOf(old.length - tail),
    text: lines.slice(head, lines.length - tail).join(""),
  };
}

/** The disk, except that a file with unsaved changes is read and edited in its editor, and stays unsaved. */
export const filesWith = (unsaved: (path: string) => TextDocument | undefined, connection: Connection): FileAccess => ({
  ...diskFiles,
  read: (path) => unsaved(path)?.getText() ?? diskFiles.read(path),
  async update(path, change) {
    const document = unsaved(path);
    if (!document) return diskFiles.update(path, change);
    const after = change(document.getText());
    if (after === undefined) return false;
    const { start, end, text } = changedLines(document.getText(), after);
    const edits = [{ range: { start: document.positionAt(start), end: document.positionAt(end) }, newText: text }];
    const textDocument = { uri: document.uri, version: document.version };
    if ((await connection.workspace.applyEdit({ documentChanges: [{ textDocument, edits }] })).applied) return true;
    throw new UserError("edit-refused", {
      message: `${path} could not be changed: it is read-only, or it changed just now.`,
      nextStep: "Call the tool again.",
    });
  },
});
