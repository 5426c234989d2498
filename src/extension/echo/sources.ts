import path from "node:path";
import * as vscode from "vscode";
import * as z from "zod/mini";
import type { SourceInput } from "../../actions/echo/input";
import { UserError } from "../../platform/user-error";
import type { LanguageServer } from "../language-server";
import { withoutIcons } from "../plain-text";
import { isInWorkspace, noFolder } from "../workspace";
import type { Target } from "./runner";

const COMMITS_OFFERED = 200;
const SourceControl = z.object({ rootUri: z.object({ fsPath: z.string() }) });
const Hunks = z.array(z.object({ modifiedStartLineNumber: z.number(), modifiedEndLineNumber: z.number() }));

/** The editor that the user means, also while the panel has the focus. */
export function fileEditor(): vscode.TextEditor | undefined {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  return [activeTextEditor, ...visibleTextEditors].find((editor) => editor?.document.uri.scheme === "file");
}

/** A folder in the repository meant: that of the menu's subject, of the current file, or of the workspace. */
export async function chooseFolder(menuSubject?: unknown): Promise<string | undefined> {
  const sourceControl = SourceControl.safeParse(menuSubject);
  if (sourceControl.success) return sourceControl.data.rootUri.fsPath;
  if (menuSubject instanceof vscode.Uri && menuSubject.scheme === "file") return path.dirname(menuSubject.fsPath);

  const folders = vscode.workspace.workspaceFolders ?? [];
  const file = fileEditor()?.document.uri;
  if (file && (folders.length === 0 || isInWorkspace(file))) return path.dirname(file.fsPath);
  if (folders.length === 0) throw noFolder();
  const placeHolder = "Which folder has the fix?";
  const folder = folders.length === 1 ? folders[0] : await vscode.window.showWorkspaceFolderPick({ placeHolder });
  return folder?.uri.fsPath;
}

function linesOf(uri: vscode.Uri, first: number, last: number): Target {
  return { cwd: path.dirname(uri.fsPath), input: { source: { kind: "lines", path: uri.fsPath, first, last } } };
}

/** The arguments are those that the title bar of an inline change passes; without them it is the selection. */
export function selectedChange(uri?: unknown, hunks?: unknown, index?: unknown): Target {
  const hunk = typeof index === "number" ? Hunks.safeParse(hunks).data?.[index] : undefined;
  if (hunk && uri instanceof vscode.Uri) {
    // A deletion has no last line: it lies just below its first.
    const first = hunk.modifiedStartLineNumber;
    return linesOf(uri, Math.max(1, first), hunk.modifiedEndLineNumber || first + 1);
  }
  const editor = fileEditor();
  if (!editor) {
    throw new UserError("no-selection", {
      message: "No file is open.",
      nextStep: "Open the file that you fixed and select the changed lines.",
    });
  }
  const { start, end } = editor.selection;
  const endsBeforeLine = end.character === 0 && end.line > start.line;
  return linesOf(editor.document.uri, start.line + 1, endsBeforeLine ? end.line : end.line + 1);
}

async function pickCommit(cwd: string, server: LanguageServer): Promise<SourceInput | undefined> {
  const commits = await server.request("echofix/commits", { cwd, limit: COMMITS_OFFERED });
  const other = { label: "Another commit…", description: "by hash, branch or tag", alwaysShow: true, rev: undefined };
  const items = commits.map(({ hash, subject, author, date }) => ({
    label: withoutIcons(subject),
    description: withoutIcons(`${hash.slice(0, 7)} · ${author} · ${date.slice(0, 10)}`),
    rev: hash,
  }));
  const options = { placeHolder: "Which commit is the fix?", matchOnDescription: true };
  const picked = await vscode.window.showQuickPick([...items, other], options);
  const rev = picked && (picked.rev ?? (await vscode.window.showInputBox({ prompt: "The commit of the fix" }))?.trim());
  return rev ? { kind: "commit", rev } : undefined;
}

async function askRange(): Promise<SourceInput | undefined> {
  const range = await vscode.window.showInputBox({
    prompt: "The commits of the fix",
    placeHolder: "main..HEAD",
    validateInput: (text) => (text.includes("..") ? undefined : "Write the range as A..B, such as main..HEAD."),
  });
  return range ? { kind: "range", range: range.trim() } : undefined;
}

async function pickPatch(cwd: string): Promise<SourceInput | undefined> {
  const options = { title: "The patch of the fix", openLabel: "Echo", defaultUri: vscode.Uri.file(cwd) };
  const [file] = (await vscode.window.showOpenDialog(options)) ?? [];
  return file && { kind: "patch", file: file.fsPath };
}

export async function pickSource(cwd: string, server: LanguageServer): Promise<Target | undefined> {
  const choices: (vscode.QuickPickItem & { ask: () => SourceInput | undefined | Promise<SourceInput | undefined> })[] =
    [
      { label: "$(check) Staged changes", ask: () => ({ kind: "staged" }) },
      { label: "$(edit) Unstaged changes", description: "with unsaved editors", ask: () => ({ kind: "unstaged" }) },
      { label: "$(selection) The selected change", ask: () => selectedChange().input.source },
      { label: "$(git-commit) A commit…", ask: () => pickCommit(cwd, server) },
      { label: "$(git-compare) A range of commits…", ask: askRange },
      { label: "$(diff) A patch file…", ask: () => pickPatch(cwd) },
    ];
  const source = await (await vscode.window.showQuickPick(choices, { placeHolder: "Where is the fix?" }))?.ask();
  return source && { cwd, input: { source } };
}
