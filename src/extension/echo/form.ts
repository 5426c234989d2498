import * as vscode from "vscode";
import { LANGUAGE_NAMES, languageOf } from "../../echo";
import type { Draft } from "../../protocol/echo-panel";
import type { LanguageServer } from "../language-server";
import type { Messages } from "../messages";
import { EMPTY_DRAFT, inputOf } from "./draft";
import { type EchoRunner, requestFor } from "./runner";
import { fileEditor } from "./sources";
import type { EchoState } from "./state";

/** Described mode: the form, and the count of matches that follows it. */
export class DescribeForm {
  private draft = EMPTY_DRAFT;
  private cwd = "";
  private counting?: vscode.CancellationTokenSource;

  constructor(
    private readonly server: LanguageServer,
    private readonly runner: EchoRunner,
    private readonly state: EchoState,
    private readonly messages: Messages,
  ) {}

  /** Starts from the last description, with the selected code as the example of the bug. */
  open(cwd: string): void {
    const editor = fileEditor();
    const guess = LANGUAGE_NAMES.find((name) => name === languageOf(editor?.document.uri.path ?? "").name);
    const before = this.draft.before || (editor?.document.getText(editor.selection) ?? "");
    this.draft = { ...this.draft, before, language: this.draft.language || (guess ?? "") };
    this.cwd = cwd;
    this.state.update({ form: { draft: this.draft, languages: LANGUAGE_NAMES }, preview: null });
  }

  close(): void {
    this.counting?.cancel();
    this.state.update({ form: null, liveCount: { kind: "incomplete" } });
  }

  async count(draft: Draft): Promise<void> {
    if (!this.state.current.form) return;
    this.draft = draft;
    this.counting?.cancel();
    const input = inputOf(draft);
    this.state.update({
      form: { draft, languages: LANGUAGE_NAMES },
      liveCount: { kind: input ? "counting" : "incomplete" },
    });
    if (!input) return;
    const { token } = (this.counting = new vscode.CancellationTokenSource());
    try {
      const count = await this.server.request("echofix/count", requestFor({ cwd: this.cwd, input }), token);
      this.state.update({ liveCount: { kind: "counted", ...count } });
    } catch (error) {
      if (token.isCancellationRequested) return;
      this.state.update({ liveCount: { kind: "failed", failure: this.messages.explain(error) } });
    }
  }

  async submit(draft: Draft): Promise<void> {
    const input = inputOf(draft);
    if (!input) return;
    this.draft = draft;
    this.close();
    await this.runner.run({ cwd: this.cwd, input });
  }
}
