import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { makeFolder, makeRepo } from "../support/repo";
import { makeShop, parser } from "../support/shop";
import { builtCli, echo, echofix, echoJson } from "./run-cli";

function checkFails(cwd: string, args: string[], code: string, message = /./): void {
  const { status, schemaVersion, error, findings } = echoJson(cwd, ...args);
  assert.deepEqual(
    { status, schemaVersion, code: error?.code, findings },
    { status: 2, schemaVersion: 1, code, findings: [] },
  );
  assert.match(error!.message, message);
  assert.match(error!.nextStep, /\w/);
}

describe("echofix echo on bad input", () => {
  it("explains a folder with no repository, on standard error", () => {
    const { status, stdout, stderr } = echo(makeFolder());
    assert.deepEqual([status, stdout], [2, ""]);
    assert.match(stderr, /^error: .* not in the working tree of a git repository\.\n.*git init/);
  });

  it("explains that git is missing", () => {
    const { status, stderr } = echofix(makeShop().root, ["echo"], { PATH: makeFolder() });
    assert.equal(status, 2);
    assert.match(stderr, /Install git/);
  });

  it("explains a parser that cannot be loaded", () => {
    const copy = makeFolder();
    cpSync(dirname(builtCli()), copy, { recursive: true });
    const { status, stderr } = spawnSync(process.execPath, [join(copy, "cli.js"), "echo"], {
      cwd: makeShop().root,
      encoding: "utf8",
    });
    assert.equal(status, 2);
    assert.match(stderr, /^error: .*The parser could not be loaded .*\n.*built for this platform/);
  });

  it("explains no commits", () => checkFails(makeRepo().write({ "a.js": parser("a") }).root, [], "no-commits"));

  it("explains a first commit", () => checkFails(makeRepo({ "a.js": parser("a") }).root, [], "first-commit"));

  it("explains a change to comments only", () => {
    const repo = makeRepo({ "a.js": parser("a") }).write({ "a.js": `// Note\n${parser("a")}` });
    checkFails(repo.root, [], "no-code-change", /unstaged changes/);
  });

  it("explains a change to a binary or a huge file only", () => {
    const repo = makeRepo({ "logo.png": Buffer.from([1, 0, 0]), "data.js": "" });
    repo.write({ "logo.png": Buffer.from([2, 0, 0]), "data.js": "x;\n".repeat(800_000) });
    checkFails(repo.root, [], "no-change", /data\.js \(larger than 2 MB\), logo\.png \(binary\)/);
  });

  it("searches past a binary and a huge file, and names them", () => {
    const repo = makeShop({ "blob.js": Buffer.from("parseInt(a)\0\0\x01"), "huge.js": parser("a").repeat(30_000) });
    const { findings, skipped } = echoJson(repo.root);
    assert.equal(findings.filter(({ verdict }) => verdict === "BUG").length, 2);
    assert.deepEqual(skipped.map(({ path }) => path).sort(), ["blob.js", "huge.js"]);
  });

  it("searches past a tracked file that was deleted", () => {
    const repo = makeShop();
    rmSync(repo.path("src/refund.js"));
    const { findings, filesScanned, skipped } = echoJson(repo.root);
    assert.deepEqual([findings.map(({ path }) => path), filesScanned, skipped], [["src/order.js"], 2, []]);
  });

  it("echoes a merge, and says how it read it", () => {
    const repo = makeShop();
    repo.git("switch", "--create", "topic");
    repo.commit("Fix");
    repo.git("switch", "main");
    repo.git("merge", "--no-ff", "--no-edit", "topic");
    const { stdout, stderr } = echo(repo.root);
    assert.match(stdout, /^2 BUG/m);
    assert.match(stderr, /^note: .* is a merge/);
  });

  it("names the line of a broken configuration", () => {
    checkFails(makeShop({ ".echofix/config.yaml": "version: 1\nexclude: 5\n" }).root, [], "bad-file", /config\.yaml:2/);
  });

  const mistakes: [string, ...string[]][] = [
    ["bad-pattern", "--pattern", "parseInt((", "--lang", "js"],
    ["bad-pattern", "--regex", "("],
    ["unknown-language", "--pattern", "f($A)", "--lang", "klingon"],
    ["no-change", "--staged"],
    ["commit-not-found", "--commit", "--output=x"],
    ["path-not-found", "nowhere"],
    ["path-not-found", "--rule", "none.yml"],
    ["path-outside-repository", ".."],
    ["no-repository", "--also", ".."],
    ["unknown-finding", "--apply", "nope", "--yes"],
    ["unknown-finding", "--intentional", "nope", "--reason", "why"],
    ["usage", "--nope"],
    ["usage", "--commit"],
    ["usage", "--commit", ""],
    ["usage", "--staged", "--unstaged"],
    ["usage", "--before", "a"],
    ["usage", "--pattern", "a"],
    ["usage", "--fail-on", "ok"],
    ["usage", "--sarif"],
  ];
  let shop: string | undefined;
  for (const [code, ...args] of mistakes) {
    it(`gives ${code} for ${args.join(" ")}`, () => checkFails((shop ??= makeShop().root), args, code));
  }

  it("exits 2 without a known command", () => {
    assert.equal(echofix(__dirname, []).status, 2);
    assert.match(echofix(__dirname, ["ecko"]).stderr, /Did you mean echo/);
  });
});
