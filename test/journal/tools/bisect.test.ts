import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bisect } from "../../../src/journal/tools/bisect";
import { eventually } from "../../support/eventually";
import { hasEnded, nodeCommand, Sleeper } from "../../support/processes";
import { makeFolder, makeRepo, type Repo } from "../../support/repo";
import { userError } from "../../support/user-error";
import { everyByteOf } from "./git-state";

/** Commits "Change 1" to "Change N", each with its number in the file `version`, and the first tagged `good`. */
function makeHistory(length: number): Repo {
  const repo = makeRepo();
  const data = (text: string): string => `data ${text.length}\n${text}\n`;
  const commits = Array.from({ length }, (_, index) => {
    const header = `commit refs/heads/main\ncommitter Test <test@example.invalid> ${1_700_000_000 + index} +0000\n`;
    return `${header}${data(`Change ${index + 1}`)}M 644 inline version\n${data(String(index + 1))}`;
  });
  execFileSync("git", ["fast-import", "--quiet"], { cwd: repo.root, input: commits.join("") });
  repo.git("reset", "--quiet", "--hard");
  repo.git("tag", "good", `HEAD~${length - 1}`);
  return repo;
}

const checking = (body: string): string => `const version = Number(require("fs").readFileSync("version")); ${body}`;
const brokenFrom = (first: number, otherwise = ""): string =>
  nodeCommand(checking(`${otherwise}; process.exit(version >= ${first} ? 1 : 0);`));

describe("bisect", () => {
  it("names the planted commit among 100, and leaves even a bisect of the user's as it was", async () => {
    const repo = makeHistory(100);
    repo.git("bisect", "start", "--no-checkout", "HEAD", "good");
    repo.stage({ version: "staged" }).write({ version: "unsaved", "notes.txt": "mine" });
    const before = everyByteOf(repo);
    const progress: number[][] = [];
    const onProgress = (done: number, total: number): void => void progress.push([done, total]);

    const result = await bisect(repo.root, brokenFrom(62), { good: "good", onProgress });
    assert.equal(result.culprit?.hash, repo.git("rev-parse", "HEAD~38").trim());
    assert.match(result.summary, /^The first bad commit is \w{7} "Change 62", found in [89] runs$/);
    assert.deepEqual(progress[0], [0, 9]);
    assert.deepEqual(progress.at(-1), [result.steps.length, result.steps.length]);
    assert.deepEqual(everyByteOf(repo), before);
  });

  it("carries untracked files and dependencies whose names are not UTF-8", async function () {
    // Other systems allow no such name.
    if (process.platform !== "linux") this.skip();
    const repo = makeHistory(2).write({ ".git/info/exclude": "node_modules\n", "node_modules/a.js": "" });
    const bytesOf = (path: string): Buffer =>
      Buffer.concat([Buffer.from(`${repo.root}/`), Buffer.from(path, "latin1")]);
    mkdirSync(bytesOf("données"));
    for (const path of ["données/é.txt", "node_modules/é.txt"]) writeFileSync(bytesOf(path), "");
    const command = "cat donn*/*.txt node_modules/*.txt && grep -q 1 version";
    assert.equal((await bisect(repo.root, command, { good: "good" })).culprit?.subject, "Change 2");
  });

  it("goes round commits that exit with 125, or whose code cannot be loaded", async () => {
    const skipping = `if (version >= 8 && version <= 13) process.exit(125); if (version > 1 && version < 8) require("./gone")`;
    const result = await bisect(makeHistory(20).root, brokenFrom(17, skipping), { good: "good" });
    assert.equal(result.culprit?.subject, "Change 17");
    assert.ok(result.steps.some(({ verdict }) => verdict === "skip"));
  });

  it("lists the candidates when skips hide the culprit", async () => {
    const command = brokenFrom(4, `if (version === 3) require("./gone")`);
    const { culprit, candidates } = await bisect(makeHistory(6).root, command, { good: "good" });
    assert.equal(culprit, undefined);
    assert.deepEqual(candidates.map(({ subject }) => subject).sort(), ["Change 3", "Change 4"]);
  });

  it("finds a commit on a merged branch, with an untracked test and after a setup", async () => {
    const repo = makeHistory(2);
    repo.git("switch", "--quiet", "--create", "side");
    const planted = repo.commit("Plant", { bug: "" });
    repo.commit("Later", { other: "" });
    repo.git("switch", "--quiet", "main");
    repo.commit("Meanwhile", { version: "3" });
    repo.git("merge", "--quiet", "--no-edit", "side");
    repo.write({
      "check.js": `process.exit(fs.existsSync("built") && !fs.existsSync("bug") ? 0 : 1)`.replaceAll(
        "fs.",
        `require("fs").`,
      ),
    });
    const result = await bisect(repo.root, "node check.js", { good: "good", setup: "echo > built" });
    assert.equal(result.culprit?.hash, planted);
  });

  it("runs none of the user's hooks", async () => {
    const repo = makeHistory(2);
    repo.write({ ".git/hooks/post-checkout": `#!/bin/sh\necho > '${repo.path("hooked")}'\n` });
    spawnSync("chmod", ["+x", repo.path(".git/hooks/post-checkout")]);
    assert.equal((await bisect(repo.root, brokenFrom(2), { good: "good" })).culprit?.subject, "Change 2");
    assert.ok(!existsSync(repo.path("hooked")));
  });

  it("cleans up when cancelled", async () => {
    const repo = makeHistory(5);
    const before = everyByteOf(repo);
    const [sleeper, controller] = [new Sleeper(), new AbortController()];
    const running = bisect(repo.root, sleeper.command, { good: "good", signal: controller.signal });
    const id = await sleeper.started();
    const scratch = /^worktree (.*echofix-scratch.*)$/m.exec(repo.git("worktree", "list", "--porcelain"))?.[1];
    controller.abort();
    await assert.rejects(running, userError("cancelled"));
    assert.ok(scratch && !existsSync(scratch));
    assert.deepEqual(everyByteOf(repo), before);
    await eventually(() => assert.ok(hasEnded(id)));
  });

  it("removes the tree of a process that was killed, but not one of the user's", async () => {
    const repo = makeHistory(2);
    const abandoned = join(makeFolder(), `echofix-scratch-${spawnSync("git", ["--version"]).pid}-abcdef`);
    const own = join(makeFolder(), "own");
    mkdirSync(abandoned);
    for (const path of [join(abandoned, "repo"), own]) repo.git("worktree", "add", "--quiet", "--detach", path);
    await bisect(repo.root, brokenFrom(2), { good: "good" });
    assert.deepEqual([existsSync(abandoned), existsSync(own)], [false, true]);
    assert.equal(repo.git("worktree", "list").trim().split("\n").length, 2);
  });

  it("refuses ends that are wrong", async () => {
    const { root } = makeHistory(3);
    await assert.rejects(bisect(root, "exit 0", { good: "good" }), userError("bad-commit-passes"));
    await assert.rejects(bisect(root, "exit 1", { good: "good" }), userError("good-commit-fails"));
    await assert.rejects(bisect(root, "no-such-program", { good: "good" }), userError("command-not-started"));
    await assert.rejects(bisect(root, "exit 1", { good: "HEAD", bad: "good" }), userError("bad-range"));
    await assert.rejects(bisect(root, "exit 1", { good: "--all" }), userError("commit-not-found"));
    await assert.rejects(
      bisect(root, "exit 1", { good: "good", carry: ["../x"] }),
      userError("path-outside-repository"),
    );
  });
});
