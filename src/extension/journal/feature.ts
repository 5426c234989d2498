import * as vscode from "vscode";
import { showAction } from "../../actions/journal/investigations";
import { isOpen } from "../../journal/machine/progress";
import { UserError } from "../../platform/user-error";
import type { JournalCommandId } from "../../protocol/commands/journal";
import type { Prompt, SidebarRequest, Subject } from "../../protocol/journal-sidebar";
import type { CommandHandlers } from "../commands";
import { DebugLink } from "../debug/link";
import type { EchoFeature } from "../echo/feature";
import type { Messages } from "../messages";
import type { MessageHandlers } from "../webview";
import { DebuggerActions, offerNewInvestigation } from "./debugger";
import { HandOver } from "./hand-over";
import { Journals } from "./journals";
import { reveal } from "./reveal";
import { JournalState } from "./state";
import { runTool } from "./tools";
import { JournalSidebar } from "./view";

/** Connects the parts of the debug journal to its commands and to its sidebar. */
export class JournalFeature implements vscode.Disposable {
  private readonly state = new JournalState();
  private readonly journals: Journals;
  private readonly link: DebugLink;
  private readonly debugger: DebuggerActions;
  private readonly handOver: HandOver;
  private readonly sidebar: JournalSidebar;

  readonly commands: CommandHandlers<JournalCommandId> = {
    "echofix.startInvestigation": () => this.start(),
    "echofix.showInvestigations": () => this.list(),
    "echofix.openJournal": () => this.openJournal(),
    "echofix.recordFrame": () => this.debugger.recordFrame(this.journals.requireChosen()),
    "echofix.testPrediction": () => this.prompt("predict"),
    "echofix.analyseError": () => this.prompt("analyse-error"),
    "echofix.reproduce": () => this.prompt("reproduce"),
    "echofix.bisect": () => this.prompt("bisect"),
    "echofix.minimise": () => this.prompt("minimise"),
    "echofix.compareEnvironments": () => this.prompt("compare"),
    "echofix.redThenGreen": () => this.prompt("red-green"),
    "echofix.runTestSuite": () => this.prompt("suite"),
    "echofix.handOff": () => this.prompt("hand-off"),
    "echofix.draftKnowledgeEntry": () => this.draftKnowledge(),
    "echofix.draftCommitMessage": () => this.handOver.draftCommitMessage(this.journals.requireChosen()),
  };

  private readonly handlers: MessageHandlers<SidebarRequest> = {
    start: ({ root, trigger }) => this.journals.start(root, { trigger }),
    open: ({ subject }) => this.journals.choose(subject),
    steps: ({ subject, steps }) => this.journals.take(subject, steps),
    tool: (request) => runTool({ journals: this.journals, state: this.state }, request),
    predict: (request) => this.debugger.predict(request),
    recordFrame: ({ subject }) => this.debugger.recordFrame(subject),
    echo: ({ subject }) => this.handOver.echo(subject),
    saveKnowledge: ({ subject }) => this.handOver.saveKnowledge(subject),
    commitMessage: ({ subject }) => this.handOver.draftCommitMessage(subject),
    copyHandOff: ({ subject }) => this.handOver.copyHandOff(subject),
    defer: ({ subject }) => vscode.commands.executeCommand("echofix.deferInvestigation", subject),
    reveal: ({ root, path, line }) => reveal(root, { path, line }),
    stop: ({ id }) => this.state.stop(id),
    undo: () => this.journals.undo(),
    dismiss: () => this.state.tell(),
  };

  constructor(
    { extensionUri, workspaceState }: vscode.ExtensionContext,
    echo: EchoFeature,
    private readonly messages: Messages,
  ) {
    const { state, handlers } = this;
    const journals = (this.journals = new Journals(workspaceState, state, messages));
    const link = (this.link = new DebugLink(workspaceState, messages.log));
    this.sidebar = new JournalSidebar({ extensionUri, state, journals, messages, handlers });
    this.debugger = new DebuggerActions({ link, journals, state, messages, showSidebar: () => this.sidebar.show() });
    this.handOver = new HandOver({ journals, state, echo, messages });
  }

  get chosen(): Subject | undefined {
    return this.journals.chosen;
  }

  async open(subject: Subject): Promise<void> {
    await this.journals.choose(subject);
    await this.sidebar.show();
  }

  dispose(): void {
    vscode.Disposable.from(this.sidebar, this.link, this.journals, this.state).dispose();
  }

  private async start(): Promise<void> {
    if (this.journals.chosen) await this.journals.refresh();
    const { shown } = this.state.current;
    // With an investigation open, the exception is likely to be its own.
    const exception = shown && isOpen(shown.investigation.stage) ? undefined : await this.link.pausedException();
    await (exception ? this.debugger.startFrom(exception) : this.list("start"));
  }

  private async list(prompt?: Prompt): Promise<void> {
    await this.journals.choose(undefined);
    await this.sidebar.show(prompt);
  }

  private async openJournal(): Promise<void> {
    const { root, investigation } = await this.journals.run(showAction, this.journals.requireChosen());
    await reveal(root, { path: investigation.path });
  }

  private async prompt(prompt: Prompt): Promise<void> {
    const { investigation } = await this.journals.run(showAction, this.journals.requireChosen());
    if (isOpen(investigation.stage)) await this.sidebar.show(prompt);
    else offerNewInvestigation(this.messages, investigation, () => this.start());
  }

  private async draftKnowledge(): Promise<void> {
    await this.journals.refresh();
    const { shown } = this.state.current;
    if (shown?.knowledge?.saved) return reveal(shown.root, { path: shown.knowledge.path });
    if (shown?.knowledge) return this.sidebar.show("knowledge");
    throw new UserError("nothing-learnt", {
      message: "An entry is drafted from an investigation that is resolved or diagnosed.",
      nextStep: "Open one in the Debug Journal.",
    });
  }
}
