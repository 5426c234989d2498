import assert from "node:assert/strict";
import { readJournal } from "../../src/journal/format/read";
import { newJournalText } from "../../src/journal/format/template";
import { applySteps } from "../../src/journal/machine/apply";
import type { Step } from "../../src/journal/step";
import { eventually } from "../support/eventually";
import { makeRepo } from "../support/repo";
import { openWindow } from "./support/hooks";
import { PAUSING } from "./support/launch";
import { Sidebar } from "./support/sidebar";

const PATH = ".planning/debug/negative-total.md";
const TITLE = "The cart total goes negative with a coupon";
const link = { necessary: true };
const STEPS: Step[] = [
  { kind: "settings", track: "deep" },
  { kind: "symptoms", expected: "A total of 5.00", actual: "The total is -10.00", command: "node hang.js" },
  { kind: "check", check: "reproduction", result: "PASS", found: "Fails in 3 of 10 runs" },
  { kind: "move", to: "investigating" },
  { kind: "add-hypothesis", claim: "Prices arrive in cents", category: "data" },
  { kind: "add-hypothesis", claim: "The coupon is applied twice", category: "state", prediction: "Two discounts" },
  { kind: "add-hypothesis", claim: "A retry races the first request", category: "timing" },
  { kind: "conclude", id: "H1", verdict: "rejected", found: "Every price is in euros" },
  { kind: "conclude", id: "H2", verdict: "confirmed", found: "discounts.length is 2" },
  { kind: "add-why", answer: "The discount is subtracted twice", evidence: ["E3"], ...link },
  { kind: "add-why", parent: "W1", answer: "A retry applies the coupon again", evidence: ["E1"], ...link },
  { kind: "add-why", parent: "W2", answer: "Applying is not idempotent" },
  { kind: "add-why", parent: "W1", answer: "The total has no floor", necessary: false },
];

async function openInvestigation(files: Record<string, string> = {}, settings: Record<string, unknown> = {}) {
  const now = new Date().toISOString();
  const repo = makeRepo({
    "cart.js": "",
    ...files,
    [PATH]: applySteps(newJournalText(TITLE, "", now), STEPS, { now }).text,
  });
  const window = await openWindow(repo.root, settings);
  const sidebar = await new Sidebar(window).open();
  await sidebar.button(new RegExp(TITLE)).click();
  await sidebar.expectStage("Investigating");
  return { repo, window, sidebar, journal: () => readJournal(repo.read(PATH)) };
}

