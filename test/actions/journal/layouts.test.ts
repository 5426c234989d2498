import assert from "node:assert/strict";
import { existsSync, symlinkSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { analyseErrorAction, bisectAction } from "../../../src/actions/journal/evidence-tools";
import { newAction, stepAction } from "../../../src/actions/journal/investigations";
import { draftsAction } from "../../../src/actions/journal/knowledge";
import { recordFixAction, redGreenAction } from "../../../src/actions/journal/verification";
import { KNOWLEDGE_BASE } from "../../../src/journal/knowledge/base";
import { at, BLANK } from "../../journal/journal-text";
import { makeFolder, makeRepo, Repo } from "../../support/repo";
import { userError } from "../../support/user-error";
import { act, PATH } from "./support";

const command = "node src/check.js";
const total = (value: number) => ({ "src/cart.js": `module.exports = ${value};\n` });

describe("the journal in any kind of checkout", () => {
  let origin: Repo;
  before(() => {
    origin = makeRepo({ ...total(0), "src/check.js": 'require("assert").ok(require("./cart") >= 0);\n' });
    origin.commit("Keep notes", { ".planning/debug/old.md": BLANK, [KNOWLEDGE_BASE]: "# Known\n" });
    origin.commit("Discount", total(-5));
    origin.commit("Tidy", { "docs/a.md": "A" });
  });

  const place = (): Repo => new Repo(new Repo(makeFolder()).path("mon dépôt"));
  function clone(...options: string[]): Repo {
    const repo = place();
    origin.git("clone", "--quiet", ...options, pathToFileURL(origin.root).href, repo.root);
    return repo;
  }
  function sparse(): Repo {
    const repo = clone("--sparse");
    repo.git("sparse-checkout", "set", "src");
    return repo;
  }
  const LAYOUTS = {
    "a worktree": () => {
      const repo = place();
      origin.git("worktree", "add", "--quiet", "--detach", repo.root);
      return repo;
    },
    "a submodule": () => {
      const outer = makeRepo({ "a.txt": "" });
      outer.git("-c", "protocol.file.allow=always", "submodule", "--quiet", "add", origin.root, "lib");
      return new Repo(outer.path("lib"));
    },
    "a shallow clone": () => clone("--depth=3"),
    "a sparse clone": sparse,
  };

  for (const [name, make] of Object.entries(LAYOUTS)) {
    it(`bisects and shows red, then green, in ${name}`, async () => {
      const repo = make().write({ [PATH]: at("fixing").replace(/plan_base: .*/, "") });
      const state = (): string[] => [repo.git("status", "--short"), repo.git("worktree", "list")];
      const { result } = await act(repo, bisectAction, { command, good: "HEAD~2" });
      assert.equal(result.culprit?.subject, "Discount");

      await act(repo.write(total(1)), recordFixAction, { description: "No discount" });
      const before = state();
      const { passed, found } = await act(repo, redGreenAction, { command });
      assert.equal(passed, true);
      assert.match(found, /\(src[\\/]check\.js:1:/);
      assert.doesNotMatch(repo.read(PATH), /echofix-scratch/);
      assert.deepEqual(state(), before);
    });
  }

  it("neither suspects the edge of a shallow clone, nor bisects beyond it", async () => {
    const repo = clone("--depth=1").write({ [PATH]: BLANK });
    const text = `Error: No\n    at f (${repo.path("src/cart.js")}:1:1)`;
    const { ownFrames, suspects } = (await act(repo, analyseErrorAction, { text })).result;
    assert.deepEqual([ownFrames.length, suspects], [1, []]);
    await assert.rejects(act(repo, bisectAction, { command, good: "HEAD~2" }), userError("commit-not-found"));
  });

  it("puts no new file in the place of one that a sparse clone leaves out", async () => {
    const repo = sparse().write({ [PATH]: at("fixing") });
    assert.equal((await act(repo, newAction, { trigger: "It", slug: "old" })).investigation.slug, "old-2");
    await assert.rejects(act(repo, draftsAction, { save: true }), userError("not-checked-out"));
    assert.equal(existsSync(repo.path(KNOWLEDGE_BASE)), false);
  });

  it("writes through no link that loops, or that came with the repository and leaves it", async () => {
    const outside = new Repo(makeFolder()).write({ "debug/cart.md": BLANK });
    const [looping, leaving] = [makeRepo(), makeRepo()];
    symlinkSync(".planning", looping.path(".planning"));
    symlinkSync(outside.root, leaving.path(".planning"));
    leaving.commit("Link");
    const steps = [{ kind: "next-action", text: "Look" }];
    await assert.rejects(act(looping, newAction, { trigger: "It" }), userError("cannot-read"));
    await assert.rejects(act(leaving, stepAction, { steps }), userError("link-leaves-repository"));
    assert.equal(outside.read("debug/cart.md"), BLANK);
  });
});
