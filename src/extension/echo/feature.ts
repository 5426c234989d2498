import * as vscode from "vscode";
import * as z from "zod/mini";
import type { EchoResult } from "../../echo";
import type { EchoCommandId } from "../../protocol/commands/echo";
import type { FromPanel } from "../../protocol/echo-panel";
import type { CommandHandlers } from "../commands";
import type { LanguageServer } from "../language-server";
import type { Messages } from "../messages";
import type { MessageHandlers } from "../webview";
import { Comparison } from "./comparison";
import { FindingActions } from "./finding-actions";
import { Fixer } from "./fixer";
import { DescribeForm } from "./form";
import { EchoPanel } from "./panel";
import { EchoRunner, type Target } from "./runner";
import { chooseFolder, pickSource, selectedChange } from "./sources";
import { EchoState } from "./state";

const FindingId = z.string();

/** Connects the parts of echo to its commands and to its panel. */
export class EchoFeature implements vscode.Disposable {
  private readonly state = new EchoState();
  private readonly comparison = new Comparison();
  private readonly runner: EchoRunner;
  private readonly form: DescribeForm;
  private readonly fixer: Fixer;
  private readonly panel: EchoPanel;
  private readonly findings: FindingActions;

  readonly commands: CommandHandlers<EchoCommandId> = {
    "echofix.echo": (menuSubject) => this.echo(menuSubject),
    "echofix.echoSelection": (...args) => this.start(selectedChange(...args)),
    "echofix.echoFrom": (menuSubject) => this.echoFrom(menuSubject),
    "echofix.describeBug": () => this.describe(),
    "echofix.showEchoes": () => this.panel.show({ takeFocus: true }),
    "echofix.fixAllEchoes": () => this.findings.previewAll(),
    "echofix.saveEchoReport": () => this.findings.saveReport(),
    "echofix.cancelEcho": () => this.runner.cancel(),
    "echofix.clearEchoes": () => this.runner.clear(),
    "_echofix.fix": (id) => this.findings.fix(FindingId.parse(id)),
    "_echofix.fixed": (id) => this.server.request("echofix/accept", { ids: [FindingId.parse(id)] }),
    "_echofix.compare": (id) => this.findings.compare(FindingId.parse(id)),
    "_echofix.markIntentional": (id) => this.findings.markIntentional(FindingId.parse(id)),
    "_echofix.defer": (id) => this.findings.defer([FindingId.parse(id)]),
  };

  private readonly panelHandlers: MessageHandlers<FromPanel> = {
    echo: () => this.echo(),
    chooseSource: () => this.echoFrom(),
    rescan: () => (this.runner.target ? this.start(this.runner.target) : this.echo()),
    scan: () => this.runner.scanConfirmed(),
    cancel: () => this.runner.cancel(),
    editPattern: ({ patternId, query, rewrite }) =>
      this.runner.editPattern(patternId, query, rewrite.trim() ? rewrite : undefined),
    describe: () => this.describe(),
    count: ({ draft }) => this.form.count(draft),
    submitForm: ({ draft }) => this.form.submit(draft),
    closeForm: () => this.form.close(),
    excerpt: ({ id }) => this.sendExcerpt(id),
    reveal: ({ id }) => this.findings.reveal(id),
    revealOrigin: ({ patternId, origin }) => this.findings.revealOrigin(patternId, origin),
    fix: ({ id }) => this.findings.fix(id),
    markIntentional: ({ id }) => this.findings.markIntentional(id),
    defer: ({ ids }) => this.findings.defer(ids),
    showRow: ({ id }) => this.findings.showRow(id),
    guard: () => vscode.commands.executeCommand("echofix.guard"),
    openRecord: ({ path }) => this.findings.openRecord(path),
    rate: ({ id, axis, value }) => this.server.request("echofix/overrideRating", { id, axis, value }),
    preview: ({ ids, unsafe }) => this.fixer.preview(ids, unsafe),
    applyPreview: ({ withCommands }) => this.findings.applyPreview(withCommands),
    discardPreview: () => this.state.update({ preview: null }),
    saveReport: () => this.findings.saveReport(),
    showLog: () => this.messages.log.show(),
  };

  constructor(
    extensionUri: vscode.Uri,
    private readonly server: LanguageServer,
    private readonly messages: Messages,
  ) {
    const { state, comparison } = this;
    const runner = (this.runner = new EchoRunner(server, state, messages));
    const fixer = (this.fixer = new Fixer(server, runner, state));
    const panel = (this.panel = new EchoPanel(extensionUri, state, messages, this.panelHandlers));
    this.form = new DescribeForm(server, runner, state, messages);
    this.findings = new FindingActions({ server, messages, runner, fixer, panel, comparison });
  }

  dispose(): void {
    vscode.Disposable.from(this.panel, this.comparison, this.state).dispose();
  }

  /** The finished echo in the panel. */
  get shown(): { cwd: string; result: EchoResult } | undefined {
    const { phase, result } = this.state.current;
    const cwd = this.runner.target?.cwd;
    return phase.kind === "done" && result && cwd ? { cwd, result } : undefined;
  }

  get columnForCode(): vscode.ViewColumn {
    return this.panel.columnForCode;
  }

  /** Runs an echo in the panel, and reports its result each time it changes, until another echo takes its place. */
  async follow(target: Target, onResult: (result: EchoResult) => void, onEnd?: () => void): Promise<void> {
    const started = this.start(target);
    const listener = this.state.onDidUpdate(() => {
      const { phase, result } = this.state.current;
      if (this.runner.target !== target) {
        listener.dispose();
        onEnd?.();
      } else if (phase.kind === "done" && result) onResult(result);
    });
    await started;
  }

  private async start(target: Target | undefined): Promise<void> {
    if (!target) return;
    this.form.close();
    this.panel.show({ takeFocus: false });
    await this.runner.run(target);
  }

  private async echo(menuSubject?: unknown): Promise<void> {
    const cwd = await chooseFolder(menuSubject);
    if (cwd) await this.start({ cwd, input: {} });
  }

  private async echoFrom(menuSubject?: unknown): Promise<void> {
    const cwd = await chooseFolder(menuSubject);
    if (cwd) await this.start(await pickSource(cwd, this.server));
  }

  private async describe(): Promise<void> {
    const cwd = await chooseFolder();
    if (!cwd) return;
    this.form.open(cwd);
    this.panel.show({ takeFocus: true });
  }

  private async sendExcerpt(id: string): Promise<void> {
    // The finding may have gone since the row asked, and then the row goes too.
    const lines = await this.server.request("echofix/excerpt", { id }).catch(() => []);
    this.panel.post({ kind: "excerpt", id, lines });
  }
}
