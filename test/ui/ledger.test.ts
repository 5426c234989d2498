import assert from "node:assert/strict";
import { deferFindings } from "../../src/actions/ledger/defer";
import { runAction } from "../../src/actions/action";
import { newAction, stepAction } from "../../src/actions/journal/investigations";
import { scanned } from "../actions/echo/scanned";
import { V2 } from "../ledger/support";
import { eventually } from "../support/eventually";
import { makeRepo } from "../support/repo";
import { makeShop } from "../support/shop";
import { openWindow } from "./support/hooks";
import { LedgerView } from "./support/ledger-view";
import { Sidebar } from "./support/sidebar";

describe("the ledger", () => {
  it("counts blockers, notices a fix, closes a row, and promotes once the file is sound", async () => {
    const repo = makeShop({ "UNFORGET.md": V2.replace("U1 | ⚪ SOMEDAY", "U1 | ⚪ SOMEDYA") });
    const result = (await scanned(repo)).result();
    await deferFindings({ result, ids: [result.findings[0]!.id] }, { cwd: repo.root });
    const typo = `Line ${repo.read("UNFORGET.md").split("SOMEDYA")[0]!.split("\n").length}`;
    const window = await openWindow(repo.root, { "editor.quickSuggestions": false });
    const { page } = window;
    await page
      .locator(".activitybar .action-item", { has: page.locator("[aria-label^=Echofix]") })
      .locator(".badge-content", { hasText: "1" })
      .waitFor();
    const ledger = await new LedgerView(window).open();
    await ledger.expectItems(
      typo,
      "No target",
      "U1",
      "This release",
      "A1",
      "Next release",
      "S1",
      "S2",
      "Later",
      "P1",
      "Someday",
      "A3",
      "Finished",
    );

    await ledger.item(typo).click();
    await page.locator(".editor-instance .squiggly-error").waitFor();
    await window.screenshot("ledger");
    await window.goToLine("SOMEDYA");
    await eventually(async () => {
      if (!(await page.locator(".action-widget").isVisible())) await page.keyboard.press("Control+.");
      await page
        .locator(".action-widget .monaco-list-row.focused", { hasText: "Set the target to THIS" })
        .waitFor({ timeout: 5000 });
    });
    await page.keyboard.press("Enter");
    await ledger.expectStanding("2 blockers");

    // The header changes before the rows do, and a list reuses its elements for other rows.
    const rest = ["Next release", "S1", "S2", "Later", "P1", "Someday", "A3"];
    await ledger.expectItems("This release", "A1", "U1", ...rest, "Finished");

    // The quick fix is unsaved, and the next step saves it along with its own change.
    await ledger.act("U1", "Set target of ledger row…", page.getByPlaceholder("When is U1 due?"));
    await window.choose("Someday");
    await ledger.expectItems("This release", "A1", ...rest, "U1", "Finished");
    await ledger.expectStanding("1 blocker");
    await window.runCommand("Echofix: Promote the ledger after a release…");
    await ledger.expectSelected("A1 Refunds");
    // The tree follows the editor's text, which is ahead of the disk while it is being saved.
    await eventually(() => assert.doesNotMatch(repo.read("UNFORGET.md"), /SOMEDYA/));

    await ledger.act("A3", "Go to code of ledger row", page.locator(".tab.active", { hasText: "order.js" }));
    await window.goToLine("parseInt(form.quantity)");
    for (const key of ["End", "ArrowLeft", "ArrowLeft"]) await page.keyboard.press(key);
    await page.keyboard.type(", 10");
    await window.line("form.quantity, 10").waitFor();
    await window.runCommand("File: Save All Files");
    await ledger.item("fixed in the code").waitFor();
    // A reload of the tree takes the tooltip away, and only a pointer that enters the row brings it back.
    await eventually(async () => {
      await page.mouse.move(700, 500);
      await ledger.item("Refunds skip").hover({ position: { x: 60, y: 10 } });
      await page.locator(".monaco-hover", { hasText: "Urgency CRITICAL" }).waitFor({ timeout: 5000 });
    });
    await window.screenshot("ledger-tooltip");

    await ledger.act("A1", "Close ledger row…", page.locator(".quick-input-widget", { hasText: "Withdrawn" }));
    await window.screenshot("ledger-close");
    await window.choose("Fixed, and I checked it");
    await window.answer("How was A1 closed?", "Counted on refund");
    await ledger.expectStanding("no blockers");
    await window.answerNotification("Closed A1.", "Echo its fix");
    await window.expectRows("refund.js:2");

    await window.runCommand("Echofix: Promote the ledger after a release…");
    await window.answer("Which release has shipped?", "1.4");
    await ledger.dialog.getByText("S1 Retry hides the first error").waitFor();
    await window.screenshot("ledger-promote");
    await ledger.dialog.getByRole("button", { name: "Promote" }).click();
    await ledger.expectStanding("2 blockers");
    await eventually(() => assert.match(repo.read("UNFORGET.md"), /Last promoted:\*\* \S+ \(1\.4\)/));
    assert.match(repo.read("UNFORGET-archive.md"), /\*\*A1\*\* - \*\*CLOSED \S+ Counted on refund\./);
  });

  it("is created, imports, takes a blocked investigation, and starts one", async () => {
    const repo = makeRepo({
      "Deferred.md": "# Deferred\n\n- Cache the tax rates\n- [x] Done already\n",
      "cart.js": "const a = 1;\nconst b = 2;\n",
    });
    const { slug } = (await runAction(newAction, { trigger: "Totals drift by a cent" }, { cwd: repo.root }))
      .investigation;
    await runAction(
      stepAction,
      { slug, steps: [{ kind: "hand-off", reason: "Needs production data" }] },
      { cwd: repo.root },
    );
    const window = await openWindow(repo.root);
    await window.openFile("cart.js");
    await window.goToLine("const b");
    const ledger = await new LedgerView(window).open();
    const create = ledger.pane.getByRole("button", { name: "Create a ledger" });
    await create.waitFor();
    await window.screenshot("ledger-welcome");
    await create.click();
    await window.choose("Lean");
    await window.answerNotification("Created the ledger.", "Import deferred work…");
    await window.choose("Backlogs, audits");
    await window.page.locator(".quick-input-widget .monaco-list-row", { hasText: "Cache the tax rates" }).waitFor();
    await window.screenshot("ledger-import");
    await window.page.locator(".quick-input-widget").getByRole("button", { name: "OK" }).click();
    await ledger.expectItems("Someday", "P1");

    await window.page.getByRole("tab", { name: "cart.js" }).click();
    await window.runCommand("Echofix: Add to the ledger…");
    await window.answer("point to line 2", "b | $(bug) is unused");
    await ledger.item("b | $(bug) is unused").waitFor();
    await window.runCommand("Echofix: Edit ledger row…");
    await window.choose("S1");
    await window.chooseByKeyboard("Urgency");
    await window.chooseByKeyboard("HIGH");
    await ledger.expectItems("Someday", "S1", "P1");
    await window.runCommand("Echofix: Filter the ledger…");
    await window.chooseByKeyboard("Section");
    await window.chooseByKeyboard("Paused plans");
    await ledger.expectItems("Someday", "P1");
    await window.runCommand("Echofix: Clear the ledger's filter");

    const journal = await new Sidebar(window).open();
    await journal.text("Totals drift by a cent").click();
    await journal.button("Add to the ledger").click();
    await ledger.expectSelected("P2 Totals drift by a cent");
    await window.runCommand("Echofix: Investigate ledger row");
    await window.choose("Cache the tax rates");
    await journal.frame.getByRole("heading", { name: "Cache the tax rates" }).waitFor();
    await eventually(() => {
      const text = repo.read("Documentation/Development/Deferred/UNFORGET.md");
      assert.match(
        text,
        /\| P1 .*@status:in-progress.*\n\| P2 .*@status:blocked` Needs production data[^]*Place: `cart\.js:2`/,
      );
    });
  });
});
