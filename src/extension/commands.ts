import * as vscode from "vscode";
import type { CommandId, ContextKey } from "../protocol/commands";
import type { Messages } from "./messages";

/** Arguments come from menus, key bindings and other extensions, so each handler parses its own. */
export type CommandHandlers<Id extends CommandId = CommandId> = Record<Id, (...args: unknown[]) => unknown>;

export function registerCommands<Id extends CommandId>(
  handlers: CommandHandlers<Id>,
  messages: Messages,
): vscode.Disposable {
  return vscode.Disposable.from(
    ...Object.entries<CommandHandlers[Id]>(handlers).map(([id, handler]) =>
      vscode.commands.registerCommand(id, (...args: unknown[]) => messages.guard(() => handler(...args))),
    ),
  );
}

export function setContext(key: ContextKey, value: boolean): void {
  void vscode.commands.executeCommand("setContext", key, value);
}

export async function focusView(id: `echofix.${string}`): Promise<void> {
  await vscode.commands.executeCommand(`${id}.focus`);
}
