import { stat } from "node:fs/promises";
import * as vscode from "vscode";
import type { ProjectCommands, SkippedFix } from "../../actions/echo/fix-model";
import type { FixPlan as Plan, Merge } from "../../actions/echo/fix-plan";
import type { Outcome } from "../../actions/echo/verify/outcome";
import { fileKey } from "../../echo";
import { groupBy } from "../../platform/group-by";
import { applyEdits } from "../../platform/positions";
import { UserError } from "../../platform/user-error";
import type { FixPlan } from "../../protocol/requests/echo";
import { openLosslessly, toRange } from "../documents";
import type { LanguageServer } from "../language-server";
import { applyVerified, checksErrors, commandsFor, format, takeBackErrors, type Checked } from "./checks";
import { currentErrors } from "./error-check";
import type { EchoRunner } from "./runner";
import type { EchoState } from "./state";

const ANY_WRITE_PERMISSION = 0o222;
const MISREAD = "it is open in the wrong encoding; revert any unsaved changes, reopen it in its own and fix again";
const READ_ONLY = "it is read-only; make it writable and fix again";

/** The document, or else why it cannot be fixed. */
async function openToFix(uri: vscode.Uri): Promise<vscode.TextDocument | string> {
  // By default the editor takes an edit to a read-only file, and objects only when it is saved.
  if (((await stat(uri.fsPath)).mode & ANY_WRITE_PERMISSION) === 0) return READ_ONLY;
  return (await openLosslessly(uri)) ?? MISREAD;
}

/** Where the code is shown. */
interface CodeView {
  column: vscode.ViewColumn;
  /** Goes to a changed file, where Undo reverts the whole edit. */
  showChanged: (plan: Plan) => Promise<void>;
}

const fixedBy = ({ files }: FixPlan | Plan): string[] => files.flatMap(({ findingIds }) => findingIds);

/** Previews and applies fixes through the editor, so that unsaved changes survive and one undo reverts them all. */
export class Fixer {
  private errorWatch = new AbortController();
  private isRunningCommands = false;
  private readonly merge: Merge = (file, fixes) => this.server.request("echofix/mergeFixes", { ...file, fixes });

  constructor(
    private readonly server: LanguageServer,
    private readonly runner: EchoRunner,
    private readonly state: EchoState,
  ) {}

  /** Unsafe edits are left out and listed, unless `unsafe`. */
  async preview(ids: string[], unsafe = false): Promise<void> {
    const { shown } = await this.plan(ids, unsafe ? [] : ids);
    this.state.update({ preview: { ...shown, commands: await commandsFor(this.runner.current.root) }, form: null });
  }

  /**
   * Applies what the preview showed and nothing more, with the commands that it showed. A place that has changed since
   * is skipped. Gives what stays once the fixes are checked.
   */
  async applyPreview(withCommands: boolean, view: CodeView): Promise<Plan | undefined> {
    const { preview } = this.state.current;
    if (!preview) return undefined;
    if (this.isRunningCommands) {
      throw new UserError("still-checking", {
        message: "The last fixes are still being checked.",
        nextStep: "Wait for that, or cancel it in its notification.",
      });
    }
    this.errorWatch.abort();
    this.state.update({ preview: null, applied: null });
    const shownAsSafe = preview.files.flatMap(({ fixes }) => fixes.flatMap(({ id, caveat }) => (caveat ? [] : id)));
    const { plan, isCurrent } = await this.plan(fixedBy(preview), shownAsSafe);
    plan.skipped.unshift(...preview.skipped);

    const commands = withCommands && plan.files.length > 0 ? preview.commands : {};
    const hasCommands = Boolean(commands.verify ?? commands.formatter);
    const errorsBefore = currentErrors();
    // A file that changes gets a tab in the active group, which must not be the panel's.
    if (commands.verify) await view.showChanged(plan);
    else await this.edit(plan, isCurrent);
    const done = await this.runCommands(plan, commands);
    await this.server.request("echofix/accept", { ids: fixedBy(done) });
    this.show(done, { isFormatted: commands.formatter !== undefined });
    await view.showChanged(done);
    const needsWatch = !hasCommands && done.files.length > 0 && checksErrors(this.runner.current.root);
    return needsWatch ? this.watchErrors(done, errorsBefore, view) : done;
  }

