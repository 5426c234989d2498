import type { Values } from "../format/editor";
import { entriesOf } from "../format/entries";
import { valueIn } from "../format/entry";
import { attemptEntries } from "../format/read-lists";
import type { FixAttempt, Sibling } from "../model";
import type { StepOf } from "../step";
import { addCheck } from "./evidence-steps";
import { currentFix } from "./gates";
import { newId } from "./ids";
import { listFix } from "./listing";
import { requireFix, requireStage } from "./refusals";
import { findById, type Work } from "./work";

export function updateFix(work: Work, { id }: FixAttempt, values: Values): void {
  listFix(work);
  work.editor.setInEntry((outline) => findById(attemptEntries(outline), id, "fix").entry, values);
}

export const FIX_STAGES = ["fixing", "verifying", "awaiting_human_verify"] as const;

/** A new fix has been through no gate, so the investigation is back at fixing. */
export function addFix(work: Work, { description, files, base, commit }: StepOf<"fix">): void {
  const { editor } = work;
  requireStage(editor.journal, FIX_STAGES, "A fix is recorded");
  const earlier = currentFix(editor.journal);
  if (earlier) updateFix(work, earlier, { outcome: "replaced" });
  const id = newId(editor, "F", editor.journal.fixAttempts);
  editor.addEntry("Fix Attempts", { [id]: description, files, base, commit, outcome: "open" });
  editor.setFields("Resolution", { fix: description, files_changed: files, verification: "" });
  editor.setMeta({ status: "fixing" });
  work.added.push(id);
}

function updateSibling({ editor }: Work, { id, attempt }: Sibling, values: Values): void {
  editor.setInEntry(
    (outline) =>
      entriesOf(outline, "Echoes").find(
        (each) => [id, values.finding].includes(valueIn(each, "finding")) && valueIn(each, "attempt") === attempt,
      ),
    values,
  );
}

const siblingsOf = ({ editor }: Work, fix: FixAttempt): Sibling[] =>
  editor.journal.siblings.filter(({ attempt }) => attempt === fix.id);

export function recordEcho(work: Work, { summary, bugs }: StepOf<"echo">): void {
  const fix = requireFix(work.editor.journal);
  const known = siblingsOf(work, fix);
  const found = new Map(bugs.map((bug) => [bug.formerId ?? bug.id, bug]));
  for (const sibling of known) {
    const { id = sibling.id, location, status = "fixed", reason } = found.get(sibling.id) ?? {};
    // A decision to leave a BUG outlasts finding it again.
    const isLeft = status === "open" && (sibling.status === "skipped" || sibling.status === "deferred");
    if (!isLeft && status !== sibling.status) updateSibling(work, sibling, { status, reason });
    if (id !== sibling.id) updateSibling(work, sibling, { finding: id, location });
    found.delete(sibling.id);
  }
  const added = [...found.values()];
  work.editor.addEntries(
    "Echoes",
    added.map(({ id, location, status, reason }) => ({ finding: id, location, attempt: fix.id, status, reason })),
  );
  addCheck(work, { check: "echo", result: "PASS", found: summary });
}

export function skipSibling(work: Work, { id, reason }: StepOf<"skip-sibling">): void {
  const siblings = siblingsOf(work, requireFix(work.editor.journal));
  updateSibling(work, findById(siblings, id, "echoed BUG"), { status: "skipped", reason });
}
