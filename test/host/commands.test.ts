import assert from "node:assert/strict";
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import * as vscode from "vscode";
import manifest from "../../package.json";
import { namesTheCommandLine } from "../../src/extension/next-steps";
import { DEMO_FILES, DEMO_FIX } from "../../src/extension/start/demo";
import { Repo } from "../support/repo";
import { apiOfEchofix, ScriptedUser } from "./scripted-user";
import { resetWorkspace, run } from "./workspace";

const { commands, menus } = manifest.contributes;

/** They act on a row, or on something that runs or is shown, and the palette has them only then. */
function needsASubject(id: string): boolean {
  const { when = "" } = menus.commandPalette.find(({ command }) => command === id) ?? {};
  return when === "false" || /echofix\.\w/.test(when);
}

/** Runs a command for a user who takes the first of every choice, and gives all that the user was shown. */
async function reactionsTo(id: string): Promise<string[]> {
  const [user, api, shown] = [new ScriptedUser(), apiOfEchofix(), [] as string[]];
  const { executeCommand } = api.commands;
  const say = (text: string) => void shown.push(text);
  user.answers({
    showErrorMessage: say,
    showWarningMessage: say,
    showInformationMessage: say,
    showOpenDialog: () => say("a dialog"),
    showInputBox: () => (say("a question"), "1"),
    showQuickPick: (items: unknown[], options?: vscode.QuickPickOptions) => {
      say(items.length > 0 ? "a choice" : "an empty choice");
      return options?.canPickMany ? items : items[0];
    },
    showWorkspaceFolderPick: () => vscode.workspace.workspaceFolders![0],
  });
  Reflect.set(api.commands, "executeCommand", (command: string, ...args: unknown[]) => {
    if (command !== "setContext") say(command);
    return command === "vscode.openFolder" ? Promise.resolve() : executeCommand(command, ...args);
  });
  const tabs = vscode.window.tabGroups.onDidChangeTabs(({ opened }) => opened.length > 0 && say("a tab"));
  try {
    await run(id);
    // Its answer comes after the news of any tab that the command opened.
    await vscode.commands.getCommands();
    await run("workbench.action.closeAllEditors");
    return shown;
  } finally {
    tabs.dispose();
    Reflect.set(api.commands, "executeCommand", executeCommand);
    user.dispose();
  }
}

describe("every command", () => {
  const folder = new Repo(vscode.workspace.workspaceFolders![0]!.uri.fsPath);
  const empty = () => {
    for (const name of readdirSync(folder.root)) rmSync(join(folder.root, name), { recursive: true, force: true });
  };
  beforeEach(empty);
  afterEach(() => resetWorkspace().then(empty));

  const places: Record<string, () => unknown> = {
    "a folder without git": () => folder.write({ "a.js": "let a = 1;\n" }),
    "a repository with a fix": () => {
      folder.git("init", "--quiet");
      folder.commit("Start", DEMO_FILES);
      folder.write(DEMO_FIX);
    },
  };
  for (const [place, prepare] of Object.entries(places)) {
    it(`answers in the editor's words in ${place}`, async () => {
      prepare();
      const faults: string[] = [];
      // The API does not tell whether the log is in sight, so a browser test looks at that.
      for (const { command } of commands.filter((each) => each.command !== "echofix.showLog")) {
        const shown = await reactionsTo(command);
        const isFaulty = (text: string) => /unexpected error|an empty choice|`/.test(text) || namesTheCommandLine(text);
        if (shown.length === 0 && !needsASubject(command)) faults.push(`${command} says nothing`);
        faults.push(...shown.filter(isFaulty).map((text) => `${command}: ${text}`));
      }
      assert.deepEqual(faults, []);
    });
  }
});
