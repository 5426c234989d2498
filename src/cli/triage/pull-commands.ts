import { type Command, Option } from "commander";
import { runAction } from "../../actions/action";
import { describeMerge, mergeAction, type MergeOutcome, pullsActionWith } from "../../actions/review/pulls";
import { pullLines } from "../../actions/review/render";
import { UserError } from "../../platform/user-error";
import { AFFIRMATION, MERGE_METHODS, type MergeMethod } from "../../triage/pulls/merge";
import type { PullTriage, TriagedPull } from "../../triage/pulls/triage";
import { canAsk, confirm, EXIT, print, setExitCode, styleFor, tell, withProgress } from "../terminal";
import { offerDrafts, printObject, triageContext } from "./offer";
import { issueNumber, withDraftOptions, withRepoOptions, type DraftOptions, type RepoOptions } from "./options";

interface MergeOptions extends RepoOptions {
  affirm?: boolean;
  method?: MergeMethod;
}

// The parser loads only for these commands.
const pullsAction = pullsActionWith(
  (context) => async (root, changes) =>
    (await import("../../actions/review/inspect")).inspectHere(context)(root, changes),
);

const readPulls = (numbers: number[], { repo }: RepoOptions): Promise<PullTriage> =>
  withProgress(
    (onProgress) => runAction(pullsAction, { repo, numbers }, triageContext(onProgress)),
    (done, total) => `Checked ${done} of ${total} pull requests`,
  );

const screenFor = ({ json }: RepoOptions): typeof process.stdout | typeof process.stderr =>
  json ? process.stderr : process.stdout;

async function triagePulls(numbers: number[], options: DraftOptions): Promise<void> {
  const triage = await readPulls(numbers, options);
  const { repo, pulls, drafts } = triage;
  if (!options.json) print(pullsAction.render(triage, styleFor(process.stdout)) + (drafts.length > 0 ? "\n" : ""));
  if (!options.json && drafts.length === 0) return;
  // The list is worth having by itself, so where nobody can be asked the command ends after the preview.
  const isUnasked = !options.yes && !options.dryRun && options.save === undefined && !canAsk(screenFor(options));
  await offerDrafts({ repo, drafts }, isUnasked ? { ...options, dryRun: true } : options, { pulls });
  if (isUnasked && drafts.length > 0) tell("Add --yes to post, or --save FILE to edit the drafts first.");
}

async function isAffirmed({ number, base }: TriagedPull, options: MergeOptions): Promise<boolean> {
  if (options.affirm && options.yes) return true;
  const screen = screenFor(options);
  if (canAsk(screen)) return confirm(`Do you affirm that ${AFFIRMATION}, and merge #${number} into ${base}?`, screen);
  throw new UserError("confirmation-required", {
    message: `This would merge #${number} into ${base}, and there is no terminal to ask on.`,
    nextStep: `If ${AFFIRMATION}, add --affirm and --yes.`,
  });
}

async function merge(number: number, options: MergeOptions): Promise<void> {
  const { repo, root, pulls } = await readPulls([number], options);
  const pull = pulls[0] as TriagedPull;
  const screen = screenFor(options);
  screen.write(`${pullLines(pull, root, styleFor(screen)).join("\n")}\n\n`);

  let outcome: MergeOutcome = { number, merged: false, mergeBlockers: pull.mergeBlockers };
  if (pull.mergeBlockers.length === 0 && !options.dryRun && (await isAffirmed(pull, options))) {
    const input = { repo, number, head: pull.head, affirmed: true, method: options.method };
    outcome = await runAction(mergeAction, input, triageContext());
  }
  const isRefused = outcome.mergeBlockers.length > 0;
  screen.write(
    `${isRefused || outcome.merged ? describeMerge(outcome) : `#${number} can be merged. Nothing was done.`}\n`,
  );
  if (isRefused) setExitCode(EXIT.gateSaidNo);
  if (options.json) printObject({ repo, ...outcome });
}

export function addPullCommands(program: Command): void {
  withDraftOptions(program.command("prs"))
    .summary("list pull requests with the siblings that they miss, and draft reviews")
    .description(
      "List pull requests with their type, checks, reviews, conflicts and shared files. Draft a review for each that misses siblings or brings back a guarded bug. Nothing is checked out.",
    )
    .argument("[numbers...]", "only these (default: all that are open)", (text, all?: number[]) => [
      ...(all ?? []),
      issueNumber(text),
    ])
    .addHelpText("after", "\nExamples:\n  echofix triage prs\n  echofix triage prs 12 --edit")
    .action(triagePulls);
  withRepoOptions(program.command("merge"))
    .summary("merge a bug fix that is ready")
    .description(
      "Merge a bug fix whose checks pass, that is approved, not a draft and free of conflicts. Exits 1 if it is not.",
    )
    .argument("<number>", "the pull request", issueNumber)
    .option("--affirm", `with --yes: affirm that ${AFFIRMATION}`)
    .addOption(new Option("--method <method>", "default: the first that the repository allows").choices(MERGE_METHODS))
    .addHelpText("after", "\nExample:\n  echofix triage merge 12 --method squash")
    .action(merge);
}
