import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { reversePatch } from "diff";
import * as z from "zod/mini";
import { withGuidance } from "../../src/actions/init/guidance";
import { withEntry } from "../../src/actions/init/json-entry";
import { checkInput } from "../../src/actions/tools/call";
import { TOOL_SPECS } from "../../src/actions/tools/catalog";
import { asText, pagedText } from "../../src/actions/tools/reply";
import { GuardChecker } from "../../src/guards/checker";
import { parseGuard } from "../../src/guards/format";
import type { Guard } from "../../src/guards/model";
import { commitUrl } from "../../src/guards/origin";
import { KnownIntentional } from "../../src/echo/intentional/known-intentional";
import { inert } from "../../src/model/inert";
import { fileMaterial } from "../../src/model/material";
import { Citation, readReply, Sentence } from "../../src/model/reply";
import { type Config, loadConfig } from "../../src/platform/config";
import type { Comment, Issue } from "../../src/platform/github/issues";
import { locate, parseRepoName } from "../../src/platform/github/remote";
import { serverAt } from "../../src/platform/github/server";
import { auditBacklog } from "../../src/triage/audit/audit";
import { auditAsMarkdown } from "../../src/triage/audit/tables";
import { isMarked, markIn, signed, splitList } from "../../src/triage/drafts/draft";
import { draftIssueChange } from "../../src/triage/drafts/issue-change";
import { readSheet, writeSheet } from "../../src/triage/drafts/sheet";
import { withoutPaths } from "../../src/triage/filing/issue-text";
import { hunksOf, withHunks } from "../../src/triage/pulls/change";
import { stringsIn } from "../../src/triage/report/clues";
import { typeOfChange } from "../../src/triage/review/change-type";
import { criteriaIn } from "../../src/triage/review/criteria";
import { loadSettings, type TriageSettings } from "../../src/triage/settings";
import { briefFor } from "../../src/triage/states/brief";
import { askForInfo } from "../../src/triage/states/needs-info";
import { fuzz } from "../support/fuzz";
import { CRASH_REPORT } from "../support/github/backlog";
import { makeFolder } from "../support/repo";

const WHEN = "2026-01-01T00:00:00Z";
const issue = (body: string, number = 1, title = "Checkout crashes"): Issue =>
  ({ number, title, body, author: "reporter", labels: [], isOpen: true, createdAt: WHEN, updatedAt: WHEN }) as never;

const BODIES = [
  CRASH_REPORT.replaceAll("\r", ""),
  `<!-- Say more. -->\n**Use case**: “export it” as "a CSV file", in src/a.js:3. Fixes acme/shop#2, @you?\n\n` +
    `Expected: v1.2 on Node 20\n## Acceptance criteria\n- [ ] It \`works\`\n  1. twice\n~~~\nFile "a/b.py", line 3, in f\n` +
    "from lib/a.rb:3:in `f'\nmain.(*T).f(0x1)\n~~~\n<!-- echofix:note -->\n",
];

const SPEC =
  "# Export\n\nIt *must* be [quick](x).\n\n**Acceptance:**\n\n- [ ] A `file`\n  - nested\n\n> so\n\n| a |\n| - |\n";

