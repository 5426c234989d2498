import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { tailOf } from "../../src/actions/journal/tool";
import { readPrintedException } from "../../src/journal/debug/exception";
import { readTruth, shownResult } from "../../src/journal/debug/values";
import { readJournal } from "../../src/journal/format/read";
import { decodeList } from "../../src/journal/format/value";
import { INSTITUTIONAL_KNOWLEDGE, KNOWLEDGE_BASE, readKnowledge } from "../../src/journal/knowledge/base";
import { commitMessage, knowledgeEntry, withEntry } from "../../src/journal/knowledge/drafts";
import { handOffText } from "../../src/journal/knowledge/hand-off";
import { similarities } from "../../src/journal/knowledge/similarity";
import { parseLocation } from "../../src/journal/location";
import { compareEnvironments } from "../../src/journal/tools/compare-environments";
import { whyNotStarted } from "../../src/journal/tools/not-started";
import { describeFailure } from "../../src/journal/tools/traces/describe";
import { shownLines } from "../../src/journal/tools/traces/lines";
import { groupLog } from "../../src/journal/tools/traces/log-groups";
import { FrameResolver } from "../../src/journal/tools/traces/own-frames";
import { parseFailures } from "../../src/journal/tools/traces/parse";
import { addRows } from "../../src/ledger/add";
import { withArchived } from "../../src/ledger/archive";
import { deferredEchoes } from "../../src/ledger/echoes/record";
import { editRow } from "../../src/ledger/edit";
import { Draft } from "../../src/ledger/format/draft";
import { readLedger } from "../../src/ledger/format/read";
import { decode, encode } from "../../src/ledger/format/text";
import { isLedgerDocument } from "../../src/ledger/locate";
import { promotion } from "../../src/ledger/promote";
import { sortOut } from "../../src/ledger/survey/candidate";
import { DEFAULT_TAGS, tagPattern } from "../../src/ledger/survey/comments";
import { readSurface } from "../../src/ledger/survey/surfaces";
import { repaired } from "../../src/ledger/verify/verify";
import { codeBlock, tableRow, withCell } from "../../src/platform/markdown";
import { AXES } from "../../src/rating/override";
import { readRating } from "../../src/rating/spelling";
import { after, at, BLANK, fixture, FIXTURES } from "../journal/journal-text";
import { V1, V2 } from "../ledger/support";
import { fuzz } from "../support/fuzz";

const TODAY = "2026-03-03";
const textAt = (...path: string[]): string => readFileSync(join(__dirname, "..", ...path), "utf8");

describe("fuzzing the journal", () => {
  const withWhys = after(
    at("awaiting_human_verify"),
    { kind: "add-why", answer: "No cap", evidence: ["E1"], necessary: true },
    { kind: "add-why", parent: "W1", answer: "Two\nlines" },
  ).text;
  const journals = [withWhys, ...FIXTURES.map(fixture)];
  const investigationIn = (text: string) => ({ ...readJournal(text), slug: "cart", path: "cart.md" });

  fuzz("reading a journal, and drafting from it,", journals, (text) => {
    const investigation = investigationIn(text);
    return [handOffText(investigation), commitMessage(investigation)];
  });

  fuzz("writing to a journal", journals, (text) => {
    // A write reads the file several times, and the test above has the long ones.
    const { journal } = after(text.slice(0, 5000), { kind: "evidence", checked: "It", found: "a | b\n# c" });
    assert.ok(journal.evidence.some(({ found }) => found === "a | b\n# c"));
  });

  fuzz("a value in a journal", ["a | b\n```\n# c <b> 'd'", '"It is at src/a.ts:4, because of `x`"'], (text) => {
    const { journal } = after(BLANK, { kind: "root-cause", text, explainsSymptoms: true });
    assert.equal(journal.resolution.rootCause, text);
  });

  fuzz("a list or a place", ["- `a.ts` (new)\n1. b.ts - why", '["a", "b"]', "src/a.ts:4:2"], (text) => [
    decodeList(text),
    parseLocation(text),
  ]);

  const known = investigationIn(withWhys);
  const bases = [KNOWLEDGE_BASE, INSTITUTIONAL_KNOWLEDGE];
  const entries = bases.map((path) => withEntry("", knowledgeEntry(known, path, "", TODAY), path));
  fuzz("a knowledge base", entries, (text) => {
    const texts = readKnowledge(text).map((entry) => entry.text);
    assert.ok(similarities("negative total", texts).every((score) => score >= 0 && score < 1.001));
    for (const path of bases)
      assert.ok(withEntry(text, knowledgeEntry(known, path, text, TODAY), path).startsWith(text));
  });
});

