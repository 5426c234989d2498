import assert from "node:assert/strict";
import fc from "fast-check";
import type { Issue } from "../../src/platform/github/issues";
import { closedBy } from "../../src/triage/audit/closing-keywords";
import { gravestSign } from "../../src/triage/audit/risk";
import type { Category } from "../../src/triage/category/labels";
import { joinList, splitList, type Draft } from "../../src/triage/drafts/draft";
import { readSheet, writeSheet } from "../../src/triage/drafts/sheet";
import { withoutPaths } from "../../src/triage/filing/issue-text";
import { readReport } from "../../src/triage/report/read-report";
import { userError } from "../support/user-error";

const issue = (title: string, body = "", labels: string[] = []) => ({ title, body, labels }) as Issue;

describe("closing keywords", () => {
  const cases: [string, number[]][] = [
    ["Fixes #1, closes: #2 and RESOLVED Acme/Shop#3", [1, 2, 3]],
    ["fix https://github.com/acme/shop/issues/4", [4]],
    ["Fixes #5, #6", [5]],
    ["Fixes other/shop#1, see #2, prefixes #3, fixing #4, fixes #5a", []],
    ["<!-- Fixes #1 -->\n`fixes #2`\n```\nfixes #3\n```", []],
  ];
  for (const [text, numbers] of cases)
    it(JSON.stringify(text), () => assert.deepEqual(closedBy(text, "acme/shop"), numbers));
});

describe("the risk of an issue", () => {
  const cases: [Issue, Category, string | undefined][] = [
    [issue("SQL injection in search"), "bug", "security"],
    [issue("Login", "", ["Security"]), "unclear", "security"],
    [issue("Sync", "I lost all my data."), "bug", "data loss"],
    [issue("Regression in 2.0", "It blocks our release."), "bug", "a blocking regression"],
    [issue("Regression in the footer"), "bug", "a regression"],
    [issue("Search is slow"), "bug", "performance"],
    [issue("Wrong total", "It doesn't crash, and there is no data loss."), "bug", undefined],
    [
      issue("Wrong total", "- [x] This isn't about a vulnerability\n### Crash log\n<!-- Did it crash? -->"),
      "bug",
      undefined,
    ],
    [issue("Add crash reporting", "So that we hear when it crashes."), "feature", undefined],
    [issue("Error in java.security.Provider"), "bug", undefined],
  ];
  for (const [each, category, name] of cases) {
    it(`${each.title}: ${name ?? "none"}`, () => assert.equal(gravestSign(each, category)?.name, name));
  }
});

describe("reading a report", () => {
  it("takes a template that was left as it came for empty", () => {
    const body =
      "### Steps to reproduce\n1.\n2.\n### Expected behavior\n<!-- What did you expect? -->\n### Version\n\n_No response_";
    const { steps, expected, environment } = readReport(issue("", body));
    assert.deepEqual([steps, expected, environment], ["", "", ""]);
  });

  it("finds steps and versions without headings, and no heading in a block", () => {
    const { steps, environment, expected } = readReport(
      issue("", "On Node 20.1 this fails:\n\n1. Open\n2. Pay\n\n```\nExpected: 3\n```"),
    );
    assert.deepEqual([steps, environment, expected], ["1. Open\n2. Pay", "On Node 20.1 this fails:", ""]);
  });

  it("drops paths for a durable issue, and keeps addresses and names", () => {
    const text = "Fails in `src/a.ts:4` (b.py:7), as cart.total shows; see https://example.invalid/a/b.html";
    assert.equal(withoutPaths(text), "Fails in the code, as cart.total shows; see https://example.invalid/a/b.html");
  });
});

describe("a sheet of drafts", () => {
  const draft: Draft = {
    kind: "issue-change",
    number: 1,
    summary: "#1 One",
    fields: { Labels: "bug" },
    body: "Text",
    data: {},
  };
  const sheet = writeSheet({ repo: "acme/shop" }, [{ draft, isApproved: false }]);

  it("gives back any text as it was, and no text can approve or add a draft", () => {
    const pieces = [
      "\n",
      "````",
      "```",
      "## x",
      "- [x] Approve",
      "-->",
      '<!-- echofix-draft {"kind":"x","data":{}} -->',
      "\\",
      "*",
      "é",
      " ",
      "\u2028",
    ];
    const text = fc.array(fc.constantFrom(...pieces)).map((parts) => parts.join("").trim());
    const property = fc.property(text, text, fc.constantFrom("\n", "\r\n"), (body, other, lineEnd) => {
      const line = other.replace(/\s+/g, " ");
      const odd = { ...draft, summary: `#1 ${line}`.trim(), fields: { Title: line }, body, data: { other } };
      const written = writeSheet(
        { repo: "acme/shop", notes: [other] },
        [odd, draft].map((each) => ({ draft: each, isApproved: false })),
      ).replaceAll("\n", lineEnd);
      assert.deepEqual(
        readSheet(written, "x").entries.map((entry) => [entry.draft, entry.isApproved]),
        [
          [odd, false],
          [draft, false],
        ],
      );
    });
    fc.assert(property, { seed: 7, numRuns: 300 });
  });

  it("keeps a label with a comma whole", () => assert.deepEqual(splitList(joinList(["a, b", "c"])), ["a, b", "c"]));

  const faults: [string, string, string, RegExp][] = [
    ["text outside the fences", sheet.replace("````\n\n", "````\nPS\n"), "bad-drafts", /x:15: .*between the fences/],
    ["an open fence", sheet.replace("````\n\n", ""), "bad-drafts", /never closed/],
    ["a lost hidden line", sheet.replace(/<!-- echofix-draft .*/, ""), "bad-drafts", /hidden last line/],
    ["a lost heading", sheet.replace("## ", ""), "bad-drafts", /heading/],
    ["another file", "# Notes\n", "bad-drafts", /not a file of drafts/],
    ["a newer version", sheet.replace('"version":1', '"version":2'), "newer-format", /newer/],
  ];
  for (const [name, text, code, message] of faults)
    it(`explains ${name}`, () => assert.throws(() => readSheet(text, "x"), userError(code, message)));
});
