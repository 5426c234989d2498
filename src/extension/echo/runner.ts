import * as vscode from "vscode";
import type { DescribedInput } from "../../actions/echo/input";
import { UserError } from "../../platform/user-error";
import { isRunning } from "../../protocol/phase";
import type { EchoRequest, Snapshot } from "../../protocol/requests/echo";
import { unsavedTexts } from "../documents";
import type { LanguageServer, ServerLoss } from "../language-server";
import { ledgerSetting } from "../ledger/access";
import type { Messages } from "../messages";
import { workspaceFolders } from "../workspace";
import { type EchoState, NOTHING_SHOWN } from "./state";

export type Target = Pick<EchoRequest, "input" | "cwd">;

export const requestFor = (target: Target): EchoRequest => ({
  ...target,
  folders: workspaceFolders(),
  unsaved: unsavedTexts(),
  ledgerFile: ledgerSetting(target.cwd),
});

/** Takes an echo from reading the fix to the end of its scan. One runs at a time: a new one cancels the last. */
export class EchoRunner {
  target?: Target;
  private snapshot?: Snapshot;
  private cancellation?: vscode.CancellationTokenSource;
  private progress?: vscode.Progress<{ message: string }>;

  constructor(
    private readonly server: LanguageServer,
    private readonly state: EchoState,
    private readonly messages: Messages,
  ) {
    server.onNotification("echofix/changed", (snapshot) => {
      if (snapshot.sessionId === this.snapshot?.sessionId) this.show(snapshot);
    });
    server.onNotification("echofix/progress", ({ sessionId, done, total }) => {
      if (sessionId !== this.snapshot?.sessionId || state.current.phase.kind !== "scanning") return;
      state.update({ phase: { kind: "scanning", done, total } });
      if (total > 0) this.progress?.report({ message: `searching, ${Math.floor((100 * done) / total)}%` });
    });
    server.onDidLose((loss) => this.forget(loss));
  }

  get current(): Snapshot {
    if (this.snapshot) return this.snapshot;
    throw new UserError("no-echo", { message: "There is no echo yet.", nextStep: 'Run "Echofix: Echo this fix".' });
  }

  async run(target: Target): Promise<void> {
    this.target = target;
    await this.attempt(async (token) => {
      const closed = this.close(token);
      this.state.update({ ...NOTHING_SHOWN, phase: { kind: "reading" } });
      await closed;
      this.show(await this.server.request("echofix/open", requestFor(target), token));
      const asksFirst = vscode.workspace.getConfiguration("echofix").get<boolean>("echo.confirmPattern");
      // A pattern that the user wrote needs no second look.
      if (asksFirst && !target.input.described) this.state.update({ phase: { kind: "confirming" } });
      else await this.search(token);
    });
  }

  async scanConfirmed(): Promise<void> {
    if (this.state.current.phase.kind === "confirming") await this.attempt((token) => this.search(token));
  }

  /** A pattern that does not validate is refused, and the findings of the previous one stay. */
  async editPattern(patternId: string, query: string, rewrite: string | undefined): Promise<void> {
    const { patterns } = this.current.result;
    const pattern = patterns.find(({ id }) => id === patternId);
    if (!pattern || !this.target) return;
    const { cwd } = this.target;
    const { language, name } = pattern;
    const described: DescribedInput =
      pattern.tool === "regex"
        ? { kind: "regex", regex: query, rewrite, language }
        : { kind: "pattern", pattern: query, rewrite, language };

    const { phase } = this.state.current;
    await this.attempt(async (token) => {
      this.state.update({ phase: { kind: "reading" }, patternProblem: null });
      // It is checked against the fix that was read, which a hand fix or a commit has since made another.
      const source = await this.server.request("echofix/keptFix", {}, token);
      const target = { cwd, input: { source, described, name } };
      try {
        this.show(await this.server.request("echofix/open", requestFor(target), token));
      } catch (error) {
        if (!(error instanceof UserError) || !this.snapshot) throw error;
        const patternProblem = { patternId, failure: this.messages.explain(error) };
        this.state.update({ phase: isRunning(phase) ? { kind: "cancelled" } : phase, patternProblem });
        return;
      }
      this.target = target;
      this.state.update({ applied: null, preview: null });
      await this.search(token);
    });
  }

  cancel(): void {
    this.cancellation?.cancel();
    if (isRunning(this.state.current.phase)) this.state.update({ phase: { kind: "cancelled" } });
  }

  async clear(): Promise<void> {
    this.cancellation?.cancel();
    this.target = undefined;
    this.state.update(NOTHING_SHOWN);
    await this.close();
  }

  private async close(token?: vscode.CancellationToken): Promise<void> {
    if (!this.snapshot) return;
    this.snapshot = undefined;
    // If this fails, the server is gone or about to be, and the echo with it.
    await this.server.request("echofix/close", {}, token).catch(() => undefined);
  }

  private async search(token: vscode.CancellationToken): Promise<void> {
    this.state.update({ phase: { kind: "scanning", done: 0, total: 0 } });
    const types = vscode.workspace.getConfiguration("echofix").get<boolean>("echo.types");
    await this.server.request("echofix/scan", { types }, token);
    this.state.update({ phase: { kind: "done" } });
  }

  private async attempt(work: (token: vscode.CancellationToken) => Promise<void>): Promise<void> {
    this.cancellation?.cancel();
    const { token } = (this.cancellation = new vscode.CancellationTokenSource());
    try {
      await vscode.window.withProgress({ location: vscode.ProgressLocation.Window, title: "Echofix" }, (progress) => {
        this.progress = progress;
        return work(token);
      });
    } catch (error) {
      if (token.isCancellationRequested) return;
      this.state.update({ phase: { kind: "failed", failure: this.messages.explain(error) } });
    }
  }

  private show(snapshot: Snapshot): void {
    this.snapshot = snapshot;
    this.state.update({ result: snapshot.result });
  }

  private forget({ error, wasStuck }: ServerLoss): void {
    const hadEcho = this.snapshot !== undefined;
    const failure = this.messages.explain(error);
    this.snapshot = undefined;
    this.state.update({ result: null, preview: null, applied: null });
    // The user who cancelled a stuck scan got what they asked for.
    if (wasStuck && this.state.current.phase.kind === "cancelled") return;
    if (hadEcho) this.state.update({ phase: { kind: "failed", failure } });
    if (!wasStuck) this.messages.showFailure(failure);
  }
}
