import assert from "node:assert/strict";
import * as vscode from "vscode";
import { eventually } from "../support/eventually";
import { ScriptedUser } from "./scripted-user";
import { open, repoInWorkspace, resetWorkspace, run } from "./workspace";

describe("importing to the ledger in the editor", () => {
  let user: ScriptedUser;
  before(() => (user = new ScriptedUser()));
  after(async () => {
    user.dispose();
    await resetWorkspace();
  });

  it("adds the ticked comment, and shows what it skipped", async () => {
    const repo = repoInWorkspace({ "a.js": '// @todo check\na();\n// @todo check\nb("// TODO no");\n' });
    await open(repo, "a.js");
    user.answers({
      showQuickPick: (items: unknown[], { canPickMany }: vscode.QuickPickOptions) =>
        canPickMany ? items.slice(1) : items[1],
      showInformationMessage: (_text: string, button: string) => button,
    });
    await run("echofix.importToLedger");
    assert.deepEqual(user.errors, []);
    assert.deepEqual(repo.read("Documentation/Development/Deferred/UNFORGET.md").match(/a\.js:\d/g), ["a.js:3"]);
    await eventually(() =>
      assert.match(vscode.window.activeTextEditor!.document.getText(), /a\.js:4: in a string: b\("\/\/ TODO no"\)/),
    );
  });
});
