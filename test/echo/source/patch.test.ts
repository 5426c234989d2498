import assert from "node:assert/strict";
import { readPatchFix } from "../../../src/echo/workspace/fix/patch";
import { makeRepo, type Repo } from "../../support/repo";
import { userError } from "../../support/user-error";
import { BUGGY, crlf, FIXED, fixOf } from "./fixtures";

const read = (repo: Repo, patch: string | Buffer) =>
  readPatchFix(repo.write({ "fix.patch": patch }), repo.root, "fix.patch");

const diffOf = (before: string, after: string, ...flags: string[]): string =>
  makeRepo({ "src/é.ts": before })
    .write({ "src/é.ts": after })
    .git("diff", ...flags);

describe("a patch", () => {
  it("is read whether it is applied or not", () => {
    const patch = diffOf(BUGGY, FIXED);
    const applied = read(makeRepo({ "src/é.ts": FIXED }), patch);
    assert.deepEqual([applied.files, applied.notes], [fixOf("src/é.ts"), []]);
    const pending = read(makeRepo({ "src/é.ts": BUGGY }), patch);
    assert.deepEqual(pending.files, fixOf("src/é.ts"));
    assert.match(pending.notes.join(), /not applied/);
  });

  it("is read without prefixes, as PowerShell saves it, and against a CRLF file with a mark", () => {
    const repo = makeRepo({ "src/é.ts": FIXED });
    assert.deepEqual(read(repo, diffOf(BUGGY, FIXED, "--no-prefix")).files, fixOf("src/é.ts"));
    assert.deepEqual(
      read(repo, Buffer.from(`\uFEFF${crlf(diffOf(BUGGY, FIXED))}`, "utf16le")).files,
      fixOf("src/é.ts"),
    );
    const [before, after] = [crlf(BUGGY), crlf(FIXED)];
    repo.write({ "src/é.ts": `\uFEFF${after}` });
    assert.deepEqual(read(repo, diffOf(`\uFEFF${before}`, `\uFEFF${after}`)).files, [
      { path: "src/é.ts", before, after },
    ]);
  });

  it("may be a mailed series that changes a file twice", () => {
    const repo = makeRepo({ "a.ts": BUGGY });
    repo.commit("Stop a crash\n\n- one\n- two", { "a.ts": BUGGY.replace("store", "void store") });
    repo.commit("Better", { "a.ts": FIXED });
    const fix = read(repo, repo.git("format-patch", "--stdout", "HEAD~2"));
    assert.deepEqual([fix.files, fix.source.message], [fixOf("a.ts"), "Stop a crash"]);
  });

  it("is not misled by a twin of the patched code", () => {
    const padded = (first: string, second: string) => `${first}\n\n\n${second}\n\n\n`;
    const half = padded(BUGGY, FIXED);
    const repo = makeRepo({ "src/é.ts": half });
    assert.equal(read(repo, diffOf(half, padded(FIXED, FIXED))).files[0]?.before, half);
    assert.equal(read(repo, diffOf(padded(BUGGY, BUGGY), half)).files[0]?.after, half);
  });

  it("explains a file that is missing, no diff, cut short or for other code", () => {
    const repo = makeRepo({ "src/é.ts": "other\n" });
    assert.throws(() => readPatchFix(repo, repo.root, "none.patch"), userError("path-not-found"));
    assert.throws(() => read(repo, "hello\n"), userError("bad-patch"));
    assert.throws(() => read(repo, diffOf(BUGGY, FIXED).slice(0, -25)), userError("bad-patch"));
    assert.throws(() => read(repo, diffOf(BUGGY, FIXED)), userError("patch-does-not-apply", /src\/é\.ts/));
  });

  it("reads no file outside the repository", () => {
    const outside = makeRepo({ "a.ts": FIXED }).path("a.ts");
    const patch = diffOf(BUGGY, FIXED).replace(/^[^]*?(?=@@)/, `--- ${outside}\n+++ ${outside}\n`);
    assert.throws(() => read(makeRepo(), patch), userError("patch-does-not-apply", /not in the working tree/));
  });
});
