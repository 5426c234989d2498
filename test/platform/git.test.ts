import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { recentCommits } from "../../src/actions/echo/commits";
import { findRoot } from "../../src/platform/git";
import { listFiles } from "../../src/platform/git-listing";
import { readObjects } from "../../src/platform/git-objects";
import { makeFolder, makeRepo } from "../support/repo";
import { userError } from "../support/user-error";

describe("git", () => {
  it("lists tracked and untracked files, but no ignored one", async () => {
    const repo = makeRepo({ ".gitignore": "*.log", "src/é b.ts": "" });
    repo.write({ "new.ts": "", "run.log": "" });
    assert.deepEqual((await listFiles(repo.root)).sort(), [".gitignore", "new.ts", "src/é b.ts"]);
  });

  it("leaves out what a sparse checkout lacks, but not a file that is only marked skip-worktree", async () => {
    const repo = makeRepo({ "a.ts": "", "b.md": "", "c.ts": "" });
    repo.git("sparse-checkout", "set", "--no-cone", "*.ts");
    repo.git("update-index", "--skip-worktree", "c.ts");
    assert.deepEqual(await listFiles(repo.root), ["a.ts", "c.ts"]);
  });

  it("gives a submodule and a worktree their own roots", async () => {
    const repo = makeRepo({ "src/a.ts": "" });
    repo.git("-c", "protocol.file.allow=always", "submodule", "add", makeRepo({ "lib/b.ts": "" }).root, "sub");
    const worktree = join(makeFolder(), "tree");
    repo.git("worktree", "add", worktree);
    assert.equal(await findRoot(repo.path("src")), repo.root);
    assert.equal(await findRoot(repo.path("sub/lib")), repo.path("sub"));
    assert.equal(await findRoot(join(worktree, "src")), worktree);
    assert.deepEqual(await listFiles(repo.root), [".gitmodules", "src/a.ts"]);
  });

  it("keeps the spelling of a root that was opened through a link", async () => {
    const repo = makeRepo({ "src/a.ts": "" });
    const [toRoot, toFolder] = [join(makeFolder(), "link"), join(makeFolder(), "link")];
    symlinkSync(repo.root, toRoot, "junction");
    symlinkSync(repo.path("src"), toFolder, "junction");
    assert.equal(await findRoot(join(toRoot, "src")), toRoot);
    assert.equal(await findRoot(toFolder), repo.root);
  });

  it("explains a folder that is missing or in no working tree", async () => {
    await assert.rejects(findRoot(makeFolder()), userError("no-repository"));
    await assert.rejects(findRoot(makeRepo().path(".git")), userError("no-repository"));
    await assert.rejects(findRoot(join(makeFolder(), "none")), userError("path-not-found"));
  });

  it("reads blobs in order, whatever their size, and drops the content of those past the limit", async () => {
    const long = "line\n".repeat(40_000);
    const repo = makeRepo({ empty: "", long, huge: long + long, short: "x" });
    const names = ["HEAD:empty", "HEAD:long", "HEAD:none", "a\nb", "HEAD:huge", "HEAD:short"];
    const objects = await readObjects(repo.root, names, long.length);
    const contents = objects.map((object) => object && (object.content?.toString() ?? "dropped"));
    assert.deepEqual(contents, ["", long, undefined, undefined, "dropped", "x"]);
  });

  it("lists recent commits, newest first", async () => {
    const repo = makeRepo();
    assert.deepEqual(await recentCommits(repo.root, 5), []);
    repo.git("config", "color.ui", "always");
    const hashes = ["One", "Two", "Three: é | x"].map((subject) => repo.commit(subject));
    const commits = await recentCommits(repo.root, 2);
    assert.deepEqual(
      commits.map(({ hash, subject, author }) => [hash, subject, author]),
      [
        [hashes[2], "Three: é | x", "Test"],
        [hashes[1], "Two", "Test"],
      ],
    );
  });
});
