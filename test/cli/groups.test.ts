import assert from "node:assert/strict";
import { makeRepo, type Repo } from "../support/repo";
import { echo, echoJson } from "./run-cli";

const reader = (name: string, call: string) => `def ${name}(path):\n    return ${call}\n`;

describe("echofix echo's groups", () => {
  let repo: Repo;
  let first: ReturnType<typeof echoJson>;
  const groupOf = (words: string) => first.groups.find(({ description }) => description.includes(words));
  const places = ({ findings }) => findings.map(({ verdict, path }) => `${verdict} ${path}`);
  const ARCHIVES = ["z1.py", "z2.py", "z3.py"];

  before(() => {
    const archive = "import shelve\n\nclass Cache:\n    index = dict(shelve.open(HOME / name(), writeback=True))\n";
    repo = makeRepo({
      "a.py": reader("load", "open(path).read()"),
      "b.py": reader("lines", "[line.strip() for line in open(path)]"),
      "fixed.py": reader("text", 'open(path, encoding="ascii").read()'),
      "notes.txt": "open(path)\n",
      ...Object.fromEntries(ARCHIVES.map((name) => [name, archive])),
    }).write({ "a.py": reader("load", 'open(path, encoding="utf-8").read()') });
    first = echoJson(repo.root);
  });

  it("account for the places that are not listed", () => {
    assert.deepEqual(places(first), ["BUG b.py"]);
    assert.deepEqual(
      first.groups.map(({ description, count, folded }) => [description, count, folded]),
      [
        ["`open()` lacks `encoding=`.", 1, false],
        ["`open()` lacks `encoding=`, from `shelve`.", 3, true],
      ],
    );
    assert.equal(first.findings[0].group, first.groups[0].id);
    assert.ok(first.findings[0].confidence >= 0.7);
    assert.match(echo(repo.root).stdout, /folded 3 {2}`open\(\)` lacks `encoding=`, from `shelve`\. \[\w+\]\n.*--all/);
  });

  it("are all listed with --all", () =>
    assert.deepEqual(places(echoJson(repo.root, "--all")), ["BUG b.py", ...ARCHIVES.map((name) => `REVIEW ${name}`)]));

  it("are decided by --accept and --reject, also for --apply", () => {
    const choices = ["--accept", groupOf("shelve").id, "--reject", first.groups[0].id];
    const result = echoJson(repo.root, ...choices, "--apply", "bug", "--unsafe", "--dry-run");
    assert.deepEqual(
      places(result),
      ARCHIVES.map((name) => `BUG ${name}`),
    );
    assert.deepEqual(
      result.apply.files.map(({ path }) => path),
      ARCHIVES,
    );
  });

  it("refuse an id that is none of theirs", () => {
    const { status, error } = echoJson(repo.root, "--accept", "nothing");
    assert.deepEqual([status, error.code], [2, "unknown-group"]);
  });

  const STEPS = {
    "b.py:2": "listed",
    "z1.py:4": "not-listed",
    "fixed.py:2": "fixed",
    "b.py:1": "no-anchor",
    "notes.txt:1": "not-searched",
  };
  for (const [place, step] of Object.entries(STEPS))
    it(`--explain says of ${place}: ${step}`, () =>
      assert.equal(echoJson(repo.root, "--explain", place).explanation.step, step));

  it("--explain prints the facts of a line", () => {
    const { stdout } = echo(repo.root, "--explain", "z1.py:4:18");
    assert.match(stdout, /^z1\.py:4: REVIEW, folded or rejected\. `open\(\)` lacks `encoding=`, from `shelve`/);
    assert.match(stdout, /^ {2}origin: module shelve$/m);
  });
});
