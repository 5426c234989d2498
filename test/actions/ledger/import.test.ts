import assert from "node:assert/strict";
import { runAction } from "../../../src/actions/action";
import { importAction } from "../../../src/actions/ledger/import";
import { archiveAction } from "../../../src/actions/ledger/release";
import { editAction } from "../../../src/actions/ledger/rows";
import { changedLines, V2 } from "../../ledger/support";
import { startGitHub } from "../../support/github/github";
import { refusal } from "../../support/github/server";
import { makeFolder, makeRepo, Repo } from "../../support/repo";

const FILES = {
  "UNFORGET.md": V2,
  "Deferred.md": `# Deferred

## High priority

- Cache the \`tax\` rates: a release-blocker
  - with an expiry
- [x] Ship the logo
- ~~Drop the old API~~
- Retry hides the first error

## Rewrite the importer

It can crash on large files.

## Done

- Rename the shop
`,
  "docs/audit-2026-02-01.md": `# Audit

## LOW Issues

### SEC-L1: Cookies lack a flag

- File: server.js

### SEC-L2: Old TLS

**Status:** Fixed

## Others

| Finding | Severity |
|---|---|
| Secrets in logs | Critical |
`,
  "plans/search.md": "# PAUSED: Faster search\n\n- Step one\n",
  "plans/logo.md": "# New logo\n\nShipped.\n",
  "memory/deferred_mail.md": "---\ndescription: Mails go out twice\n---\nSeen once.\n",
  "docs/archive/Deferred.md": "- Long forgotten\n",
  "TODO.md": "MOVED to UNFORGET.md\n\n- See there\n",
  "src/a.js":
    'run(); // TODO(ops): close the | socket\nconst text = "a // TODO: only text";\n/* FIXME handle zero */\n',
  "vendor/b.js": "// TODO: not ours\n",
};

const run = (repo: Repo, input: object = {}, context: object = {}) =>
  runAction(importAction, input, { cwd: repo.root, ...context });

describe("importing deferred work", () => {
  it("previews the unfinished items of each source, with the ratings that they state", async () => {
    const repo = makeRepo(FILES);
    const { candidates, known } = await run(repo, { comments: true });
    assert.deepEqual(
      candidates.map(
        ({ section, target, rating, finding, source, line }) =>
          `${section} ${target} ${rating.urgency} ${rating.riskNoFix} ${finding} @${source}:${line}`,
      ),
      [
        "1 THIS HIGH Low Cache the `tax` rates: a release-blocker @Deferred.md:5",
        "1 SOMEDAY HIGH Low with an expiry @Deferred.md:6",
        "1 SOMEDAY MEDIUM High Rewrite the importer @Deferred.md:11",
        "3 SOMEDAY LOW Low SEC-L1: Cookies lack a flag @docs/audit-2026-02-01.md:5",
        "3 SOMEDAY CRITICAL Low Secrets in logs @docs/audit-2026-02-01.md:17",
        "2 SOMEDAY MEDIUM Low Mails go out twice @memory/deferred_mail.md:1",
        "1 SOMEDAY MEDIUM Low Faster search @plans/search.md:1",
        "4 SOMEDAY MEDIUM Low close the | socket @src/a.js:1",
        "4 SOMEDAY MEDIUM Low handle zero @src/a.js:3",
      ],
    );
    assert.deepEqual([known, repo.git("status", "--short")], [1, ""]);
    assert.equal((await run(repo)).candidates.length, 7);
  });

  it("takes a comment with the lines that it wraps onto, and each repeat", async () => {
    const repo = makeRepo({
      "a.py": "# TODO: merge this with\n# the loader.\n# Other prose\n# TODO: again\n\n# TODO: again\n",
      "b.js": "// FIXME drop this\n// run();\n// TODO type it\n// eslint-disable-next-line\n",
    });
    const { candidates, known } = await run(repo, { comments: true });
    assert.deepEqual(
      [candidates.map(({ finding }) => finding), known],
      [["merge this with the loader. Other prose", "again", "again", "drop this", "type it"], 0],
    );
  });

  it("deletes nothing, and adds nothing twice, also after an edit, an archive or moved lines", async () => {
    const repo = makeRepo(FILES);
    const input = { comments: true, apply: true };
    assert.deepEqual(
      (await run(repo, input)).candidates.map(({ id }) => id),
      ["P10", "P11", "P12", "A3", "A4", "S3", "P13", "U2", "U3"],
    );
    assert.equal(repo.git("status", "--short"), " M UNFORGET.md\n");
    assert.ok(changedLines(V2, repo.read("UNFORGET.md")).every((line) => line.startsWith("+")));

    await runAction(editAction, { id: "P11", finding: "Other words" }, { cwd: repo.root });
    await runAction(editAction, { id: "U2", status: "withdrawn" }, { cwd: repo.root });
    assert.ok((await runAction(archiveAction, { apply: true }, { cwd: repo.root })).applied);
    const before = repo.write({ "src/a.js": `\n\n${FILES["src/a.js"]}` }).read("UNFORGET.md");
    assert.deepEqual([(await run(repo, input)).candidates, repo.read("UNFORGET.md")], [[], before]);
  });

  it("surveys a folder that the user names, without writing its path into the ledger", async () => {
    const repo = makeRepo({ "UNFORGET.md": V2 });
    const memory = new Repo(makeFolder()).write({
      "project_deferred_sync.md": "# Offline sync\n",
      "tone.md": "- Be brief\n",
    });
    const { candidates } = await run(repo, { sources: [memory.root], apply: true });
    assert.deepEqual(
      candidates.map(({ id, finding }) => [id, finding]),
      [["P10", "Offline sync"]],
    );
    assert.ok(!repo.read("UNFORGET.md").includes(memory.root));
    await assert.rejects(run(repo, { sources: ["nowhere"] }), { code: "path-not-found" });
  });

  it("takes GitHub's open issues that are labelled as deferred, and goes on if GitHub refuses", async () => {
    const server = await startGitHub();
    try {
      const repo = makeRepo({ "Deferred.md": "- Cache the rates\n" });
      server.beRemoteOf(repo);
      server.addIssue({ title: "Dark mode", labels: ["deferred", "backlog"] });
      server.addIssue({ title: "Sync", labels: ["deferred", "blocked"] });
      server.addIssue({ title: "Closed", labels: ["deferred"], state: "closed" });
      server.addIssue({ title: "Current", labels: ["bug"] });
      const found = async (input: object, github = server.access) => {
        const { candidates, notes } = await run(repo, input, { github });
        return [
          ...candidates.map(({ section, finding }) => `${section} ${finding}`),
          ...notes.map((note) => note.slice(0, 29)),
        ];
      };
      const leftOut = ["1 Cache the rates", "GitHub's issues were left out"];
      assert.deepEqual(await found({}, { ...server.access, token: async () => undefined }), leftOut);
      assert.deepEqual(await found({ github: false }), ["1 Cache the rates"]);
      assert.equal(server.requests.length, 0);
      server.fail(/issues/, { with: refusal(401, "Bad credentials"), times: 1 });
      assert.deepEqual(await found({}), leftOut);
      assert.deepEqual(await found({ apply: true }), ["1 Cache the rates", "4 #1 Dark mode", "1 #2 Sync"]);
      server.issue(1).title = "A dark theme";
      assert.deepEqual([await found({}), server.writes], [[], []]);
    } finally {
      await server.stop();
    }
  });
});
