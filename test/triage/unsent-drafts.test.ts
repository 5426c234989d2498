import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { saveDrafts } from "../../src/mcp/drafts";
import type { Draft } from "../../src/triage/drafts/draft";
import { readSheet } from "../../src/triage/drafts/sheet";
import { UnsentDrafts } from "../../src/triage/drafts/unsent";
import { addBacklog, makeShopOn } from "../support/github/backlog";
import { echofixOn } from "../support/github/cli";
import { startGitHub } from "../support/github/github";
import { makeFolder } from "../support/repo";

const draft = (number: number, changes: Partial<Draft> = {}): Draft => ({
  kind: "issue-change",
  number,
  summary: `#${number}`,
  fields: { "Add labels": "bug", "Close as": "completed" },
  body: "Idle for 120 days.",
  data: { key: "stale", updatedAt: "Monday" },
  ...changes,
});
const proposal = (...drafts: Draft[]) => ({ repo: "acme/shop", drafts });
const entriesAt = (path: string) => readSheet(readFileSync(path, "utf8"), path).entries;
const edit = (path: string, from: string | RegExp, to: string) =>
  writeFileSync(path, readFileSync(path, "utf8").replace(from, to));

describe("a draft that is made again", () => {
  let unsent: UnsentDrafts;
  beforeEach(() => (unsent = new UnsentDrafts(makeFolder())));
  const offer = (...drafts: Draft[]) => unsent.keep(unsent.recall(proposal(...drafts), true));

  it("returns unapproved, with each edited part, and with all else as it is now", async () => {
    const first = await offer(draft(1), draft(2));
    edit(first, "Idle for 120 days.", "My own words.");
    edit(first, /- Close as: completed\n(?![^]*- Close as)/, "");
    const later = { body: "Idle for 121 days.", data: { key: "stale", updatedAt: "Tuesday" } };
    await offer(draft(1, later), draft(2, later));
    const again = await offer(draft(1, later), draft(2, later), draft(3));
    assert.deepEqual(
      entriesAt(again).map(({ isApproved, draft }) => [isApproved, draft]),
      [
        [false, draft(1, { ...later, body: "My own words." })],
        [false, draft(2, { ...later, fields: { "Add labels": "bug" } })],
        [true, draft(3)],
      ],
    );
    assert.deepEqual(entriesAt(first), [], "An approval must not live on in the earlier sheet");
  });

  it("names the edit of another draft for its issue, and takes neither its text nor an approval", async () => {
    const first = await offer(draft(1));
    edit(first, "Idle", "Quiet");
    const other = draft(1, { data: { key: "wontfix" } });
    const { offered, notes } = unsent.recall(proposal(other), true);
    assert.deepEqual(offered, [{ draft: other, isApproved: false }]);
    assert.ok(notes?.[0].includes(first));
  });

  it("keeps what was typed above the first draft, and none of its own earlier notes", async () => {
    const first = await unsent.keep(unsent.recall({ ...proposal(draft(1)), notes: ["Ours"] }, true));
    const remarks = ["Ask Ann first.\n  She knows.", "> Her words"];
    edit(first, "## #1", `${remarks.join("\n\n")}\n## #1`);
    await offer(draft(1));
    const again = await offer(draft(1), draft(2));
    assert.doesNotMatch(readFileSync(again, "utf8"), /Ours/);
    await unsent.forget("acme/shop", [draft(1), draft(2)]);
    assert.deepEqual(readSheet(readFileSync(again, "utf8"), again), { repo: "acme/shop", entries: [], remarks });
  });

  it("leaves alone a sheet that it cannot read, and says so", async () => {
    const first = await offer(draft(1));
    edit(first, "- Add labels", "A stray thought\n- Add labels");
    assert.match(readFileSync(await offer(draft(1)), "utf8"), /could not be read/);
    assert.match(readFileSync(first, "utf8"), /A stray thought/);
  });

  it("forgets what was sent, but not an edit that says something else", async () => {
    const path = await offer(draft(1), draft(2));
    edit(path, "Idle", "Quiet");
    await unsent.forget("acme/shop", [draft(1), draft(2)]);
    const left = entriesAt(path).map((entry) => entry.draft);
    assert.deepEqual(left, [draft(1, { body: "Quiet for 120 days." })]);
    await unsent.forget("acme/shop", left);
    assert.ok(!existsSync(path));
  });

  it("does so for an agent", async () => {
    const [root, before] = [makeFolder(), process.env.XDG_STATE_HOME];
    process.env.XDG_STATE_HOME = makeFolder();
    try {
      const save = async () => /read (.+\.md),/.exec(await saveDrafts(root, proposal(draft(1))))![1];
      edit(await save(), /- \[ \]([^]*)Idle/, "- [x]$1Quiet");
      const [entry] = entriesAt(await save());
      assert.deepEqual([entry.isApproved, entry.draft.body], [false, "Quiet for 120 days."]);
    } finally {
      if (before === undefined) delete process.env.XDG_STATE_HOME;
      else process.env.XDG_STATE_HOME = before;
    }
  });

  it("does so on the command line, where --yes does not send the edit", async () => {
    const server = await startGitHub();
    try {
      addBacklog(server);
      const [repo, folder] = [makeShopOn(server), makeFolder()];
      const script = join(folder, "editor.cjs");
      writeFileSync(
        script,
        'const fs = require("fs"), [, , f] = process.argv; fs.writeFileSync(f, fs.readFileSync(f, "utf8").replace("What we know", "So far").replace("[ ] Approve", "[x] Approve"));',
      );
      const env = { XDG_STATE_HOME: folder, VISUAL: `"${process.execPath}" "${script}"` };
      const move = (...flags: string[]) =>
        echofixOn(server, repo.root, ["triage", "move", "6", "needs-info", ...flags], env);
      await move("--edit");
      const again = await move("--yes");
      assert.match(again.stdout, /So far[^]*has your earlier edit/);
      assert.deepEqual([again.status, server.writes], [2, []]);
      const sent = await move("--edit", "--yes");
      assert.match(server.issue(6).comments[0].body, /### So far/);
      assert.doesNotMatch(sent.stderr, /edits are kept/);
    } finally {
      await server.stop();
    }
  });
});
