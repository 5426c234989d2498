import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { runAction } from "../../src/actions/action";
import { initAction } from "../../src/actions/ledger/init";
import { investigateAction } from "../../src/actions/ledger/investigations";
import { archiveAction, promoteAction } from "../../src/actions/ledger/release";
import { verifyAction } from "../../src/actions/ledger/verify";
import { diskFiles, type FileAccess } from "../../src/platform/file-access";
import { makeRepo } from "../support/repo";
import { userError } from "../support/user-error";
import { HeldLedger, V2 } from "./support";

const UNBLOCKED = V2.replace("A1 | 🔴 THIS   ", "A1 | 🟡 LATER  ");
/** A code page has no "→", so the write fails as that to a read-only file would, for root too. */
const IN_A_CODE_PAGE = Buffer.from(
  `${UNBLOCKED.replace(/[^\p{ASCII}]/gu, "").replace("S1**  Found", "S1** - Found")}é\n`,
  "latin1",
);

describe("a step that changes the ledger and another file", () => {
  it("leaves no archive and no backup where the ledger cannot be written", async () => {
    const repo = makeRepo().write({ "UNFORGET.md": IN_A_CODE_PAGE });
    const promotion = runAction(promoteAction, { apply: true, release: "→" }, { cwd: repo.root });
    await assert.rejects(promotion, userError("cannot-encode"));
    assert.deepEqual(readdirSync(repo.root).sort(), [".git", "UNFORGET.md"]);
  });

  it("archives nothing where the ledger has changed meanwhile", async () => {
    const repo = makeRepo().write({ "UNFORGET.md": V2 });
    const files: FileAccess = {
      ...diskFiles,
      updateAll: (updates) => (repo.write({ "UNFORGET.md": `${V2}A note\n` }), diskFiles.updateAll(updates)),
    };
    await assert.rejects(runAction(archiveAction, { apply: true }, { cwd: repo.root, files }), /changed/);
    assert.deepEqual(readdirSync(repo.root).sort(), [".git", "UNFORGET.md"]);
  });

  it("makes no ledger where the pointer to it cannot be written", async () => {
    const repo = makeRepo().write({ "AGENTS.md": Buffer.from([0, 1, 2]) });
    await assert.rejects(runAction(initAction, { pointer: true }, { cwd: repo.root }), userError("binary-file"));
    assert.deepEqual(readdirSync(repo.root).sort(), [".git", "AGENTS.md"]);
  });

  it("starts one investigation of a row that is asked for twice at once", async () => {
    const repo = makeRepo().write({ "UNFORGET.md": V2 });
    const investigate = () => runAction(investigateAction, { id: "S1" }, { cwd: repo.root });
    const [first, second] = await Promise.all([investigate(), investigate()]);
    assert.deepEqual(first.investigation, second.investigation);
    assert.deepEqual(readdirSync(repo.path(".planning/debug")), [`${first.investigation.slug}.md`]);
  });

  for (const [name, lineEnd] of Object.entries({ LF: "\n", CR: "\r" })) {
    it(`reports a row that is in the archive too, and archives it only once, with ${name} line ends`, async () => {
      const text = V2.replaceAll("\n", lineEnd);
      const ledger = new HeldLedger(text);
      const doubled = async () =>
        (await ledger.run(verifyAction)).problems.flatMap(({ check, id }) => (check === "also-archived" ? [id] : []));
      await ledger.run(archiveAction, { apply: true });
      const { archive } = ledger;
      assert.deepEqual(await doubled(), []);
      ledger.texts.set(ledger.path, text);
      assert.deepEqual(await doubled(), ["P2", "A2"]);
      await ledger.run(archiveAction, { apply: true });
      assert.deepEqual([await doubled(), ledger.archive], [[], archive]);
    });
  }
});
