import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as vscode from "vscode";
import type { StartCommandId } from "../../protocol/commands/start";
import { type CommandHandlers, setContext } from "../commands";
import type { Messages } from "../messages";
import { workspaceFolders } from "../workspace";
import { isDemo, makeDemo } from "./demo";

const GREETED = "demo.greeted";

async function showWalkthrough({ extension }: vscode.ExtensionContext, toSide: boolean): Promise<void> {
  await vscode.commands.executeCommand("workbench.action.openWalkthrough", `${extension.id}#start`, toSide);
}

/** A new one each time, so that nothing that was done in an earlier one is lost. */
async function openDemo(): Promise<void> {
  const demo = await makeDemo(join(mkdtempSync(join(tmpdir(), "echofix-demo-")), "shop"));
  const place = workspaceFolders().length > 0 ? { forceNewWindow: true } : { forceReuseWindow: true };
  await vscode.commands.executeCommand("vscode.openFolder", vscode.Uri.file(demo), { ...place, noRecentEntry: true });
}

export const startCommands = (
  context: vscode.ExtensionContext,
  messages: Messages,
): CommandHandlers<StartCommandId> => ({
  "echofix.getStarted": () => showWalkthrough(context, false),
  "echofix.openDemo": openDemo,
  "echofix.showLog": () => messages.log.show(),
});

/** It only ever shows its welcome text, but without a provider the editor puts an error there until that has loaded. */
export const registerStartView = (): vscode.Disposable =>
  vscode.window.registerTreeDataProvider<vscode.TreeItem>("echofix.start", {
    getChildren: () => [],
    getTreeItem: (item) => item,
  });

/** The first time that a demo is opened, the walkthrough goes on there, beside the code that it is about. */
export async function greetInDemo(context: vscode.ExtensionContext): Promise<void> {
  const demo = workspaceFolders().find(isDemo);
  if (demo === undefined) return;
  setContext("echofix.isDemo", true);
  if (context.workspaceState.get(GREETED)) return;
  await context.workspaceState.update(GREETED, true);
  await vscode.window.showTextDocument(vscode.Uri.file(join(demo, "src", "orders.ts")), { preview: false });
  await showWalkthrough(context, true);
}
