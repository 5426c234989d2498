import assert from "node:assert/strict";
import { renameSync, rmSync } from "node:fs";
import { readJournal } from "../../src/journal/format/read";
import { eventually } from "../support/eventually";
import { makeRepo, type Repo } from "../support/repo";
import { makeShop, parser, RADIX } from "../support/shop";
import { openWindow } from "./support/hooks";
import { PAUSING } from "./support/launch";
import { Sidebar } from "./support/sidebar";

const PATH = ".planning/debug/total.md";
const journalAt = (status: string, sections = "", title = "The total is wrong"): string =>
  `---\nstatus: ${status}\ntrigger: "${title}"\n---\n\n${sections}`;

async function openJournal(repo: Repo, stage: string) {
  const window = await openWindow(repo.root, { "files.autoSave": "off", "debug.openDebug": "neverOpen" });
  const sidebar = await new Sidebar(window).open();
  await sidebar.button(/The total is wrong/).click();
  await sidebar.expectStage(stage);
  return { window, sidebar };
}

describe("the journal's sidebar, beside edits by hand,", () => {
  it("shows a conflict, says what a removal takes, undoes it, and tells of unsaved changes", async () => {
    const sections =
      "## Whys\n\n- W1: The amount is text\n  - evidence: Ask support why\n  - Nothing parses it\n\n## Resolution\n\nroot_cause: A guess\n";
    const repo = makeRepo({ [PATH]: journalAt("fixing", sections) });
    const { window, sidebar } = await openJournal(repo, "Fixing");

    await sidebar.button("Root cause…").click();
    await sidebar.field("Root cause").fill("Typed in the form");
    repo.write({ [PATH]: repo.read(PATH).replace("A guess", "Written by hand") });
    await sidebar.field("Root cause").press("Enter");
    await sidebar.frame.locator(".conflict").getByText("Written by hand").waitFor();
    await sidebar.screenshot("journal-conflict");
    assert.doesNotMatch(repo.read(PATH), /Typed/);
    await sidebar.button("Keep both").click();
    await sidebar.submit();
    assert.equal(readJournal(repo.read(PATH)).resolution.rootCause, "Written by hand\nTyped in the form");

    const before = repo.read(PATH);
    await sidebar.button(/^Whys/).click();
    await sidebar.button(/^The amount is text/).hover();
    await sidebar.button("Remove W1").click();
    await sidebar.frame.locator("form").getByText("Ask support why").waitFor();
    await sidebar.screenshot("journal-remove");
    await sidebar.submit();
    assert.deepEqual(readJournal(repo.read(PATH)).whys, []);
    await sidebar.screenshot("journal-undo");
    await sidebar.button("Undo").click();
    await sidebar.button(/^The amount is text/).waitFor();
    assert.equal(repo.read(PATH), before);

    await window.runCommand("Echofix: Open the journal file");
    await window.page.locator('.monaco-editor.focused[data-uri$="total.md"]').waitFor();
    await window.page.keyboard.press("Control+End");
    await window.page.keyboard.insertText("\n## Notes\nTyped in the editor\n");
    await sidebar.text("changes that are not saved").waitFor();
    await sidebar.screenshot("journal-unsaved");
    await sidebar.supply("Reflect…", { "How to prevent it": "Parse at the edge" });
    await sidebar.text("changes that are not saved").waitFor({ state: "detached" });
    assert.match(repo.read(PATH), /Parse at the edge[^]*Typed in the editor/);
  });

  it("records a fix without older changes, and a sibling as it is on disk", async () => {
    const repo = makeShop({ "notes.js": "" }).write({ "src/cart.js": parser("cartTotal"), "notes.js": "older();\n" });
    const window = await openWindow(repo.root, { "files.autoSave": "off" });
    const sidebar = await new Sidebar(window).open();
    await sidebar.field("What went wrong?").fill("Total");
    await sidebar.field("What went wrong?").press("Enter");
    await sidebar.expectStage("Gathering");
    const enter = (status: string): unknown =>
      repo.write({ [PATH]: repo.read(PATH).replace(/status: \w+/, `status: ${status}`) });
    enter("fixing");
    repo.write({ "src/cart.js": parser("cartTotal", RADIX) });
    await sidebar.supply("Record the fix…", { "What does the fix do?": "Give a radix" });
    await sidebar.text(/Left out.*notes\.js/).waitFor();
    await sidebar.screenshot("journal-older-changes");
    assert.deepEqual(readJournal(repo.read(PATH)).resolution.filesChanged, ["src/cart.js"]);

    enter("verifying");
    const siblings = (): string[] =>
      readJournal(repo.read(PATH)).siblings.map(({ location, status }) => `${location} ${status}`);
    await sidebar.button("Echo").click();
    await sidebar.frame.getByRole("link", { name: "src/order.js:2" }).waitFor();
    await window.row("order.js:2").click();
    await window.button("Fix").click();
    await sidebar.text("Not saved").waitFor();
    rmSync(repo.path("src/refund.js"));
    await window.row("refund.js:2").getByText("Gone").waitFor();
    await window.expectHeadline("1 fix is not saved");
    await window.screenshot("echo-not-saved");
    await eventually(() => assert.deepEqual(siblings(), ["src/order.js:2 open", "src/refund.js:2 gone"]));

    // If Echofix is slow to show the file, VS Code gives it a tab too. That one closes with no question.
    const unsaved = window.page.locator(".tab.dirty");
    if ((await unsaved.count()) > 1) await unsaved.first().click({ button: "middle" });
    await eventually(async () => assert.equal(await unsaved.count(), 1));
    await unsaved.click({ button: "middle" });
    await window.page.getByRole("button", { name: "Don't Save" }).click();
    await window.expectHeadline("1 echo");
    await sidebar.text("Not saved").waitFor({ state: "detached" });
    renameSync(repo.path("src/order.js"), repo.path("src/purchase.js"));
    await sidebar.frame.getByRole("link", { name: "src/purchase.js:2" }).waitFor();
    assert.deepEqual(siblings(), ["src/purchase.js:2 open", "src/refund.js:2 gone"]);
  });

  it("shows the journal just resolved, and gives the next paused frame to a new one", async () => {
    const repo = makeRepo({
      [PATH]: journalAt("awaiting_human_verify"),
      ".planning/debug/resolved/total.md": journalAt("resolved", "", "An older bug"),
      ...PAUSING,
    });
    const { window, sidebar } = await openJournal(repo, "Awaiting confirmation");
    await sidebar.advance("Confirm that the bug is gone", "Resolved");
    assert.equal(await sidebar.frame.getByRole("heading", { level: 1 }).innerText(), "The total is wrong");
    const resolved = repo.read(".planning/debug/resolved/total-2.md");

    await window.startDebugging();
    await window.line("debugger;").waitFor();
    await window.page.locator(".debug-toolbar").getByRole("button", { name: "Record the paused frame" }).click();
    await window.page.locator(".quick-input-widget .monaco-list-row", { hasText: "total" }).waitFor();
    await window.page.locator(".quick-input-widget").getByRole("button", { name: "OK", exact: true }).click();
    await window.notification("is resolved").waitFor();
    await window.screenshot("journal-offer");
    await window.answerNotification("is resolved", "Start a new investigation");
    await window.answer("The new investigation starts", "Negative total");
    await sidebar.expectStage("Gathering");
    assert.match(readJournal(repo.read(".planning/debug/negative-total.md")).evidence[0]?.found ?? "", /total.*-10/);
    assert.equal(repo.read(".planning/debug/resolved/total-2.md"), resolved);
    await window.runCommand("Debug: Continue");
    await window.page.locator(".debug-toolbar").waitFor({ state: "hidden" });
  });
});
