import { dirname } from "node:path";
import type * as vscode from "vscode";
import { type Thrown, reportException } from "../../journal/debug/exception";
import type { ExceptionReport } from "../../journal/debug/model";
import { fileOf, ownPath } from "../../journal/debug/sources";
import { findRoot } from "../../platform/git";
import { workspaceFolders } from "../workspace";
import { outermost } from "./sessions";

/** The repository of the innermost frame of the user's own, which may be nested in a workspace folder. */
async function rootOf({ frames }: Thrown, launched: vscode.DebugSession): Promise<string | undefined> {
  const folders = workspaceFolders();
  const files = frames.flatMap(({ source }) => fileOf(source?.path) ?? []);
  const ownFile = files.find((file) => folders.some((folder) => ownPath(folder, file)));
  const fallback = launched.workspaceFolder?.uri.fsPath ?? folders[0];
  const start = ownFile ? dirname(ownFile) : fallback;
  return start && findRoot(start).catch(() => fallback);
}

/** Undefined in a window with no folder, where no journal could be kept. */
export async function reportIn(editor: vscode.DebugSession, thrown: Thrown): Promise<ExceptionReport | undefined> {
  const launched = outermost(editor);
  const root = await rootOf(thrown, launched);
  return root ? reportException(root, thrown, launched.configuration) : undefined;
}
