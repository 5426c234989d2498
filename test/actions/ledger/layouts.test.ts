import assert from "node:assert/strict";
import { existsSync, symlinkSync } from "node:fs";
import { runAction } from "../../../src/actions/action";
import { importAction } from "../../../src/actions/ledger/import";
import { listAction } from "../../../src/actions/ledger/list";
import { addAction } from "../../../src/actions/ledger/rows";
import { V1 } from "../../ledger/support";
import { cloneOf, makeFolder, makeRepo, Repo } from "../../support/repo";
import { userError } from "../../support/user-error";

const PATH = "docs/à faire/UNFORGET.md";

function clone(option: string): Repo {
  const origin = makeRepo({ [PATH]: V1.replace("Seen with", "Added 2020-01-01. Seen with") });
  origin.commit("Later");
  return cloneOf(origin, option);
}

describe("the ledger in any kind of checkout", () => {
  it("starts no second ledger in a sparse clone", async () => {
    const repo = clone("--sparse");
    await assert.rejects(runAction(addAction, { finding: "It" }, { cwd: repo.root }), userError("not-checked-out"));
    assert.equal(existsSync(repo.path("Documentation")), false);
    repo.git("sparse-checkout", "add", "docs");
    assert.equal((await runAction(addAction, { finding: "It" }, { cwd: repo.root })).file, PATH);
  });

  it("dates a row by its detail where a shallow clone's history ends", async () => {
    const oldIn = async ({ root }: Repo) => (await runAction(listAction, { age: 365 }, { cwd: root })).rows;
    assert.deepEqual(
      (await oldIn(clone("--depth=1"))).map(({ id }) => id),
      ["S1"],
    );
    assert.deepEqual(await oldIn(clone("--no-tags")), []);
  });

  it("takes a place from the working folder or from the root", async () => {
    const repo = makeRepo({ "src/cart.js": "" });
    for (const path of ["cart.js", "src/cart.js"]) {
      const { row } = await runAction(addAction, { finding: "It", place: { path } }, { cwd: repo.path("src") });
      assert.equal(row.place?.path, "src/cart.js");
    }
  });

  it("imports past links that loop or leave the repository, and past Markdown that cannot be read", async () => {
    const outside = new Repo(makeFolder()).write({ "deferred_a.md": "# Not ours" });
    const repo = makeRepo({ "TODO.md": "- Ours", "BACKLOG.md": `${"> ".repeat(8000)}a`.replace(/^/, "- a\n  ") });
    symlinkSync(".audit", repo.path(".audit"));
    symlinkSync(outside.root, repo.path("scratch"));
    const { candidates, notes } = await runAction(importAction, { github: false }, { cwd: repo.root });
    assert.deepEqual(
      candidates.map(({ finding }) => finding),
      ["Ours"],
    );
    assert.match(notes.join(), /BACKLOG\.md was left out/);
  });
});
