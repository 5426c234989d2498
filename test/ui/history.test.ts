import assert from "node:assert/strict";
import { DEMO_FILES, DEMO_FIX } from "../../src/extension/start/demo";
import { eventually } from "../support/eventually";
import { makeRepo } from "../support/repo";
import { openWindow } from "./support/hooks";

describe("past fixes", () => {
  it("lists what they left, opens a place, and fixes it in a full echo", async () => {
    const repo = makeRepo(DEMO_FILES);
    repo.commit("Fix carts that lose their last item", DEMO_FIX);
    const window = await openWindow(repo.root);
    const view = window.page.locator(".sidebar .pane", { hasText: "Past Fixes" });
    await window.runCommand("Echofix: Echo past fixes");
    await view.getByText("3 echoes from 1 past fix.").waitFor();

    await view.getByText("shipping.ts:6").click();
    await window.line("store.save(parcel)").waitFor();
    await window.page.locator(".statusbar").getByText("Ln 6,").waitFor();

    const fix = view.getByRole("treeitem", { name: /Fix carts that lose/ });
    await fix.hover();
    await fix.getByRole("button", { name: "Open as a full echo" }).click();
    await window.expectHeadline("3 echoes");
    await window.lens("Fix").waitFor();
    await window.screenshot("history");
    await window.clickLens("Fix", view.getByText("2 echoes from 1 past fix."));
    await view.getByText("shipping.ts:6").waitFor({ state: "detached" });
  });

  it("counts what a new commit left in the status bar, beside an open echo", async () => {
    const repo = makeRepo(DEMO_FILES).write(DEMO_FIX);
    const window = await openWindow(repo.root);
    const statusBar = window.page.locator(".statusbar");
    await window.runCommand("Echofix: Echo this fix");
    await window.expectHeadline("3 echoes");
    await statusBar.getByText("main*").waitFor();

    const commit = repo.commit("Fix carts that lose their last item").slice(0, 7);
    const count = statusBar.getByRole("button", { name: "3 echoes of the last commit" });
    await eventually(async () => {
      // The Git extension does not look at a window that has lost the focus.
      await window.runCommand("Git: Refresh");
      assert.ok(await count.isVisible());
    });
    await window.panel
      .locator("header")
      .getByText(/unstaged/)
      .waitFor();
    await window.screenshot("after-commit");

    await count.click();
    await window.panel.locator("header").getByText(commit).waitFor();
    await window.expectHeadline("3 echoes");
    await count.waitFor({ state: "hidden" });
  });
});
