import { lstatSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod/mini";
import { hasEntry, knowledgeEntry, withEntry } from "../../journal/knowledge/drafts";
import { handOffText } from "../../journal/knowledge/hand-off";
import { queryFor, recall, type Recalled } from "../../journal/knowledge/recall";
import { filled } from "../../journal/step";
import { readInvestigation } from "../../journal/store/investigations";
import { requireCheckedOut } from "../../platform/sparse-checkout";
import { UserError } from "../../platform/user-error";
import { localDate } from "../../platform/wording";
import { openShelf, type JournalAction } from "./context";
import { asLines, renderDrafts, renderRecalled } from "./render";
import { draftsOf, type Drafts } from "./view";

const RecallInput = z
  .object({ text: z.optional(filled), slug: z.optional(filled) })
  .check(z.refine(({ text, slug }) => (text === undefined) !== (slug === undefined), "Give either text or slug"));

export const recallAction: JournalAction<z.infer<typeof RecallInput>, { similar: Recalled[] }> = {
  name: "journal_recall",
  description: "Find the three past investigations that are most like a bug.",
  input: RecallInput,
  async run({ text = "", slug }, context) {
    const shelf = await openShelf(context);
    const investigation = slug === undefined ? undefined : readInvestigation(shelf, slug);
    return { similar: recall(shelf, investigation ? queryFor(investigation) : text, investigation?.slug) };
  },
  render: ({ similar }, style) => renderRecalled(similar, style) || "Nothing similar has been resolved here.\n",
};

const DraftsInput = z.object({ slug: filled, save: z.optional(z.boolean()) });

export const draftsAction: JournalAction<z.infer<typeof DraftsInput>, Drafts> = {
  name: "journal_drafts",
  description: "Draft the knowledge-base entry and the commit message of an investigation, and save the entry.",
  input: DraftsInput,
  async run({ slug, save }, context) {
    const shelf = await openShelf(context);
    const investigation = readInvestigation(shelf, slug);
    const drafts = draftsOf(shelf, investigation);
    if (!save) return drafts;
    const { path } = drafts.knowledge;
    if (investigation.resolution.rootCause.trim() === "") {
      throw new UserError("nothing-learnt", { message: `${slug} has no root cause yet.`, nextStep: "State it first." });
    }
    if (lstatSync(join(shelf.root, path), { throwIfNoEntry: false })?.isSymbolicLink()) {
      throw new UserError("cannot-write", {
        message: `${path} is a symbolic link, which could lead anywhere.`,
        nextStep: "Paste the draft into that file yourself.",
      });
    }
    await requireCheckedOut(shelf.root, [path]);
    let { entry } = drafts.knowledge;
    await shelf.files.update(join(shelf.root, path), (existing = "") => {
      if (hasEntry(existing, investigation.slug)) return undefined;
      // Its number comes from the file as it is now.
      entry = knowledgeEntry(investigation, path, existing, localDate(new Date()));
      return withEntry(existing, entry, path);
    });
    return { ...drafts, knowledge: { path, entry, saved: true } };
  },
  render: renderDrafts,
};

export const handOffAction: JournalAction<{ slug: string }, { text: string }> = {
  name: "journal_hand_off",
  description: "Summarise an investigation for whoever takes it over: symptoms, what is ruled out and what is left.",
  input: z.object({ slug: filled }),
  async run({ slug }, context) {
    const investigation = readInvestigation(await openShelf(context), slug);
    const reason = investigation.decisions.findLast(({ kind }) => kind === "hand-off")?.reason;
    return { text: handOffText(investigation, investigation.stage === "blocked" ? reason : undefined) };
  },
  render: ({ text }) => asLines(text),
};
