import { DEMO_FILES, DEMO_FIX } from "../../src/extension/start/demo";
import { makeRepo } from "../support/repo";
import { openWindow } from "./support/hooks";
import { fixedShop } from "./support/shop";

describe("choosing the fix", () => {
  it("starts from the Source Control title bar and from the editor's context menu", async () => {
    const window = await openWindow(fixedShop().root);
    const { page } = window;
    await window.openFile("cart.ts");
    await page.getByRole("tab", { name: /^Source Control/ }).click();
    await page.locator(".scm-view .resource", { hasText: "cart.ts" }).hover();
    await page.locator(".sidebar").getByRole("button", { name: "Echo this fix" }).click();
    await window.expectHeadline("3 echoes");

    await window.runCommand("Echofix: Clear echoes");
    await window.expectHeadline("Echoes");
    await window.line("store.save").click({ button: "right" });
    await page.getByRole("menuitem", { name: "Echo this fix" }).hover();
    await page.keyboard.press("Enter");
    await window.expectHeadline("3 echoes");
  });

  it("reads a picked commit, a range and a patch", async () => {
    const repo = makeRepo(DEMO_FILES);
    const hash = repo.commit("Wait for the $(bug) cart", DEMO_FIX);
    repo.write({ "fix.patch": repo.git("show", "--format=") }).commit("Keep the patch");
    const window = await openWindow(repo.root);
    const expectSource = async (label: RegExp) => {
      await window.panel.locator("header").getByText(label).waitFor();
      await window.expectHeadline("3 echoes");
    };

    await window.runCommand("Echofix: Echo a fix from");
    await window.choose("A commit");
    await window.choose("Wait for the $(bug) cart");
    await expectSource(new RegExp(hash.slice(0, 7)));

    await window.runCommand("Echofix: Echo a fix from");
    await window.choose("A range");
    await window.answer("The commits of the fix", "HEAD~2..HEAD");
    await expectSource(/HEAD~2\.\.HEAD/);

    await window.runCommand("Echofix: Echo a fix from");
    await window.choose("A patch file");
    await window.choose("fix.patch");
    await expectSource(/fix\.patch/);
  });
});
