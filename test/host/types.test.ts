import assert from "node:assert/strict";
import * as vscode from "vscode";
import { eventually } from "../support/eventually";
import { DROPPED_PROMISE } from "../support/typed-projects";
import { echoesIn, expectWarnings, open, repoInWorkspace, resetWorkspace, run, uriIn } from "./workspace";

const settings = () => vscode.workspace.getConfiguration("echofix");

describe("the editor's own TypeScript service", () => {
  afterEach(async () => {
    await settings().update("echo.types", false);
    await resetWorkspace();
  });

  it("refines the verdicts, and opens no tab for that", async () => {
    const repo = repoInWorkspace(DROPPED_PROMISE.files).write(DROPPED_PROMISE.fix);
    const editor = await open(repo, "fixed.ts");
    // How long a busy machine takes to start the service is not the subject.
    await eventually(async () => {
      const found = await run("vscode.executeDefinitionProvider", editor.document.uri, new vscode.Position(3, 22));
      assert.match(JSON.stringify(found), /app\.ts/);
    });
    await run("echofix.echo");
    await eventually(() => assert.equal(echoesIn(uriIn(repo, "plain.ts")).length, 1));

    assert.equal(settings().inspect("echo.types")?.defaultValue, true);
    await settings().update("echo.types", undefined);
    await run("echofix.echo");
    await expectWarnings("promise.ts:4");
    await eventually(() => assert.deepEqual(echoesIn(uriIn(repo, "plain.ts")), []));

    const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
    const texts = tabs.filter(({ input }) => input instanceof vscode.TabInputText).map(({ label }) => label);
    assert.deepEqual(texts, ["fixed.ts"]);
    assert.equal(vscode.window.activeTextEditor?.document, editor.document);
  });
});
