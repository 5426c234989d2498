import { isUtf8 } from "node:buffer";
import * as vscode from "vscode";
import { conversionOf } from "../platform/git-attributes";
import type { Range } from "../platform/positions";
import { readTextFile } from "../platform/text-file";
import { toEditorRange } from "../protocol/findings";

export function toRange(range: Range): vscode.Range {
  const { start, end } = toEditorRange(range);
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

export function unsavedTexts(): Record<string, string> {
  const unsaved = vscode.workspace.textDocuments.filter(({ isDirty, uri }) => isDirty && uri.scheme === "file");
  return Object.fromEntries(unsaved.map((document) => [document.uri.toString(), document.getText()]));
}

/** The editor's names are otherwise the standard ones without their punctuation. */
const EDITOR_ENCODINGS: Record<string, string> = { big5: "cp950", ibm866: "cp866", macintosh: "macroman" };

/** The editor does not read .gitattributes. */
async function inDeclaredEncoding(document: vscode.TextDocument): Promise<vscode.TextDocument | undefined> {
  const charset = readTextFile(document.uri.fsPath)?.encoding.charset ?? "utf-8";
  const encoding = EDITOR_ENCODINGS[charset] ?? charset.replace(/[-_]/g, "");
  if (document.encoding.replace(/bom$/, "") === encoding) return document;
  if (document.isDirty) return undefined;
  const reopened = await vscode.workspace.openTextDocument(document.uri, { encoding });
  // It falls back on its default for a name that it does not know.
  return reopened.encoding === encoding ? reopened : undefined;
}

/** Opens a file so that saving it keeps its other bytes. Undefined if unsaved changes have made that impossible. */
export async function openLosslessly(uri: vscode.Uri): Promise<vscode.TextDocument | undefined> {
  const document = await vscode.workspace.openTextDocument(uri);
  if (conversionOf(uri.fsPath).encoding !== undefined) return inDeclaredEncoding(document);
  const isMisread =
    document.encoding.startsWith("utf8") &&
    document.getText().includes("\uFFFD") &&
    !isUtf8(await vscode.workspace.fs.readFile(uri));
  if (!isMisread) return document;
  // Whatever the real code page is, Latin-1 writes each byte back as it was read.
  return document.isDirty ? undefined : vscode.workspace.openTextDocument(uri, { encoding: "iso88591" });
}
