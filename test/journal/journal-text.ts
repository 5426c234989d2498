import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { newJournalText } from "../../src/journal/format/template";
import { applySteps, type Applied } from "../../src/journal/machine/apply";
import { Refusal } from "../../src/journal/need";
import type { Step } from "../../src/journal/step";

const STAMP = { now: "2026-03-03T10:00:00Z", commit: "0123456789ab", dirty: false };
export const BLANK = newJournalText("The total is negative", "linux", "2026-03-02T09:00:00Z");
export const FIXTURES = ["agent", "numbered", "headings"];

export const fixture = (name: string): string => readFileSync(join(__dirname, "fixtures", `${name}.md`), "utf8");

export const after = (text: string, ...steps: Step[]): Applied => applySteps(text, steps, STAMP);

/** The ids of the needs for which the steps are refused. */
export function refusal(text: string, ...steps: Step[]): string[] {
  try {
    after(text, ...steps);
  } catch (error) {
    if (error instanceof Refusal) return error.needs.map(({ id }) => id);
    throw error;
  }
  assert.fail("The steps were accepted");
}

export const pass = (check: "reproduction" | "red-green" | "suite" | "logging"): Step => ({
  kind: "check",
  check,
  result: "PASS",
  found: "As wanted",
});

export const tried = (id: string, verdict: "confirmed" | "rejected" | "inconclusive"): Step[] => [
  { kind: "add-hypothesis", claim: `Claim${id}` },
  { kind: "conclude", id, verdict, found: `Seen for ${id}` },
];

export const CAUSE: Step = {
  kind: "root-cause",
  text: "No cap, at cart.js:4, because of a typo",
  explainsSymptoms: true,
};
export const PLAN: Step = { kind: "plan", files: ["cart.js", "test"], confidence: "high" };
export const FIX: Step = { kind: "fix", description: "Cap the discount", files: ["cart.js", "test/cart.js"] };

/** The steps that lead from each stage to the next. */
export const WAY = {
  investigating: [{ kind: "symptoms", expected: "0", actual: "-5" }, pass("reproduction")],
  fixing: [...tried("H1", "confirmed"), CAUSE, PLAN],
  verifying: [FIX],
  awaiting_human_verify: [
    pass("red-green"),
    pass("suite"),
    pass("logging"),
    { kind: "echo", summary: "None", bugs: [] },
  ],
} satisfies Record<string, Step[]>;

export function stepsTo(stage: keyof typeof WAY): Step[] {
  const stages = Object.keys(WAY) as (keyof typeof WAY)[];
  return stages.slice(0, stages.indexOf(stage) + 1).flatMap((to): Step[] => [...WAY[to], { kind: "move", to }]);
}

export const at = (stage: keyof typeof WAY): string => after(BLANK, ...stepsTo(stage)).text;
