import assert from "node:assert/strict";
import fc from "fast-check";
import { parse as parseYaml } from "yaml";
import { readJournal } from "../../src/journal/format/read";
import { newJournalText } from "../../src/journal/format/template";
import type { Journal, Stage, Why } from "../../src/journal/model";
import type { Step } from "../../src/journal/step";
import { UserError } from "../../src/platform/user-error";
import { anyStep, anyText, filledText } from "./arbitraries";
import { after, at, BLANK, fixture, FIXTURES, stepsTo } from "./journal-text";

const SCALE = Number(process.env.ECHOFIX_TEST_RUNS_SCALE ?? 1);
const runs = (count: number): fc.Parameters<unknown> => ({ seed: 20260302, numRuns: count * SCALE });

function passed(journal: Journal, check: string, ...results: string[]): boolean {
  const attempt = journal.fixAttempts.at(-1);
  const isLive = attempt?.outcome === "open" || attempt?.outcome === "worked";
  const checks = journal.evidence.filter(
    (each) => each.check === check && each.attempt === (isLive ? attempt.id : undefined),
  );
  return results.includes(checks.at(-1)?.result ?? "");
}

function isDiagnosed({ hypotheses, evidence, resolution, track, whys }: Journal): boolean {
  const depthOf = (links: Why[]): number =>
    Math.max(
      0,
      ...links
        .filter((why) => why.necessary !== false)
        .map((why) => (why.necessary && why.evidence.length > 0 ? 1 + depthOf(why.children) : NaN)),
    );
  const isConfirmed = hypotheses.some(
    ({ id, status, note }) => status === "confirmed" && (note || evidence.some(({ supports }) => supports === id)),
  );
  const hasCause =
    /:\d/.test(resolution.rootCause) && /because/.test(resolution.rootCause) && resolution.explainsSymptoms;
  return isConfirmed && hasCause && (track === "quick" || depthOf(whys) >= 3);
}

/** The gates again, written from their description and sharing no code with them. */
const CONDITIONS: Partial<Record<Stage, (journal: Journal) => boolean>> = {
  investigating: ({ symptoms, evidence }) =>
    [symptoms.expected, symptoms.actual].every((text) => text.trim()) &&
    evidence.some(({ check, result }) => check === "reproduction" && result !== "FAIL"),
  diagnosed: isDiagnosed,
  fixing: (journal) => isDiagnosed(journal) && journal.plan.files.length > 0,
  verifying: ({ fixAttempts, plan }) => {
    const fix = fixAttempts.at(-1);
    const isPlanned = (file: string): boolean =>
      plan.files.includes(file) || plan.files.includes(file.split("/")[0] ?? "");
    return fix?.outcome === "open" && (fix.scopeApproved || fix.files.every(isPlanned));
  },
  awaiting_human_verify: (journal) =>
    ["red-green", "logging"].every((check) => passed(journal, check, "PASS")) &&
    ["suite", "echo"].every((check) => passed(journal, check, "PASS", "SKIPPED")) &&
    !journal.siblings.some(({ status, attempt }) => status === "open" && attempt === journal.fixAttempts.at(-1)?.id),
  resolved: (journal) => passed(journal, "confirmation", "PASS"),
};

const FORWARD: Stage[] = [
  "gathering",
  "investigating",
  "diagnosed",
  "fixing",
  "verifying",
  "awaiting_human_verify",
  "resolved",
];

function checkGate(before: Journal, now: Journal, entered: Set<string>): void {
  const isBack = FORWARD.indexOf(now.stage) <= FORWARD.indexOf(before.stage);
  if (isBack || now.stage === before.stage || !CONDITIONS[now.stage]) return;
  const overrides = now.decisions.slice(now.stage === "investigating" ? 0 : before.decisions.length);
  const isOverridden = overrides.some(
    ({ kind, stage, reason }) => kind === "override" && stage === now.stage && reason,
  );
  assert.ok(isOverridden || CONDITIONS[now.stage]?.(now), `${now.stage} was entered without its condition`);
  if (now.stage === "resolved" && now.decisions.some(({ kind }) => kind === "override")) {
    assert.equal(now.outcome, "DONE_WITH_CONCERNS");
  }
  entered.add(`${now.stage} ${isOverridden ? "overridden" : "met"}`);
}

function checkNothingLost(before: Journal, now: Journal, step: Step): void {
  assert.deepEqual(now.evidence.slice(0, before.evidence.length), before.evidence);
  for (const { id, claim, status } of before.hypotheses) {
    const kept = now.hypotheses.find((each) => each.id === id);
    assert.equal(kept?.claim, step.kind === "edit-hypothesis" && step.id === id ? (step.claim ?? claim) : claim);
    if (status === "rejected") assert.equal(kept?.status, "rejected");
  }
  assert.equal(now.hypotheses.length, before.hypotheses.length + (step.kind === "add-hypothesis" ? 1 : 0));
  assert.ok(now.hypotheses.filter(({ status }) => status === "testing").length <= 1);
}

/** Takes the steps one by one, passing over those that are refused. */
function walk(start: string, steps: readonly Step[], check: (before: Journal, now: Journal, step: Step) => void): void {
  let current = { text: start, journal: readJournal(start) };
  for (const step of steps) {
    try {
      const next = after(current.text, step);
      check(current.journal, next.journal, step);
      current = next;
    } catch (error) {
      if (!(error instanceof UserError) || !["step-refused", "id-not-found"].includes(error.code)) throw error;
    }
  }
}

