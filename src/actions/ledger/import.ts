import { existsSync } from "node:fs";
import { resolve } from "node:path";
import * as z from "zod/mini";
import { readLedger, type Ledger } from "../../ledger/format/read";
import { sortOut, type Candidate, type Skipped, type Sorted } from "../../ledger/survey/candidate";
import type { GitHubContext } from "../../platform/github/connect";
import { groupBy } from "../../platform/group-by";
import { countOf, visible } from "../../platform/wording";
import type { Action } from "../action";
import { described, filled, located, openLedger, whichFile, type LedgerContext, type Located } from "./context";
import { applyInput } from "./preview";
import { aligned, lines, shown } from "./render";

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
  /** What looks like deferred work and is not taken, each with its reason. */
  skipped: Skipped[];
  notes: string[];
  applied: boolean;
}

type ImportContext = LedgerContext & GitHubContext;

/** Above this many for one reason, a file's skipped lines are only numbered. */
const MOST_QUOTED = 3;

export function skippedLines(skipped: readonly Skipped[]): string[] {
  return [...groupBy(skipped, ({ source, reason }) => `${source}\0${reason}`).values()].flatMap((alike) => {
    const [{ source, reason }] = alike;
    if (alike.length > MOST_QUOTED)
      return visible(`  ${source}: ${reason}: lines ${alike.map(({ line }) => line).join(", ")}`);
    return alike.map(({ line, text }) =>
      visible(`  ${source}${line ? `:${line}` : ""}: ${reason}${text && `: ${text}`}`),
    );
  });
}

export const importAction: Action<z.infer<typeof ImportInput>, Imported, ImportContext> = {
  name: "ledger_import",
  description: "Find deferred work in backlogs, audits, plans, comments and issues, and add what the ledger lacks.",
  input: ImportInput,
  async run(input, context) {
    const file = await openLedger(input, context);
    const before = file.find() ? file.readWritable() : readLedger("");
    const sources = input.sources?.map((source) => resolve(context.cwd, source));
    const { surveyFiles } = await import("../../ledger/survey/files");
    const { root, path } = file;
    const local = await surveyFiles({ root, ledger: path, sources, comments: input.comments, signal: context.signal });
    const asksGitHub = input.github !== false && !sources?.length;
    const surveys = [
      local,
      ...(asksGitHub ? [await (await import("../../ledger/survey/issues")).surveyIssues(context)] : []),
    ];
    const found = surveys.flatMap((survey) => survey.found);
    const only = input.only && new Set(input.only);
    const covers = (source: string): boolean => local.surveyed.has(source) || !existsSync(resolve(root, source));
    const sortFor = (ledger: Ledger): Sorted => {
      const sorted = sortOut(found, [ledger, ...file.archives().map(readLedger)], {
        covers,
        isWhole: !sources?.length,
      });
      return { ...sorted, fresh: sorted.fresh.filter(({ candidate }) => only?.has(candidate.key) ?? true) };
    };
    const { fresh, known, skipped } = sortFor(before);
    let candidates: Imported["candidates"] = fresh.map(({ candidate }) => candidate);
    const applied = Boolean(input.apply) && candidates.length > 0;
    if (applied) {
      const addRows = await file.adder();
      const add = (ledger: Ledger): string => {
        const due = sortFor(ledger).fresh;
        const { text, ids } = addRows(
          ledger,
          due.map(({ row }) => row),
        );
        candidates = due.map(({ candidate }, at) => ({ id: ids[at], ...candidate }));
        return text;
      };
      await file.change(add, { creates: true });
    }
    const notes = surveys.flatMap((survey) => survey.notes);
    return { ...located(file), candidates, known, skipped: [...local.skipped, ...skipped], notes, applied };
  },
  render({ root, file, candidates, known, skipped, notes, applied }, style) {
    if (applied) return lines(`Added ${countOf(candidates.length, "row")} to ${shown(root, file, style)}`);
    const groups = [...groupBy(candidates, ({ source }) => source)].flatMap(([source, own]) => [
      style.colors.bold(visible(source)),
      ...aligned(
        own.map((each) => [
          each.line === undefined ? "" : String(each.line),
          each.target,
          each.rating.urgency ?? "",
          visible(each.finding),
        ]),
      ),
      "",
    ]);
    const summary =
      candidates.length === 0 ? "Nothing new was found." : `Found ${countOf(candidates.length, "new item")}.`;
    const counts = [
      summary,
      known > 0 && `The ledger has ${known} already.`,
      skipped.length > 0 && `Skipped ${skipped.length}.`,
    ];
    const left = skipped.length > 0 && [style.colors.bold("Skipped"), ...skippedLines(skipped), ""];
    return lines(left, groups, counts.filter(Boolean).join(" "), notes.map(visible));
  },
};
