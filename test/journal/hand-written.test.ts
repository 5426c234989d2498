import assert from "node:assert/strict";
import fc from "fast-check";
import { readJournal } from "../../src/journal/format/read";
import { INSTITUTIONAL_KNOWLEDGE, KNOWLEDGE_BASE } from "../../src/journal/knowledge/base";
import { knowledgeEntry, withEntry } from "../../src/journal/knowledge/drafts";
import type { Step } from "../../src/journal/step";
import { UserError } from "../../src/platform/user-error";
import { anyStep } from "./arbitraries";
import { after, at, CAUSE, FIX, fixture, FIXTURES, PLAN } from "./journal-text";

const SCALE = Number(process.env.ECHOFIX_TEST_RUNS_SCALE ?? 1);
const NOTE = /handwritten\d+x/g;

/** What a person does to a line. `%` is their words. */
const BELOW = ["%", "\n%\n", "- %", "  - %", "  %", "    %", "<!-- % -->", "note: %", "  - evidence: %", "### %"];
const WAYS = [...BELOW.map((form) => `$&\n${form}`), "$& %", "$& %", "$& %", "$& # %"];

function byHand(text: string, lineAt: (line: string, index: number) => string | undefined): string {
  let count = text.match(NOTE)?.length ?? 0;
  const edited = text.split("\n").map((line, index) => {
    const way = lineAt(line, index);
    // Words after a heading, a rule or a fence would make it something else.
    const isFit = way !== undefined && (way.includes("\n") || !/^\s*(#|---|```|$)/.test(line));
    return isFit ? line.replace(/^.*$/s, way.replace("%", `handwritten${text.length}${count++}x`)) : line;
  });
  return edited.join("\n");
}

const edits = fc.array(fc.option(fc.constantFrom(...WAYS), { nil: undefined, freq: 2 }), {
  minLength: 23,
  maxLength: 23,
});

const everySection = after(
  at("verifying"),
  { kind: "add-hypothesis", claim: "DNS", test: "dig" },
  { kind: "test-hypothesis", id: "H2" },
  { kind: "add-why", answer: "No cap", evidence: ["E1"], necessary: true },
  { kind: "add-why", answer: "No test", parent: "W1" },
  { kind: "question-design", answer: "It is sound" },
  { kind: "echo", summary: "One", bugs: [{ id: "b1", location: "a.js:1", status: "open" }] },
).text;

// Steps that overwrite are rare among all steps, and are the ones that matter here.
const overwriting = fc.constantFrom<Step>(
  CAUSE,
  PLAN,
  FIX,
  { kind: "settings", severity: "low", depth: "thorough" },
  { kind: "reflect", prevention: "A test" },
  { kind: "remove-why", id: "W2" },
  { kind: "conclude", id: "H2", verdict: "rejected", found: "It resolves" },
  { kind: "move", to: "fixing", override: "Hurry" },
);

describe("hand-written text in every part of a journal and of the knowledge base", () => {
  it("is still there after any sequence of steps, also those that replace or remove it", () => {
    const starts = fc.oneof(fc.constant(everySection), fc.constantFrom(...FIXTURES.map(fixture)));
    const steps = fc.array(fc.oneof(anyStep, overwriting), { minLength: 6, maxLength: 10 });
    const paths = fc.constantFrom(KNOWLEDGE_BASE, INSTITUTIONAL_KNOWLEDGE);
    const tally = { taken: 0, moved: 0 };
    const property = fc.property(starts, fc.tuple(edits, edits), steps, paths, (start, [first, second], all, path) => {
      let text = byHand(start, (_, index) => first[index % first.length]);
      for (const [index, step] of all.entries()) {
        if (index === 4) text = byHand(text, (_, line) => second[line % (second.length * 3)]);
        const notes = text.match(NOTE) ?? [];
        try {
          text = after(text, step).text;
          tally.taken++;
        } catch (error) {
          if (!(error instanceof UserError)) throw error;
        }
        const left = new Set(text.match(NOTE));
        assert.deepEqual(
          notes.filter((note) => !left.has(note)),
          [],
          `lost by ${step.kind}`,
        );
      }
      if (/## Earlier text[^]*handwritten/.test(text)) tally.moved++;

      const base = byHand("# Known\n\n## old - A bug\n- **Fix:** A cap\n---", (_, index) => second[index]);
      const entry = knowledgeEntry({ ...readJournal(text), slug: "cart", path: "cart.md" }, path, base, "2026-03-03");
      assert.ok(withEntry(base, entry, path).startsWith(base));
    });
    fc.assert(property, { seed: 20260303, numRuns: 40 * SCALE });
    assert.ok(tally.taken > 120 && tally.moved > 20, JSON.stringify(tally));
  });
});