describe("any sequence of steps", () => {
  // Chance alone would seldom get past the second gate, so the right steps are dropped, overridden and disturbed.
  const disturbed = (step: Step): fc.Arbitrary<Step[]> =>
    fc.oneof(
      { weight: 12, arbitrary: fc.constant([step]) },
      { weight: 1, arbitrary: fc.constant([]) },
      { weight: 5, arbitrary: fc.array(anyStep, { minLength: 1, maxLength: 3 }).map((others) => [...others, step]) },
      { weight: 6, arbitrary: fc.constant([step.kind === "move" ? { ...step, override: "Hurry" } : step]) },
    );
  const wholeWay: Step[] = [...stepsTo("awaiting_human_verify"), { kind: "move", to: "resolved" }, { kind: "confirm" }];
  const journeys = fc.tuple(...wholeWay.map(disturbed)).map((parts) => parts.flat());

  it("passes no gate without its condition or a recorded override", () => {
    const entered = new Set<string>();
    const property = fc.property(journeys, (steps) =>
      walk(BLANK, steps, (before, now) => checkGate(before, now, entered)),
    );
    fc.assert(property, runs(120));
    for (const stage of FORWARD.slice(1).filter((each) => each !== "diagnosed")) {
      assert.ok(entered.has(`${stage} met`) && entered.has(`${stage} overridden`), `No run tried ${stage} both ways`);
    }
  });

  it("loses no hypothesis and changes no past evidence", () => {
    const starts = fc.constantFrom(BLANK, at("fixing"), ...FIXTURES.map(fixture));
    const steps = fc.array(anyStep, { minLength: 10, maxLength: 30 });
    fc.assert(
      fc.property(starts, steps, (start, taken) => walk(start, taken, checkNothingLost)),
      runs(100),
    );
  });
});

describe("any text", () => {
  it("is read back the same from every kind of field", () => {
    const starts = [BLANK, BLANK.replaceAll("\n", "\r\n"), ""].map((text) => after(text, ...stepsTo("fixing")).text);
    const property = fc.property(
      fc.constantFrom(...starts),
      filledText,
      filledText,
      anyText,
      (start, first, text, optional) => {
        const write = (value: string): Step[] => [
          { kind: "next-action", text: value },
          { kind: "root-cause", text: value, explainsSymptoms: true },
          { kind: "edit-hypothesis", id: "H2", claim: value, prediction: optional },
          { kind: "edit-why", id: "W2", answer: value },
        ];
        const { text: written } = after(
          start,
          { kind: "add-hypothesis", claim: first },
          { kind: "add-why", answer: text },
          { kind: "add-why", answer: first, parent: "W1" },
          ...write(first),
          ...write(text),
          { kind: "symptoms", errors: optional },
          { kind: "evidence", checked: text, found: text, implication: optional },
          { kind: "fix", description: text, files: [text] },
          { kind: "hand-off", reason: text },
        );
        const { focus, resolution, hypotheses, whys, symptoms, evidence, fixAttempts, decisions, readOnly } =
          readJournal(written);
        const [hypothesis, seen, fix] = [hypotheses[1], evidence.at(-1), fixAttempts[0]];
        const required = [
          focus.nextAction,
          resolution.rootCause,
          resolution.fix,
          hypothesis?.claim,
          seen?.checked,
          seen?.found,
        ];
        required.push(
          whys[0]?.answer,
          whys[0]?.children[0]?.answer,
          fix?.description,
          fix?.files[0],
          decisions[0]?.reason,
        );
        assert.deepEqual(new Set(required), new Set([text]));
        assert.deepEqual(new Set([symptoms.errors, seen?.implication, hypothesis?.prediction]), new Set([optional]));
        assert.equal(readOnly, undefined);
        assert.equal(Buffer.from(written).toString(), written, "UTF-8 must be able to hold it");
      },
    );
    fc.assert(property, runs(150));
  });

  it("is read back the same as the trigger, also by a YAML parser", () => {
    const property = fc.property(filledText, (trigger) => {
      const text = newJournalText(trigger, "linux", "2026-03-02T09:00:00Z");
      assert.equal(readJournal(text).trigger, trigger);
      assert.equal(parseYaml(text.split(/^---$/m)[1] ?? "").trigger, trigger);
    });
    fc.assert(property, runs(300));
  });

  it("opens as a journal, and a write to it only adds or is refused", () => {
    const documents = fc.array(anyText, { maxLength: 12 }).map((lines) => lines.join("\n"));
    const property = fc.property(documents, (document) => {
      const before = readJournal(document);
      try {
        const { text, journal } = after(document, { kind: "evidence", checked: "This", found: "That\nand that" });
        assert.equal(journal.evidence.length, before.evidence.length + 1);
        let position = 0;
        for (const unit of document.split("")) assert.notEqual((position = text.indexOf(unit, position) + 1), 0);
      } catch (error) {
        const codes = before.stage === "resolved" ? ["step-refused"] : [];
        if (!(error instanceof UserError) || ![...codes, "merge-conflict", "cannot-splice"].includes(error.code))
          throw error;
      }
    });
    fc.assert(property, runs(300));
  });
});
