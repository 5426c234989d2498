import { oneLine } from "../../platform/wording";
import { expectReadBack, itemText, type Values } from "../format/editor";
import type { Entry } from "../format/entry";
import type { Outline } from "../format/outline";
import { whyEntries } from "../format/read-lists";
import type { Journal, Why } from "../model";
import { Refusal } from "../need";
import type { StepOf } from "../step";
import { newId, writeIds } from "./ids";
import { flattenWhys, MAX_WHY_DEPTH } from "./whys";
import { findById, type Work } from "./work";

const allWhys = (journal: Journal): (Why & { depth: number })[] =>
  flattenWhys(journal.whys).map(({ why, depth }) => ({ ...why, depth }));

const entryOf = (outline: Outline, id: string): Entry => findById(whyEntries(outline), id, "why").entry;

function linkValues(journal: Journal, { evidence, necessary }: { evidence?: string[]; necessary?: boolean }): Values {
  return { evidence: evidence?.map((id) => findById(journal.evidence, id, "evidence").id).join(", "), necessary };
}

export function addWhy({ editor, added }: Work, step: StepOf<"add-why">): void {
  const whys = allWhys(editor.journal);
  const id = newId(editor, "W", whys);
  const values = { [id]: step.answer, ...linkValues(editor.journal, step) };
  if (step.parent === undefined) {
    editor.addEntry("Whys", values);
  } else {
    const parent = findById(whys, step.parent, "why");
    if (parent.depth >= MAX_WHY_DEPTH) {
      throw new Refusal({
        message: `${parent.id} is already ${MAX_WHY_DEPTH} whys deep.`,
        nextStep: "State the root cause, or branch higher up.",
      });
    }
    const { outline } = editor;
    const sibling = parent.children.at(-1);
    const { first, head } = entryOf(outline, parent.id);
    const indent = sibling ? entryOf(outline, sibling.id).first.indent : (head?.lead.column ?? first.indent + 2);
    const lastBelow = flattenWhys([parent]).at(-1)?.why ?? parent;
    editor.insertAfter(entryOf(outline, lastBelow.id).last, `\n${itemText(values, { indent })}`);
  }
  expectReadBack(allWhys(editor.journal).find((why) => why.id === id)?.answer === step.answer, "Whys section");
  added.push(id);
}

export function editWhy({ editor }: Work, step: StepOf<"edit-why">): void {
  const { id } = findById(allWhys(editor.journal), step.id, "why");
  editor.setInEntry((outline) => entryOf(outline, id), { head: step.answer, ...linkValues(editor.journal, step) });
}

export function removeWhy(work: Work, step: StepOf<"remove-why">): void {
  const { editor, warnings } = work;
  const { id, answer, notes = [], children } = findById(allWhys(editor.journal), step.id, "why");
  if (children.length > 0) {
    throw new Refusal({
      message: `${id} has further whys below it.`,
      nextStep: "Remove those first, or mark it as not necessary to set the branch aside.",
    });
  }
  // A why that has no id of its own would take the one that comes free.
  writeIds(work, "W", () => true);
  const along = notes.length > 0 ? `, with its notes: "${oneLine(notes.join(" "))}"` : "";
  warnings.push(`Removed ${id}, "${oneLine(answer)}"${along}. The text stays in the file, under Earlier text.`);
  const { first, last } = entryOf(editor.outline, id);
  editor.splice({ start: editor.outline.lines[first.number - 2]?.end ?? first.start, end: last.end }, "");
}
