import assert from "node:assert/strict";
import { eventually } from "../support/eventually";
import { changedPackers, makePacking } from "../support/packing";
import { nodeCommand } from "../support/processes";
import type { Repo } from "../support/repo";
import { openWindow } from "./support/hooks";
import type { EditorWindow } from "./support/window";

const CHECK = nodeCommand(`if (require("fs").readFileSync("blocks.ts", "utf8").includes("- 1")) {
  console.log("blocks.ts(2,36): error TS2365: Operator '-' cannot be applied to types 'bigint' and 'number'.");
  process.exitCode = 1;
}`);
const TWICE = "would run once more";

async function echoed(
  repo: Repo,
  file: string,
  settings: Record<string, unknown>,
  hasTypeScript = false,
): Promise<EditorWindow> {
  const window = await openWindow(repo.root, settings, { hasTypeScript });
  await window.openFile(file);
  await window.runCommand("Echofix: Echo this fix");
  await window.expectHeadline("4 echoes");
  return window;
}

/** The edit of blocks.ts is taken back, the others stay, and one Undo reverts those. */
async function expectTakenBack(window: EditorWindow, repo: Repo): Promise<void> {
  await window.panel.getByText("Took back 1 edit").waitFor();
  await window.panel.locator("li", { hasText: "blocks.ts:2" }).getByText("cannot be applied").waitFor();
  await window.expectHeadline("2 echoes");
  await eventually(() => assert.deepEqual(changedPackers(repo), ["boxes.ts", "crates.ts"]));
  await window.page.locator('.monaco-editor.focused[data-uri$="boxes.ts"]').waitFor();
  await window.screenshot("taken-back");
  await window.undoOnceSaved();
  await window.expectHeadline("4 echoes");
}

describe("safe and unsafe edits", () => {
  it("says why an edit is unsafe wherever it is offered, and leaves it out of Fix all until asked", async () => {
    const repo = makePacking();
    const window = await echoed(repo, "sheets.ts", { "echofix.echo.takeBackErrors": false });
    const { page, panel } = window;

    await window.row("sheets.ts:2").getByText("unsafe edit").click();
    await panel.getByText(TWICE).waitFor();
    await window.button("Fix anyway").waitFor();
    await page.locator(".codelens-decoration", { hasText: "Fix (unsafe)" }).waitFor();
    await window.screenshot("unsafe-panel");
    await window.goToLine("const count");
    await eventually(async () => {
      if (!(await page.locator(".action-widget").isVisible())) await page.keyboard.press("Control+.");
      await page.locator(".action-widget .monaco-list-row", { hasText: TWICE }).waitFor({ timeout: 5000 });
    });
    await window.screenshot("unsafe-quick-fix");
    await page.keyboard.press("Escape");

    await window.button("Fix all (3 of 4 safe)").click();
    await window.expectHeadline("Fix 3 echoes in 3 files?");
    await panel.getByText(TWICE).waitFor();
    await window.screenshot("unsafe-preview");
    await window.button("Include it anyway").click();
    await window.expectHeadline("Fix 4 echoes in 4 files?");
    await panel.getByText("Unsafe edit on line 2").waitFor();
    await window.button("Apply").click();
    await eventually(() => assert.equal(changedPackers(repo).length, 4));
  });

  it("takes back an edit that the language server finds an error in", async () => {
    const repo = makePacking();
    const window = await echoed(repo, "boxes.ts", {}, true);
    await window.button("Fix all (3 of 4 safe)").click();
    await window.button("Apply").click();
    await expectTakenBack(window, repo);
  });

  it("shows the project's check, runs it, and takes back the edit that it refuses", async () => {
    const repo = makePacking();
    const window = await echoed(repo, "boxes.ts", { "echofix.echo.verifyCommand": CHECK });
    await window.button("Fix all (3 of 4 safe)").click();
    await window.panel.locator("code", { hasText: CHECK }).waitFor();
    await window.screenshot("verify-preview");
    await window.button("Apply").click();
    await expectTakenBack(window, repo);
  });
});