describe("fuzzing what programs print", () => {
  const folder = "journal/tools/traces";
  const traces = readdirSync(join(__dirname, "..", folder)).map((name) => textAt(folder, name));
  const resolver = new FrameResolver("/repo", ["src/cart.js", "cart.py"]);

  fuzz("a stack trace", traces, (text) => {
    for (const failure of parseFailures(text)) {
      assert.notEqual(describeFailure(failure), "");
      for (const frame of failure.frames) resolver.resolve(frame, failure.runtime);
    }
  });

  fuzz("a log", traces, (text) => [groupLog(shownLines(text)), readPrintedException(text)]);

  const secrets = 'curl -u a:b https://c:d@e/?key=f --token g\n{"apiKey": "h\\"i"}\nAuthorization: Bearer j.k\npwd=[l]';
  fuzz("the output of a run", [secrets, "sh: 1: x: not found\n    at f (node:internal/a:1:2)\n"], (output) => [
    tailOf(output),
    whyNotStarted({ output, end: "exited", exitCode: 1, signal: null, omittedBytes: 0, durationMs: 0 }),
  ]);

  const here = { os: "linux 6.1", arch: "x64", tools: { node: "20.1.0" }, variables: {}, lockfiles: {} };
  const log = "Ubuntu x64\nnode: v20.11.1\nexport TZ='UTC'\nHEAD is now at 1a2b3c4";
  fuzz("an environment", [log, JSON.stringify(here)], (text) => compareEnvironments(here, text));

  fuzz("a debugger's value", ["(bool) $0 = true", "user.password.length"], (text) => [
    readTruth(text),
    shownResult(text, text),
  ]);
});

describe("fuzzing the ledger", () => {
  const unendedClosure = V1.replace("Seen with", `**CLOSED 2026-01-01: ${"`a` \\_ ".repeat(60)}`);
  const ledgers = [V1, V2, unendedClosure, textAt("promises/stored/UNFORGET.md")];

  fuzz("reading and repairing a ledger", ledgers, (text) => {
    const { ledger } = repaired(readLedger(text), TODAY);
    return [deferredEchoes(ledger), isLedgerDocument("a.md", text)];
  });

  fuzz("editing and promoting a ledger", ledgers, (text) => {
    const ledger = readLedger(text);
    const draft = new Draft(ledger);
    for (const entry of ledger.entries.slice(0, 3)) editRow(draft, entry, { status: "withdrawn", note: "No" }, TODAY);
    return [draft.text(), withArchived(text, ledger, promotion(ledger, TODAY).shipped, TODAY)];
  });

  fuzz("adding to a ledger", ledgers, (text) => {
    const added = addRows(readLedger(text), [{ section: 3, finding: "a | b" }], { archives: [], today: TODAY });
    const row = readLedger(added.text).entries.find(({ row }) => row.id === added.ids[0])?.row;
    assert.equal(row?.finding, "a | b");
  });

  fuzz("the text of a cell", ["a | `b` <br> _c_ &amp; ``d`` \\ @status:open"], (text) => {
    assert.equal(decode(encode(text)), text);
    return [decode(text), codeBlock(text), withCell(tableRow([text, text]), 0, "x")];
  });

  fuzz("a rating", ["🟢 MED", "> 15 files", "~7+ fls"], (text) => AXES.map((axis) => readRating(axis, text)));

  const backlog = `---\ntitle: "Later"\n---\n# PAUSED: a plan\n\nStatus: paused\n\n## High priority\n
- [ ] Retry, a release blocker\n  - Severity: high\n- ~~Done~~\n\n> Quoted\n\n| Item | Status |\n|---|---|\n| Cache | open |\n
### RS-019: Leak\n\nIt **crashes**, see [this](a).\n`;
  const comments = "const a = '// TODO no'; // TODO(web): yes\n/* FIXME - this */\n * HACK\n# XXX";
  for (const [surface, sample, longest] of [
    // Beyond this length the time is the Markdown library's, which has a limit of its own.
    ["backlog", backlog, 1000],
    ["plan", backlog, 400],
    ["comment", comments, Infinity],
  ] as const) {
    fuzz(`importing a ${surface}`, [sample], (text) =>
      sortOut(
        readSurface(surface, "a.js", text.slice(0, longest), tagPattern(DEFAULT_TAGS)).items.map((item) => ({
          ...item,
          surface,
          section: 1,
          source: "a",
        })),
        [readLedger("")],
        { covers: () => true, isWhole: true },
      ),
    );
  }
});
