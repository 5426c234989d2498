import * as vscode from "vscode";
import { editorNameOf, TOOL_SPECS } from "../actions/tools/catalog";
import { UserError } from "../platform/user-error";
import { INTERNAL_COMMANDS, PUBLIC_COMMANDS } from "../protocol/commands";
import { START } from "../protocol/commands/start";
import { setContext } from "./commands";
import type { Messages } from "./messages";

function refuse(): never {
  throw new UserError("not-trusted", {
    message: "Echofix is off until you trust this workspace.",
    nextStep: "It runs git, and a repository's own settings can make git start any program.",
  });
}

/** A hidden command or tool can still be called, by a key or by an agent. */
function registerRefusals(messages: Messages): vscode.Disposable {
  const harmless: readonly string[] = START.commands;
  const commands = [...PUBLIC_COMMANDS, ...INTERNAL_COMMANDS].filter((id) => !harmless.includes(id));
  return vscode.Disposable.from(
    ...commands.map((id) => vscode.commands.registerCommand(id, () => messages.guard(refuse))),
    ...TOOL_SPECS.map((spec) => vscode.lm.registerTool(editorNameOf(spec), { invoke: refuse })),
  );
}

/** The one check of trust: without it no feature exists. The editor restarts its extensions when trust is withdrawn. */
export function onceTrusted(start: () => vscode.Disposable, messages: Messages): vscode.Disposable {
  if (vscode.workspace.isTrusted) return start();
  messages.log.info("The workspace is not trusted, so Echofix waits.");
  // The editor's own key, `isWorkspaceTrusted`, can stay false where workspace trust is switched off.
  setContext("echofix.awaitsTrust", true);
  let running = registerRefusals(messages);
  const listener = vscode.workspace.onDidGrantWorkspaceTrust(() => {
    running.dispose();
    running = start();
    setContext("echofix.awaitsTrust", false);
  });
  return vscode.Disposable.from(listener, new vscode.Disposable(() => void running.dispose()));
}
