import { existsSync } from "node:fs";
import * as vscode from "vscode";
import {
  diskFiles,
  editRefused,
  rewriteOnDisk,
  rewritesOf,
  type FileAccess,
  type FileUpdate,
  type Rewrite,
} from "../platform/file-access";
import { nameTaken } from "../platform/text-file";
import { UserError } from "../platform/user-error";
import { explainingFailure, findWriteTarget, requireWritable } from "../platform/write-target";
import { changedLines } from "../protocol/document-edits";

interface Edit {
  document: vscode.TextDocument;
  before: string;
  after: string;
  wasDirty: boolean;
  staysUnsaved?: boolean;
}

function openDocument(path: string): vscode.TextDocument | undefined {
  const wanted = vscode.Uri.file(path).toString();
  return vscode.workspace.textDocuments.find(({ uri, isClosed }) => !isClosed && uri.toString() === wanted);
}

function read(path: string): string | undefined {
  const document = openDocument(path);
  return document?.isDirty ? document.getText() : diskFiles.read(path);
}

/** A saved document that differs from the disk is about to be reloaded, or would not be saved byte for byte. */
const isEditable = (path: string): boolean => {
  const document = openDocument(path);
  return document !== undefined && document.getText() === read(path);
};

/** One edit, so that it is made in all the documents or in none, and one Undo takes it back. */
function setTexts(edits: readonly Edit[], side: "before" | "after"): Thenable<boolean> {
  const edit = new vscode.WorkspaceEdit();
  for (const { document, [side]: wanted } of edits) {
    const { start, end, text } = changedLines(document.getText(), wanted);
    const changes = [
      vscode.TextEdit.replace(new vscode.Range(document.positionAt(start), document.positionAt(end)), text),
    ];
    // An empty document has the editor's default line ends.
    if (document.getText() === "")
      changes.push(vscode.TextEdit.setEndOfLine(wanted.includes("\r\n") ? vscode.EndOfLine.CRLF : vscode.EndOfLine.LF));
    edit.set(document.uri, changes);
  }
  return vscode.workspace.applyEdit(edit);
}

/** Saving gives false for a document that auto-save has just saved. */
const save = async (document: vscode.TextDocument): Promise<boolean> => (await document.save()) || !document.isDirty;

const notSaved = (path: string): UserError =>
  new UserError("not-saved", {
    message: `${path} could not be saved, so nothing was changed.`,
    nextStep: "Save or revert it in its editor, and try again.",
  });

async function rename({ path, moveTo = path }: Rewrite): Promise<void> {
  const edit = new vscode.WorkspaceEdit();
  edit.renameFile(vscode.Uri.file(path), vscode.Uri.file(moveTo));
  if (!(await vscode.workspace.applyEdit(edit))) throw editRefused(path);
}

async function editAndSave(rewrites: readonly Rewrite[]): Promise<void> {
  const edits: Edit[] = [];
  for (const { path, before = "", after = "", staysUnsaved } of rewrites) {
    const document = await vscode.workspace.openTextDocument(vscode.Uri.file(path));
    edits.push({ document, before, after, wasDirty: document.isDirty, staysUnsaved });
  }
  const toSave = edits.filter(({ wasDirty, staysUnsaved }) => !(wasDirty && staysUnsaved));
  const changed = edits.filter(({ before, after }) => before !== after);
  const stale = edits.find(({ document, before }) => document.getText() !== before);
  if (stale || (changed.length > 0 && !(await setTexts(changed, "after"))))
    throw editRefused((stale ?? edits[0])?.document.uri.fsPath ?? "");
  try {
    for (const { document } of toSave) if (!(await save(document))) throw notSaved(document.uri.fsPath);
    for (const rewrite of rewrites) if (rewrite.moveTo !== undefined) await rename(rewrite);
  } catch (error) {
    const toRestore = toSave.filter(({ document, wasDirty }) => !wasDirty || !document.isDirty);
    await setTexts(changed, "before");
    for (const { document } of toRestore) await save(document);
    throw error;
  }
}

async function updateAll(updates: readonly FileUpdate[]): Promise<unknown> {
  if (!updates.some(({ path }) => isEditable(path))) return diskFiles.updateAll(updates);

  // Undo covers only documents, so the step's other files are opened too.
  for (const { path, outlivesUndo } of updates)
    if (!outlivesUndo && read(path) !== undefined) await vscode.workspace.openTextDocument(vscode.Uri.file(path));
  const [inEditor, onDisk]: [Rewrite[], Rewrite[]] = [[], []];
  for (const rewrite of rewritesOf(updates, read)) {
    const { path, before, after, moveTo, outlivesUndo } = rewrite;
    const isNew = before === undefined && !outlivesUndo && !openDocument(path);
    const isEdited = after !== undefined && (isNew || isEditable(path));
    if (isEdited) inEditor.push(rewrite);
    // A new file starts empty. Were its creation a part of the edit, Undo would delete whatever it had gained since.
    if (!isEdited || isNew) onDisk.push(isEdited ? { path, before, after: "" } : rewrite);
    if (moveTo !== undefined && existsSync(moveTo)) throw nameTaken(moveTo);
  }
  for (const path of inEditor.flatMap(({ path, moveTo }) => [path, moveTo ?? []].flat()))
    await explainingFailure(path, async () => requireWritable(await findWriteTarget(path)));
  return rewriteOnDisk(onDisk, () => editAndSave(inEditor));
}

let last: Promise<unknown> = Promise.resolve();

function inTurn(updates: readonly FileUpdate[]): Promise<unknown> {
  const result = last.then(() => updateAll(updates));
  last = result.catch(() => undefined);
  return result;
}

/** Files as the editor has them, so that undo and unsaved changes survive a write. All writers take turns. */
export const editorFiles: FileAccess = {
  read,
  update: (path, change) => inTurn([{ path, change }]),
  updateAll: inTurn,
};

/** For the language server, after it has edited a document. */
export async function saveDocument(uri: string): Promise<boolean> {
  const document = openDocument(vscode.Uri.parse(uri).fsPath);
  return document !== undefined && save(document);
}
