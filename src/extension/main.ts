import type * as vscode from "vscode";
import { registerCommands } from "./commands";
import { startFeatures } from "./features";
import { Messages } from "./messages";
import { greetInDemo, registerStartView, startCommands } from "./start/feature";
import { onceTrusted } from "./trust";

export function activate(context: vscode.ExtensionContext): void {
  const messages = new Messages();
  context.subscriptions.push(
    onceTrusted(() => startFeatures(context, messages), messages),
    registerCommands(startCommands(context, messages), messages),
    registerStartView(),
    messages,
  );
  void messages.guard(() => greetInDemo(context));
}
