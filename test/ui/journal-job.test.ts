import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { readJournal } from "../../src/journal/format/read";
import { eventually } from "../support/eventually";
import { makeRepo } from "../support/repo";
import { openWindow } from "./support/hooks";
import { launchFiles } from "./support/launch";
import { Sidebar } from "./support/sidebar";

const adder = (name: string, amount = "form.amount"): string => `export function ${name}(form, base) {
  const total = base + ${amount};
  if (total > 500) throw new RangeError("Total is over the limit");
  return total;
}
`;
const FIXED = "Number(form.amount)";
const FILES = {
  "package.json": JSON.stringify({ type: "module", scripts: { test: "node main.js" } }),
  ...launchFiles("main.js", { name: "Shop", internalConsoleOptions: "neverOpen" }),
  "main.js": 'import { addTip } from "./cart.js";\n\naddTip({ amount: "15" }, 40);\n',
  "cart.js": adder("addTip"),
  "gift.js": adder("addGift"),
};
const WHYS = ["40 and 15 add up to 4015", "The plus sign joins text", "Form values are never parsed"];

describe("an investigation", () => {
  it("goes from an uncaught exception to resolved/, across a reload", async () => {
    const repo = makeRepo(FILES);
    const window = await openWindow(repo.root, { "debug.openDebug": "neverOpen" });
    const { page } = window;
    const sidebar = new Sidebar(window);

    await window.openFile("cart.js");
    await page.locator(".activitybar").getByRole("tab", { name: "Run and Debug" }).click();
    await window.startDebugging();
    await window.answerNotification("RangeError: Total is over the limit", "Start an investigation");
    await page.locator(".debug-toolbar").waitFor({ state: "hidden" });
    await sidebar.expectStage("Gathering symptoms");
    await sidebar.makeRoom();
    await sidebar.supply("Describe…", { Expected: "A total of 55" });
    await sidebar.advance("Start investigating", "Investigating");
    await sidebar.section("Details").hover();
    await sidebar.button("Severity, priority and track").click();
    await sidebar.frame.getByRole("combobox", { name: "Track" }).selectOption("deep");
    await sidebar.submit();

    async function predict(claim: string, expression: string, outcome: string): Promise<void> {
      await sidebar.supply("Add a hypothesis…", { "What might cause it?": claim });
      await sidebar.supply("Test in the debugger…", { "True if the hypothesis holds": expression, At: "cart.js:3" });
      await sidebar.button("Finish").click();
      await sidebar.text("Not reached").waitFor();
      await sidebar.supply("Test in the debugger…");
      await sidebar.text("Start debugging to test it.").waitFor();
      await window.startDebugging();
      await sidebar.text(outcome).waitFor();
    }
    await predict("The base price is too high", "base > 500", "That speaks against H1.");
    await sidebar.button("Reject").click();
    await predict("The amount is text", 'typeof total === "string"', "That speaks for H2.");
    await sidebar.button("Confirm").click();
    await sidebar.text("A hypothesis is confirmed").waitFor();

    await sidebar.button("Start fixing").click();
    await sidebar.text("Not yet: 3 things are missing.").waitFor();
    await sidebar.screenshot("journal-refused");

    await sidebar.button("Ask why…").click();
    await sidebar.field("Why?").fill("Half a thou");
    await Promise.all([page.waitForEvent("load"), window.runCommand("Developer: Reload Window")]);
    await sidebar.expectStage("Investigating");
    assert.equal(await sidebar.field("Why?").inputValue(), "Half a thou");

    for (const [index, answer] of WHYS.entries()) {
      if (index > 0) await sidebar.button("Why?").click();
      await sidebar.frame.getByRole("checkbox", { name: /^E3/ }).check();
      await sidebar.frame.getByRole("combobox", { name: "Would the bug be gone" }).selectOption("yes");
      await sidebar.submit({ "Why?": answer });
    }
    await sidebar.button("State the root cause…").click();
    await sidebar.frame.getByRole("checkbox", { name: "It explains every symptom" }).check();
    await sidebar.submit({ "Root cause": "Text is added to a number, at cart.js:2, because the form is not parsed" });
    await sidebar.supply("Plan the fix…");
    await sidebar.advance("Start fixing", "Fixing");

    await sidebar.frame.getByRole("link", { name: "cart.js:2" }).click();
    await page.locator('.monaco-editor.focused[data-uri$="cart.js"]').waitFor();
    await page.locator(".statusbar").getByText("Ln 2, Col 1").waitFor();
    repo.write({ "cart.js": adder("addTip", FIXED) });
    await window.line(FIXED).waitFor();
    await sidebar.supply("Record the fix…", { "What does the fix do?": "Parse the amount" });
    await sidebar.advance("Start verifying", "Verifying");
    await sidebar.supply("Run red, then green…", { "Command that fails without the fix": "node main.js" });
    await sidebar.button("Run the suite…").click();
    assert.equal(await sidebar.field("Command of the test suite").inputValue(), "npm test");
    await sidebar.submit();
    await sidebar.button("Check for logging").click();
    await sidebar.text("Temporary logging is gone.").waitFor();

    await sidebar.button("Echo").click();
    await sidebar.frame.getByRole("link", { name: "gift.js:2" }).waitFor();
    await window.button("Fix all (1)").click();
    await window.button("Apply").click();
    await window.panel.getByText("Fixed 1 echo in 1 file").waitFor();
    await window.runCommand("File: Save All Files");
    await sidebar.text("Each BUG of the echo is fixed, deferred or skipped.").waitFor();
    await eventually(() => assert.equal(repo.read("gift.js"), adder("addGift", FIXED)));
    await sidebar.advance("Ask for confirmation", "Awaiting confirmation");
    await window.runCommand("Echofix: Open the journal file");
    await page.locator('.monaco-editor[data-uri*="/.planning/debug/"]').waitFor();
    await sidebar.advance("Confirm that the bug is gone", "Resolved");
    await page.locator('.monaco-editor[data-uri*="/.planning/debug/resolved/"]').waitFor();
    await sidebar.supply("Add to the knowledge base…");
    await sidebar.screenshot("journal-resolved");

    const [filed = ""] = repo.git("ls-files", "--others", ".planning/debug/resolved").split("\n");
    const { outcome, hypotheses, evidence, whys, siblings } = readJournal(repo.read(filed));
    assert.equal(existsSync(repo.path(filed.replace("resolved/", ""))), false);
    assert.equal(outcome, "DONE");
    assert.deepEqual(
      hypotheses.map(({ status }) => status),
      ["rejected", "confirmed"],
    );
    assert.deepEqual(
      [evidence[1]?.refutes, evidence[2]?.supports, evidence[2]?.strength],
      ["H1", "H2", "runtime-state"],
    );
    assert.equal(whys[0]?.children[0]?.children[0]?.answer, WHYS[2]);
    assert.deepEqual(
      siblings.map(({ location, status }) => [location, status]),
      [["gift.js:2", "fixed"]],
    );
    assert.match(repo.read(".planning/debug/knowledge-base.md"), /the form is not parsed/);

    await sidebar.button("Draft the commit message").click();
    await page
      .locator(".view-line", { hasText: /Parse\sthe\samount/i })
      .first()
      .waitFor();
  });
});
