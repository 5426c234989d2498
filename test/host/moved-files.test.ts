import assert from "node:assert/strict";
import { readdirSync, renameSync, rmSync } from "node:fs";
import * as vscode from "vscode";
import type { EchoResult } from "../../src/echo/model";
import { eventually } from "../support/eventually";
import type { Repo } from "../support/repo";
import { parser, RADIX } from "../support/shop";
import { expectWarnings, open, replace, repoInWorkspace, resetWorkspace, run, uriIn } from "./workspace";

async function echoedShop(): Promise<Repo> {
  const repo = repoInWorkspace({ "cart.js": parser("cartTotal"), "src/order.js": parser("orderTotal") });
  repo.write({ "cart.js": parser("cartTotal", RADIX) });
  await run("echofix.echo", uriIn(repo, "cart.js"));
  await expectWarnings("order.js:2");
  await run("echofix.saveEchoReport");
  return repo;
}

function reported(repo: Repo): string | undefined {
  const name = readdirSync(repo.path(".agents/research")).find((each) => each.endsWith(".json"));
  const { findings } = JSON.parse(repo.read(`.agents/research/${name}`)) as EchoResult;
  return findings.find(({ verdict }) => verdict === "BUG")?.status;
}

const expectWarningIn = (repo: Repo, file: string): Promise<void> =>
  eventually(() => assert.equal(vscode.languages.getDiagnostics(uriIn(repo, file)).length, 1));

describe("a finding whose file moves", () => {
  afterEach(resetWorkspace);

  it("follows a rename in the editor, and is reported as fixed only once the fix is saved", async () => {
    const repo = await echoedShop();
    await open(repo, "src/order.js");
    const edit = new vscode.WorkspaceEdit();
    edit.renameFile(uriIn(repo, "src/order.js"), uriIn(repo, "src/purchase.js"));
    assert.ok(await vscode.workspace.applyEdit(edit));
    await expectWarnings("purchase.js:2");

    const editor = await open(repo, "src/purchase.js");
    await replace(editor, "form.quantity", `form.quantity${RADIX}`);
    await expectWarnings();
    await run("echofix.saveEchoReport");
    assert.equal(reported(repo), "Open");
    await editor.document.save();
    await eventually(() => assert.equal(reported(repo), "Fixed"));
  });

  it("follows git mv and a moved folder, and is gone with a deleted one", async () => {
    const repo = await echoedShop();
    repo.git("mv", "src/order.js", "src/purchase.js");
    await expectWarnings("purchase.js:2");
    renameSync(repo.path("src"), repo.path("lib"));
    await expectWarningIn(repo, "lib/purchase.js");
    assert.equal(reported(repo), "Open");
    rmSync(repo.path("lib"), { recursive: true });
    await expectWarnings();
    await eventually(() => assert.equal(reported(repo), "Gone"));
  });
});
