import assert from "node:assert/strict";
import { DEMO_FILES } from "../../src/extension/start/demo";
import { eventually } from "../support/eventually";
import { makeRepo } from "../support/repo";
import { openWindow } from "./support/hooks";
import { echoedShop, fixedShop } from "./support/shop";

describe("the echo panel", () => {
  it("sorts, opens a row, overrides a rating and fixes a selection, by keyboard alone", async () => {
    const { window } = await echoedShop();
    const { panel, page } = window;
    const body = panel.locator("body");
    const press = async (...keys: string[]) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    const tabTo = (name: RegExp, key = "Tab") =>
      eventually(async () => {
        await press(key);
        assert.match(await body.evaluate(() => (document.activeElement as HTMLElement).innerText), name);
      });

    await window.runCommand("Echofix: Show echoes");
    await eventually(async () => assert.ok(await body.evaluate(() => document.hasFocus())));
    await tabTo(/^Finding/);
    await press("Enter", "Enter");
    await window.expectRows("shipping.ts:6", "orders.ts:13", "orders.ts:6");

    await tabTo(/shipping\.ts:6/);
    await press("ArrowDown", "ArrowRight");
    await panel.locator(".detail .added", { hasText: "await store.save(refunded);" }).waitFor();
    await tabTo(/CRITICAL\s+HIGH/);
    await press("Home");
    await window.row("orders.ts:13").getByRole("gridcell", { name: "CRITICAL" }).waitFor();

    await tabTo(/^orders\.ts:13/, "Shift+Tab");
    await press("ArrowLeft", "End", "Space");
    await tabTo(/Fix selected \(1\)/, "Shift+Tab");
    await press("Enter");
    await window.expectHeadline("Fix 1 echo in 1 file?");
    await panel.locator("button:focus", { hasText: "Apply" }).waitFor();
    await press("Enter");
    await window.line("await store.save(order); // before the receipt").waitFor();
    await window.expectHeadline("2 echoes");
  });

  it("remembers an intentional finding, and shows its reason as text", async () => {
    const { window, repo } = await echoedShop();
    const reason = "<b>fire</b> and [forget](command:x)";
    await window.page.locator(".codelens-decoration a", { hasText: "Intentional" }).first().click();
    await window.answer("Why is this code right", reason);
    await window.expectHeadline("2 echoes");
    assert.ok(repo.read(".echofix/known-intentional.yaml").includes(reason));

    await window.runCommand("Echofix: Clear echoes");
    await window.button("Echo this fix").click();
    await window.expectHeadline("2 echoes");
    await window.button(/Fine as they are/).click();
    await window.panel.getByText(reason).waitFor();
  });

  it("counts the unlikely places that it does not list, by group", async () => {
    const repo = makeRepo({
      "config.py": "def load(path):\n    return open(path).read()\n",
      "report.py": "def lines(path):\n    return [line.strip() for line in open(path)]\n",
      "cache.py": "import shelve\n\nclass Cache:\n    index = dict(shelve.open(HOME / name(), writeback=True))\n",
    }).write({ "config.py": 'def load(path):\n    return open(path, encoding="utf-8").read()\n' });
    const window = await openWindow(repo.root);
    await window.openFile("config.py");
    await window.runCommand("Echofix: Echo this fix");
    await window.expectRows("report.py:2");
    await window.button(/Unlikely places, not listed/).click();
    await window.panel.getByText(/from .?shelve/).waitFor();
    await window.screenshot("unlikely");
  });

  it("skips a place that changed after the preview, and says so", async () => {
    const { window, repo } = await echoedShop();
    await window.button("Fix all (3)").click();
    await window.expectHeadline("Fix 3 echoes in 2 files?");
    await window.goToLine("store.save(refunded)");
    await window.page.keyboard.press("Control+Shift+K");
    await window.line("store.save(refunded)").waitFor({ state: "detached" });
    await window.button("Apply").click();
    await window.panel.getByText("Fixed 2 echoes in 2 files").waitFor();
    await window.panel.locator(".note", { hasText: "Not fixed" }).getByText("src/orders.ts").waitFor();
    const expected = DEMO_FILES["src/orders.ts"]
      .replace("  store.save(refunded);\n", "")
      .replace("store.save", "await $&");
    await eventually(() => assert.equal(repo.read("src/orders.ts"), expected));
  });

  it("asks before scanning, refuses a pattern that misses the fix, and takes one that fits", async () => {
    const repo = fixedShop();
    const window = await openWindow(repo.root, { "echofix.echo.confirmPattern": true });
    await window.runCommand("Echofix: Echo this fix");
    await window.expectHeadline("Check the pattern");
    await window.expectRows();
    await window.button("Search with this pattern").click();
    await window.expectHeadline("3 echoes");

    await window.panel.getByLabel(/^Find/).fill("$STORE.remove($CART)");
    await window.button("Validate and search").click();
    await window.panel.getByRole("alert").waitFor();
    await window.expectHeadline("3 echoes");
    await window.screenshot("pattern-refused");

    await window.panel.getByLabel(/^Find/).fill("store.save(cart)");
    await window.panel.getByLabel("Rewrite").fill("await store.save(cart)");
    await window.button("Validate and search").click();
    await window.expectHeadline(/^No echoes in \d files?$/);
    await window.screenshot("no-echoes");
  });

  it("counts the matches of a description while it is typed, and then finds them", async () => {
    const window = await openWindow(fixedShop().root);
    const { panel } = window;
    await window.openFile("orders.ts");
    await window.runCommand("Echofix: Describe a bug to find");
    await panel.getByLabel("Describe it by").selectOption("pattern");
    await panel.getByLabel("Pattern").fill("store.load(((");
    await panel.getByRole("alert").waitFor();
    await panel.getByLabel("Pattern").fill("store.load($ID)");
    await panel.getByText("6 matches in 3 files").waitFor();
    await panel.getByLabel("Pattern").fill("structuredClone($X)");
    await panel.getByLabel("Rewrite").fill("copy($X)");
    await panel.getByText("1 match in 1 file").waitFor();
    await window.screenshot("describe");
    await window.button("Find echoes").click();
    await window.expectHeadline("1 echo");
    await window.row("store.ts:12").click();
    await panel.locator(".detail .added", { hasText: "return copy(orders.get(id)!);" }).waitFor();
    await window.screenshot("described");
  });

  const themes = { dark: "Dark 2026", light: "Light 2026", "high-contrast": "Default High Contrast" };
  for (const [kind, theme] of Object.entries(themes)) {
    it(`takes the ${kind} theme's colours and fits half an editor`, async () => {
      const { window } = await echoedShop({ "workbench.colorTheme": theme });
      const { page, panel } = window;
      await panel.locator(`body.vscode-${kind}`).waitFor();
      await window.row("orders.ts:13").click();
      await panel.locator(".detail .added").waitFor();
      await window.screenshot(`theme-${kind}`);

      const colourOf = (element: Element) => getComputedStyle(element).color;
      assert.equal(
        await panel.locator("h1").evaluate(colourOf),
        await page.locator(".monaco-workbench").evaluate(colourOf),
      );
      const clipped = await panel
        .locator("html, .rating, .status")
        .evaluateAll((cells) =>
          cells.filter((cell) => cell.scrollWidth > cell.clientWidth).map((cell) => cell.textContent),
        );
      assert.deepEqual(clipped, []);
    });
  }
});
