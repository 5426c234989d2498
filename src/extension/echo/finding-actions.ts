import { join } from "node:path";
import * as vscode from "vscode";
import { checkDeferrable } from "../../actions/echo/deferrable";
import { namesOf, type FixPlan, type PlannedFile } from "../../actions/echo/fix-plan";
import { deferFindings } from "../../actions/ledger/defer";
import { fileKey } from "../../echo";
import { pathInside } from "../../platform/paths";
import type { Range } from "../../platform/positions";
import { UserError } from "../../platform/user-error";
import { countOf } from "../../platform/wording";
import { fixableBugs } from "../../protocol/findings";
import { toRange } from "../documents";
import type { LanguageServer } from "../language-server";
import { ledgerContext, ledgerInput } from "../ledger/access";
import type { Messages } from "../messages";
import { askWhyIntentional } from "../questions";
import type { Comparison } from "./comparison";
import type { Fixer } from "./fixer";
import type { EchoPanel } from "./panel";
import type { EchoRunner } from "./runner";

interface Parts {
  server: LanguageServer;
  messages: Messages;
  runner: EchoRunner;
  fixer: Fixer;
  panel: EchoPanel;
  comparison: Comparison;
}

const uriOf = ({ absolutePath }: PlannedFile): string => vscode.Uri.file(absolutePath).toString();

/** What a user does with findings, the same from a code lens, a quick fix, the palette and the panel. */
export class FindingActions {
  constructor(private readonly parts: Parts) {}

  async reveal(id: string): Promise<void> {
    const finding = this.parts.runner.current.result.findings.find((candidate) => candidate.id === id);
    if (finding) await this.showCode(this.parts.runner.current.uris[fileKey(finding)], finding.range);
  }

  async revealOrigin(patternId: string, index: number): Promise<void> {
    const { result, uris } = this.parts.runner.current;
    const origin = result.patterns.find(({ id }) => id === patternId)?.origins[index];
    if (origin) await this.showCode(uris[origin.path], origin.range);
  }

  async compare(id: string): Promise<void> {
    const { server, comparison, panel } = this.parts;
    await comparison.show(await server.request("echofix/originalFix", { id }), panel.columnBesideCode);
  }

  async fix(id: string): Promise<void> {
    const { files, skipped } = await this.parts.fixer.apply(id);
    for (const { path, reason } of skipped) this.parts.messages.warn(`Skipped ${path}: ${reason}`);
    const [file] = files;
    if (!file) return;
    const caveat = file.fixes[0]?.caveat;
    if (caveat) this.parts.messages.warn(`Check this edit in ${file.path}, since it is unsafe. ${caveat}`);
    // The file is unsaved now, so it must be in sight.
    await this.showCode(uriOf(file), undefined, { preserveFocus: true });
  }

  async previewAll(): Promise<void> {
    const ids = fixableBugs(this.parts.runner.current.result.findings).map(({ id }) => id);
    if (ids.length === 0) {
      throw new UserError("nothing-to-fix", {
        message: "No open BUG finding has a fix.",
        nextStep: 'Run "Echofix: Show echoes" to go through the others.',
      });
    }
    await this.parts.fixer.preview(ids);
    this.parts.panel.show({ takeFocus: true });
  }

  async applyPreview(withCommands: boolean): Promise<void> {
    const { fixer, panel, messages } = this.parts;
    const view = { column: panel.columnForCode, showChanged: (plan: FixPlan) => this.showChanged(plan) };
    const takenBack = (await fixer.applyPreview(withCommands, view))?.skipped.filter((each) => each.takenBack) ?? [];
    const places = namesOf(takenBack.map(({ path, line = 1 }) => ({ path: `${path}:${line}` })));
    if (takenBack.length > 0)
      messages.warn(`Took back ${countOf(takenBack.length, "edit")} that brought errors: ${places}.`);
  }

  async markIntentional(id: string): Promise<void> {
    const reason = await askWhyIntentional("Why is this code right as it is?");
    await this.parts.server.request("echofix/markIntentional", { id, reason });
  }

  /** The ledger is written here and not in the server, so that its unsaved changes survive. */
  async defer(ids: string[]): Promise<void> {
    const { server, runner, messages } = this.parts;
    const { root, result } = runner.current;
    checkDeferrable(result.findings.filter(({ id }) => ids.includes(id)));
    const { file, deferred } = await deferFindings({ result, ids, ...ledgerInput(root) }, ledgerContext(root));
    await server.request("echofix/reread", { what: "ledger" });
    const id = deferred[0]?.row.id;
    if (id === undefined) return;
    const what = deferred.length === 1 ? `as ${id}` : countOf(deferred.length, "echo", "echoes");
    messages.offer(`Deferred ${what} in ${file}.`, "Show in the ledger", () => this.showRow(id, root));
  }

  async showRow(id: string, root = this.parts.runner.current.root): Promise<void> {
    await vscode.commands.executeCommand("_echofix.showRow", { root, id });
  }

  /** A saved report or a guard. */
  async openRecord(path: string): Promise<void> {
    const { root } = this.parts.runner.current;
    const file = join(root, path);
    if (pathInside(root, file) !== undefined) await this.showCode(vscode.Uri.file(file).toString());
  }

  async saveReport(): Promise<void> {
    await this.showCode((await this.parts.server.request("echofix/saveReport", {})).uri);
  }

  private async showChanged({ files }: FixPlan): Promise<void> {
    const uris = files.map(uriOf);
    const visible = vscode.window.visibleTextEditors.map(({ document }) => document.uri.toString());
    await this.showCode(uris.find((uri) => visible.includes(uri)) ?? uris[0]);
  }

  private async showCode(uri?: string, range?: Range, options?: vscode.TextDocumentShowOptions): Promise<void> {
    if (uri === undefined) return;
    const shown = vscode.window.visibleTextEditors.find(({ document }) => document.uri.toString() === uri);
    const viewColumn = shown?.viewColumn ?? this.parts.panel.columnForCode;
    // Unlike showTextDocument, this explains a file that is gone in the editor's own way.
    const selection = range && toRange(range);
    await vscode.commands.executeCommand("vscode.open", vscode.Uri.parse(uri), { viewColumn, selection, ...options });
  }
}
