import assert from "node:assert/strict";
import * as vscode from "vscode";
import { eventually } from "../support/eventually";

const VENDOR = "scripted";

/** A model in the editor's own registry. It says what it is told to, and keeps what it is sent. */
export class ScriptedModel {
  /** The text of each message, by request. */
  readonly requests: string[][] = [];
  private replies: unknown[] = [];
  private isPresent = true;
  private readonly changes = new vscode.EventEmitter<void>();
  private readonly registration = vscode.lm.registerLanguageModelChatProvider(VENDOR, {
    onDidChangeLanguageModelChatInformation: this.changes.event,
    provideLanguageModelChatInformation: () => {
      const limits = { maxInputTokens: 20_000, maxOutputTokens: 4000, capabilities: {} };
      return this.isPresent ? [{ id: "one", name: "Scripted", family: VENDOR, version: "1", ...limits }] : [];
    },
    provideLanguageModelChatResponse: (_model, messages, _options, progress) => {
      const textOf = (part: unknown) => (part as vscode.LanguageModelTextPart).value;
      this.requests.push(messages.map(({ content }) => content.map(textOf).join("")));
      const reply = this.replies.shift();
      if (reply instanceof Error) return Promise.reject(reply);
      const text = typeof reply === "string" ? reply : `\`\`\`json\n${JSON.stringify(reply)}\n\`\`\``;
      for (const part of [text.slice(0, 20), text.slice(20)]) progress.report(new vscode.LanguageModelTextPart(part));
      return Promise.resolve();
    },
    provideTokenCount: () => Promise.resolve(1),
  });

  /** An object is sent as JSON, a string as it is, and an error is thrown. */
  willSay(...replies: unknown[]): void {
    this.replies = replies;
    this.requests.length = 0;
  }

  async setPresent(isPresent: boolean): Promise<void> {
    this.isPresent = isPresent;
    this.changes.fire();
    await eventually(async () => assert.equal((await vscode.lm.selectChatModels()).length, Number(isPresent)));
  }

  async dispose(): Promise<void> {
    await this.setPresent(false);
    this.registration.dispose();
  }
}
