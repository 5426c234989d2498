import { resolve } from "node:path";
import * as z from "zod/mini";
import { addRows } from "../../ledger/add";
import { readLedger, type Ledger } from "../../ledger/format/read";
import {
  candidateOf,
  distinctAmong,
  newAmong,
  rowFor,
  type Candidate,
  type Found,
} from "../../ledger/survey/candidate";
import type { GitHubContext } from "../../platform/github/connect";
import { groupBy } from "../../platform/group-by";
import { countOf, visible } from "../../platform/wording";
import type { Action } from "../action";
import { described, filled, located, openLedger, today, whichFile, type LedgerContext, type Located } from "./context";
import { applyInput } from "./preview";
import { aligned, findingOf, lines, shown } from "./render";

const ImportInput = z.object({
  sources: described(z.array(filled), "Survey only these files and folders, which may lie outside the repository."),
  comments: described(z.boolean(), "Also take TODO and FIXME comments."),
  github: described(z.boolean(), "False leaves out the GitHub issues that are labelled as deferred."),
  only: described(z.array(filled), "The keys of the candidates to add. By default all."),
  apply: applyInput.apply,
  ...whichFile,
});

export interface Imported extends Located {
  /** What the ledger does not have yet. Once added, each has its id. */
  candidates: (Candidate & { id?: string })[];
  /** How many more were found that it has. */
  known: number;
  notes: string[];
  applied: boolean;
}

type ImportContext = LedgerContext & GitHubContext;

async function survey(
  input: z.infer<typeof ImportInput>,
  root: string,
  context: ImportContext,
): Promise<{ found: Found[]; notes: string[] }> {
  const sources = input.sources?.map((source) => resolve(context.cwd, source));
  const { surveyFiles } = await import("../../ledger/survey/files");
  const surveys = [await surveyFiles({ root, sources, comments: input.comments, signal: context.signal })];
  if (input.github !== false && !sources?.length)
    surveys.push(await (await import("../../ledger/survey/issues")).surveyIssues(context));
  return { found: surveys.flatMap(({ found }) => found), notes: surveys.flatMap(({ notes }) => notes) };
}

export const importAction: Action<z.infer<typeof ImportInput>, Imported, ImportContext> = {
  name: "ledger_import",
  description: "Find deferred work in backlogs, audits, plans, comments and issues, and add what the ledger lacks.",
  input: ImportInput,
  async run(input, context) {
    const file = await openLedger(input, context);
    const before = file.find() ? file.readWritable() : readLedger("");
    const { found, notes } = await survey(input, file.root, context);
    const only = input.only && new Set(input.only);
    const all = distinctAmong(found.map((each) => candidateOf(each, before.preset)));
    const newIn = (ledger: Ledger): Candidate[] =>
      newAmong(all, [ledger, ...file.archives().map(readLedger)]).filter(({ key }) => only?.has(key) ?? true);
    let candidates: Imported["candidates"] = newIn(before);
    const known = only ? 0 : all.length - candidates.length;
    const applied = Boolean(input.apply) && candidates.length > 0;
    const add = (ledger: Ledger): string => {
      const fresh = newIn(ledger);
      const { text, ids } = addRows(ledger, fresh.map(rowFor), { archives: file.archives(), today: today() });
      candidates = fresh.map((candidate, at) => ({ id: ids[at], ...candidate }));
      return text;
    };
    if (applied) await file.change(add, { creates: true });
    return { ...located(file), candidates, known, notes, applied };
  },
  render({ root, file, candidates, known, notes, applied }, style) {
    if (applied) return lines(`Added ${countOf(candidates.length, "row")} to ${shown(root, file, style)}`);
    const groups = [...groupBy(candidates, ({ source }) => source)].flatMap(([source, own]) => [
      style.colors.bold(visible(source)),
      ...aligned(own.map((each) => [each.target, each.rating.urgency ?? "", findingOf(each)])),
      "",
    ]);
    const summary =
      candidates.length === 0 ? "Nothing new was found." : `Found ${countOf(candidates.length, "new item")}.`;
    return lines(groups, `${summary}${known > 0 ? ` The ledger has ${known} already.` : ""}`, notes.map(visible));
  },
};
