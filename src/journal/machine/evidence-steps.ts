import { UserError } from "../../platform/user-error";
import { expectReadBack } from "../format/editor";
import { formatLocation } from "../location";
import type { Check, CheckResult } from "../model";
import { Refusal } from "../need";
import type { StepOf } from "../step";
import { currentFix, SKIPPABLE } from "./gates";
import { newId } from "./ids";
import { listHypothesis } from "./listing";
import type { Work } from "./work";

type Observation = Omit<StepOf<"evidence">, "kind">;

export function addEvidence(work: Work, seen: Observation, gate?: { check: Check; result: CheckResult }): string {
  const { editor, stamp } = work;
  const supports = seen.supports && listHypothesis(work, seen.supports).id;
  const refutes = seen.refutes && listHypothesis(work, seen.refutes).id;
  if (supports && supports === refutes) {
    throw new UserError("bad-input", {
      message: `Evidence cannot both support and refute ${supports}.`,
      nextStep: "Choose one.",
    });
  }
  const id = newId(editor, "E", editor.journal.evidence);
  const fingerprint = seen.location && stamp.fingerprint?.(seen.location);
  if (seen.location && stamp.fingerprint && !fingerprint) {
    work.warnings.push(
      `There is no code at ${formatLocation(seen.location)}, so ${id} cannot be marked when it changes.`,
    );
  }
  editor.addEntry("Evidence", {
    timestamp: stamp.now,
    checked: seen.checked,
    found: seen.found,
    implication: seen.implication,
    id,
    supports,
    refutes,
    strength: seen.strength,
    location: seen.location && formatLocation(seen.location),
    fingerprint,
    commit: stamp.commit,
    dirty: stamp.dirty,
    gate_check: gate?.check,
    gate_result: gate?.result,
    attempt: gate && gate.check !== "reproduction" ? currentFix(editor.journal)?.id : undefined,
  });
  const written = editor.journal.evidence.find((each) => each.id === id);
  expectReadBack(written?.checked === seen.checked && written.found === seen.found, "Evidence section");
  work.added.push(id);
  return id;
}

const CHECKED: Record<StepOf<"check">["check"], string> = {
  reproduction: "Whether the bug can be reproduced",
  "red-green": "The reproduction, before and after the fix",
  suite: "The test suite",
  logging: "Whether temporary logging is gone",
  echo: "The echo of the fix",
};

export function addCheck(work: Work, { check, result, ...seen }: Omit<StepOf<"check">, "kind">): void {
  if (result === "SKIPPED" && !SKIPPABLE.includes(check)) {
    throw new Refusal({
      message: `The ${check} check cannot be skipped.`,
      nextStep: "Make the check, or override the gate with a reason.",
    });
  }
  addEvidence(work, { ...seen, checked: seen.checked ?? CHECKED[check] }, { check, result });
}
