import assert from "node:assert/strict";
import * as vscode from "vscode";
import { takeBackErrors } from "../../src/extension/echo/checks";
import { currentErrors } from "../../src/extension/echo/error-check";
import { merge, plannedFile } from "../support/plans";
import { open, replace, repoInWorkspace, resetWorkspace, uriIn } from "./workspace";

describe("new errors from a server that only reports", () => {
  const FILES = { "a.txt": "bug\nbroken\nbug badly\n", "b.txt": "bug\n" };
  let server: vscode.Disposable;

  beforeEach(() => {
    const errors = vscode.languages.createDiagnosticCollection("test");
    const reporting = vscode.workspace.onDidChangeTextDocument(({ document }) => {
      const found = [...document.getText().matchAll(/fixed badly|broken/g)].map(({ 0: text, index }) => {
        const at = document.positionAt(index);
        return new vscode.Diagnostic(new vscode.Range(at, at), `It is ${text}.`);
      });
      if (document.uri.scheme === "file") errors.set(document.uri, found);
    });
    server = vscode.Disposable.from(errors, reporting);
  });
  afterEach(() => {
    server.dispose();
    return resetWorkspace();
  });

  /** Makes every edit, and starts the check. */
  async function fixAll() {
    const repo = repoInWorkspace(FILES);
    const editor = await open(repo, "a.txt");
    const files = Object.entries(FILES).map(([path, text]) => plannedFile(path, text, repo.path(path)));
    const [before, edit] = [currentErrors(), new vscode.WorkspaceEdit()];
    for (const { path, after } of files) edit.replace(uriIn(repo, path), new vscode.Range(0, 0, 9, 0), after);
    assert.ok(await vscode.workspace.applyEdit(edit));
    const watch = { before, merge, column: vscode.ViewColumn.One, stop: new AbortController().signal };
    return { editor, checking: takeBackErrors({ files, skipped: [] }, watch) };
  }

  it("take back the edit that brought them, and no edit for an error that was there", async () => {
    const { editor, checking } = await fixAll();
    const { skipped } = await checking;
    assert.deepEqual(skipped, [
      { id: "a.txt:3", path: "a.txt", line: 3, reason: "It is fixed badly.", takenBack: true },
    ]);
    assert.equal(editor.document.getText(), "guard\nfixed\nbroken\nbug badly\n");
  });

  it("take nothing back once the user has typed", async () => {
    const { editor, checking } = await fixAll();
    await replace(editor, "broken", "typed");
    await checking;
    assert.match(editor.document.getText(), /^typed\nguard\nfixed badly$/m);
  });
});
