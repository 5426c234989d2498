import type { Connection } from "vscode-languageserver/node";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { diskFiles, type FileAccess } from "../../platform/file-access";
import { editDocument } from "../edit-document";

/** The disk, except that a file with unsaved changes is read and edited in its editor, and stays unsaved. */
export const filesWith = (unsaved: (path: string) => TextDocument | undefined, connection: Connection): FileAccess => ({
  ...diskFiles,
  read: (path) => unsaved(path)?.getText() ?? diskFiles.read(path),
  async update(path, change) {
    const document = unsaved(path);
    if (!document) return diskFiles.update(path, change);
    const after = change(document.getText());
    if (after === undefined) return false;
    await editDocument(connection, document, after);
    return true;
  },
});
