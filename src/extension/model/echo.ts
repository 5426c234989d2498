import { join, posix } from "node:path";
import * as vscode from "vscode";
import { type DraftedEdit, draftEdit, secondOpinion } from "../../actions/model/findings";
import { draftPattern, type TryEcho } from "../../actions/model/pattern";
import { fileKey, type EchoResult, type Finding } from "../../echo";
import { findRoot } from "../../platform/git";
import { applySplices } from "../../platform/positions";
import { UserError } from "../../platform/user-error";
import { oneLine } from "../../platform/wording";
import { isOpen } from "../../protocol/findings";
import { openLosslessly } from "../documents";
import { chooseFolder } from "../echo/sources";
import { withoutIcons, withoutLinks } from "../plain-text";
import { ask, pickItem } from "../questions";
import type { Services } from "../services";
import { consult, type Models } from "./models";
import type { Pages } from "./pages";

const notEdited = (why: string): UserError =>
  new UserError("edit-refused", { message: `Nothing was changed: ${why}.`, nextStep: "Check the file and ask again." });

/** What a model does for an echo. */
export class EchoHelp {
  constructor(
    private readonly services: Services,
    private readonly models: Models,
    private readonly pages: Pages,
  ) {}

  async describeInWords(): Promise<void> {
    const { server, echo } = this.services;
    const model = await this.models.current();
    const cwd = await chooseFolder();
    if (!cwd) return;
    const root = await findRoot(cwd);
    const sentence = await ask({ prompt: "Describe the bug", placeHolder: "await inside forEach" });
    const tryEcho: TryEcho = (scratch, input) =>
      server.request("echofix/count", { cwd: scratch, input, folders: [], unsaved: {} });
    const { pattern, language, before } = await consult(model, (asker) =>
      draftPattern({ root, sentence, tryEcho }, asker),
    );
    const search = {
      label: withoutIcons(oneLine(pattern)),
      description: language,
      detail: withoutIcons(`Matches: ${oneLine(before)}`),
    };
    await pickItem([search], `Search for this pattern, written by a language model (${model.name})?`);
    const name = `${sentence} (pattern by a model)`;
    await echo.follow({ cwd, input: { described: { kind: "pattern", pattern, language }, name } }, () => undefined);
  }

  async secondOpinion(): Promise<void> {
    const { root, result, findings } = await this.openFindings("is a REVIEW", ({ verdict }) => verdict === "REVIEW");
    const read = async (path: string): Promise<string> =>
      (await vscode.workspace.openTextDocument(join(root, path))).getText();
    const model = await this.models.current();
    const report = await consult(model, (asker) => secondOpinion({ result, findings, read }, asker));
    await this.pages.showReport("Second opinion", report);
  }

  async draftEdit(): Promise<void> {
    const { root, result, findings } = await this.openFindings("lacks a fix", ({ fix }) => !fix);
    const model = await this.models.current();
    const items = findings.map((finding) => ({
      label: withoutIcons(`${fileKey(finding)}:${finding.range.start.line}`),
      description: withoutIcons(oneLine(finding.code)),
      finding,
    }));
    const { finding } = await pickItem(items, "Draft an edit for which finding?");
    const document = await openLosslessly(vscode.Uri.file(join(root, fileKey(finding))));
    if (!document) throw notEdited("the file has unsaved changes and is open in the wrong encoding");
    const [text, version] = [document.getText(), document.version];
    const parses = (edit: DraftedEdit): Promise<boolean> => this.services.server.request("echofix/editParses", edit);
    const { splice, reason } = await consult(model, (asker) => draftEdit({ result, finding, text, parses }, asker));

    const name = posix.basename(finding.path);
    const [before, after] = [text, applySplices(text, [splice])].map((side) => this.pages.uriOf(name, side));
    await vscode.commands.executeCommand("vscode.diff", before, after, `${name} (drafted by a model)`);
    const question = withoutLinks(
      `A language model (${model.name}) drafted this edit: ${reason} It is unsafe: only its syntax is checked.`,
    );
    const answer = await vscode.window.showInformationMessage(question, "Apply", "Discard");
    const isPreview = ({ input }: vscode.Tab): boolean =>
      input instanceof vscode.TabInputTextDiff && input.modified.toString() === after?.toString();
    await vscode.window.tabGroups.close(vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs.filter(isPreview)));
    if (answer !== "Apply") return;

    // The editor may have let go of the document while the user read the preview.
    const current = document.isClosed ? await openLosslessly(document.uri) : document;
    const isSame = current === document ? document.version === version : current?.getText() === text;
    if (!current || !isSame) throw notEdited("the file has changed since the edit was drafted");
    const range = new vscode.Range(current.positionAt(splice.start), current.positionAt(splice.end));
    const edit = new vscode.WorkspaceEdit();
    edit.replace(current.uri, range, splice.text);
    if (!(await vscode.workspace.applyEdit(edit))) throw notEdited("the file is read-only");
    await vscode.window.showTextDocument(current, { selection: new vscode.Range(range.start, range.start) });
  }

  private async openFindings(
    wanted: string,
    isWanted: (finding: Finding) => boolean,
  ): Promise<{ root: string; result: EchoResult; findings: Finding[] }> {
    const { shown } = this.services.echo;
    const findings = shown?.result.findings.filter((finding) => isOpen(finding) && isWanted(finding)) ?? [];
    if (shown && findings.length > 0) return { root: await findRoot(shown.cwd), result: shown.result, findings };
    throw new UserError("no-finding", {
      message: shown ? `No open finding ${wanted}.` : "There is no finished echo.",
      nextStep: `Run "Echofix: ${shown ? "Show echoes" : "Echo this fix"}".`,
    });
  }
}
