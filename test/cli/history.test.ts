import assert from "node:assert/strict";
import { DEMO_FILES, DEMO_FIX } from "../../src/extension/start/demo";
import { makeFolder, makeRepo } from "../support/repo";
import { echofix } from "./run-cli";

describe("echofix history", () => {
  it("groups findings under their fix, and prints a command that fixes one", () => {
    const repo = makeRepo(DEMO_FILES);
    const commit = repo.commit("Fix lost \x1b[31mcarts", DEMO_FIX);
    const { status, stdout } = echofix(repo.path("src"), ["history"]);
    assert.equal(status, 0);
    assert.ok(stdout.startsWith(`${commit.slice(0, 7)} Fix lost \\u001b[31mcarts (`), stdout);
    assert.match(stdout, /^shipping\.ts:6:3: BUG .*\n.*\n.* - +store\.save\(parcel\);\n.* \+ +await store/m);
    assert.match(stdout, /^3 echoes from 1 past fix\.$/m);

    const command = /: echofix (echo .*)$/m.exec(stdout)![1]!.split(" ");
    assert.equal(echofix(repo.root, [...command, "--yes"]).status, 0);
    const json = JSON.parse(echofix(repo.root, ["history", "--json"]).stdout);
    assert.deepEqual([json.schemaVersion, json.fixesEchoed, json.filesScanned, json.findings.length], [1, 1, 4, 2]);
    const [{ origin, patternId, rating, fix }] = json.findings;
    assert.deepEqual([origin.commit, patternId, Object.keys(rating).length], [commit, json.patterns[0].id, 6]);
    assert.match(fix.edits[0].text, /await/);
  });

  it("says so where no commit is a fix", () => {
    const { status, stdout } = echofix(makeRepo(DEMO_FILES).root, ["history"]);
    assert.deepEqual([status, stdout], [0, "No commit has a message that reads like a bug fix.\n"]);
  });

  it("exits 2 with a next step for bad input", () => {
    const { root } = makeRepo(DEMO_FILES);
    const cases = [
      [root, ["--since", "2026-02-30"], "bad-date"],
      [root, ["--limit", "0"], "usage"],
      [makeRepo().root, [], "no-commits"],
      [makeFolder(), [], "no-repository"],
    ] as const;
    for (const [cwd, args, code] of cases) {
      const { status, stdout, stderr } = echofix(cwd, ["history", "--json", ...args]);
      const { error, findings } = JSON.parse(stdout);
      assert.deepEqual([status, error.code, findings], [2, code, []]);
      assert.ok(stderr.includes(error.nextStep));
    }
  });
});
