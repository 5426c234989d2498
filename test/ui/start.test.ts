import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { eventually } from "../support/eventually";
import { makeFolder } from "../support/repo";
import { activityIn } from "./support/extension-host";
import { openEmptyWindow, openPlace, openWindow } from "./support/hooks";
import { fixedShop } from "./support/shop";
import { Sidebar } from "./support/sidebar";

const EVERYWHERE = ["Echo this fix", "Get started", "Open a demo repository", "Show the log"];
const IDLE = { git: false, server: false, parserInHost: false };

describe("the first minutes", () => {
  it("lead from an empty window through the walkthrough, on a demo that it makes", async () => {
    const window = await openEmptyWindow();
    const { page } = window;
    const step = (id: string) => page.locator(`.getting-started-step[data-step-id$="#${id}"]`);
    const isDone = (id: string) => step(id).locator(".complete").waitFor();
    const begin = (id: string) =>
      eventually(async () => {
        assert.equal(await step(id).locator(".complete").count(), 0);
        await step(id).locator(".step-title").click({ timeout: 5000 });
        await step(id).locator(".monaco-button").waitFor({ timeout: 5000 });
      });
    const press = async (id: string) => {
      await begin(id);
      await step(id).locator(".monaco-button").click();
    };

    assert.deepEqual(
      await window.paletteCommands(),
      ["Choose the language model…", ...EVERYWHERE, "Show echoes"].sort(),
    );
    await window.runCommand("Echofix: Show echoes");
    await window.button("Echo this fix").click();
    await window.notification("No folder is open").getByRole("button", { name: "Open a folder" }).waitFor();
    await window.runCommand("Echofix: Choose the language model");
    await window.notification("no language model").waitFor();
    await window.runCommand("View: Close All Editors");
    await window.runCommand("Notifications: Clear All Notifications");
    await window.runCommand("Focus on Echo View");
    await page.locator(".part.sidebar").getByText("try it on a demo").waitFor();
    await window.runCommand("Echofix: Get started");
    await begin("demo");
    await window.screenshot("walkthrough-1-start");
    await press("demo");

    await window.line("store.save(refunded)").waitFor();
    await isDone("demo");
    await window.screenshot("walkthrough-2-demo");
    await press("echo");
    await window.expectHeadline("3 echoes");
    await isDone("echo");
    await begin("fix");
    await window.lens("Fix").waitFor();
    await window.screenshot("walkthrough-3-echo");
    await window.clickLens("Fix", step("fix").locator(".complete"));
    await press("guard");
    await isDone("guard");
    await window.screenshot("walkthrough-4-guard");
    await window.runCommand("Notifications: Clear All Notifications");
    await press("investigate");
    await new Sidebar(window).field("What went wrong?").fill("A paid order is still unpaid");
    await page.keyboard.press("Enter");
    await isDone("investigate");
    await window.screenshot("walkthrough-5-investigate");
    await press("defer");
    // The lens moves while the sidebar changes.
    await page.getByRole("button", { name: "Create a ledger" }).waitFor();
    await window.lens("Defer").waitFor();
    await window.clickLens("Defer", page.getByRole("treeitem", { name: /^A1 / }));
    await isDone("defer");
    await window.screenshot("walkthrough-6-defer");
  });

  it("start no process and load no parser before the first echo", async () => {
    const { root } = fixedShop();
    // The editor's own git would be in the trace too.
    const window = await openWindow(root, { "git.enabled": false });
    await window.openFile("orders.ts");
    await window.runCommand("Echofix: Show echoes");
    await window.button("Echo this fix").waitFor();
    assert.deepEqual(activityIn(window, root), IDLE);

    await window.button("Echo this fix").click();
    await window.expectHeadline("3 echoes");
    assert.deepEqual(activityIn(window, root), { ...IDLE, git: true, server: true });
    const logged = window.page.locator(".output-view .view-line", { hasText: /Started.the.language.server/ });
    // On a busy machine the palette can close without running the command.
    await eventually(async () => {
      await window.runCommand("Echofix: Show the log");
      await logged.waitFor({ timeout: 10_000 });
    });
  });

  it("run nothing of a workspace until it is trusted, and then start by themselves", async () => {
    const marker = join(makeFolder(), "ran");
    const repo = fixedShop().write({
      // Each of these would start git or the server by itself.
      "UNFORGET.md": "# UNFORGET\n",
      ".echofix/guards/broken.yml": "rule: [",
      ".vscode/settings.json": JSON.stringify({ "git.enabled": false }),
    });
    repo.git("config", "core.fsmonitor", `touch '${marker}'; false`);
    const window = await openPlace({ folder: repo.root }, { asksForTrust: true });
    const { page } = window;

    await window.openFile("UNFORGET.md");
    await window.runCommand("Echofix: Echo this fix");
    await window.notification("Echofix is off until you trust this workspace").waitFor();
    assert.deepEqual(await window.paletteCommands(), EVERYWHERE);
    await window.runCommand("Focus on Echo View");
    const manage = page.locator(".part.sidebar").getByRole("button", { name: "Manage Workspace Trust" });
    await manage.waitFor();
    await window.screenshot("untrusted");
    assert.deepEqual(activityIn(window, repo.root), IDLE);
    assert.equal(existsSync(marker), false);

    await manage.click();
    await page
      .locator(".workspace-trust-editor")
      .getByRole("button", { name: /^Trust/ })
      .first()
      .click();
    await eventually(() => assert.ok(existsSync(marker)));
    await page.keyboard.press("Escape");
    await window.runCommand("Echofix: Echo this fix");
    await window.expectHeadline("3 echoes");
  });
});
