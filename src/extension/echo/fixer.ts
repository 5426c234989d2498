import { stat } from "node:fs/promises";
import * as vscode from "vscode";
import { fileKey, type Skipped } from "../../echo";
import { UserError } from "../../platform/user-error";
import type { FixPlan } from "../../protocol/requests/echo";
import { openLosslessly, toRange } from "../documents";
import type { LanguageServer } from "../language-server";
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

const fixedBy = (plan: FixPlan): string[] => plan.files.flatMap(({ findingIds }) => findingIds);

/** Previews and applies fixes through the editor, so that unsaved changes survive and one undo reverts them all. */
export class Fixer {
  constructor(
    private readonly server: LanguageServer,
    private readonly runner: EchoRunner,
    private readonly state: EchoState,
  ) {}

  async preview(ids: string[]): Promise<void> {
    const { plan } = await this.plan(ids);
    this.state.update({ preview: plan, form: null });
  }

  /** Applies what the preview showed and nothing more; a place that has changed since is skipped. */
  async applyPreview(): Promise<FixPlan | undefined> {
    const { preview } = this.state.current;
    if (!preview) return undefined;
    this.state.update({ preview: null });
    const plan = await this.apply(fixedBy(preview));
    const skipped = [...preview.skipped, ...plan.skipped];
    this.state.update({ applied: { findingIds: fixedBy(plan), files: plan.files.length, skipped } });
    return plan;
  }

  async apply(ids: string[]): Promise<FixPlan> {
    const { plan, isCurrent } = await this.plan(ids);
    if (plan.files.length === 0) return plan;
    const edit = new vscode.WorkspaceEdit();
    for (const { uri, edits } of plan.files) {
      for (const { range, text } of edits) edit.replace(vscode.Uri.parse(uri), toRange(range), text);
    }
    if (!isCurrent() || !(await vscode.workspace.applyEdit(edit, { isRefactoring: true }))) {
      throw new UserError("edit-refused", {
        message: "Nothing was fixed: a file is read-only, or it changed just now.",
        nextStep: "Check the file and fix again.",
      });
    }
    await this.server.request("echofix/accept", { ids: fixedBy(plan) });
    return plan;
  }

  private async plan(ids: string[]): Promise<{ plan: FixPlan; isCurrent: () => boolean }> {
    const { result, uris } = this.runner.current;
    const wanted = new Set(ids);
    const findings = result.findings.filter(({ id }) => wanted.has(id));
    const documents: vscode.TextDocument[] = [];
    const unusable: Skipped[] = [];
    for (const path of new Set(findings.map(fileKey))) {
      const opened = await openToFix(vscode.Uri.parse(uris[path] ?? "")).catch(() => "it cannot be opened");
      if (typeof opened === "object") documents.push(opened);
      else unusable.push({ path, reason: opened });
    }

    const usable = findings.filter((finding) => !unusable.some(({ path }) => path === fileKey(finding)));
    const versions = documents.map(({ version }) => version);
    const texts = Object.fromEntries(documents.map((document) => [document.uri.toString(), document.getText()]));
    const plan = await this.server.request("echofix/planFixes", { ids: usable.map(({ id }) => id), texts });
    return {
      plan: { files: plan.files, skipped: [...unusable, ...plan.skipped] },
      isCurrent: () => documents.every(({ version }, index) => version === versions[index]),
    };
  }
}
