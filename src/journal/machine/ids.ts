import { isDeepStrictEqual } from "node:util";
import { JournalEditor } from "../format/editor";
import { entriesOf } from "../format/entries";
import { valueIn, writtenId, type Entry } from "../format/entry";
import { linesOf, sectionsNamed, type Outline } from "../format/outline";
import { nextId } from "../format/read-hypotheses";
import { ID_LISTS } from "../format/read-lists";
import type { Journal } from "../model";
import { listFocusedHypothesis } from "./listing";
import { flattenWhys } from "./whys";
import type { Work } from "./work";

type Prefix = keyof typeof ID_LISTS;

const idsIn = (text: string): string[] => text.match(/\b[EHXWF]\d{1,9}\b/g) ?? [];

/** For a new entry. An id stays taken while something cites it, also after its own entry has gone. */
export function newId({ journal, outline }: JournalEditor, prefix: Prefix, taken: readonly { id: string }[]): string {
  const removed = sectionsNamed(outline, "Earlier text")
    .flatMap(linesOf)
    .map(({ text }) => /^\s*(?:- W\d+:|(?:- )?id: W\d+$)/.exec(text)?.[0]);
  const citations = [
    ...flattenWhys(journal.whys).flatMap(({ why }) => why.evidence),
    ...journal.evidence.flatMap(({ supports, refutes, attempt }) => [supports, refutes, attempt]),
    ...journal.hypotheses.map(({ note }) => note.replace(/\b[HWF]\d+\b/g, "")),
    ...entriesOf(outline, "Echoes").map((entry) => valueIn(entry, "attempt")),
    journal.resolution.rootCause,
    ...removed,
  ];
  const cited = new Set(idsIn(citations.join(" ")));
  let id = nextId(prefix, taken);
  while (cited.has(id)) id = nextId(prefix, [{ id }]);
  return id;
}

/** The ways to write an id after an entry. Which one the reader takes as a field depends on the entry's shape. */
function idTexts({ form, first, last, fields }: Entry, id: string): string[] {
  if (form === "row") return [`${/(?<!\\)\|\s*$/.test(last.text) ? "" : " |"} <!-- id: ${id} -->`];
  const { line, lead } = fields.findLast((field) => field.line !== first) ?? {};
  const likeTheLast = line && lead ? [`${" ".repeat(line.indent)}${lead.bullet ? "- " : ""}`] : [];
  const margin = " ".repeat(first.indent);
  const leads = form === "item" ? [`${margin}  - `, `${margin}  `] : ["", `${margin}  `];
  return [...likeTheLast, ...leads].map((each) => `\n${each}id: ${id}`);
}

const listsOf = ({ evidence, hypotheses, whys, fixAttempts }: Journal): unknown => [
  evidence,
  hypotheses,
  whys,
  fixAttempts,
];

/** Writes an id that only follows from its entry's place, so that it stays when an entry is put above. */
function writeId(editor: JournalEditor, prefix: Prefix, id: string): boolean {
  const entryIn = (outline: Outline): Entry | undefined =>
    ID_LISTS[prefix](outline).find((each) => each.id === id)?.entry;
  const entry = entryIn(editor.outline);
  if (!entry) return true;
  const text = idTexts(entry, id).find((each) => {
    const trial = new JournalEditor(editor.text);
    trial.insertAfter(entry.last, each);
    const written = entryIn(trial.outline);
    return (
      written && writtenId(written, prefix) === id && isDeepStrictEqual(listsOf(trial.journal), listsOf(editor.journal))
    );
  });
  if (text !== undefined) editor.insertAfter(entry.last, text);
  return text !== undefined;
}

export function writeIds({ editor, warnings }: Work, prefix: Prefix, isWanted: (id: string) => boolean): void {
  for (const { id, entry } of ID_LISTS[prefix](editor.outline)) {
    if (writtenId(entry, prefix) === id || !isWanted(id) || writeId(editor, prefix, id)) continue;
    warnings.push(`${id} could not be written into its entry, so it changes if you put an entry above that one.`);
  }
}

/** Any mention counts as a citation, since people cite in prose. */
export function writeCitedIds(work: Work): void {
  const { journal, text } = work.editor;
  if (idsIn(journal.resolution.rootCause).includes(journal.hypotheses.at(-1)?.id ?? "")) listFocusedHypothesis(work);
  const cited = new Set(idsIn(text));
  for (const prefix of Object.keys(ID_LISTS) as Prefix[]) writeIds(work, prefix, (id) => cited.has(id));
}
