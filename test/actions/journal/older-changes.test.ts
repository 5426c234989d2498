import assert from "node:assert/strict";
import { runAction } from "../../../src/actions/action";
import { readQuery } from "../../../src/actions/echo/query";
import { echoSourceFor } from "../../../src/actions/journal/echo";
import { newAction, showAction, stepAction } from "../../../src/actions/journal/investigations";
import { loggingAction, recordFixAction, redGreenAction } from "../../../src/actions/journal/verification";
import { at, stepsTo } from "../../journal/journal-text";
import { makeRepo, type Repo } from "../../support/repo";
import { userError } from "../../support/user-error";
import { act, PATH } from "./support";

const planOf = (...files: string[]): object => ({ kind: "plan", files, confidence: "high" });

describe("changes from before an investigation", () => {
  let repo: Repo;

  before(async () => {
    repo = makeRepo({ "cart.js": "exports.total = -5;\n", "menu.js": "menu();\n", "mixed.js": "a();\n", "old.js": "" });
    repo.write({
      "menu.js": "console.log(menu());\n",
      "mixed.js": "b();\n",
      "private plans.js": "exports.least = 0;\n",
      "test/cart.js": 'process.exitCode = require("../cart").total < require("../private plans").least ? 1 : 0;\n',
    });
    repo.git("rm", "--quiet", "old.js");
    await act(repo, newAction, { trigger: "The total is negative" });
    await act(repo, stepAction, { steps: [...stepsTo("fixing"), planOf("cart.js")] });
  });

  it("are no fix, unless their files are named, and the journal names none of them", async () => {
    assert.doesNotMatch(repo.read(PATH), /private|menu/);
    await assert.rejects(act(repo, recordFixAction, { description: "Cap" }), userError("no-fix", /menu\.js/));
    const { investigation } = await act(repo, recordFixAction, { description: "Cap", files: ["menu.js"] });
    assert.deepEqual(investigation.resolution.filesChanged, ["menu.js"]);
  });

  it("are the fix where nothing is newer and the plan names them, with a warning", async () => {
    await act(repo, stepAction, { steps: [planOf("cart.js", "mixed.js")] });
    const { investigation, warnings } = await act(repo, recordFixAction, { description: "Cap" });
    assert.deepEqual(investigation.resolution.filesChanged, ["mixed.js"]);
    assert.match(warnings.join("\n"), /Nothing has changed since.*: mixed\.js$/);
  });

  it("are left out of the fix and of its checks, but for a file that the fix changes further", async () => {
    repo.write({ "cart.js": "exports.total = 0;\n", "mixed.js": "b();\nc();\n" });
    const fixed = await act(repo, recordFixAction, { description: "Cap" });
    assert.deepEqual(fixed.investigation.resolution.filesChanged, ["cart.js", "mixed.js"]);
    assert.match(fixed.warnings.join("\n"), /^Left out.*menu\.js, old\.js, private.*\nCounted whole.*: mixed\.js$/);

    assert.equal((await act(repo, loggingAction)).passed, true);
    const { result } = await act(repo, redGreenAction, { command: "node test/cart.js" });
    assert.deepEqual([result.verdict, result.fixFiles], ["red-then-green", ["cart.js", "mixed.js"]]);
    const { fix } = await readQuery({ source: await echoSourceFor(fixed) }, { root: repo.root }, repo.root);
    assert.deepEqual(
      fix.files.map(({ path }) => path),
      ["cart.js", "mixed.js"],
    );
  });
});

describe("a journal that is resolved beside one of its name", () => {
  it("is the one that its name and its old path then lead to", async () => {
    const folder = ".planning/debug/resolved";
    const repo = makeRepo().write({
      [PATH]: at("awaiting_human_verify"),
      [`${folder}/cart.md`]: "status: resolved",
      [`${folder}/cart-3.md`]: "status: resolved",
    });
    const { investigation } = await act(repo, stepAction, { steps: [{ kind: "confirm" }] });
    assert.equal(investigation.path, `${folder}/cart-2.md`);
    const found = async (slug: string): Promise<string> =>
      (await runAction(showAction, { slug }, { cwd: repo.root })).investigation.slug;
    const names = ["cart", PATH, "resolved/cart", `${folder}/cart.md`, "cart-3"];
    assert.deepEqual(await Promise.all(names.map(found)), ["cart-2", "cart-2", "cart", "cart", "cart-3"]);
  });
});
