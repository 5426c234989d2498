import assert from "node:assert/strict";
import { DEMO_FILES, DEMO_FIX } from "../../src/extension/start/demo";
import { eventually } from "../support/eventually";
import { type Repo, makeRepo } from "../support/repo";
import { openWindow } from "./support/hooks";

function withAwait(file: keyof typeof DEMO_FILES, ...names: string[]): Record<string, string> {
  const awaited = (text: string, name: string) => text.replace(`  store.save(${name})`, `  await store.save(${name})`);
  return { [file]: names.reduce(awaited, DEMO_FILES[file]) };
}

function expectOnDisk(repo: Repo, changed: Record<string, string>): Promise<void> {
  const onDisk = () => Object.fromEntries(Object.keys(DEMO_FILES).map((file) => [file, repo.read(file)]));
  return eventually(() => assert.deepEqual(onDisk(), { ...DEMO_FILES, ...DEMO_FIX, ...changed }));
}

describe("the main job", () => {
  it("fixes a bug, echoes it, fixes one sibling, fixes all, and undoes that in one step", async () => {
    const repo = makeRepo(DEMO_FILES);
    const window = await openWindow(repo.root, { "editor.quickSuggestions": false });
    const { page, panel } = window;

    await window.openFile("cart.ts");
    await window.goToLine("store.save(cart)");
    await page.keyboard.type("await ");
    await window.line("await store.save(cart)").waitFor();
    await window.runCommand("Echofix: Echo this fix");
    await window.expectHeadline("3 echoes");
    await window.runCommand("Focus on Problems View");
    await window.expectProblems(6, 13, 6);

    await window.openFile("orders.ts");
    // The lenses push the lines down as they appear.
    await page.locator(".codelens-decoration", { hasText: "Compare with the fix" }).first().waitFor();
    await window.goToLine("store.save(refunded)");
    // VS Code drops the request for the menu when its own, for the light bulb, comes just after.
    await eventually(async () => {
      if (!(await page.locator(".action-widget").isVisible())) await page.keyboard.press("Control+.");
      const first = page.locator(".action-widget .monaco-list-row.focused", { hasText: "Fix this echo" });
      await first.waitFor({ timeout: 5000 });
    });
    await window.screenshot("quick-fix");
    await page.keyboard.press("Enter");
    await window.expectProblems(6, 6);
    await window.runCommand("File: Save All Files");
    await expectOnDisk(repo, withAwait("src/orders.ts", "refunded"));

    await window.button("Fix all (2)").click();
    await window.expectHeadline("Fix 2 echoes in 2 files?");
    assert.deepEqual(await panel.locator("section:has(.own-changes) h2").allInnerTexts(), ["src/orders.ts"]);
    await window.screenshot("preview");
    await window.button("Apply").click();
    await window.expectHeadline("No echoes left");
    await window.expectProblems();
    await expectOnDisk(repo, {
      ...withAwait("src/orders.ts", "order", "refunded"),
      ...withAwait("src/shipping.ts", "parcel"),
    });
    await page.locator('.monaco-editor.focused[data-uri$="orders.ts"]').waitFor();
    await page.locator(".codelens-decoration a").first().waitFor({ state: "detached" });
    await window.screenshot("fixed");

    await window.undoOnceSaved();
    await window.expectProblems(6, 6);
    await window.expectHeadline("2 echoes");
    // "Save All" saves tabs, and a file that undo has made dirty gets its tab a moment later.
    await page.locator(".tab.dirty", { hasText: "shipping.ts" }).waitFor();
    await window.runCommand("File: Save All Files");
    await expectOnDisk(repo, withAwait("src/orders.ts", "refunded"));
  });
});
