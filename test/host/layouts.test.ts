import assert from "node:assert/strict";
import { chmodSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import * as vscode from "vscode";
import { DEMO_FILES, DEMO_FIX } from "../../src/extension/start/demo";
import { eventually } from "../support/eventually";
import { makeFolder, makeRepo, Repo } from "../support/repo";
import { ScriptedUser } from "./scripted-user";
import {
  clickLens,
  echoesIn,
  expectWarnings,
  open,
  replace,
  repoInWorkspace,
  resetWorkspace,
  run,
  uriIn,
} from "./workspace";

const folderCount = (): number => vscode.workspace.workspaceFolders!.length;

async function changeFolders(toRemove: number, ...toAdd: string[]): Promise<void> {
  const changed = new Promise((done) => {
    const listener = vscode.workspace.onDidChangeWorkspaceFolders(() => done(listener.dispose()));
  });
  const added = toAdd.map((folder) => ({ uri: vscode.Uri.file(folder) }));
  assert.ok(vscode.workspace.updateWorkspaceFolders(2, toRemove, ...added));
  await changed;
}

/** Each makes the shop, and gives it by the path that the editor knows, with the folder to add to the workspace. */
const LAYOUTS: Record<string, () => { repo: Repo; folder: string }> = {
  "a subfolder of a repository": () => {
    const repo = makeRepo(DEMO_FILES);
    return { repo, folder: repo.path("src") };
  },
  "a submodule": () => {
    const outer = makeRepo({ "README.md": "" });
    outer.git("-c", "protocol.file.allow=always", "submodule", "add", makeRepo(DEMO_FILES).root, "libs/shop");
    return { repo: new Repo(outer.path("libs/shop")), folder: outer.root };
  },
  "a worktree": () => {
    const folder = join(makeFolder(), "tree");
    makeRepo(DEMO_FILES).git("worktree", "add", folder);
    return { repo: new Repo(folder), folder };
  },
  "a symbolic link": () => {
    const folder = join(makeFolder(), "link");
    symlinkSync(makeRepo(DEMO_FILES).root, folder, "junction");
    return { repo: new Repo(folder), folder };
  },
};

describe("the shape of a workspace", () => {
  let user: ScriptedUser;
  beforeEach(() => void (user = new ScriptedUser()));
  afterEach(async () => {
    user.dispose();
    await run("echofix.clearEchoes");
    await vscode.workspace.saveAll();
    await run("workbench.action.closeAllEditors");
    if (folderCount() > 2) await changeFolders(folderCount() - 2);
    await resetWorkspace();
  });

  for (const [name, make] of Object.entries(LAYOUTS)) {
    it(`echoes an unsaved fix, fixes, defers and guards in ${name}, added later`, async () => {
      const { repo, folder } = make();
      await changeFolders(0, folder);
      const cart = await open(repo, "src/cart.ts");
      await replace(cart, "store.save", "await store.save");
      await run("echofix.echo");
      await expectWarnings("orders.ts:6", "orders.ts:13", "shipping.ts:6");

      const { document } = await open(repo, "src/orders.ts");
      await clickLens(document.uri, 6, "Fix");
      assert.match(document.lineAt(5).text, /await store/);
      await clickLens(document.uri, 13, "Defer");
      await expectWarnings("shipping.ts:6");
      await run("echofix.goToRowCode");
      assert.equal(vscode.window.activeTextEditor?.document, document);
      assert.equal(vscode.window.activeTextEditor.selection.active.line, 12);

      await run("echofix.guard");
      await run("echofix.clearEchoes");
      await replace(cart, "await store.save", "store.save");
      await eventually(() => assert.equal(echoesIn(cart.document.uri)[0]?.code !== undefined, true));
      assert.deepEqual(user.errors, []);
      user.answers({ showWarningMessage: () => "Remove" });
      await run("echofix.removeGuard");
    });
  }

  it("leaves a read-only file alone, and says why", async () => {
    const repo = repoInWorkspace(DEMO_FILES).write(DEMO_FIX);
    const warnings: string[] = [];
    user.answers({ showWarningMessage: (text: string) => void warnings.push(text) });
    chmodSync(repo.path("src/shipping.ts"), 0o444);
    await run("echofix.echo", uriIn(repo, "src/cart.ts"));
    const { document } = await open(repo, "src/shipping.ts");
    await clickLens(document.uri, 6, "Fix");
    assert.equal(document.isDirty, false);
    assert.match(warnings.join(), /Skipped src\/shipping\.ts: .*read-only/);
  });
});
