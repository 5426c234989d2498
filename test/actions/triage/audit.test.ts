import assert from "node:assert/strict";
import { auditAction } from "../../../src/actions/triage/audit";
import { addBacklog } from "../../support/github/backlog";
import { daysAgo } from "../../support/github/github";
import { rateLimit, refusal } from "../../support/github/server";
import { userError } from "../../support/user-error";
import { useTracker } from "./tracker";

describe("the backlog audit", () => {
  const t = useTracker();
  const audit = async () => (await t.run(auditAction)).issues;
  const drafts = async () => (await t.run(auditAction, { draft: true })).drafts;

  it("rates each open issue, and writes nothing", async () => {
    addBacklog(t.server);
    const issues = await audit();
    assert.deepEqual(
      issues.map((each) => [
        each.number,
        each.category,
        each.risk,
        each.staleness,
        each.linkedPulls,
        each.duplicateOf,
        each.action,
      ]),
      [
        [2, "feature", "green", "very-stale", [], null, "close-stale"],
        [3, "feature", "green", "active", [], null, "keep"],
        [4, "feature", "green", "active", [], 3, "close-duplicate"],
        [5, "bug", "red", "active", [], null, "investigate"],
        [6, "unclear", "yellow", "active", [], null, "ask-for-info"],
        [7, "bug", "green", "active", [8], null, "review-pull"],
      ],
    );
    assert.deepEqual([issues[2].similar[0], issues[3].severity, t.server.writes], [3, "high", []]);
  });

  it("makes one request for each page, whatever the issues are like", async () => {
    for (let count = 0; count < 250; count++) {
      t.server.addIssue({
        title: `Wish ${count}`,
        updatedAt: daysAgo(50),
        comments: [{ author: "a", body: "+1", createdAt: daysAgo(50) }],
      });
    }
    assert.equal((await audit()).length, 250);
    assert.equal(t.server.requests.length, 3 + 2);
  });

  for (const refused of [false, true]) {
    it(`never closes a bug, or a red, milestoned or collaborator's issue${refused ? ", also without the collaborators" : ""}`, async () => {
      if (refused) t.server.fail(/collaborators/, { with: refusal(403, "Must have push access"), times: Infinity });
      const old = { body: "Some words.", labels: ["enhancement"], updatedAt: daysAgo(200) };
      t.server.addIssue({ ...old, title: "Wishlist" });
      t.server.addIssue({ ...old, title: "Totals", labels: ["Type: Bug"], body: null });
      t.server.addIssue({ ...old, title: "Stop the XSS in reviews" });
      t.server.addIssue({ ...old, title: "Vouchers", milestone: "3.0" });
      t.server.addIssue({ ...old, title: "Refunds", author: t.server.viewer });
      const all = await drafts();
      const forced = all.map((draft) => ({ ...draft, fields: { "Close as": "not planned" } }));
      assert.deepEqual(
        all.filter(({ fields }) => fields["Close as"]).map(({ number }) => number),
        [1],
      );
      assert.deepEqual(await t.statuses(forced), ["sent", "failed", "failed", "failed"]);
      assert.deepEqual(
        t.server.issues.map(({ state }) => state),
        ["closed", "open", "open", "open", "open"],
      );
    });
  }

  it("does not close both an issue as stale and its duplicate", async () => {
    addBacklog(t.server);
    Object.assign(t.server.issue(3), { labels: ["enhancement"], updatedAt: daysAgo(100) });
    const [, original, duplicate] = await audit();
    assert.deepEqual([original.action, duplicate.action], ["ping", "close-duplicate"]);
  });

  it("takes its thresholds and label names from the team's file", async () => {
    t.repo.write({
      ".echofix/config.yaml": "version: 1\ntriage:\n  staleDays: 5\n  veryStaleDays: 10\n  labels:\n    bug: Broken\n",
    });
    t.server.labels.push("broken");
    for (const days of [1, 6, 11])
      t.server.addIssue({ title: `Error ${days}`, body: "It fails with an exception.", updatedAt: daysAgo(days) });
    assert.deepEqual(
      (await audit()).map(({ staleness }) => staleness),
      ["active", "stale", "very-stale"],
    );
    assert.equal((await drafts())[0].fields["Add labels"], "broken");
    t.repo.write({ ".echofix/config.yaml": "triage:\n  staleDays: soon\n" });
    await assert.rejects(audit(), userError("bad-file", /config\.yaml:2: triage\.staleDays/));
    t.repo.write({ ".echofix/config.yaml": "triage:\n  apiUrl: https://elsewhere.invalid\n" });
    await assert.rejects(audit(), userError("bad-file", /"apiUrl"/));
  });

  describe("and its drafts", () => {
    beforeEach(() => addBacklog(t.server));
    const state = () =>
      [2, 4, 6]
        .map((number) => t.server.issue(number))
        .map(({ state, labels, comments }) => [state, labels, comments.length]);
    const DONE = [
      ["closed", ["enhancement"], 1],
      ["closed", ["duplicate"], 1],
      ["open", ["needs-info"], 1],
    ];

    it("post once, signed, however often they are sent or drafted", async () => {
      const first = await drafts();
      assert.deepEqual(await t.statuses(first), ["sent", "sent", "sent"]);
      const writes = t.server.writes.length;
      assert.deepEqual(await t.statuses(first), ["already", "already", "already"]);
      assert.deepEqual([state(), await drafts(), t.server.writes.length], [DONE, [], writes]);
      assert.match(
        t.server.issue(4).comments[0].body,
        /^Duplicate of #3\n[^]*automated tool, without a language model/,
      );
      assert.equal(t.server.issue(4).stateReason, "duplicate");
    });

    const changes: [string, () => unknown][] = [
      ["got a new comment", () => t.server.addComment(2, "reporter", "Still wanted!")],
      ["was edited", () => (t.server.issue(2).body = "New words")],
      ["was edited", () => (t.server.issue(2).milestone = "3.0")],
      ["labels were changed", () => t.server.issue(2).labels.push("bug")],
      ["was closed", () => (t.server.issue(2).state = "closed")],
      ["was updated", () => (t.server.issue(2).updatedAt = t.server.now())],
    ];
    it("skip an issue that has changed since", async () => {
      const [draft] = await drafts();
      const before = structuredClone(t.server.issue(2));
      for (const [words, change] of changes) {
        change();
        const [{ status, note }] = await t.send([draft]);
        assert.deepEqual([status, note?.includes(words), t.server.writes], ["skipped", true, []], words);
        Object.assign(t.server.issue(2), structuredClone(before));
      }
    });

    it("do not close again what someone has reopened", async () => {
      const first = await drafts();
      await t.send(first);
      Object.assign(t.server.issue(4), { state: "open", stateReason: "reopened" });
      assert.deepEqual([await t.statuses(first), await drafts()], [["already", "skipped", "already"], []]);
    });

    for (const again of ["sent", "drafted"]) {
      it(`say how far they got, and finish when ${again} again`, async () => {
        const first = await drafts();
        t.server.fail(/^PATCH/, { with: rateLimit(1800), skip: 1 });
        assert.deepEqual(
          (await t.send(first)).map(({ status, done, error }) => [status, done, error?.code]),
          [
            ["sent", ["commented", "closed as not planned"], undefined],
            ["failed", ["commented", "added duplicate"], "github-rate-limit"],
            ["not-tried", [], undefined],
          ],
        );
        await t.send(again === "sent" ? first : await drafts());
        assert.deepEqual(state(), DONE);
      });
    }

    it("come through when the reply to every write is lost", async () => {
      t.server.fail(/^(?!GET)/, { with: "drop", afterEffect: true, times: Infinity });
      assert.deepEqual(await t.statuses(await drafts()), ["sent", "sent", "sent"]);
      assert.deepEqual([state(), t.server.writes.length], [DONE, 7]);
    });

    it("go on past an issue that is refused", async () => {
      t.server.fail(/^POST .*comments/, { with: refusal(403, "The issue is locked") });
      assert.deepEqual(await t.statuses(await drafts()), ["failed", "sent", "sent"]);
      assert.equal(t.server.issue(2).state, "open");
    });

    it("create no label, remove nobody else's, and close nothing without a comment", async () => {
      const [stale, duplicate, unclear] = await drafts();
      const outcomes = await t.send([
        { ...stale, fields: { "Remove labels": "enhancement" } },
        { ...duplicate, body: " " },
        { ...unclear, fields: { "Add labels": "Question, invented" } },
      ]);
      assert.deepEqual(
        outcomes.map(({ error, note }) => error?.code ?? note),
        ["bad-draft", "bad-draft", "The repository has no label invented, so it was not added."],
      );
      assert.deepEqual(state(), [
        ["open", ["enhancement"], 0],
        ["open", [], 0],
        ["open", ["question"], 1],
      ]);
      await assert.rejects(
        t.send([stale, { ...unclear, fields: { Lables: "bug" } }]),
        userError("bad-draft", /Lables/),
      );
      assert.equal(t.server.issue(2).state, "open");
    });
  });
});
