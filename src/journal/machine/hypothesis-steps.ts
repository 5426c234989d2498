import { oneLine } from "../../platform/wording";
import type { Values } from "../format/editor";
import type { Outline } from "../format/outline";
import {
  CONTINUED,
  hypothesisEntries,
  referenceTo,
  refersToAny,
  type HypothesisEntries,
} from "../format/read-hypotheses";
import { isPlaceholder } from "../format/value";
import { resembles } from "../knowledge/similarity";
import type { Hypothesis } from "../model";
import { Refusal } from "../need";
import type { StepOf } from "../step";
import { addEvidence } from "./evidence-steps";
import { hasSupport } from "./gates";
import { newId } from "./ids";
import { detailsOf, listFocusedHypothesis, listHypothesis } from "./listing";
import { refuseAtStop } from "./refusals";
import { roundsOf } from "./stop-rules";
import type { Work } from "./work";

export function addHypothesis(work: Work, { claim, ...details }: StepOf<"add-hypothesis">): void {
  const { editor } = work;
  refuseAtStop(editor.journal);
  listFocusedHypothesis(work);
  const { hypotheses } = editor.journal;
  const id = newId(editor, "H", hypotheses);
  for (const earlier of hypotheses) {
    if (earlier.status !== "rejected" || !resembles(claim, earlier.claim)) continue;
    work.warnings.push(`${id} resembles ${earlier.id}, which was rejected: ${oneLine(earlier.claim)}`);
  }
  editor.addEntry("Hypotheses", { [id]: claim, status: "pending", ...detailsOf(details) });
  work.added.push(id);
}

function update({ editor }: Work, id: string, { claim, status, ...others }: Values): void {
  const entries = (outline: Outline): HypothesisEntries | undefined =>
    hypothesisEntries(outline).find((each) => each.id === id);
  const { origin, continuation } = entries(editor.outline) ?? {};
  const hasField = (key: string): boolean => origin?.fields.some(({ lead }) => lead.key === key) ?? false;
  if (origin?.form === "item") {
    const claimKey = hasField("claim") ? "claim" : "head";
    editor.setInEntry((outline) => entries(outline)?.origin, { [claimKey]: claim, status, ...others });
    return;
  }
  if (hasField("status")) editor.setInEntry((outline) => entries(outline)?.origin, { status });
  const rest = { claim, status: hasField("status") ? undefined : status, ...others };
  if (continuation) editor.setInEntry((outline) => entries(outline)?.continuation, rest);
  else if (Object.values(rest).some(Boolean)) editor.addEntry("Hypotheses", { [id]: CONTINUED, ...rest });
}

function refuseIfConcluded({ id, status }: Hypothesis, allowed?: Hypothesis["status"]): void {
  if ((status !== "rejected" && status !== "confirmed") || status === allowed) return;
  throw new Refusal({ message: `${id} is already ${status}, and stays so.`, nextStep: "Add a new hypothesis." });
}

/** The listed text, the typed one, or both where neither holds the other: either may be the newer. */
function merged(listed: string, typed: string): string | undefined {
  if (isPlaceholder(typed) || listed.includes(typed)) return undefined;
  return typed.includes(listed) ? typed : `${listed}\n${typed}`;
}

/** What was typed into Current Focus belongs to its hypothesis, and goes there before the focus can change. */
function listWithFocus(work: Work, id: string): Hypothesis {
  listFocusedHypothesis(work);
  const { hypotheses, focus } = work.editor.journal;
  const listed = hypotheses.filter((each) => each.id.startsWith("H"));
  const owner = listed.find((each) =>
    isPlaceholder(focus.hypothesis) ? each.status === "testing" : refersToAny([each])(focus.hypothesis),
  );
  if (owner) {
    update(work, owner.id, {
      prediction: merged(owner.prediction, focus.expecting),
      test: merged(owner.test, focus.test),
    });
  }
  return listHypothesis(work, id);
}

function focusOn(work: Work, id: string): void {
  const hypothesis = listHypothesis(work, id);
  const { test, prediction: expecting } = hypothesis;
  work.editor.setFields("Current Focus", { hypothesis: referenceTo(hypothesis), test, expecting });
}

export function editHypothesis(work: Work, { id: wanted, claim, ...details }: StepOf<"edit-hypothesis">): void {
  const hypothesis = listWithFocus(work, wanted);
  // Sorting one into the fishbone changes nothing that was concluded.
  const isSorting = [claim, details.prediction, details.test, details.probe].every((each) => each === undefined);
  if (!isSorting || hypothesis.id.startsWith("X")) refuseIfConcluded(hypothesis);
  const isInFocus = hypothesis.status === "testing" || work.editor.journal.focus.hypothesis === hypothesis.claim;
  // First too: a focus that holds only the old claim would look like another hypothesis.
  if (isInFocus) focusOn(work, hypothesis.id);
  update(work, hypothesis.id, { claim, ...detailsOf(details) });
  if (isInFocus) focusOn(work, hypothesis.id);
}

export function testHypothesis(work: Work, step: StepOf<"test-hypothesis">): void {
  refuseAtStop(work.editor.journal);
  const hypothesis = listWithFocus(work, step.id);
  refuseIfConcluded(hypothesis);
  for (const { id, status } of work.editor.journal.hypotheses) {
    if (status !== "testing" || id === hypothesis.id) continue;
    update(work, id, { status: "pending" });
    work.warnings.push(`${id} is pending again: one hypothesis is tested at a time.`);
  }
  update(work, hypothesis.id, { status: "testing" });
  focusOn(work, hypothesis.id);
}

export function conclude(work: Work, { id: wanted, verdict, found }: StepOf<"conclude">): void {
  const { editor } = work;
  refuseAtStop(editor.journal);
  const hypothesis = listWithFocus(work, wanted);
  const { id } = hypothesis;
  // A fix that fails can overturn a confirmation.
  refuseIfConcluded(hypothesis, verdict === "confirmed" ? undefined : "confirmed");
  if (found) {
    const bearing = { confirmed: { supports: id }, rejected: { refutes: id }, inconclusive: {} }[verdict];
    addEvidence(work, { checked: hypothesis.test.trim() || referenceTo(hypothesis), found, ...bearing });
  }
  const against = editor.journal.evidence.findLast(({ refutes }) => refutes === id);
  if (verdict === "confirmed" ? !hasSupport(editor.journal, hypothesis) : verdict === "rejected" && !against) {
    const text = `Add evidence ${verdict === "confirmed" ? "for" : "against"} ${id}.`;
    throw new Refusal({ message: `${id} cannot be ${verdict} without evidence.`, nextStep: "Say what you found." }, [
      { id: "hypothesis", met: false, text, action: "evidence", target: id },
    ]);
  }
  if (verdict === "confirmed" && against) work.warnings.push(`${against.id} speaks against ${id}.`);

  update(work, id, { status: verdict, round: roundsOf(editor.journal) + 1 });
  if (verdict === "rejected" && against) {
    const evidence = `${against.id}: ${against.found}`;
    editor.addEntry("Eliminated", { hypothesis: referenceTo(hypothesis), evidence, timestamp: work.stamp.now });
  }
  if (editor.journal.hypotheses.some(({ status }) => status === "testing")) return;
  if (verdict === "confirmed") focusOn(work, id);
  else if (hypothesis.status !== "pending")
    editor.setFields("Current Focus", { hypothesis: "", test: "", expecting: "" });
}
