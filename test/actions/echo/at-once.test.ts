import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { writePlan } from "../../../src/actions/echo/fix-plan";
import { draftGuards, saveDrafts } from "../../../src/actions/guards/add";
import type { EchoSession } from "../../../src/actions/echo/session";
import type { Repo } from "../../support/repo";
import { makeShop } from "../../support/shop";
import { scanned } from "./scanned";

describe("writing an echo's files while something else happens", () => {
  let repo: Repo;
  let session: EchoSession;
  before(async () => {
    repo = makeShop();
    session = await scanned(repo);
  });

  it("saves a guard once, however many save it at once", async () => {
    const { drafts } = await draftGuards(session);
    const renamed = drafts.map((draft) => ({ ...draft, guard: { ...draft.guard, name: "Another name" } }));
    const saved = await Promise.all([drafts, drafts, renamed].map((each) => saveDrafts(repo.root, each)));
    assert.equal(readdirSync(repo.path(".echofix/guards")).length, 1);
    assert.deepEqual(
      saved
        .flat()
        .map(({ isNew }) => isNew)
        .sort(),
      [false, false, true],
    );
  });

  it("gives each of two reports its own Markdown and JSON", async () => {
    await Promise.all([session, await scanned(repo)].map((each) => each.saveReport()));
    const endings = readdirSync(repo.path(".agents/research")).map((name) => /(-2)?\.\w+$/.exec(name)?.[0]);
    assert.deepEqual(endings.sort(), ["-2.json", "-2.md", ".json", ".md"]);
  });

  it("stops fixing between two files", async () => {
    const plan = await session.planFixes(session.result().findings.map(({ id }) => id));
    const stop = new AbortController();
    const writing = writePlan(plan, stop.signal);
    stop.abort();
    assert.equal((await writing).files.length, 1);
    assert.deepEqual(
      plan.files.map(({ path, after }) => repo.read(path) === after),
      [true, false],
    );
  });
});
