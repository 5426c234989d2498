import assert from "node:assert/strict";
import { readLinesFix } from "../../../src/echo/workspace/fix/lines";
import { makeRepo } from "../../support/repo";
import { userError } from "../../support/user-error";
import { BUGGY, FIXED } from "./fixtures";

const lines = (first: number, last = first) => ({ first, last });

describe("selected lines", () => {
  it("give the uncommitted change there, saved or not", async () => {
    const repo = makeRepo({ "a.ts": BUGGY });
    const expected = [{ path: "a.ts", before: BUGGY, after: FIXED, onlyLines: lines(4) }];
    const unsaved = new Map([[repo.path("a.ts"), FIXED]]);
    assert.deepEqual((await readLinesFix({ root: repo.root, unsaved }, "a.ts", lines(4))).files, expected);
    assert.deepEqual((await readLinesFix(repo.stage({ "a.ts": FIXED }), "a.ts", lines(4))).files, expected);
  });

  it("give a deletion next to them", async () => {
    const repo = makeRepo({ "a.ts": BUGGY }).write({ "a.ts": BUGGY.replace("  check(item);\n", "") });
    for (const line of [2, 3]) assert.equal((await readLinesFix(repo, "a.ts", lines(line))).source.kind, "unstaged");
  });

  it("give the commit that last touched them, with its own path and line numbers", async () => {
    const repo = makeRepo({ "é.ts": BUGGY, "b.ts": BUGGY });
    const commit = repo.commit("Fix", { "é.ts": FIXED, "b.ts": FIXED });
    repo.git("mv", "é.ts", "moved.ts");
    repo.commit("Move", { "moved.ts": `one;\n${FIXED}` });
    repo.write({ "moved.ts": `two;\nthree;\none;\n${FIXED}` });
    const fix = await readLinesFix(repo, "moved.ts", lines(6, 8));
    assert.equal(fix.source.commit, commit);
    assert.deepEqual(fix.files, [{ path: "é.ts", before: BUGGY, after: FIXED, onlyLines: lines(4) }]);
  });

  it("explain a new file, a binary one and lines past the end", async () => {
    const repo = makeRepo({ "a.ts": BUGGY, "logo.png": Buffer.from([1, 0, 0]) }).write({ "new.ts": FIXED });
    await assert.rejects(readLinesFix(repo, "new.ts", lines(1)), userError("no-change", /no earlier version/));
    await assert.rejects(readLinesFix(repo, "logo.png", lines(1)), userError("no-change", /binary/));
    await assert.rejects(readLinesFix(repo, "a.ts", lines(90)), userError("no-change", /a\.ts:90/));
  });
});