describe("the journal's sidebar", () => {
  it("starts from one line, recalls a past bug and overrides a gate, all by keyboard", async () => {
    const past =
      '---\nstatus: resolved\ntrigger: "Checkout hangs on retry"\n---\n## Resolution\nroot_cause: A lock is kept\n';
    const repo = makeRepo({ "cart.js": "", ".planning/debug/resolved/old.md": past });
    const window = await openWindow(repo.root);
    const { keyboard } = window.page;
    const sidebar = await new Sidebar(window).open();
    await window.runCommand("Echofix: Start an investigation");
    await sidebar.expectFocus(sidebar.field("What went wrong?"));
    await sidebar.screenshot("journal-list");
    await keyboard.type("Checkout hangs <b>again</b>\n");
    await sidebar.frame.getByRole("heading", { name: "Checkout hangs <b>again</b>" }).waitFor();
    await sidebar.section("Similar past bugs").getByText("A lock is kept").waitFor();
    await sidebar.screenshot("journal-started");

    await sidebar.expectFocus(sidebar.button("Describe…"));
    await keyboard.press("Enter");
    await sidebar.expectFocus(sidebar.field("Expected"));
    await keyboard.type("An order");
    await keyboard.press("Escape");
    await sidebar.expectFocus(sidebar.button("Describe…"));
    await keyboard.press("Enter");
    await sidebar.expectFocus(sidebar.field("Expected"));
    await keyboard.press("Tab");
    await keyboard.type("A spinner\n");
    await sidebar.expectFocus(sidebar.button("Run a command…"));
    for (const key of ["Tab", "Tab", "Tab", "Enter"]) await keyboard.press(key);
    await sidebar.button("Override…").waitFor();
    for (const key of ["Tab", "Enter"]) await keyboard.press(key);
    await sidebar.expectFocus(sidebar.field("Why go on without it?"));
    await keyboard.type("Only in production\n");
    await sidebar.expectStage("Investigating");

    const { symptoms, decisions } = readJournal(repo.read(repo.git("ls-files", "--others").trim()));
    assert.deepEqual([symptoms.expected, symptoms.actual], ["An order", "A spinner"]);
    assert.deepEqual(
      decisions.map(({ kind, reason }) => [kind, reason]),
      [["override", "Only in production"]],
    );
  });

  it("follows outside edits, keeps half-typed text, and edits an open file in its editor", async () => {
    const { repo, window, sidebar, journal } = await openInvestigation();
    const original = repo.read(PATH);
    await sidebar.button(/^Applying is not idempotent/).press("F2");
    await sidebar.field("Why?").fill("Nothing records the coupon");

    repo.write({ [PATH]: `${original}<<<<<<< HEAD\na\n=======\nb\n>>>>>>> theirs\n` });
    await sidebar.section("Current step").getByRole("alert").waitFor();
    await sidebar.field("Why?").press("Enter");
    await sidebar.frame
      .locator("form")
      .getByText(/conflict/)
      .waitFor();
    repo.write({ [PATH]: original.replace("A retry races", "A timer races") });
    await sidebar.button(/A timer races/).waitFor();
    assert.equal(await sidebar.field("Why?").inputValue(), "Nothing records the coupon");

    await window.runCommand("Echofix: Open the journal file");
    await window.page.locator('.monaco-editor.focused[data-uri$="negative-total.md"]').waitFor();
    await window.page.keyboard.press("Control+End");
    await window.page.keyboard.insertText("\n## Notes\nUnsaved\n");
    await window.page.locator(".tab.dirty").waitFor();
    await sidebar.submit();
    await sidebar.button(/^Nothing records the coupon/).waitFor();
    await eventually(() => assert.match(repo.read(PATH), /Nothing records the coupon[^]*Unsaved/));

    await window.page.locator(".tab.dirty").waitFor({ state: "detached" });
    await sidebar.supply("Add a hypothesis", { "What might cause it?": "Rounding" });
    assert.equal(journal().hypotheses.at(-1)?.claim, "Rounding");
  });

  it("shows the journal's command before it runs, cancels it, and records a paused frame", async () => {
    const { window, sidebar, journal } = await openInvestigation({
      "hang.js": "setInterval(() => {}, 1000);\n",
      ...PAUSING,
    });
    await window.runCommand("Echofix: Reproduce the bug");
    const command = sidebar.field("Command that fails while the bug is there");
    assert.equal(await command.inputValue(), "node hang.js");
    await command.press("Enter");
    await sidebar.frame.getByRole("status").getByRole("button", { name: "Cancel" }).click();
    await sidebar.frame.locator("form[aria-busy=false]").waitFor();
    assert.equal(journal().evidence.length, 3);
    await sidebar.submit({ "Command that fails while the bug is there": "exit 1" });
    assert.equal(journal().evidence[3]?.checked, "exit 1");

    await window.startDebugging();
    await window.line("debugger;").waitFor();
    await window.page.locator(".debug-toolbar").getByRole("button", { name: "Record the paused frame" }).click();
    await window.page.locator(".quick-input-widget .monaco-list-row", { hasText: "total" }).waitFor();
    await window.page.locator(".quick-input-widget").getByRole("button", { name: "OK", exact: true }).click();
    await eventually(() => assert.match(journal().evidence[4]?.found ?? "", /total.*-10/));
    await window.runCommand("Debug: Continue");
    await window.page.locator(".debug-toolbar").waitFor({ state: "hidden" });
  });

  it("runs each evidence tool, explains bad input, and hands off at a stop", async () => {
    const { repo, window, sidebar, journal } = await openInvestigation();
    const latest = () => journal().evidence.at(-1)?.found ?? "";
    repo.commit("Break the cart", { "cart.js": "broken\n" });
    repo.commit("Add notes", { "notes.txt": "\n" });

    await window.runCommand("Echofix: Paste an error or a log");
    await sidebar.submit({
      "Paste an error or a log": `TypeError: no total\n    at pay (${repo.path("cart.js")}:1:1)`,
    });
    assert.match(latest(), /no total[^]*Break the cart/);

    await window.runCommand("Echofix: Bisect");
    await sidebar.field("Command that fails while the bug is there").fill("! grep -q broken cart.js");
    await sidebar.field("Commit or tag without the bug").fill("v-none");
    await sidebar.button("Run").click();
    await sidebar.frame
      .locator("form")
      .getByRole("alert")
      .getByText(/v-none/)
      .waitFor();
    await sidebar.screenshot("journal-form");
    await sidebar.submit({ "Commit or tag without the bug": "HEAD~2" });
    assert.match(latest(), /Break the cart/);

    await window.runCommand("Echofix: Minimise a failing input");
    await sidebar.submit({ "Input that fails": "a\nX\nb", "Command that fails on it": "! grep -q X" });
    assert.match(latest(), /\nX$/);

    await window.runCommand("Echofix: Compare environments");
    await sidebar.submit({ "Paste a CI log or a snapshot": "node: v10.0.0\nRunner OS: Windows" });
    assert.match(latest(), /10\.0\.0/);

    const misses = ["H4", "H5", "H6"].flatMap((id): Step[] => [
      { kind: "add-hypothesis", claim: `Guess ${id}` },
      { kind: "conclude", id, verdict: "rejected", found: "No" },
    ]);
    repo.write({ [PATH]: applySteps(repo.read(PATH), misses, { now: new Date().toISOString() }).text });
    await sidebar.text("Three hypotheses in a row were rejected.").waitFor();
    await sidebar.screenshot("journal-stop");
    await sidebar.supply("Hand off…", { "Why hand it off?": "It needs the payment logs" });
    await sidebar.expectStage("Blocked");
    assert.equal(journal().outcome, "BLOCKED");
  });

  const themes = { dark: "Dark 2026", light: "Light 2026", "high-contrast": "Default High Contrast" };
  for (const [kind, theme] of Object.entries(themes)) {
    it(`fits 300 pixels in the ${kind} theme`, async () => {
      const { sidebar } = await openInvestigation({}, { "workbench.colorTheme": theme });
      await sidebar.frame.locator(`body.vscode-${kind}`).waitFor();
      await sidebar.button(kind === "high-contrast" ? /Hypotheses/ : /Whys/).press("ArrowLeft");
      if (kind === "dark") await sidebar.button(/H2 The coupon/).click();
      if (kind === "light") {
        await sidebar.button("View as a fishbone").click();
        await sidebar.frame.getByRole("group", { name: "Timing" }).getByText("A retry races").waitFor();
      }
      const [needed, available = 0] = await sidebar.frame
        .locator("html")
        .evaluate((page) => [page.scrollWidth, page.clientWidth]);
      assert.ok(available <= 300);
      assert.equal(needed, available);
      await sidebar.screenshot(`journal-${kind}`);
    });
  }
});
