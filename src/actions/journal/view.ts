import { INSTITUTIONAL_KNOWLEDGE, KNOWLEDGE_BASE } from "../../journal/knowledge/base";
import { commitMessage, hasEntry, knowledgeEntry } from "../../journal/knowledge/drafts";
import { progressOf } from "../../journal/machine/progress";
import type { Investigation } from "../../journal/model";
import type { Progress } from "../../journal/need";
import type { Step } from "../../journal/step";
import { textOrEmpty, type Shelf } from "../../journal/store/shelf";
import { changeInvestigation } from "../../journal/store/investigations";
import { localDate } from "../../platform/wording";

export interface JournalView {
  root: string;
  investigation: Investigation;
  progress: Progress;
}

export interface Drafts {
  knowledge: { path: string; entry: string; saved: boolean };
  commitMessage: string;
}

export interface StepOutcome extends JournalView {
  /** The ids that the steps made, in order. */
  added: string[];
  warnings: string[];
  /** Where these steps resolved the investigation. */
  drafts?: Drafts;
}

export const viewOf = ({ root }: Shelf, investigation: Investigation): JournalView => ({
  root,
  investigation,
  progress: progressOf(investigation),
});

export async function takeSteps(shelf: Shelf, slug: string, steps: readonly Step[]): Promise<StepOutcome> {
  const { investigation, added, warnings, justResolved } = await changeInvestigation(shelf, slug, steps);
  const drafts = justResolved ? draftsOf(shelf, investigation) : undefined;
  return { ...viewOf(shelf, investigation), added, warnings, drafts };
}

/** A knowledge base that cannot be read is still the one to draft for. Saving says what is wrong with it. */
export function draftsOf(shelf: Shelf, investigation: Investigation): Drafts {
  const exists = (path: string): boolean => textOrEmpty(shelf, path) !== undefined;
  const path = [KNOWLEDGE_BASE, INSTITUTIONAL_KNOWLEDGE].find(exists) ?? KNOWLEDGE_BASE;
  const existing = textOrEmpty(shelf, path) ?? "";
  const entry = knowledgeEntry(investigation, path, existing, localDate(new Date()));
  return {
    knowledge: { path, entry, saved: hasEntry(existing, investigation.slug) },
    commitMessage: commitMessage(investigation),
  };
}
