import assert from "node:assert/strict";
import { mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { copyEntry } from "../../../src/journal/tools/dependencies";
import { redThenGreen } from "../../../src/journal/tools/red-green";
import { quoteForShell } from "../../support/processes";
import { makeFolder, makeRepo, Repo, type Files } from "../../support/repo";
import { userError } from "../../support/user-error";
import { everyByteOf } from "./git-state";

const BUG = { "src/sum.js": "exports.sum = (a, b) => a - b;\n" };
const FIX = { "src/sum.js": "exports.sum = (a, b) => a + b;\n" };
const asserting = (module: string): string => `require("assert").strictEqual(require("${module}").sum(1, 2), 3);\n`;
const TEST = { "test/sum.js": asserting("../src/sum") };
const COMMAND = "node test/sum.js";

const withBug = (files: Files = {}): Repo => makeRepo({ ".gitignore": "node_modules\ndist/\n", ...BUG, ...files });
const verdictOf = async (...args: Parameters<typeof redThenGreen>): Promise<string> =>
  (await redThenGreen(...args)).verdict;

describe("red, then green", () => {
  it("proves an uncommitted fix, and changes no byte of the repository", async () => {
    const repo = withBug()
      .stage(FIX)
      .write({ ...TEST, ".planning/debug/sum.md": "notes" });
    const before = everyByteOf(repo);
    const result = await redThenGreen(repo.root, COMMAND);
    assert.match(result.summary, /^Red, then green: .* exited with 1: AssertionError: .* -1 !== 3$/);
    assert.deepEqual([result.testFiles, result.fixFiles], [["test/sum.js"], ["src/sum.js"]]);
    assert.deepEqual(everyByteOf(repo), before);
  });

  it("proves a committed fix, whatever came after it", async () => {
    const repo = withBug();
    const fix = repo.commit("Fix", { ...FIX, ...TEST });
    repo.commit("Break again", BUG);
    assert.equal(await verdictOf(repo.root, COMMAND, { fix }), "red-then-green");
  });

  it("takes a script that was written after the fix was committed", async () => {
    const repo = withBug();
    const base = repo.git("rev-parse", "HEAD").trim();
    repo.commit("Fix", FIX);
    repo.write({ "repro.js": asserting("./src/sum") });
    assert.equal(await verdictOf(repo.root, "node ./repro.js", { fix: "HEAD" }), "red-then-green");
    assert.equal(await verdictOf(repo.root, "node repro.js", { base }), "red-then-green");
  });

  it("applies a fix that deletes a file", async () => {
    const repo = withBug({ stale: "", "test/sum.js": `process.exit(Number(require("fs").existsSync("stale")))` });
    repo.git("rm", "--quiet", "stale");
    assert.equal(await verdictOf(repo.root, COMMAND), "red-then-green");
  });

  it("applies a fix that turns a folder into a file", async () => {
    const repo = withBug({ "data/old": "", "test/sum.js": `require("fs").readFileSync("data")` });
    repo.git("rm", "--quiet", "data/old");
    assert.equal(await verdictOf(repo.write({ data: "" }).root, COMMAND), "red-then-green");
  });

  it("tests the old code even when the command has the repository's absolute path", async () => {
    const repo = withBug().write({ ...FIX, ...TEST });
    assert.equal(await verdictOf(repo.root, `node ${quoteForShell(repo.path("test/sum.js"))}`), "red-then-green");
  });

  it("tells a test that never fails from a fix that does not work", async () => {
    const repo = withBug().write({ ...FIX, "test/sum.js": "" });
    assert.equal(await verdictOf(repo.root, COMMAND), "never-red");
    repo.write({ ...TEST, "src/sum.js": "exports.sum = () => 0;" });
    assert.equal(await verdictOf(repo.root, COMMAND), "still-red");
  });

  it("does not call a test red that could not start, unless that is the expected failure", async () => {
    const repo = withBug().write({ "src/new.js": FIX["src/sum.js"], "test/sum.js": asserting("../src/new") });
    assert.match(
      (await redThenGreen(repo.root, COMMAND)).summary,
      /could not start .*Cannot find module '..\/src\/new'/,
    );
    assert.equal(await verdictOf(repo.root, COMMAND, { expectOutput: "Cannot find module" }), "red-then-green");
    assert.equal(await verdictOf(repo.root, "no-such-runner"), "could-not-start");
    assert.equal(await verdictOf(repo.root, COMMAND, { setup: "exit 1" }), "could-not-start");
    repo.write({ "test/sum.js": "const = 1;" });
    assert.equal(await verdictOf(repo.root, COMMAND), "could-not-start");
  });

  it("gives the test a copy of node_modules, whose workspace links lead to the code under test", async () => {
    const test = `require("library"); require("fs").writeFileSync("node_modules/library/index.js", ""); ${asserting("own/sum")}`;
    const repo = withBug().write({ ...FIX, "test/sum.js": test, "node_modules/library/index.js": "// mine" });
    symlinkSync(repo.path("src"), repo.path("node_modules/own"), "junction");
    assert.equal(await verdictOf(repo.root, COMMAND), "red-then-green");
    assert.equal(repo.read("node_modules/library/index.js"), "// mine");
  });

  it("copies node_modules also where that is a link to a shared install", async () => {
    const shared = new Repo(makeFolder()).write({ "library/index.js": "// shared" });
    const test = `require("fs").writeFileSync(require.resolve("library"), ""); ${TEST["test/sum.js"]}`;
    const repo = withBug().write({ ...FIX, "test/sum.js": test });
    symlinkSync(shared.root, repo.path("node_modules"), "junction");
    assert.equal(await verdictOf(repo.root, COMMAND), "red-then-green");
    assert.equal(shared.read("library/index.js"), "// shared");
  });

  it("points a virtual environment's scripts and editable installs at the copy", async () => {
    const [from, to] = [new Repo(makeFolder()), new Repo(makeFolder())];
    from.write({
      ".venv/bin/pytest": `#!${from.root}/.venv/bin/python`,
      ".venv/lib/a.pth": `${from.root}\n${from.root}-2`,
    });
    await copyEntry(".venv", { from: from.root, to: to.root });
    assert.equal(to.read(".venv/bin/pytest"), `#!${to.root}/.venv/bin/python`);
    assert.equal(to.read(".venv/lib/a.pth"), `${to.root}\n${from.root}-2`);
  });

  it("brings the files of a submodule", async () => {
    const repo = withBug();
    repo.git(
      "-c",
      "protocol.file.allow=always",
      "submodule",
      "add",
      "--quiet",
      makeRepo({ "index.js": "" }).root,
      "lib",
    );
    repo.commit("Add a submodule");
    repo.write({ ...FIX, "test/sum.js": `require("../lib"); ${TEST["test/sum.js"]}` });
    assert.equal(await verdictOf(repo.root, COMMAND), "red-then-green");
  });

  it("does not write through a link that the old code has in place of a folder", async () => {
    const [repo, outside] = [withBug(), makeFolder()];
    symlinkSync(outside, repo.path("test"), "junction");
    repo.commit("Link the tests");
    repo.git("rm", "--quiet", "test");
    mkdirSync(repo.path("test"));
    repo.write({ ...FIX, ...TEST });
    assert.equal(await verdictOf(repo.root, COMMAND), "red-then-green");
    assert.deepEqual(readdirSync(outside), []);
  });

  it("says so when there is no fix, no such test or no earlier commit", async () => {
    const repo = withBug().write(TEST);
    await assert.rejects(redThenGreen(repo.root, COMMAND), userError("no-fix", /only tests/));
    await assert.rejects(redThenGreen(repo.root, COMMAND, { testFiles: ["gone.js"] }), userError("path-not-found"));
    await assert.rejects(redThenGreen(repo.root, COMMAND, { fix: "HEAD" }), userError("first-commit"));
    await assert.rejects(redThenGreen(makeRepo().root, COMMAND), userError("commit-not-found"));
  });
});
