import assert from "node:assert/strict";
import { DEMO_FILES, DEMO_FIX } from "../../src/extension/start/demo";
import { DEFAULT_PATH } from "../../src/ledger/locate";
import { eventually } from "../support/eventually";
import { LedgerView } from "./support/ledger-view";
import { echoedShop } from "./support/shop";

describe("an echo and what outlasts it", () => {
  it("defers an echo, sees it in the tree, makes it block the release, fixes the code, closes it and promotes", async () => {
    const { window, repo } = await echoedShop();
    const { page } = window;
    const ledger = new LedgerView(window);
    const item = (name: RegExp) => ledger.pane.getByRole("treeitem", { name });

    await window.lens("Defer").click();
    await window.expectHeadline("2 echoes");
    await window.lens("Deferred as A1").click();
    await ledger.expectSelected("A1 Missing await");

    await window.row("shipping.ts:6").getByRole("checkbox").check();
    await window.button("Defer selected (1)").click();
    await window.row("shipping.ts:6").getByRole("gridcell", { name: "Deferred", exact: true }).click();
    await window.button("A2").click();
    await ledger.expectSelected("A2 Missing await on store.save(parcel)");
    await window.screenshot("deferred");

    await window.runCommand("Echofix: Set target of ledger row");
    await window.choose("A1");
    await window.choose("THIS");
    await item(/^A1 .*blocks the release/).waitFor();
    await window.runCommand("Echofix: Promote the ledger");
    // It refuses, and shows the blocker.
    await ledger.expectSelected("A1 Missing await");

    await page
      .locator(".codelens-decoration", { hasText: "Deferred as A1" })
      .getByRole("button", { name: "Fix" })
      .click();
    await window.panel.getByRole("gridcell", { name: "Not saved", exact: true }).waitFor();
    await window.runCommand("File: Save All Files");
    await window.panel.getByRole("gridcell", { name: "Fixed", exact: true }).waitFor();
    await item(/^A1 .*fixed/).waitFor();

    await window.runCommand("Echofix: Close ledger row");
    await window.choose("A1");
    await window.choose("Fixed, and I checked it");
    await window.answer("How was A1 closed?", "Awaited the save");
    await ledger.expectStanding("no blockers");

    await window.runCommand("Echofix: Promote the ledger");
    await window.answer("Which release has shipped?", "2.4.0");
    await ledger.dialog.getByRole("button", { name: "Promote" }).click();
    await eventually(() => assert.match(repo.read(DEFAULT_PATH), /2\.4\.0/));
    assert.deepEqual(repo.read(DEFAULT_PATH).match(/^\| A\d/gm), ["| A2"]);
  });

  it("guards against a bug from the panel, and tells when that bug is fixed a second time", async () => {
    const { window, repo } = await echoedShop();
    await window.button("Guard against this").click();
    await window.button("Guarded").waitFor();

    repo.commit("Wait for the cart to be saved");
    repo.commit("Add wish lists", { "src/wishes.ts": DEMO_FILES["src/cart.ts"] });
    repo.write({ "src/wishes.ts": DEMO_FIX["src/cart.ts"] });
    await window.button("Echo again").click();
    await window.panel
      .locator(".note", { hasText: "second time" })
      .getByText("Wait for the cart to be saved")
      .waitFor();
    await window.screenshot("recurrence");
    await window.panel.locator(".guards").getByRole("button").click();
    await window.page.locator(".tab.active", { hasText: ".yml" }).waitFor();
  });
});
