import { resolve } from "node:path";
import * as vscode from "vscode";
import type { LedgerContext } from "../../actions/ledger/context";
import { editorFiles } from "../editor-files";

export const ledgerContext = (root: string): LedgerContext => ({ cwd: root, files: editorFiles });

/** The setting `echofix.ledger.file`, which is a path from the repository's root. */
export function ledgerSetting(folder: string): string | undefined {
  const file = vscode.workspace.getConfiguration("echofix.ledger", vscode.Uri.file(folder)).get<unknown>("file");
  return (typeof file === "string" && file.trim()) || undefined;
}

/** What that setting adds to the input of an action. */
export function ledgerInput(root: string): { file?: string } {
  const file = ledgerSetting(root);
  return file ? { file: resolve(root, file) } : {};
}
