import type { Command } from "commander";
import { runAction } from "../../actions/action";
import { fileEchoesAction, fileJournalAction, reportAction, type Observation } from "../../actions/triage/file";
import { openPullAction } from "../../actions/triage/open-pull";
import { UserError } from "../../platform/user-error";
import { usageError } from "../failure";
import { readInput } from "../journal/subcommand";
import { ask, canAsk, withProgress } from "../terminal";
import { collect, example, issueNumber, withDraftOptions, type DraftOptions } from "./options";
import { propose } from "./perform";

async function echoResult(file: string | true): Promise<unknown> {
  if (file === true) {
    const { echoAction } = await import("../../actions/echo/action");
    return (await withProgress((onProgress) => runAction(echoAction, {}, { cwd: process.cwd(), onProgress }))).result();
  }
  const text = await readInput(file);
  try {
    return JSON.parse(text);
  } catch {
    throw new UserError("bad-input", {
      message: `${file} is not JSON.`,
      nextStep: "Give the output of `echofix echo --json`.",
    });
  }
}

async function file(slug: string | undefined, options: DraftOptions & { echo?: string | true }): Promise<void> {
  const { echo } = options;
  if ((slug === undefined) === (echo === undefined))
    throw usageError("Give either an investigation or --echo.", "echofix triage file");
  await (echo === undefined
    ? propose(fileJournalAction, { slug }, options)
    : propose(fileEchoesAction, { result: await echoResult(echo) }, options));
}

async function interview(): Promise<Observation[]> {
  if (!canAsk(process.stderr)) throw usageError("Say what went wrong.", "echofix triage report");
  const answer = (question: string): Promise<string> => ask(question, process.stderr);
  const bugs: Observation[] = [];
  for (;;) {
    const title = await answer(bugs.length === 0 ? "What went wrong?" : "\nWhat else went wrong? (Enter to finish)");
    if (!title) return bugs;
    bugs.push({
      title,
      expected: await answer("What did you expect?"),
      steps: await answer("How do you bring it about?"),
    });
  }
}

async function report(title: string | undefined, options: DraftOptions & { part?: string[] }): Promise<void> {
  const bugs = title === undefined ? await interview() : [{ ...options, title, parts: options.part }];
  if (bugs.length > 0) await propose(reportAction, { bugs }, options);
}

const OVERRIDE = "file it even if it looks like a duplicate";

export function addFilingCommands(program: Command): void {
  withDraftOptions(program.command("file"))
    .description("file an issue from an investigation, or from echoes that are not fixed")
    .argument("[slug]", "the investigation")
    .option(
      "--echo [file]",
      "the echoes of the current fix, or those in the output of `echofix echo --json` (- to pipe it)",
    )
    .option("--durable", "leave out paths and lines")
    .option("--override", OVERRIDE)
    .addHelpText("after", example("file cart-total-is-negative --durable"))
    .action(file);
  withDraftOptions(program.command("report"))
    .description("file a bug that you have seen; without a title, ask for one after another")
    .argument("[title]", "what went wrong")
    .option("--actual <text>", "what happened")
    .option("--expected <text>", "what should have happened")
    .option("--steps <text>", "how to bring it about")
    .option("--part <title>", "split off an issue that blocks this one; repeatable", collect)
    .option("--override", OVERRIDE)
    .addHelpText("after", example('report "Checkout loses the coupon" --expected "It stays applied"'))
    .action(report);
  withDraftOptions(program.command("open-pr"))
    .description("open the pull request of a resolved investigation, from the current branch")
    .argument("<slug>", "the investigation")
    .option("--base <branch>", "the branch to merge into (default: the repository's default)")
    .option("--closes <issue>", "the issue that it closes (default: the one investigated)", issueNumber)
    .addHelpText("after", example("open-pr issue-12-cart-total-is-negative"))
    .action((slug: string, options: DraftOptions) => propose(openPullAction, { slug }, options));
}
