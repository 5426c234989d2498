import assert from "node:assert/strict";
import * as vscode from "vscode";
import { approve, openDrafts, sheetIn } from "../../src/extension/triage/drafts";
import { eventually } from "../support/eventually";
import { makeFolder } from "../support/repo";
import { resetWorkspace } from "./workspace";

describe("a draft in the editor", () => {
  afterEach(resetWorkspace);

  for (const isDeclined of [true, false]) {
    it(`returns unapproved with an edit that was ${isDeclined ? "declined and closed" : "never saved"}`, async () => {
      const context = { storageUri: vscode.Uri.file(makeFolder()) } as vscode.ExtensionContext;
      async function draft(since: string): Promise<vscode.TextDocument> {
        const made = { kind: "new-issue", summary: "New", fields: {}, body: "As drafted.", data: { key: "k", since } };
        await openDrafts(context, { repo: "acme/shop", drafts: [made] });
        return vscode.window.activeTextEditor!.document;
      }
      const first = await draft("Monday");
      const edit = new vscode.WorkspaceEdit();
      edit.insert(first.uri, first.positionAt(first.getText().indexOf("As drafted")), "Mine. ");
      await vscode.workspace.applyEdit(edit);
      if (isDeclined) {
        await approve(first.uri, false, undefined);
        await vscode.commands.executeCommand("workbench.action.revertAndCloseActiveEditor");
      }
      const again = await draft("Tuesday");
      await eventually(() =>
        assert.deepEqual(
          sheetIn(again).entries.map(({ isApproved, draft }) => [isApproved, draft.body, draft.data.since]),
          [[false, "Mine. As drafted.", "Tuesday"]],
        ),
      );
    });
  }
});
