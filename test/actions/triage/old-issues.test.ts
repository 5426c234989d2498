import assert from "node:assert/strict";
import { auditAction } from "../../../src/actions/triage/audit";
import { attentionAction, moveAction } from "../../../src/actions/triage/states";
import { daysAgo } from "../../support/github/github";
import { useTracker } from "./tracker";

describe("old issues, and the types of issues", () => {
  const t = useTracker();

  it("closes as stale only what is classified, unassigned and no bug", async () => {
    const wish = "It would be nice if you could add support for this.";
    for (const issue of [
      { title: "Vouchers", body: wish, labels: ["enhancement"] },
      { title: "Wishlists", body: wish, type: "Feature" },
      { title: "Totals", body: wish, type: "Bug" },
      { title: "Receipts", body: wish, labels: ["enhancement"], type: "Bug" },
      { title: "Refunds", body: wish, labels: ["enhancement"], assignees: ["maintainer"] },
      { title: "Add a dark theme", body: wish },
      { title: "Add a map", body: wish, type: "Task" },
      { title: "How do I export?", body: "How can I get my orders out? Is there a way?" },
      { title: "Hmm" },
      { title: "Well", labels: ["needs-info"] },
    ])
      t.server.addIssue({ ...issue, body: issue.body && `${issue.title} ${issue.body}`, updatedAt: daysAgo(200) });
    t.repo.write({ ".echofix/config.yaml": "triage:\n  duplicateThreshold: 1\n" });
    const { issues, drafts } = await t.run(auditAction, { draft: true });
    assert.deepEqual(
      issues.map(({ action, keepOpen }, at) => [action, keepOpen, drafts[at].fields["Add labels"]].join(" ").trim()),
      [
        "close-stale",
        "close-stale",
        "ping a bug",
        "ping a bug",
        "ping assigned",
        "label  enhancement",
        "label  enhancement",
        "label  question",
        "ask-for-info  needs-info",
        "ping",
      ],
    );
    assert.deepEqual([issues[2].category, issues[9].reason.endsWith("as it is not classified")], ["bug", true]);
  });

  it("counts a type as a label in the risk, in a move and in a conflict, and never removes it", async () => {
    const body = "It would be nice if you could add support for this.";
    t.server.addIssue({ title: "Totals", body, type: "Bug", labels: ["needs-triage"] });
    t.server.addIssue({ title: "Receipts", body, type: "Feature", labels: ["bug"] });
    t.server.addIssue({ title: "Reviews", body: "Have a look.", type: "Security" });
    const moved = async (input: object) => t.run(moveAction, { issue: 1, to: "ready-for-human", ...input });
    assert.deepEqual((await moved({})).drafts[0].fields, {
      "Add labels": "ready-for-human",
      "Remove labels": "needs-triage",
    });
    const { drafts, notes } = await moved({ category: "enhancement" });
    assert.deepEqual(
      [drafts[0].fields["Remove labels"], notes],
      ["needs-triage", ["Its type stays Bug. Change that on GitHub."]],
    );
    assert.deepEqual((await t.run(attentionAction)).issues[1].conflicts, ["bug", "enhancement"]);
    assert.equal((await t.run(auditAction)).issues[2].risk, "red");
  });
});