  /** One finding that the user has picked, safe or not. */
  async apply(id: string): Promise<Plan> {
    const { plan, isCurrent } = await this.plan([id], []);
    await this.edit(plan, isCurrent);
    await this.server.request("echofix/accept", { ids: fixedBy(plan) });
    return plan;
  }

  /** With a check, this makes the edits too. */
  private async runCommands(plan: Plan, { verify, formatter, timeoutSeconds }: ProjectCommands): Promise<Checked> {
    const options = { root: this.runner.current.root, timeoutSeconds };
    this.isRunningCommands = true;
    try {
      const done = verify
        ? await applyVerified(plan, verify, { ...options, merge: this.merge })
        : { ...plan, notes: [] };
      const warning = formatter && (await format(done, formatter, options));
      return warning ? { ...done, notes: [...done.notes, warning] } : done;
    } finally {
      this.isRunningCommands = false;
    }
  }

  private show(done: Checked, more: { isFormatted?: boolean; isChecking?: boolean } = {}): void {
    const { files, skipped, notes } = done;
    this.state.update({ applied: { findingIds: fixedBy(done), files: files.length, skipped, notes, ...more } });
  }

  private async watchErrors(done: Checked, before: Outcome, view: CodeView): Promise<Plan> {
    const { signal: stop } = (this.errorWatch = new AbortController());
    this.show(done, { isChecking: true });
    const { applied } = this.state.current;
    let checked = done;
    try {
      checked = await takeBackErrors(done, { before, column: view.column, stop, merge: this.merge });
      if (checked.skipped.length > done.skipped.length) await view.showChanged(checked);
      return checked;
    } finally {
      // The panel may have moved on to another echo.
      if (this.state.current.applied === applied) this.show(checked);
    }
  }

  private async edit({ files }: Plan, isCurrent: () => boolean): Promise<void> {
    if (files.length === 0) return;
    const edit = new vscode.WorkspaceEdit();
    for (const { absolutePath, edits } of files) {
      for (const { range, text } of edits) edit.replace(vscode.Uri.file(absolutePath), toRange(range), text);
    }
    if (!isCurrent() || !(await vscode.workspace.applyEdit(edit, { isRefactoring: true }))) {
      throw new UserError("edit-refused", {
        message: "Nothing was fixed: a file is read-only, or it changed just now.",
        nextStep: "Check the file and fix again.",
      });
    }
  }

  /** `shown` is for the panel, and has no whole texts. */
  private async plan(
    ids: string[],
    onlyIfSafe: string[],
  ): Promise<{ plan: Plan; shown: FixPlan; isCurrent: () => boolean }> {
    const { result, uris } = this.runner.current;
    const wanted = new Set(ids);
    const findings = result.findings.filter(({ id }) => wanted.has(id));
    const documents: vscode.TextDocument[] = [];
    const unusable: SkippedFix[] = [];
    for (const [path, [first]] of groupBy(findings, fileKey)) {
      const opened = await openToFix(vscode.Uri.parse(uris[path] ?? "")).catch(() => "it cannot be opened");
      if (typeof opened === "object") documents.push(opened);
      else unusable.push({ id: first.id, path, reason: opened });
    }

    const usable = findings.filter((finding) => !unusable.some(({ path }) => path === fileKey(finding)));
    const versions = documents.map(({ version }) => version);
    const texts = Object.fromEntries(documents.map((document) => [document.uri.toString(), document.getText()]));
    const planned = await this.server.request("echofix/planFixes", {
      ids: usable.map(({ id }) => id),
      onlyIfSafe,
      texts,
    });
    const skipped = [...unusable, ...planned.skipped];
    const files = planned.files.map((file) => {
      const uri = vscode.Uri.parse(file.uri);
      const before = texts[uri.toString()] ?? "";
      return { ...file, absolutePath: uri.fsPath, before, after: applyEdits(before, file.edits) };
    });
    return {
      plan: { files, skipped },
      shown: { files: planned.files, skipped },
      isCurrent: () => documents.every(({ version }, index) => version === versions[index]),
    };
  }
}
