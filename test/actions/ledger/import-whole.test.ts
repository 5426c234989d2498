import assert from "node:assert/strict";
import { readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { runAction } from "../../../src/actions/action";
import { importAction } from "../../../src/actions/ledger/import";
import { listAction } from "../../../src/actions/ledger/list";
import { plainStyle } from "../../../src/actions/tools/reply";
import { startGitHub } from "../../support/github/github";
import { makeFolder, makeRepo, Repo } from "../../support/repo";

const folderWith = (files: Record<string, string>) => new Repo(makeFolder()).write(files);
const run = (repo: Repo, input: object = {}) =>
  runAction(importAction, { comments: true, github: false, apply: true, ...input }, { cwd: repo.root });
const added = async (repo: Repo, input?: object) =>
  (await run(repo, input)).candidates.map(({ line, finding }) => `${line} ${finding}`);
const LONG = "Rewrite the importer so that it streams. ".repeat(12).trim();

describe("an import loses nothing", () => {
  it("gives each repeat a row, and knows which one is new after lines and files move", async () => {
    const twice = "// TODO: check\na();\n// TODO: check\nb();\n// TODO: port to C#\nc();\n";
    const repo = folderWith({ "a.js": twice });
    assert.deepEqual(await added(repo), ["1 check", "3 check", "5 port to C#"]);
    repo.write({ "a.js": `// TODO: check\nfirst();\n${twice.replace("C#", "C++")}`, "b.js": "// TODO: check\n" });
    assert.deepEqual(await added(repo), ["1 check", "7 port to C++", "1 check"]);
    renameSync(repo.path("a.js"), repo.path("c.js"));
    assert.deepEqual(await added(repo), []);
    repo.write({ "d.js": "// TODO: check\n" });
    assert.deepEqual(await added(repo, { sources: ["d.js"] }), ["1 check"]);
  });

  it("adds nothing that release 0.1 imported, and adds what it dropped", async () => {
    const repo = folderWith({
      "a.js": `\n\n// TODO: port to C++\na();\n// TODO: port to C#\nb();\n// TODO: again\nc();\n// TODO: again\nd();\n// TODO: ${LONG.slice(0, 184)}.\ne();\n// FIXME: one.\n// Two.\n`,
      "TODO.md": "- Return List<T>\n",
      "UNFORGET.md": readFileSync(join(__dirname, "../../ledger/fixtures/imported-0.1.md"), "utf8"),
    });
    assert.deepEqual(await added(repo), ["3 port to C++", "9 again"]);
    assert.deepEqual(await added(repo), []);
  });

  it("takes a document's items whole, and says why it skips the others", async () => {
    const repo = folderWith({
      "TODO.md": `Some prose.

- [x] Ship it
  - [ ] Announce it
  - Tag it
- Show the DONE state of List<T>, see [this](https://example.com/a)
  - Severity: high
  - कम करें
  - काम करें
- Rename it (DONE)
- ~~Drop it~~
- ${LONG}

## Fixed costs

Count them.

| Aufgabe |
|---|
| Prüfen |
`,
      "docs/roadmap.md": "## Fixed costs\n\nCount them.\n\n## Later\n\n- Announce it\n\n## Done\n\n- Logo\n",
      "plans/a.md": "# PAUSED: 検索の高速化\n",
      "plans/b.md": "# Shipped\n",
      "vendor/a.js": "// TODO theirs\n",
      "archive/zip.go": "// TODO ours\n",
    });
    const result = await run(repo, { apply: false });
    assert.deepEqual(
      result.candidates.map(({ finding, note }) => [finding, note?.slice(0, 40)].filter(Boolean).join(" // ")),
      [
        "Announce it // Part of: Ship it",
        "Show the DONE state of List<T>, see this // Severity: high\nhttps://example.com/a",
        "कम करें // Part of: Show the DONE state of List<T>,",
        "काम करें // Part of: Show the DONE state of List<T>,",
        LONG,
        "ours",
        "Fixed costs // Count them.",
        "検索の高速化",
      ],
    );
    assert.deepEqual(importAction.render(result, plainStyle(repo.root)).split("\n\n")[0].split("\n  "), [
      "Skipped",
      "TODO.md:1: prose, not a list item or a heading: Some prose.",
      "TODO.md:16: prose, not a list item or a heading: Count them.",
      "TODO.md:3: ticked: Ship it",
      "TODO.md:5: under a finished item: Tag it",
      "TODO.md:10: marked as done: Rename it (DONE)",
      "TODO.md:11: struck out: Drop it",
      "TODO.md:20: a table row without a Finding, Item, Task or Title: Prüfen",
      "docs/roadmap.md:11: under a heading that says done: Logo",
      "plans/b.md: a plan that is not paused or in progress",
      "vendor/a.js:1: vendored: theirs",
      "docs/roadmap.md:7: also in TODO.md: Announce it",
    ]);
    await run(repo);
    const { rows } = await runAction(listAction, {}, { cwd: repo.root });
    assert.deepEqual([rows.some(({ finding }) => finding === LONG), await added(repo)], [true, []]);
  });

  it("tells DONE as a mark from DONE as a word", async () => {
    const open = ["DONE is grey", "Allow TODO, DONE", "Mark it as DONE", "Send status: done", "Use FIXED_RATE"];
    const done = ["DONE: a", "[FIXED in 1.2] b", "c - RESOLVED", "d. Status: done", "Fix login DONE"];
    const repo = folderWith({ "TODO.md": [...open, ...done].map((each) => `- ${each}\n`).join("") });
    const { candidates, skipped } = await run(repo, { apply: false });
    assert.deepEqual([candidates.map(({ finding }) => finding), skipped.map(({ text }) => text)], [open, done]);
  });

  it("takes the team's own tags", async () => {
    const repo = folderWith({
      ".echofix/config.yaml": "ledger:\n  tags: [待办, '@later']\n",
      "a.js": "// TODO no\na();\n// 待办：缓存\nb();\n// LATER yes\n",
    });
    assert.deepEqual(await added(repo), ["3 缓存", "5 yes"]);
    repo.write({ ".echofix/config.yaml": "ledger:\n  tags: ['']\n" });
    await assert.rejects(run(repo), { code: "bad-file" });
  });

  it("takes an issue by its type, with its whole title", async () => {
    const server = await startGitHub();
    try {
      server.addIssue({ title: LONG.slice(0, 250), type: "Backlog" });
      server.addIssue({ title: "Current", type: "Bug" });
      const { candidates } = await runAction(
        importAction,
        {},
        { cwd: server.beRemoteOf(makeRepo()).root, github: server.access },
      );
      assert.deepEqual(
        candidates.map(({ finding }) => finding),
        [`#1 ${LONG.slice(0, 250)}`],
      );
    } finally {
      await server.stop();
    }
  });
});
