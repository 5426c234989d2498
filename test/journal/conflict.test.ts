import assert from "node:assert/strict";
import { readJournal } from "../../src/journal/format/read";
import { applySteps } from "../../src/journal/machine/apply";
import { seenFor } from "../../src/journal/machine/conflict";
import type { Step } from "../../src/journal/step";
import { userError } from "../support/user-error";
import { after, at, BLANK } from "./journal-text";

describe("a step from a form that was filled in before the file changed", () => {
  const { text } = after(
    BLANK,
    { kind: "settings", severity: "low" },
    { kind: "symptoms", expected: "Old expected", actual: "Old actual" },
    { kind: "next-action", text: "Old action" },
    { kind: "add-hypothesis", claim: "Old claim" },
    { kind: "add-why", answer: "Old answer", necessary: true },
    { kind: "reflect", prevention: "Old prevention" },
    { kind: "root-cause", text: "Old cause", explainsSymptoms: true },
    { kind: "plan", files: ["old.js"], confidence: "low" },
  );
  const fromForm = (step: Step): Step => ({ ...step, seen: seenFor(readJournal(text), step) }) as Step;
  const cases: [Step, was: string, byHand: string, typed: string][] = [
    [{ kind: "settings", severity: "high" }, "low", "medium", "high"],
    [{ kind: "symptoms", expected: "Typed" }, "Old expected", "By hand", "Typed"],
    [{ kind: "next-action", text: "Typed" }, "Old action", "By hand", "Typed"],
    [{ kind: "edit-hypothesis", id: "H1", claim: "Typed" }, "Old claim", "By hand", "Typed"],
    [{ kind: "edit-why", id: "W1", answer: "Typed" }, "Old answer", "By hand", "Typed"],
    [{ kind: "reflect", prevention: "Typed" }, "Old prevention", "By hand", "Typed"],
    [{ kind: "root-cause", text: "Typed", explainsSymptoms: true }, "Old cause", "By hand", "Typed"],
    [{ kind: "plan", files: ["typed.js"], confidence: "low" }, "old.js", "hand.js", "typed.js"],
  ];

  for (const [step, was, byHand, typed] of cases) {
    it(`is refused with all three values: ${step.kind}`, () => {
      assert.ok(after(text, fromForm(step)).text.includes(typed));
      const conflict = userError("edit-conflict", new RegExp(`"${was}".*"${byHand}".*"${typed}"`));
      assert.throws(() => after(text.replace(was, byHand), fromForm(step)), conflict);
    });
  }

  it("is taken where another field changed, or the same one in the same way", () => {
    const edited = text.replace("Old actual", "By hand").replace("Old cause", "Typed");
    const steps = [cases[1]![0], cases[6]![0]].map(fromForm);
    const { symptoms, resolution } = after(edited, ...steps).journal;
    assert.deepEqual([symptoms.expected, symptoms.actual, resolution.rootCause], ["Typed", "By hand", "Typed"]);
  });

  it("removes no why that has gained a note", () => {
    const edited = text.replace("necessary: yes", "necessary: yes\n  Ask Ann");
    assert.deepEqual(readJournal(edited).whys[0]?.notes, ["Ask Ann"]);
    assert.throws(() => after(edited, fromForm({ kind: "remove-why", id: "W1" })), userError("edit-conflict", /Ann/));
  });
});

describe("a resolved journal", () => {
  const { text } = after(at("awaiting_human_verify"), { kind: "confirm" });
  const late: Step = { kind: "evidence", checked: "A frame", found: "total = 3" };

  it("takes evidence only from a caller that named it, and then says so", () => {
    assert.throws(() => after(text, late), userError("step-refused", /resolved/));
    const { journal, warnings } = applySteps(text, [late], { now: "2026-03-04T10:00:00Z", isNamed: true });
    assert.equal(journal.evidence.at(-1)?.found, "total = 3");
    assert.match(warnings.join(), /is resolved/);
  });

  it("of another tool is not changed by resolving it again", () => {
    const foreign = "---\nstatus: resolved\n---\n\n## Resolution\n\nfix: Cap it\n";
    assert.equal(after(foreign, { kind: "move", to: "resolved" }, { kind: "confirm" }).text, foreign);
  });
});
