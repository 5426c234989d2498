import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { eventually } from "../support/eventually";
import { makeRepo } from "../support/repo";
import { parser, RADIX } from "../support/shop";
import { openWindow } from "./support/hooks";
import type { EditorWindow } from "./support/window";

const TYPING = {
  "editor.quickSuggestions": false,
  "editor.parameterHints.enabled": false,
  "editor.suggestOnTriggerCharacters": false,
};

async function quickFix({ page }: EditorWindow, title: string, shown?: () => Promise<void>): Promise<void> {
  const row = page.locator(".action-widget .monaco-list-row.focused", { hasText: title });
  // VS Code drops the request for the menu when its own, for the light bulb, comes just after.
  await eventually(async () => {
    if (!(await page.locator(".action-widget").first().isVisible())) await page.keyboard.press("Control+.");
    await row.waitFor({ timeout: 5000 });
  });
  await shown?.();
  await page.keyboard.press("Enter");
}

describe("guards", () => {
  it("saves a guard, marks the bug when it is typed in a new file, and fixes it", async () => {
    const repo = makeRepo({ "cart.js": parser("cartTotal") });
    repo.git("remote", "add", "origin", "https://example.invalid/shop.git");
    const commit = repo.commit("Read quantities as decimal", { "cart.js": parser("cartTotal", RADIX) }).slice(0, 7);
    const window = await openWindow(repo.root, TYPING);
    const { page } = window;

    await window.openFile("cart.js");
    await window.runCommand("Echofix: Guard against this fix");
    await window.answerNotification("It matches nothing today", "Open the guard");
    await window.line("parseInt($").first().waitFor();

    repo.write({ "tax.js": "" });
    await page.locator(".explorer-folders-view").getByRole("treeitem", { name: "tax.js" }).dblclick();
    await page.locator('.monaco-editor.focused[data-uri$="tax.js"]').waitFor();
    await page.keyboard.type("export const rate = (field) => parseInt(field.value);");
    await window.runCommand("Focus on Guards View");
    const row = page.getByRole("tree", { name: "Guards" }).getByRole("treeitem").filter({ hasText: commit });
    await row.waitFor();
    await page.locator(".part.sidebar").getByRole("button", { name: "Echo this fix" }).waitFor();
    await window.runCommand("Focus on Problems View");
    await window.expectProblems(1);
    await page
      .locator(".markers-panel .monaco-list-row", { hasText: `Fixed in ${commit} (Read quantities as decimal)` })
      .first()
      .waitFor();

    await window.goToLine("parseInt(field.value)");
    for (const key of ["End", "ArrowLeft", "ArrowLeft"]) await page.keyboard.press(key);
    await quickFix(window, "Fix this relapse", () => window.screenshot("guard"));
    await window.line("parseInt(field.value, 10)").waitFor();
    await window.expectProblems();

    await row.hover();
    await row.getByRole("button", { name: "original fix" }).click();
    await page.locator(".tab", { hasText: "cart.js (the original fix)" }).waitFor();
    await row.hover();
    await window.screenshot("guard-origin");
    await row.getByRole("button", { name: "Remove" }).click();
    await page.locator(".monaco-dialog-box").getByRole("button", { name: "Remove" }).click();
    await page.getByText("A guard marks a fixed bug").waitFor();
    assert.deepEqual(readdirSync(repo.path(".echofix/guards")), []);
  });

  it("shows the matches before it saves, counts them as known, and is narrowed by a wrong one", async () => {
    const repo = makeRepo({ "cart.js": parser("cartTotal"), "order.js": parser("orderTotal") });
    repo.commit("Read quantities as decimal", { "cart.js": parser("cartTotal", RADIX) });
    repo.write({ "red.js": "export const red = (text) => parseInt(hexOf(text));\n" });
    const window = await openWindow(repo.root, TYPING);
    const { page } = window;

    await window.openFile("red.js");
    await window.runCommand("Echofix: Guard against this fix");
    const pick = page.locator(".quick-input-list .monaco-list-row");
    await pick.filter({ hasText: "order.js:2" }).waitFor();
    await window.screenshot("guard-preview");
    await pick.filter({ hasText: "Save the guard" }).click();
    await window.runCommand("Focus on Guards View");
    const row = page.getByRole("tree", { name: "Guards" }).getByRole("treeitem");
    await row.filter({ hasText: "2 known" }).waitFor();

    await window.goToLine("parseInt(hexOf(text))");
    for (const key of ["End", "ArrowLeft", "ArrowLeft"]) await page.keyboard.press(key);
    const choice = page.locator(".action-widget .monaco-list-row.focused", { hasText: "narrow the guard" });
    await quickFix(window, "Fix this relapse", async () => {
      for (const key of ["ArrowDown", "ArrowDown"]) await page.keyboard.press(key);
      await choice.waitFor();
    });
    await page.locator(".monaco-dialog-box", { hasText: "hexOf" }).getByRole("button", { name: "Narrow" }).click();
    await row.filter({ hasText: "1 known" }).waitFor();
  });
});
