import assert from "node:assert/strict";
import { V2 } from "../ledger/support";
import { eventually } from "../support/eventually";
import { makeRepo } from "../support/repo";
import { openWindow } from "./support/hooks";

describe("archiving in the editor", () => {
  it("is taken back in both files by one undo", async () => {
    const repo = makeRepo({ "UNFORGET.md": V2 });
    const window = await openWindow(repo.root);
    const { page } = window;
    const dialog = page.locator(".monaco-dialog-box");
    await window.openFile("UNFORGET.md");
    // The palette lists the command only if it is opened after the ledger was found.
    await page.locator(".activitybar .badge-content", { hasText: "1" }).waitFor();
    await window.runCommand("Echofix: Archive");
    await dialog.getByRole("button", { name: "Archive" }).click();
    await eventually(() => assert.doesNotMatch(repo.read("UNFORGET.md"), /Gift cards/));
    assert.match(repo.read("UNFORGET-archive.md"), /Gift cards/);

    await window.line("Deferred work of the shop").click();
    await window.undoOnceSaved();
    await page.locator(".tab.dirty", { hasText: "UNFORGET-archive.md" }).waitFor();
    await window.screenshot("ledger-undo");
    await window.runCommand("File: Save All Files");
    await eventually(() => assert.deepEqual([repo.read("UNFORGET.md"), repo.read("UNFORGET-archive.md")], [V2, ""]));
  });
});