describe("fuzzing guards, triage and tools", () => {
  let settings: TriageSettings;
  let config: Config;
  let intentional: KnownIntentional;
  // Mocha lifts Node's limit, and the YAML parser takes a trace for each of thousands of faults.
  const { stackTraceLimit } = Error;
  after(() => (Error.stackTraceLimit = stackTraceLimit));
  before(async () => {
    Error.stackTraceLimit = 10;
    settings = await loadSettings(undefined);
    [config, intentional] = [await loadConfig(makeFolder()), await KnownIntentional.load(makeFolder())];
  });

  const stored = join(__dirname, "../promises/stored/.echofix/guards/parseint-text-to-parseint-text-10.yml");
  const byHand =
    "language: js\nrule:\n  all: [&a { pattern: parseInt($A) }, { not: { matches: u } }, { regex: '^p.*\\(' }]\n" +
    "utils: { u: { inside: { kind: try_statement, stopBy: end } } }\nconstraints: { A: { regex: a+ } }\n" +
    "fix: f($A)\nfiles: ['src/**/*.{js,ts}']\n";
  const sound = parseGuard("sound.yml", "language: js\nrule: { pattern: parseInt($A) }") as Guard;
  fuzz("a guard's file", [readFileSync(stored, "utf8").split(/^---/m)[0]!, byHand], (text) => {
    const guard = parseGuard("g.yml", text);
    if (!("rules" in guard)) return assert.match(guard.message, /^g\.yml:\d+: /);
    const checker = new GuardChecker({ guards: [guard, sound], problems: [] }, config, intentional);
    const found = checker.check("src/cart.js", "export const total = (a) => parseInt(a);\n");
    assert.equal(found.filter((each) => each.guard === sound).length, 1);
  });

  const draftOf = (comment: string) =>
    draftIssueChange({ ...issue(""), comments: 0 }, { does: "ask", key: "k", comment, add: ["bug", "a, b"] });
  fuzz(
    "a file of drafts",
    [
      writeSheet(
        { repo: "acme/shop" },
        ["Why?", ""].map((text) => ({ draft: draftOf(text), isApproved: true })),
      ),
    ],
    (text) => {
      for (const { draft } of readSheet(text, "drafts.md").entries) splitList(draft.fields["Add labels"]);
    },
  );

  fuzz("a draft's text", BODIES, (text) => {
    const sheet = writeSheet({ repo: "acme/shop" }, [{ draft: draftOf(text), isApproved: false }]);
    const read = readSheet(sheet, "drafts.md").entries.map(({ draft, isApproved }) => [draft.body, isApproved]);
    assert.deepEqual(read, [[text.trim().replace(/\r(?=\n|$)/g, ""), false]]);
    assert.ok(isMarked(signed({ body: text }, "k"), "k"));
    markIn(text);
  });

  fuzz("the audit of an issue and a pull request", BODIES, (body) => {
    const issues = [issue(body), issue(body, 2), issue("", 3, body.slice(0, 256))];
    const pulls = [{ number: 4, title: "Fix", body, url: "" }];
    const audited = auditBacklog(
      { repo: "acme/shop", issues, pulls, collaborators: undefined, records: [] },
      settings,
      0,
    );
    assert.equal(auditAsMarkdown("acme/shop", audited).match(/^\| #\d/gm)?.length, 3);
    typeOfChange({ message: `Change it\n\n${body}`, paths: ["a.js"], changedLines: 1 });
  });

  fuzz("the reading of a report", BODIES, (body) => {
    askForInfo(issue(body), [{ author: "maintainer", body } as Comment], "bug", []);
    assert.match(briefFor(issue(body), [], "bug"), /^### Acceptance criteria$/m);
  });

  fuzz("the search for a report's clues", BODIES, (body) => {
    assert.ok(stringsIn(body).every((clue) => !/[\0\n]/.test(clue)));
    withoutPaths(body);
  });

  // Cut short: the Markdown parser is a library's, takes seconds on 64 KB of list items, and has a time limit.
  fuzz("a spec", [SPEC, ...BODIES], (text) =>
    assert.ok(criteriaIn(text.slice(0, 3000)).every(({ line }) => line >= 1)),
  );

  const patch = "@@ -1,3 +1,3 @@ function f() {\n a\n-b\n+c\n d\n@@ -5 +5 @@\n-f\n\\ No newline at end of file\n+g";
  fuzz("a pull request's patch", [patch, patch.replace("-5", `-${2 ** 60}`)], (text) => {
    const hunks = hunksOf(text);
    if (hunks) for (const each of [hunks, reversePatch(hunks)]) withHunks("a\nb\nd\ne\nf", each);
  });

  const remotes = [
    "git@example.invalid:a/b.git",
    "https://me:pw@example.invalid/a/b/",
    "ssh://git@example.invalid:22/a/b",
  ];
  fuzz("a remote's address", remotes, (text) => {
    commitUrl(text, "1a");
    parseRepoName(locate(text)?.path ?? text);
  });

  fuzz("a server's address", ["https://example.invalid/api/v3/", "http://127.0.0.1:8080"], (text) => {
    const { apiUrl, isLocal } = serverAt(text);
    assert.ok(isLocal || apiUrl.startsWith("https://"));
  });

  const Reply = z.strictObject({ said: Sentence, comment: z.string(), cites: z.array(Citation) });
  const reply = { said: "See a.ts:1.", comment: "@you <b> ![x](y)\n/close `a`", cites: [{ path: "a.ts", line: 1 }] };
  fuzz("a model's reply", [`Here:\n\`\`\`json\n${JSON.stringify(reply)}\n\`\`\``], (text) => {
    const asked = { model: { name: "Small" }, shown: [fileMaterial("a.ts", "f();\n")], data: "" };
    const { comment, cites } = readReply(text, Reply, asked);
    assert.ok(cites.every(({ path, line }) => path === "a.ts" && line === 1));
    assert.doesNotMatch(inert(comment), /^\/close\s/m);
  });

  const calls = [
    { echo_fix: { before: "f($A)", paths: ["src"], offset: 0, folder: null } },
    { journal_record: { slug: "a", evidence: [{ checked: "b", found: "c", at: "a.js:1" }], whys: [{ answer: "d" }] } },
  ];
  fuzz(
    "a tool's input and reply",
    calls.map((call) => JSON.stringify(call)),
    (text) => {
      assert.ok(asText(pagedText(text, 0, (report) => ({ report }))).length < 8000);
      let call: Record<string, unknown> | null;
      try {
        call = JSON.parse(text);
      } catch {
        return;
      }
      for (const spec of TOOL_SPECS) if (call?.[spec.name]) checkInput(spec, call[spec.name]);
    },
  );

  fuzz(
    "an agent's settings file",
    ['{\r\n\t"servers": {\r\n\t\t"b": [1] // c\r\n\t}, /* d */\r\n}\r\n', "{}"],
    (text) => {
      const guided = withGuidance(text);
      assert.ok(guided.startsWith(text));
      const add = (json: string) => withEntry("mcp.json", json, ["servers", "echofix"], {});
      const added = add(text);
      assert.doesNotThrow(() => assert.equal(add(added), added));
    },
  );
});
