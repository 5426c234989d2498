import { ShowMessageNotification, MessageType, TextEdit, type Connection } from "vscode-languageserver/node";
import type { TextDocument } from "vscode-languageserver-textdocument";
import {
  diskFiles,
  editRefused,
  rewriteOnDisk,
  rewritesOf,
  type FileAccess,
  type FileUpdate,
} from "../platform/file-access";
import { changedLines, SAVE_DOCUMENT } from "../protocol/document-edits";
import { pathOf, uriOf } from "./editor";
import type { Surroundings } from "./surroundings";

interface Edit {
  document: TextDocument;
  after: string;
  staysUnsaved?: boolean;
}

async function editAndSave(connection: Connection, edits: readonly Edit[]): Promise<void> {
  if (!edits[0]) return;
  const documentChanges = edits.map(({ document, after }) => {
    const { start, end, text } = changedLines(document.getText(), after);
    const range = { start: document.positionAt(start), end: document.positionAt(end) };
    return { textDocument: { uri: document.uri, version: document.version }, edits: [TextEdit.replace(range, text)] };
  });
  const { applied } = await connection.workspace.applyEdit({ documentChanges });
  if (!applied) throw editRefused(pathOf(edits[0].document.uri));
  for (const { document, staysUnsaved } of edits) {
    // Only Echofix's own extension knows this request.
    if (
      staysUnsaved ||
      (await connection.sendRequest<boolean>(SAVE_DOCUMENT, { uri: document.uri }).catch(() => false))
    )
      continue;
    const message = `${pathOf(document.uri)} was changed in its editor, and is not saved yet.`;
    await connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message });
  }
}

/** The disk, except that a file with unsaved changes is read and edited in its editor. */
export function filesWith(unsaved: (path: string) => TextDocument | undefined, connection: Connection): FileAccess {
  const read = (path: string): string | undefined => unsaved(path)?.getText() ?? diskFiles.read(path);
  const updateAll = async (updates: readonly FileUpdate[]): Promise<unknown> => {
    if (!updates.some(({ path }) => unsaved(path))) return diskFiles.updateAll(updates);
    const rewrites = rewritesOf(updates, read);
    const edits = rewrites.flatMap(({ path, after, moveTo, staysUnsaved }) => {
      const document = unsaved(path);
      if (!document) return [];
      if (after === undefined || moveTo !== undefined) throw editRefused(path);
      return [{ document, after, staysUnsaved }];
    });
    return rewriteOnDisk(
      rewrites.filter(({ path }) => !unsaved(path)),
      () => editAndSave(connection, edits),
    );
  };
  return { ...diskFiles, read, updateAll, update: (path, change) => updateAll([{ path, change }]) };
}

/** The protocol does not say which documents have unsaved changes, so each is compared with the disk. */
export const editorFiles = ({ channel, editor }: Pick<Surroundings, "channel" | "editor">): FileAccess =>
  filesWith((path) => {
    const document = editor.document(uriOf(path));
    return document && document.getText() !== editor.savedTextOf(document.uri) ? document : undefined;
  }, channel.connection);
