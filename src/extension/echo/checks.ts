// Checks fixes that are made in bulk, by the project's command or else by the editor's errors.
import * as vscode from "vscode";
import type { FixPlan, Merge } from "../../actions/echo/fix-plan";
import type { ProjectCommands } from "../../actions/echo/fix-model";
import { ALREADY_FAILING, checkBy, formatFiles } from "../../actions/echo/project-commands";
import { worsening, type Outcome } from "../../actions/echo/verify/outcome";
import { verifyPlan } from "../../actions/echo/verify/verify";
import { loadConfig } from "../../platform/config";
import { editRefused } from "../../platform/file-access";
import { countOf } from "../../platform/wording";
import { editorFiles } from "../editor-files";
import { ErrorCheck } from "./error-check";

/** Each may need a tab. */
const MOST_FILES_CHECKED = 50;

export interface Checked extends FixPlan {
  notes: string[];
}

interface Watch {
  /** The errors before the fixes were made. */
  before: Outcome;
  /** Where the files get their tabs. */
  column: vscode.ViewColumn;
  stop: AbortSignal;
  merge: Merge;
}

const settings = (root: string): vscode.WorkspaceConfiguration =>
  vscode.workspace.getConfiguration("echofix.echo", vscode.Uri.file(root));

/** A repository may supply any of these, so they run only from a preview that shows them. */
export async function commandsFor(root: string): Promise<ProjectCommands> {
  const { apply } = await loadConfig(root);
  const setting = (name: string): string | undefined => settings(root).get<string>(name)?.trim() || undefined;
  return {
    verify: setting("verifyCommand") ?? apply.verify,
    formatter: setting("formatCommand") ?? apply.formatter,
    timeoutSeconds: apply.timeoutSeconds,
  };
}

export const checksErrors = (root: string): boolean => settings(root).get("takeBackErrors", true);

/** Commands read the disk. */
async function saveFiles({ files }: FixPlan): Promise<void> {
  for (const { absolutePath, path } of files) {
    const document = await vscode.workspace.openTextDocument(vscode.Uri.file(absolutePath));
    if (document.isDirty && !(await document.save())) throw editRefused(path);
  }
}

function withProgress<Result>(
  title: string,
  work: (signal: AbortSignal, report: (message: string) => void) => Promise<Result>,
): Thenable<Result> {
  const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
  return vscode.window.withProgress(options, (progress, token) => {
    const cancel = new AbortController();
    token.onCancellationRequested(() => cancel.abort());
    return work(cancel.signal, (message) => progress.report({ message }));
  });
}

/** Makes and saves the fixes that leave the check no worse. */
export async function applyVerified(
  plan: FixPlan,
  command: string,
  { merge, ...options }: { root: string; timeoutSeconds?: number; merge: Merge },
): Promise<Checked> {
  await saveFiles(plan);
  const verified = await withProgress("Checking the fixes", (signal, report) =>
    verifyPlan(plan, {
      files: editorFiles,
      merge,
      check: checkBy(command, { ...options, signal }),
      onRun: (run, edits) => report(`run ${run}, with ${edits > 0 ? countOf(edits, "edit") : "no edit"}`),
      forOneUndo: true,
    }),
  );
  return { ...verified, notes: verified.failedBefore ? [ALREADY_FAILING] : [] };
}

/** Gives a warning if it fails. */
export async function format(
  plan: FixPlan,
  command: string,
  options: { root: string; timeoutSeconds?: number },
): Promise<string | undefined> {
  await saveFiles(plan);
  return withProgress("Formatting the fixes", (signal) => formatFiles(command, plan.files, { ...options, signal }));
}

/** Whether the fixes brought errors. Once the user has changed a file, any error may be theirs, and this says no. */
async function bringsErrors(check: ErrorCheck, { before, stop }: Watch): Promise<boolean> {
  const cancel = new AbortController();
  const typing = vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
    if (document.uri.scheme === "file" && contentChanges.length > 0) cancel.abort();
  });
  const signal = AbortSignal.any([stop, cancel.signal]);
  try {
    const after = await check.errors(signal);
    return !signal.aborted && worsening(before, after) !== undefined;
  } finally {
    typing.dispose();
  }
}

/** Takes back those of the fixes, made just now, that bring new errors. */
export async function takeBackErrors(plan: FixPlan, watch: Watch): Promise<Checked> {
  if (plan.files.length > MOST_FILES_CHECKED)
    return {
      ...plan,
      notes: [`With more than ${MOST_FILES_CHECKED} files, the fixes are not checked for new errors.`],
    };
  const check = new ErrorCheck(
    plan.files.map(({ absolutePath }) => vscode.Uri.file(absolutePath)),
    watch.before,
    watch.column,
  );
  try {
    if (!(await bringsErrors(check, watch))) return { ...plan, notes: [] };
    // Measured again without the fixes, since a file that had no tab had no errors either.
    const options = {
      files: editorFiles,
      merge: watch.merge,
      check: () => check.errors(),
      areEdited: true,
      forOneUndo: true,
    };
    return { ...(await verifyPlan(plan, options)), notes: [] };
  } finally {
    await check.closeTabs();
  }
}
