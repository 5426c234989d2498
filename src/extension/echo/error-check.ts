// The errors that the editor's language servers report, as a check on fixes.
import { setTimeout as sleep } from "node:timers/promises";
import * as vscode from "vscode";
import * as z from "zod/mini";
import type { Outcome, Remark } from "../../actions/echo/verify/outcome";

const POLL_MS = 100;
/** No server says that it has finished, and one with nothing new to say stays silent. */
const SILENT_MS = 6000;
const QUIET_MS = 1200;
const LONGEST_WAIT_MS = 30_000;
/** A server that is slow to answer a hover is slower still to report. */
const SLOWNESS = 10;

const SCRIPT_LANGUAGE = /^(type|java)script(react)?$/;
const TypeScriptReply = z.object({
  body: z.array(z.object({ text: z.string(), category: z.string(), start: z.object({ line: z.int() }) })),
});

function errorAt(uri: vscode.Uri, line: number, text: string): Remark {
  return { text, key: `${uri.toString()} ${text}`, isError: true, place: { path: uri.fsPath, line, isExact: true } };
}

const outcomeOf = (remarks: Remark[]): Outcome => ({ failed: remarks.length > 0, remarks });

const summaryOf = ({ remarks }: Outcome): string => JSON.stringify(remarks.map(({ key }) => key).sort());

function tabsOf(uri: vscode.Uri): vscode.Tab[] {
  const shows = ({ input }: vscode.Tab): boolean =>
    input instanceof vscode.TabInputText && input.uri.toString() === uri.toString();
  return vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs.filter(shows));
}

/** In every file, since a fix may break a caller. */
export function currentErrors(): Outcome {
  const remarks = vscode.languages
    .getDiagnostics()
    .flatMap(([uri, diagnostics]) =>
      diagnostics
        .filter(({ severity, source }) => severity === vscode.DiagnosticSeverity.Error && source !== "Echofix")
        .map(({ message, range }) => errorAt(uri, range.start.line + 1, message)),
    );
  return outcomeOf(remarks);
}

/** The built-in TypeScript service can be asked, so there is no waiting. Nothing unless it serves all these files. */
async function askTypeScript(uris: readonly vscode.Uri[]): Promise<Outcome | undefined> {
  const isScript = ({ languageId }: vscode.TextDocument): boolean => SCRIPT_LANGUAGE.test(languageId);
  const changed = await Promise.all(uris.map(async (uri) => vscode.workspace.openTextDocument(uri)));
  if (!changed.every(isScript)) return undefined;
  const shown = vscode.workspace.textDocuments.filter(
    (document) => isScript(document) && document.uri.scheme === "file" && tabsOf(document.uri).length > 0,
  );
  const remarks: Remark[] = [];
  for (const { uri } of new Set([...changed, ...shown])) {
    const reply = await vscode.commands
      .executeCommand("typescript.tsserverRequest", "semanticDiagnosticsSync", { file: uri })
      .then(undefined, () => undefined);
    const { data } = TypeScriptReply.safeParse(reply);
    if (!data) return undefined;
    for (const { category, start, text } of data.body)
      if (category === "error") remarks.push(errorAt(uri, start.line, text));
  }
  return outcomeOf(remarks);
}

export class ErrorCheck {
  private readonly opened: vscode.Uri[] = [];
  private last: string;
  private patience = SILENT_MS;

  /** `before` is what the errors were before the files changed. Any tabs are opened in `column`. */
  constructor(
    private readonly uris: readonly vscode.Uri[],
    before: Outcome,
    private readonly column: vscode.ViewColumn,
  ) {
    this.last = summaryOf(before);
  }

  /** The errors, once the servers have had their say on the latest change. */
  async errors(signal?: AbortSignal): Promise<Outcome> {
    return (await askTypeScript(this.uris)) ?? this.waitForReports(signal);
  }

  async closeTabs(): Promise<void> {
    // A document is known to be dirty before its tab is, and to close that would ask about saving.
    const dirty = vscode.workspace.textDocuments.filter(({ isDirty }) => isDirty).map(({ uri }) => uri.toString());
    const saved = this.opened.filter((uri) => !dirty.includes(uri.toString()));
    const unused = saved.flatMap(tabsOf).filter(({ isActive }) => !isActive);
    if (unused.length > 0) await vscode.window.tabGroups.close(unused, true);
  }

  /** Many servers report only on files that have a tab. These open behind the others. */
  private async openTabs(): Promise<void> {
    for (const uri of this.uris.filter((each) => tabsOf(each).length === 0)) {
      const options = { viewColumn: this.column, background: true, preview: false, preserveFocus: true };
      await vscode.commands.executeCommand("vscode.open", uri, options);
      this.opened.push(uri);
    }
  }

  private async waitForReports(signal?: AbortSignal): Promise<Outcome> {
    if (signal?.aborted) return currentErrors();
    await this.openTabs();
    const started = Date.now();
    const top = new vscode.Position(0, 0);
    const hovers = this.uris.map((uri) => vscode.commands.executeCommand("vscode.executeHoverProvider", uri, top));
    await Promise.race([Promise.allSettled(hovers), sleep(LONGEST_WAIT_MS, undefined, { ref: false })]);
    this.patience = Math.max(this.patience, SLOWNESS * (Date.now() - started));

    const givenUpAt = Date.now() + LONGEST_WAIT_MS;
    let endsAt = Date.now() + this.patience;
    while (!signal?.aborted && Date.now() < Math.min(endsAt, givenUpAt)) {
      await sleep(POLL_MS);
      const summary = summaryOf(currentErrors());
      if (summary !== this.last) endsAt = Date.now() + QUIET_MS;
      this.last = summary;
    }
    return currentErrors();
  }
}
