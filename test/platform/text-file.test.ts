import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { chmodSync, chownSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { dirname } from "node:path";
import { readTextFile, updateTextFile, updateTextFiles } from "../../src/platform/text-file";
import { makeFolder, makeRepo, Repo, type Files } from "../support/repo";
import { userError } from "../support/user-error";
import { bundledTextFile, outputOf, startWriter } from "./writer";

const folderWith = (files: Files) => new Repo(makeFolder()).write(files);

describe("updating a text file", () => {
  it("keeps the encoding and the mark", async () => {
    const folder = folderWith({ "a.cs": Buffer.from("\uFEFFé = 1;\r\n", "utf16le") });
    await updateTextFile(folder.path("a.cs"), (text) => text?.replace("1", "2"));
    assert.deepEqual(readFileSync(folder.path("a.cs")), Buffer.from("\uFEFFé = 2;\r\n", "utf16le"));
  });

  it("writes through a symbolic link and keeps the mode", async function () {
    if (process.platform === "win32") this.skip();
    const folder = folderWith({ "run.sh": "old" });
    chmodSync(folder.path("run.sh"), 0o775);
    symlinkSync("run.sh", folder.path("link"));
    await updateTextFile(folder.path("link"), () => "new");
    assert.equal(folder.read("run.sh"), "new");
    assert.ok(lstatSync(folder.path("link")).isSymbolicLink());
    assert.equal(statSync(folder.path("run.sh")).mode & 0o777, 0o775);
  });

  it("loses no change when several write at once", async () => {
    const folder = folderWith({});
    await Promise.all(
      [..."abcde"].map((letter) => updateTextFile(folder.path("new/log"), (text = "") => text + letter)),
    );
    assert.equal([...folder.read("new/log")].sort().join(""), "abcde");
    assert.deepEqual(readdirSync(folder.path("new")), ["log"]);
  });

  it("does not take Gemfile.lock for a lock", async () => {
    const folder = folderWith({ Gemfile: "old", "Gemfile.lock": "pins" });
    await updateTextFile(folder.path("Gemfile"), () => "new");
    assert.deepEqual([folder.read("Gemfile"), folder.read("Gemfile.lock")], ["new", "pins"]);
  });

  it("leaves the file alone when the new text cannot be encoded", async () => {
    const bytes = Buffer.from("caf\xe9", "latin1");
    const folder = folderWith({ "a.c": bytes });
    await assert.rejects(
      updateTextFile(folder.path("a.c"), () => "→"),
      userError("cannot-encode"),
    );
    assert.deepEqual(readFileSync(folder.path("a.c")), bytes);
    assert.deepEqual(readdirSync(folder.root), ["a.c"]);
  });

  it("explains a path that cannot be written", async () => {
    const folder = folderWith({ file: "" });
    await assert.rejects(
      updateTextFile(folder.path("file/child"), () => "x"),
      userError("cannot-write"),
    );
  });
});

describe("moving a file", () => {
  const moveFile = (path: string, moveTo: string) => updateTextFiles([{ path, change: () => undefined, moveTo }]);

  it("works within a folder and into a new one, and replaces nothing", async () => {
    const folder = folderWith({ a: "a", taken: "taken" });
    await moveFile(folder.path("a"), folder.path("b"));
    await assert.rejects(moveFile(folder.path("b"), folder.path("taken")), userError("file-exists"));
    await moveFile(folder.path("b"), folder.path("done/b"));
    assert.deepEqual([folder.read("done/b"), folder.read("taken")], ["a", "taken"]);
    assert.deepEqual(readdirSync(folder.root), ["done", "taken"]);
  });
});

describe("writing where links and modes are in the way", () => {
  before(function () {
    // Windows has no modes, and makes links only for administrators.
    if (process.platform === "win32") this.skip();
  });

  const NOBODY = 65534;
  const isRoot = process.getuid?.() === 0;
  const write = (path: string) => updateTextFile(path, () => "new");

  /** Root may write anything. Gives the error's code and message. */
  function writeUnprivileged(folder: Repo, file: string): Promise<string> {
    chmodSync(dirname(folder.root), 0o755);
    if (isRoot) for (const name of [".", file]) chownSync(folder.path(name), NOBODY, NOBODY);
    const body = `if (${isRoot}) { process.setgid(${NOBODY}); process.setuid(${NOBODY}); }
      await updateTextFile(args[0], () => "new").catch((error) => console.log(error.code, error.message));`;
    return outputOf(startWriter(body, folder.path(file)));
  }

  for (const [what, name, mode] of [
    ["file", "a", 0o444],
    ["folder", ".", 0o555],
  ] as const) {
    it(`says that a ${what} is read-only, and leaves it so`, async () => {
      const folder = folderWith({ a: "old" });
      chmodSync(folder.path(name), mode);
      assert.match(await writeUnprivileged(folder, "a"), /^cannot-write .*a cannot be written .*read-only/);
      assert.deepEqual([folder.read("a"), readdirSync(folder.root)], ["old", ["a"]]);
      chmodSync(folder.path(name), 0o700);
      assert.equal(await writeUnprivileged(folder, "a"), "");
      assert.equal(folder.read("a"), "new");
    });
  }

  it("keeps a private file private, and its owner", async () => {
    const folder = folderWith({ a: "old" });
    chmodSync(folder.path("a"), 0o600);
    if (isRoot) chownSync(folder.path("a"), NOBODY, NOBODY);
    const before = statSync(folder.path("a"));
    await write(folder.path("a"));
    const after = statSync(folder.path("a"));
    assert.deepEqual([after.mode, after.uid, after.gid], [before.mode, before.uid, before.gid]);
  });

  it("makes the file that a dangling link names", async () => {
    const folder = folderWith({});
    symlinkSync("docs/real.md", folder.path("link.md"));
    await write(folder.path("link.md"));
    assert.equal(folder.read("docs/real.md"), "new");
    assert.ok(lstatSync(folder.path("link.md")).isSymbolicLink());
  });

  it("refuses links that loop", async () => {
    const folder = folderWith({});
    symlinkSync("b", folder.path("a"));
    symlinkSync("a", folder.path("b"));
    await assert.rejects(write(folder.path("a")), { code: "cannot-write", message: /loop/ });
    assert.ok(lstatSync(folder.path("a")).isSymbolicLink());
  });

  it("follows the user's own link out of the repository, but not a committed one", async () => {
    const [repo, outside] = [makeRepo({ "inside.md": "old" }), folderWith({ "a.md": "old" })];
    const links = { "out.md": outside.path("a.md"), out: outside.root, git: ".git/config", "in.md": "inside.md" };
    for (const [link, target] of Object.entries(links)) symlinkSync(target, repo.path(link));
    repo.commit("Add links");
    for (const path of ["out.md", "out/new/b.md", "git"]) {
      await assert.rejects(write(repo.path(path)), userError("link-leaves-repository"));
    }
    assert.deepEqual([outside.read("a.md"), readdirSync(outside.root)], ["old", ["a.md"]]);

    await write(repo.path("in.md"));
    repo.git("rm", "--cached", "out");
    await write(repo.path("out/new/b.md"));
    assert.deepEqual([repo.read("inside.md"), outside.read("new/b.md")], ["new", "new"]);
  });

  it("neither waits on a pipe nor replaces it", async () => {
    const folder = folderWith({});
    execFileSync("mkfifo", [folder.path("pipe")]);
    assert.throws(() => readTextFile(folder.path("pipe")), userError("cannot-read"));
    await assert.rejects(write(folder.path("pipe")), userError("cannot-write"));
    assert.ok(statSync(folder.path("pipe")).isFIFO());
  });

  it("reads what a shell hands over as <(command)", () => {
    const script = `console.log(require(${JSON.stringify(bundledTextFile())}).readTextFile(process.argv[1]).text)`;
    const output = execFileSync("bash", ["-c", '"$0" -e "$1" <(printf piped)', process.execPath, script]);
    assert.equal(String(output), "piped\n");
  });
});

describe("reading a text file", () => {
  it("tells a missing file from a folder, a binary and a huge one", () => {
    const folder = folderWith({ binary: Buffer.from([1, 0, 0, 2]), long: "12345" });
    assert.equal(readTextFile(folder.path("none")), undefined);
    assert.throws(() => readTextFile(folder.root), userError("cannot-read"));
    assert.throws(() => readTextFile(folder.path("binary")), userError("binary-file"));
    assert.throws(() => readTextFile(folder.path("long"), 4), userError("file-too-large"));
  });
});
