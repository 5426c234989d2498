import * as vscode from "vscode";
import type { Failure } from "../../protocol/failure";
import { FromSidebar, type Prompt, type SidebarRequest, type ToSidebar } from "../../protocol/journal-sidebar";
import { focusView } from "../commands";
import type { Messages } from "../messages";
import { type MessageHandlers, loadPage } from "../webview";
import type { Journals } from "./journals";
import type { JournalState } from "./state";

const VIEW_ID = "echofix.journal";

interface Parts {
  extensionUri: vscode.Uri;
  state: JournalState;
  journals: Journals;
  messages: Messages;
  handlers: MessageHandlers<SidebarRequest>;
}

/** The view in Run and Debug that holds the journal's page. It reads nothing until it is first seen. */
export class JournalSidebar implements vscode.WebviewViewProvider, vscode.Disposable {
  private view?: vscode.WebviewView;
  private isReady = false;
  private waitingPrompt?: Prompt;
  private readonly registration = vscode.window.registerWebviewViewProvider(VIEW_ID, this);

  constructor(private readonly parts: Parts) {
    parts.state.onDidUpdate(({ notices = [] }) => {
      this.postState();
      if (notices.length > 0 && !this.view?.visible) parts.messages.inform(notices.map(({ text }) => text).join(" "));
    });
  }

  resolveWebviewView(view: vscode.WebviewView): void {
    const { extensionUri, messages } = this.parts;
    this.view = view;
    const page = {
      name: "journal",
      title: "Debug Journal",
      schema: FromSidebar,
      onReady: () => void this.greet(),
      handlers: { request: (message: FromSidebar) => this.answer(message) },
    };
    const listeners = vscode.Disposable.from(
      loadPage(view.webview, page, extensionUri, messages),
      view.onDidChangeVisibility(() => (this.isReady &&= view.visible)),
    );
    view.onDidDispose(() => {
      listeners.dispose();
      this.view = undefined;
      this.isReady = false;
    });
  }

  async show(prompt?: Prompt): Promise<void> {
    await focusView(VIEW_ID);
    this.waitingPrompt = prompt;
    this.postPrompt();
  }

  dispose(): void {
    this.registration.dispose();
  }

  private async greet(): Promise<void> {
    await this.parts.journals.refresh();
    this.isReady = this.view?.visible ?? false;
    this.postState();
    this.postPrompt();
  }

  private async answer({ ticket, request }: FromSidebar): Promise<void> {
    const { handlers, messages } = this.parts;
    let failure: Failure | undefined;
    try {
      await (handlers[request.kind] as (request: SidebarRequest) => unknown)(request);
    } catch (error) {
      failure = messages.explain(error);
      // The page that asked may have been hidden during a long run.
      if (!this.view?.visible && failure.code !== "cancelled") messages.showFailure(failure);
    }
    this.post({ kind: "answer", ticket, failure });
  }

  private postState(): void {
    this.post({ kind: "state", state: this.parts.state.current });
  }

  private postPrompt(): void {
    if (!this.isReady || !this.waitingPrompt) return;
    this.post({ kind: "prompt", prompt: this.waitingPrompt });
    this.waitingPrompt = undefined;
  }

  private post(message: ToSidebar): void {
    if (this.isReady) void this.view?.webview.postMessage(message);
  }
}
