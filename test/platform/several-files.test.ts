import assert from "node:assert/strict";
import { existsSync, linkSync, mkdirSync, readdirSync, readFileSync, statSync } from "node:fs";
import { once } from "node:events";
import { createTextFile, updateTextFile, updateTextFiles } from "../../src/platform/text-file";
import { makeFolder, makeRepo, Repo, type Files } from "../support/repo";
import { userError } from "../support/user-error";
import { outputOf, startWriter } from "./writer";

const folderWith = (files: Files): Repo => new Repo(makeFolder()).write(files);
const listing = (folder: Repo): string[] => readdirSync(folder.root, { recursive: true, encoding: "utf8" }).sort();

describe("changing several files", () => {
  it("writes, makes, removes and moves in one step", async () => {
    const folder = folderWith({ a: Buffer.from("\uFEFFold", "utf16le"), gone: "old", from: "old" });
    await updateTextFiles([
      { path: folder.path("copy"), change: () => "é", modelledOn: folder.path("a") },
      { path: folder.path("a"), change: () => "new" },
      { path: folder.path("gone"), change: () => null },
      { path: folder.path("from"), change: () => "new", moveTo: folder.path("to") },
    ]);
    assert.deepEqual(listing(folder), ["a", "copy", "to"]);
    assert.equal(readFileSync(folder.path("copy"), "utf16le"), "\uFEFFé");
    assert.equal(folder.read("to"), "new");
  });

  it("writes none, and leaves no new folder, if the last cannot hold its text", async () => {
    const folder = folderWith({ a: "old", legacy: Buffer.from([0xe9]) });
    const updates = ["a", "new/deep/b", "legacy"].map((name) => ({ path: folder.path(name), change: () => "→" }));
    await assert.rejects(updateTextFiles(updates), userError("cannot-encode"));
    assert.deepEqual([listing(folder), folder.read("a")], [["a", "legacy"], "old"]);
  });

  it("takes back what it has done if a later write fails", async () => {
    const folder = folderWith({ a: "old", gone: "old", from: "old" });
    const failing = updateTextFiles([
      { path: folder.path("a"), change: () => "new" },
      { path: folder.path("made"), change: () => "new" },
      { path: folder.path("gone"), change: () => null },
      { path: folder.path("from"), change: () => "new", moveTo: folder.path("to") },
      // No file can be renamed over the folder that comes after this name was read.
      { path: folder.path("blocked"), change: () => "new" },
      { path: folder.path("other"), change: () => void mkdirSync(folder.path("blocked")) },
    ]);
    await assert.rejects(failing, userError("cannot-write", /blocked/));
    assert.deepEqual(listing(folder), ["a", "blocked", "from", "gone"]);
    assert.deepEqual(
      ["a", "from", "gone"].map((name) => folder.read(name)),
      ["old", "old", "old"],
    );
  });

  it("lets only one of two make a file", async () => {
    const folder = folderWith({});
    const outcomes = await Promise.allSettled(["1", "2"].map((text) => createTextFile(folder.path("a"), text)));
    assert.deepEqual(outcomes.map(({ status }) => status).sort(), ["fulfilled", "rejected"]);
  });
});

describe("a file with a hard link", () => {
  function linked(text: string): Repo {
    const folder = folderWith({ a: text });
    linkSync(folder.path("a"), folder.path("b"));
    return folder;
  }

  it("keeps it, growing or shrinking", async () => {
    const folder = linked("old");
    for (const text of ["longer than before", "x"]) {
      await updateTextFile(folder.path("a"), () => text);
      assert.deepEqual([folder.read("b"), statSync(folder.path("a")).nlink, listing(folder)], [text, 2, ["a", "b"]]);
    }
  });

  /** The writer dies with its new text written and the end of the old one still there. */
  async function halfWritten(): Promise<Repo> {
    const folder = linked("the old text");
    const body = `require("fs").ftruncateSync = () => process.kill(process.pid, "SIGKILL");
      await updateTextFile(args[0], () => "new");`;
    await outputOf(startWriter(body, folder.path("a")));
    assert.equal(folder.read("b"), "new old text");
    return folder;
  }

  it("gets its old text back from the next writer after a kill", async () => {
    const folder = await halfWritten();
    await updateTextFile(folder.path("a"), (text = "") => `${text}!`);
    assert.deepEqual([folder.read("b"), listing(folder)], ["the old text!", ["a", "b"]]);
  });

  it("keeps an edit that was made since the kill", async () => {
    const folder = (await halfWritten()).write({ a: "mended by hand" });
    await updateTextFile(folder.path("a"), (text = "") => `${text}!`);
    assert.equal(folder.read("b"), "mended by hand!");
  });
});

describe("a signal during a write", () => {
  before(function () {
    // There, a signal from another process cannot be caught.
    if (process.platform === "win32") this.skip();
  });

  const signalled = (signal: string): string => `process.stderr.write = (text) => require("fs").writeSync(1, text);
    await updateTextFile(args[0], () => (process.kill(process.pid, "${signal}"), "new"));
    console.log("went on");`;

  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    it(`ends the process by ${signal} once the file is whole and the lock is gone, and says so`, async () => {
      const folder = folderWith({ a: "old" });
      const writer = startWriter(signalled(signal), folder.path("a"));
      const [output, ending] = await Promise.all([outputOf(writer), once(writer, "exit")]);
      assert.deepEqual([output, ending], [`Stopped after writing ${folder.path("a")}.`, [null, signal]]);
      assert.deepEqual([listing(folder), folder.read("a")], [["a"], "new"]);
    });
  }

  it("is left to a program that handles it", async () => {
    const body = `process.once("SIGINT", () => console.log("handled")); ${signalled("SIGINT")}`;
    assert.equal(await outputOf(startWriter(body, folderWith({}).path("a"))), "handled\nwent on");
  });

  it("leaves nothing for git to list or add if it is SIGKILL", async () => {
    const repo = makeRepo({ "src/a": "old" });
    await outputOf(startWriter(signalled("SIGKILL"), repo.path("src/a")));
    assert.ok(existsSync(repo.path("src/.echofix-lock")));
    assert.equal(repo.stage().git("status", "--porcelain", "--untracked-files=all"), "");
  });
});
