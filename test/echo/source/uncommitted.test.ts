import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import type { FileChange } from "../../../src/echo/model";
import { readDefaultFix } from "../../../src/echo/workspace/fix/default-source";
import { MAX_CHANGED_FILES, type WorkingTree } from "../../../src/echo/workspace/fix/fix";
import { readStaged, readUnstaged } from "../../../src/echo/workspace/fix/uncommitted";
import { readStatus } from "../../../src/platform/git-changes";
import { LARGEST_SOURCE } from "../../../src/platform/limits";
import { makeRepo } from "../../support/repo";
import { userError } from "../../support/user-error";
import { BUGGY, crlf, FIXED, fixOf } from "./fixtures";

const staged = async (tree: WorkingTree) => readStaged(tree, await readStatus(tree.root));
const unstaged = async (tree: WorkingTree) => readUnstaged(tree, await readStatus(tree.root));

describe("an uncommitted fix", () => {
  it("is split into its staged and unstaged parts", async () => {
    const repo = makeRepo({ "a.ts": BUGGY }).stage({ "a.ts": FIXED }).write({ "a.ts": "later" });
    assert.deepEqual((await staged(repo)).files, fixOf("a.ts"));
    assert.deepEqual((await unstaged(repo)).files, [{ path: "a.ts", before: FIXED, after: "later" }]);
  });

  it("takes unsaved editors over the disk", async () => {
    const repo = makeRepo({ "a.ts": BUGGY, "b.ts": BUGGY }).write({ "b.ts": FIXED });
    const unsaved = new Map([
      [repo.path("a.ts"), FIXED],
      [repo.path("b.ts"), BUGGY],
      [repo.path("untracked.ts"), FIXED],
      [repo.path("../outside.ts"), FIXED],
    ]);
    assert.deepEqual((await unstaged({ root: repo.root, unsaved })).files, fixOf("a.ts"));
  });

  it("follows a rename, to a path that git would quote", async () => {
    const repo = makeRepo({ "old name.ts": BUGGY });
    rmSync(repo.path("old name.ts"));
    repo.stage({ "né w/ü 2.ts": FIXED });
    assert.deepEqual((await staged(repo)).files, fixOf("né w/ü 2.ts"));
  });

  it("shows only the real edit under autocrlf", async () => {
    const repo = makeRepo({ "a.ts": BUGGY });
    repo.git("config", "core.autocrlf", "true");
    const { files } = await unstaged(repo.write({ "a.ts": crlf(FIXED) }));
    assert.deepEqual(files, [{ path: "a.ts", before: crlf(BUGGY), after: crlf(FIXED) }]);
  });

  it("is read the same whatever the user's diff settings", async () => {
    const repo = makeRepo({ "a.ts": BUGGY, ".gitattributes": "*.ts diff=odd" });
    const settings = ["diff.noprefix=true", "diff.external=false", "color.ui=always", "diff.odd.textconv=false"];
    for (const setting of [...settings, "status.renames=copies", "status.showStash=true"])
      repo.git("config", ...setting.split("="));
    assert.deepEqual((await unstaged(repo.write({ "a.ts": FIXED }))).files, fixOf("a.ts"));
    repo.commit("Fix");
    assert.deepEqual((await readDefaultFix(repo, (files) => files.length > 0)).files, fixOf("a.ts"));
  });

  it("sets aside binary and huge files, and still reads the rest", async () => {
    const repo = makeRepo({ "a.ts": BUGGY, "huge.ts": "", "logo.png": Buffer.from([1, 0, 0]) });
    repo.write({ "a.ts": FIXED, "huge.ts": "x".repeat(LARGEST_SOURCE + 1), "logo.png": Buffer.from([2, 0, 0]) });
    for (const fix of [await unstaged(repo), await staged(repo.stage())]) {
      assert.deepEqual(fix.files, fixOf("a.ts"));
      assert.deepEqual(fix.setAside, [
        { path: "huge.ts", reason: "larger than 2 MB" },
        { path: "logo.png", reason: "binary" },
      ]);
    }
  });

  it("reads edited files first past the limit, and says what it left out", async () => {
    const added = Array.from({ length: MAX_CHANGED_FILES + 1 }, (_, index) => [`new/${index}.ts`, "x"]);
    const fix = await staged(makeRepo({ "z.ts": BUGGY }).stage({ ...Object.fromEntries(added), "z.ts": FIXED }));
    assert.deepEqual([fix.files.length, fix.files[0]?.path, fix.setAside.length], [MAX_CHANGED_FILES, "z.ts", 2]);
    assert.match(fix.notes.join(), /502 files, and only 500 were read.*stage only the fix/);
  });

  it("sets aside a file with a merge conflict", async () => {
    const repo = makeRepo({ "a.ts": BUGGY });
    repo.git("branch", "other");
    repo.commit("Ours", { "a.ts": FIXED });
    repo.git("switch", "other");
    repo.commit("Theirs", { "a.ts": "different" });
    assert.throws(() => repo.git("merge", "main"));
    assert.deepEqual((await unstaged(repo)).setAside, [{ path: "a.ts", reason: "unresolved merge conflict" }]);
  });
});

describe("the default source", () => {
  const read = (tree: WorkingTree) =>
    readDefaultFix(tree, (files: FileChange[]) => files.some(({ path }) => path.endsWith(".ts")));

  it("is staged, then unstaged, then the last commit", async () => {
    const repo = makeRepo({ "a.ts": BUGGY, "b.ts": BUGGY, "c.ts": BUGGY });
    repo.commit("Fix", { "a.ts": FIXED });
    assert.deepEqual((await read(repo)).files, fixOf("a.ts"));
    assert.deepEqual((await read(repo.write({ "b.ts": FIXED }))).files, fixOf("b.ts"));
    assert.deepEqual((await read(repo.stage().write({ "c.ts": FIXED }))).files, fixOf("b.ts"));
  });

  it("passes over changes that edit no code, and says so", async () => {
    const repo = makeRepo({ "a.ts": BUGGY, "notes.md": "a" });
    repo.commit("Fix", { "a.ts": FIXED });
    const fix = await read(repo.stage({ "new.ts": BUGGY }).write({ "notes.md": "b" }));
    assert.equal(fix.source.kind, "commit");
    assert.match(fix.notes.join("\n"), /^The staged changes were passed over.*\nThe unstaged changes were passed over/);
  });

  it("stays with the user's own change when the last commit has no fix either", async () => {
    const fix = await read(makeRepo({ "notes.md": "a" }).write({ "notes.md": "b" }));
    assert.equal(fix.source.kind, "unstaged");
  });

  it("needs a commit, unless the code was staged before it was fixed", async () => {
    const repo = makeRepo().stage({ "a.ts": BUGGY });
    await assert.rejects(read(repo), userError("no-commits"));
    assert.deepEqual((await read(repo.write({ "a.ts": FIXED }))).files, fixOf("a.ts"));
  });
});
