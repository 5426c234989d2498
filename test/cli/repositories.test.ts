import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { cloneOf, makeFolder, makeRepo, Repo } from "../support/repo";
import { makeShop, parser, RADIX } from "../support/shop";
import { echo, echofix, echoJson } from "./run-cli";

const SIBLINGS = ["src/order.js", "src/refund.js"];
const bugsIn = ({ findings }) => findings.flatMap(({ path, verdict }) => (verdict === "BUG" ? [path] : [])).sort();
const history = ({ root }) => JSON.parse(echofix(root, ["history", "--json"]).stdout);

function fixedShop(files?) {
  const repo = makeShop(files);
  repo.commit("Fix the radix");
  return repo;
}

describe("echo and history in", () => {
  it("a linked worktree, whose main tree is left alone", () => {
    const repo = fixedShop();
    const tree = new Repo(join(makeFolder(), "déjà vu"));
    repo.git("worktree", "add", "--quiet", "--detach", tree.root);
    assert.deepEqual(bugsIn(history(tree)), SIBLINGS);
    assert.equal(echo(tree.path("src"), "--apply", "bug", "--yes").status, 0);
    assert.equal(tree.read("src/order.js"), parser("orderTotal", RADIX));
    assert.equal(repo.git("status", "--porcelain"), "");
  });

  it("a repository with a submodule, which is named and searched on request", () => {
    const repo = makeShop();
    const library = makeRepo({ "tax.js": parser("tax") });
    repo.git("-c", "protocol.file.allow=always", "submodule", "--quiet", "add", library.root, "lib");
    const alone = echoJson(repo.root);
    assert.deepEqual(bugsIn(alone), SIBLINGS);
    assert.match(alone.notes.join("\n"), /^Submodules were not searched: lib\./m);
    const both = echoJson(repo.root, "--also", "lib");
    assert.deepEqual(bugsIn(both), [...SIBLINGS, "tax.js"]);
    assert.doesNotMatch(both.notes.join(), /Submodules/);
  });

  it("a submodule, as a repository of its own", () => {
    const outer = makeRepo({ "tax.js": parser("tax") });
    outer.git("-c", "protocol.file.allow=always", "submodule", "--quiet", "add", fixedShop().root, "shop");
    assert.deepEqual(bugsIn(echoJson(outer.path("shop/src"))), SIBLINGS);
    assert.deepEqual(bugsIn(history({ root: outer.path("shop") })), SIBLINGS);
  });

  for (const index of ["--sparse-index", "--no-sparse-index"]) {
    it(`a sparse checkout (${index}), saying what it lacks`, () => {
      const clone = cloneOf(fixedShop({ "admin/tax.js": parser("tax"), "admin/fee.js": parser("fee") }));
      clone.git("sparse-checkout", "set", "--cone", index, "src");
      for (const result of [echoJson(clone.root), history(clone)]) {
        assert.deepEqual(bugsIn(result), SIBLINGS);
        assert.deepEqual(result.notes, ["Not searched: 2 files outside the sparse checkout."]);
      }
    });
  }

  it("a shallow clone, saying how to deepen it", () => {
    const clone = cloneOf(fixedShop(), "--depth", "1");
    assert.match(echoJson(clone.root).error!.nextStep, /git fetch/);
    assert.match(history(clone).notes.join(), /git fetch --unshallow/);
    clone.git("fetch", "--quiet", "--deepen", "1");
    assert.deepEqual(bugsIn(echoJson(clone.root)), SIBLINGS);
    assert.deepEqual(bugsIn(history(clone)), SIBLINGS);
  });

  it("a repository with links that loop, dangle and leave it, none of which is followed", function () {
    if (process.platform === "win32") this.skip();
    const outside = new Repo(makeFolder()).write({ "tax.js": parser("tax") });
    const repo = makeShop();
    const links = { "self.js": "self.js", up: "..", "gone.js": "none", "twin.js": "order.js" };
    for (const [name, target] of Object.entries({ ...links, out: outside.root, "out.js": outside.path("tax.js") }))
      symlinkSync(target, repo.path(`src/${name}`));
    assert.deepEqual(bugsIn(echoJson(repo.root)), SIBLINGS);
    repo.commit("Fix the radix");
    assert.deepEqual(bugsIn(history(repo)), SIBLINGS);
    assert.match(echo(repo.root, "--apply", "bug", "--yes").stdout, /Fixed 2 places in 2 files/);
    assert.equal(outside.read("tax.js"), parser("tax"));
  });
});
