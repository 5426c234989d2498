import { type Connection, TextEdit } from "vscode-languageserver/node";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { changedLines, editRefused } from "../protocol/document-edits";
import { pathOf } from "./editor";

/** Has the editor change an open document, which is then the user's to save. */
export async function editDocument(connection: Connection, document: TextDocument, after: string): Promise<void> {
  const { uri, version } = document;
  const { start, end, text } = changedLines(document.getText(), after);
  const edits = [TextEdit.replace({ start: document.positionAt(start), end: document.positionAt(end) }, text)];
  const { applied } = await connection.workspace.applyEdit({
    documentChanges: [{ textDocument: { uri, version }, edits }],
  });
  if (!applied) throw editRefused(pathOf(uri));
}
