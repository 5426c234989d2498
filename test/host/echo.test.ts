import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import * as vscode from "vscode";
import { DEMO_FILES, DEMO_FIX } from "../../src/extension/start/demo";
import { INTERNAL_COMMANDS, PUBLIC_COMMANDS } from "../../src/protocol/commands";
import { eventually } from "../support/eventually";
import type { Files, Repo } from "../support/repo";
import {
  clickLens,
  echoesIn,
  expectWarnings,
  lensesOnLine,
  open,
  replace,
  repoAsSecondFolder,
  repoInWorkspace,
  resetWorkspace,
  run,
  uriIn,
} from "./workspace";

const SIBLINGS = ["orders.ts:6", "orders.ts:13", "shipping.ts:6"];
const SHIPPING = DEMO_FILES["src/shipping.ts"];

async function echoedShop(files: Files = {}): Promise<Repo> {
  const repo = repoInWorkspace({ ...DEMO_FILES, ...files }).write(DEMO_FIX);
  await run("echofix.echo", uriIn(repo, "src/cart.ts"));
  await expectWarnings(...SIBLINGS);
  return repo;
}

describe("echo in the extension host", () => {
  afterEach(resetWorkspace);

  it("registers exactly the commands of the registry", async () => {
    await run("echofix.clearEchoes");
    // VS Code adds commands of its own under the id of each view.
    const registered = (await vscode.commands.getCommands()).filter((id) => /^_?echofix\.\w+$/.test(id));
    assert.deepEqual(registered.sort(), [...PUBLIC_COMMANDS, ...INTERNAL_COMMANDS].sort());
  });

  it("links each warning to the original fix, and loads no parser into this process", async () => {
    const repo = await echoedShop();
    const [warning] = echoesIn(uriIn(repo, "src/shipping.ts"));
    const origin = warning?.relatedInformation?.[0]?.location;
    assert.equal(origin?.uri.fsPath, uriIn(repo, "src/cart.ts").fsPath);
    assert.equal(origin.range.start.line, 5);
    const { sharedObjects } = process.report.getReport() as { sharedObjects: string[] };
    assert.deepEqual(
      sharedObjects.filter((file) => file.includes("ast-grep")),
      [],
    );
  });

  it("reads a fix that is not saved yet", async () => {
    const repo = repoInWorkspace(DEMO_FILES);
    await replace(await open(repo, "src/cart.ts"), "store.save", "await store.save");
    await run("echofix.echo");
    await expectWarnings(...SIBLINGS);
    assert.equal(repo.read("src/cart.ts"), DEMO_FILES["src/cart.ts"]);
  });

  it("learns only from the selected change", async () => {
    const other = "export function size(text: string) {\n  return parseInt(text);\n}\n";
    const repo = repoInWorkspace({ ...DEMO_FILES, "src/a.ts": other, "src/b.ts": other.replace("size", "width") });
    repo.write({ ...DEMO_FIX, "src/a.ts": other.replace("(text)", "(text, 10)") });
    (await open(repo, "src/a.ts")).selection = new vscode.Selection(1, 0, 2, 0);
    await run("echofix.echoSelection");
    await expectWarnings("b.ts:2");
  });

  it("learns from the hunk of an inline change", async () => {
    const repo = repoInWorkspace(DEMO_FILES).write(DEMO_FIX);
    const hunks = [{ modifiedStartLineNumber: 6, modifiedEndLineNumber: 6 }];
    await run("echofix.echoSelection", uriIn(repo, "src/cart.ts"), hunks, 0);
    await expectWarnings(...SIBLINGS);
  });

  it("searches the repositories of the workspace's other folders, and fixes there", async () => {
    const other = repoAsSecondFolder({ "depot.ts": SHIPPING });
    const repo = repoInWorkspace(DEMO_FILES).write(DEMO_FIX);
    await run("echofix.echo", uriIn(repo, "src/cart.ts"));
    await expectWarnings(...SIBLINGS, "depot.ts:6");
    const { document } = await open(other, "depot.ts");
    await clickLens(document.uri, 6, "Fix");
    assert.equal(document.lineAt(5).text, "  await store.save(parcel);");
  });

  it("moves a warning with the text, drops it when the code is fixed, and brings it back on undo", async () => {
    const editor = await open(await echoedShop(), "src/shipping.ts");
    await replace(editor, "import", "// One.\n// Two.\nimport");
    await expectWarnings("orders.ts:6", "orders.ts:13", "shipping.ts:8");
    await replace(editor, "store.save(parcel)", "await store.save(parcel)");
    await expectWarnings("orders.ts:6", "orders.ts:13");
    await run("undo");
    await expectWarnings("orders.ts:6", "orders.ts:13", "shipping.ts:8");
  });

  it("brings a warning back when its fix is closed without saving", async () => {
    const { document } = await open(await echoedShop(), "src/shipping.ts");
    await clickLens(document.uri, 6, "Fix");
    await expectWarnings("orders.ts:6", "orders.ts:13");
    await run("workbench.action.revertAndCloseActiveEditor");
    await expectWarnings(...SIBLINGS);
  });

  it("offers lenses and quick fixes, whose edit keeps the comment", async () => {
    const { document } = await open(await echoedShop(), "src/orders.ts");
    const lenses = await lensesOnLine(document.uri, 6);
    assert.deepEqual(
      lenses.map(({ title }) => title),
      ["Fix", "Compare with the fix", "Intentional", "Defer"],
    );

    const offered = (await run(
      "vscode.executeCodeActionProvider",
      document.uri,
      document.lineAt(5).range,
      "quickfix",
    )) as vscode.CodeAction[];
    const ours = offered.filter(({ command }) => command?.command.includes("echofix"));
    assert.deepEqual(
      ours.map(({ title }) => title),
      ["Fix this echo", "Fix all 3 echoes…", "Compare with the fix", "Mark as intentional…", "Defer to the ledger"],
    );
    await vscode.workspace.applyEdit(ours[0]!.edit!);
    assert.equal(document.lineAt(5).text, "  await store.save(order); // before the receipt");
    await expectWarnings("orders.ts:13", "shipping.ts:6");
  });

  it("skips a place that changed after its lens was drawn", async () => {
    const editor = await open(await echoedShop(), "src/shipping.ts");
    const [fix] = await lensesOnLine(editor.document.uri, 6);
    await replace(editor, "store.save(parcel)", "queue.push(parcel)");
    await run(fix!.command, ...fix!.arguments!);
    assert.equal(editor.document.getText(), SHIPPING.replace("store.save(parcel)", "queue.push(parcel)"));
  });

  const fixed = (text: string): string => text.replace("store.save(parcel)", "await store.save(parcel)");
  const commented = `${SHIPPING}// café\n`;
  const encodings: Record<string, (text: string) => Buffer> = {
    "CRLF and a byte-order mark": (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`),
    "UTF-16": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
    "a legacy code page": (text) => Buffer.from(text, "latin1"),
  };
  for (const [name, encode] of Object.entries(encodings)) {
    it(`keeps ${name} when it fixes`, async () => {
      const repo = await echoedShop({ "src/shipping.ts": encode(commented) });
      await clickLens((await open(repo, "src/shipping.ts")).document.uri, 6, "Fix");
      await vscode.workspace.saveAll();
      assert.deepEqual(readFileSync(repo.path("src/shipping.ts")), encode(fixed(commented)));
    });
  }

  it("shows the original fix as a diff", async () => {
    const { document } = await open(await echoedShop(), "src/orders.ts");
    await clickLens(document.uri, 6, "Compare with the fix");
    await eventually(async () => {
      const diff = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
      assert.ok(diff instanceof vscode.TabInputTextDiff);
      assert.equal((await vscode.workspace.openTextDocument(diff.original)).getText(), DEMO_FILES["src/cart.ts"]);
      assert.equal((await vscode.workspace.openTextDocument(diff.modified)).getText(), DEMO_FIX["src/cart.ts"]);
    });
  });

  it("writes nothing until a report is saved, whose statuses then follow the saved fixes", async () => {
    const repo = await echoedShop();
    assert.equal(repo.git("status", "--porcelain"), " M src/cart.ts\n");
    await run("echofix.saveEchoReport");
    const report = repo.git("ls-files", "--others", "*.md").trim();
    assert.match(report, /^\.agents\/research\/.*-bug-echo-.*\.md$/);
    assert.doesNotMatch(repo.read(report), /\| Fixed +\|/);
    const { document } = await open(repo, "src/shipping.ts");
    await clickLens(document.uri, 6, "Fix");
    await eventually(() => assert.ok(document.isDirty));
    await document.save();
    await eventually(() => assert.match(repo.read(report), /shipping\.ts.*\| Fixed +\|/));
  });
});
