import assert from "node:assert/strict";
import { DiagnosticSeverity } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Finding } from "../../src/echo/model";
import { fixableBugs, toEditorRange } from "../../src/protocol/findings";
import type { Snapshot } from "../../src/protocol/requests/echo";
import { diagnosticFor, lensesFor, openFindingsByUri, quickFixesAt } from "../../src/server/echo/annotations";

const range = { start: { line: 1, column: 1 }, end: { line: 1, column: 2 } };
const finding = (id: string, parts: Partial<Finding>) =>
  ({
    id,
    path: "a.ts",
    range,
    patternId: "p",
    verdict: "BUG",
    status: "Open",
    fix: { edits: [], safety: "safe" },
    ...parts,
  }) as Finding;

const findings = [
  finding("bug", {}),
  finding("review", { verdict: "REVIEW" }),
  finding("no edit", { fix: undefined }),
  finding("fine", { verdict: "OK" }),
  finding("fixed", { status: "Fixed" }),
  finding("deferred", { status: "Deferred", ledgerRow: "A1" }),
];
const patterns = [{ id: "p", name: "described", after: "", origins: [] }];
const snapshot = { result: { findings, patterns }, uris: { "a.ts": "file:///a.ts" } } as unknown as Snapshot;

describe("findings in the editor", () => {
  it("makes a BUG a warning and a REVIEW an information, and marks nothing else", () => {
    const open = openFindingsByUri(snapshot).get("file:///a.ts") ?? [];
    const { Warning, Information } = DiagnosticSeverity;
    assert.deepEqual(
      open.map((each) => diagnosticFor(each, snapshot).severity),
      [Warning, Information, Warning],
    );
  });

  it("offers no lens that would do nothing", () => {
    const titles = lensesFor(finding("no edit", { fix: undefined }), snapshot).map(({ command }) => command?.title);
    assert.deepEqual(titles, ["Intentional", "Defer"]);
  });

  it("gives a deferred finding a lens to its row, and its fix", () => {
    const lenses = lensesFor(finding("later", { status: "Deferred", ledgerRow: "A3" }), snapshot);
    assert.deepEqual(
      lenses.map(({ command }) => command?.title),
      ["Deferred as A3", "Fix"],
    );
  });

  it("does not prefer an unsafe quick fix, and says why", () => {
    const unsafe = finding("unsafe", { fix: { edits: [], safety: "unsafe", caveat: "It runs twice." } });
    const both = { ...snapshot, result: { ...snapshot.result, findings: [finding("safe", {}), unsafe] } };
    const document = TextDocument.create("file:///a.ts", "typescript", 1, "a");
    const fixes = quickFixesAt(toEditorRange(range), document, both).filter(({ title }) => title.startsWith("Fix"));
    assert.deepEqual(
      fixes.map(({ title, isPreferred }) => [title, isPreferred]),
      [
        ["Fix this echo", true],
        ["Fix all echoes (1 of 2 safe)…", undefined],
        ["Fix this echo (unsafe: It runs twice)", false],
      ],
    );
  });

  it('leaves a REVIEW out of "Fix all"', () => {
    assert.deepEqual(
      fixableBugs(findings).map(({ id }) => id),
      ["bug"],
    );
  });
});
