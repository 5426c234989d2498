import assert from "node:assert/strict";
import { readdirSync, rmSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { readCommitFix, readRangeFix } from "../../../src/echo/workspace/fix/committed";
import { makeFolder, makeRepo, type Repo } from "../../support/repo";
import { userError } from "../../support/user-error";
import { BUGGY, FIXED, fixOf } from "./fixtures";

/** `main` fixes a.ts and `topic` fixes b.ts. */
function diverged(): Repo {
  const repo = makeRepo({ "a.ts": BUGGY, "b.ts": BUGGY });
  repo.git("switch", "--create", "topic");
  repo.commit("Fix b", { "b.ts": FIXED });
  repo.git("switch", "main");
  repo.commit("Fix a\n\nIt lost data.", { "a.ts": FIXED });
  return repo;
}

describe("a committed fix", () => {
  it("is found by hash, tag or message", async () => {
    const repo = diverged();
    const commit = repo.git("rev-parse", "HEAD").trim();
    repo.git("tag", "--message", "Release", "v1");
    for (const rev of [commit.slice(0, 8), "v1", ":/Fix a"]) {
      const { source, files } = await readCommitFix(repo, rev);
      assert.deepEqual(source, {
        kind: "commit",
        label: `commit ${commit.slice(0, 7)}`,
        commit,
        message: "Fix a\n\nIt lost data.",
      });
      assert.deepEqual(files, fixOf("a.ts"));
    }
  });

  it("follows a rename", async () => {
    const repo = makeRepo({ "a.ts": BUGGY, "b.ts": "same" });
    rmSync(repo.path("a.ts"));
    repo.git("mv", "b.ts", "c.ts");
    repo.commit("Move", { "ü/d e.ts": FIXED });
    assert.deepEqual((await readCommitFix(repo, "HEAD")).files, fixOf("ü/d e.ts"));
  });

  it("compares a merge with its first parent", async () => {
    const repo = diverged();
    repo.git("merge", "--no-edit", "topic");
    const fix = await readCommitFix(repo, "HEAD");
    assert.deepEqual(fix.files, fixOf("b.ts"));
    assert.match(fix.notes.join(), /is a merge/);
  });

  it("explains no commits, a first commit and a shallow clone", async () => {
    await assert.rejects(readCommitFix(makeRepo(), "HEAD"), userError("no-commits"));
    await assert.rejects(readCommitFix(makeRepo({ "a.ts": BUGGY }), "HEAD"), userError("first-commit"));
    const [origin, root] = [diverged(), makeFolder()];
    origin.git("clone", "--depth=1", pathToFileURL(origin.root).href, root);
    await assert.rejects(readCommitFix({ root }, "HEAD"), userError("shallow-clone"));
  });

  it("never takes a revision for an option", async () => {
    const repo = diverged();
    for (const rev of ["--output=written", "-1", "nothing", "HEAD:a.ts", "HEAD\nHEAD", "@{upstream}", "main..topic"]) {
      await assert.rejects(readCommitFix(repo, rev), userError("commit-not-found"));
    }
    await assert.rejects(readRangeFix(repo, "--output=written..HEAD"), userError("commit-not-found"));
    assert.deepEqual(readdirSync(repo.root), [".git", "a.ts", "b.ts"]);
  });
});

describe("a range", () => {
  it("holds only the commits of its second end, so no fix is read backwards", async () => {
    const repo = diverged();
    assert.deepEqual((await readRangeFix(repo, "main..topic")).files, fixOf("b.ts"));
    assert.deepEqual((await readRangeFix(repo, "main...topic")).files, fixOf("b.ts"));
    assert.deepEqual((await readRangeFix(repo, "topic..")).files, fixOf("a.ts"));
  });

  it("must have two ends, in order", async () => {
    const repo = diverged();
    await assert.rejects(readRangeFix(repo, "main"), userError("bad-range", /not a range/));
    await assert.rejects(readRangeFix(repo, "HEAD..HEAD~1"), userError("bad-range", /no commits/));
  });
});
