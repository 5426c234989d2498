import type { Command } from "commander";
import { runAction } from "../../actions/action";
import { echoSourceFor, recordEchoAction } from "../../actions/journal/echo";
import { showAction } from "../../actions/journal/investigations";
import { draftsAction, handOffAction } from "../../actions/journal/knowledge";
import { loggingAction, recordFixAction, redGreenAction, suiteAction } from "../../actions/journal/verification";
import { UserError } from "../../platform/user-error";
import { canAsk, confirm, print, styleFor, tell, withProgress } from "../terminal";
import { outcomeAsJson } from "./output";
import { afterSteps, perform, record, runTool } from "./perform";
import { fromRoot, subcommand, type Flags } from "./subcommand";
import { withCommand, withExpectedOutput, withSetup } from "./tool-commands";

const NOTHING_TO_ECHO = ["no-code-change", "no-valid-pattern"];

async function echoFix(slug: string, flags: Flags): Promise<void> {
  const cwd = process.cwd();
  const source = await echoSourceFor(await runAction(showAction, { slug }, { cwd }));
  // Only this step needs the parsers.
  const { echoAction } = await import("../../actions/echo/action");
  const session = await withProgress((onProgress) => runAction(echoAction, { source }, { cwd, onProgress })).catch(
    (error: unknown) => {
      if (!(error instanceof UserError) || !NOTHING_TO_ECHO.includes(error.code)) throw error;
      const nextStep =
        "Look for siblings yourself, then record it: `echofix journal check SLUG echo --pass TEXT`, or --skip REASON.";
      throw new UserError(error.code, { message: error.message, nextStep, cause: error });
    },
  );
  if (!flags.json) print(`${echoAction.render(session, styleFor(process.stdout))}\n`);
  afterSteps(await perform(recordEchoAction, { slug, result: session.result() }, flags, outcomeAsJson), flags);
}

export function addFixCommands(journal: Command): void {
  subcommand(journal, "fix <slug> <description>", "record the fix that you have made", 'cart "Cap the discount"')
    .option("--commit <rev>", "the commit that holds it; by default, all that has changed since fixing began")
    .option("--files <files...>", "its files; by default, changes from before the investigation are left out")
    .action(async (slug: string, description: string, flags: Flags<{ files?: string[] }>) => {
      const files = flags.files && (await fromRoot(flags.files));
      afterSteps(await perform(recordFixAction, { ...flags, slug, description, files }, flags, outcomeAsJson), flags);
    });

  subcommand(journal, "approve-scope <slug>", "say yes to many files, or to files outside the plan", "cart").action(
    (slug: string, flags: Flags) => record(slug, flags, { kind: "approve-scope" }),
  );

  const summary = "run a test on the code before the fix, then on the fix";
  const redGreen = subcommand(journal, "red-green <slug>", summary, 'cart --command "node test/cart.js"');
  withExpectedOutput(withSetup(withCommand(redGreen)))
    .option(
      "--test-files <files...>",
      "the tests, which are kept when the fix is taken away; by default, by their names",
    )
    .action(async (slug: string, flags: Flags<{ testFiles?: string[] }>) => {
      await runTool(redGreenAction, { slug, testFiles: flags.testFiles && (await fromRoot(flags.testFiles)) }, flags);
    });

  withCommand(subcommand(journal, "suite <slug>", "run the test suite", "cart --yes"), "it is detected").action(
    async (slug: string, flags: Flags) => {
      await runTool(suiteAction, { slug }, flags);
    },
  );

  subcommand(journal, "logging <slug>", "look for temporary logging in the fix", "cart").action(
    async (slug: string, flags: Flags) => {
      await runTool(loggingAction, { slug }, flags);
    },
  );

  subcommand(journal, "echo <slug>", "find the same bug elsewhere; run it again after fixing those", "cart").action(
    echoFix,
  );

  subcommand(journal, "skip <slug> <id>", "leave a BUG that the echo found", 'cart 3f2a9c --reason "Dead code"')
    .requiredOption("--reason <text>", "why it stays")
    .action((slug: string, id: string, flags: Flags) => record(slug, flags, { ...flags, kind: "skip-sibling", id }));

  subcommand(journal, "fail-fix <slug>", "record that the fix did not work, and go back", 'cart --reason "Still -5"')
    .requiredOption("--reason <text>", "how it failed")
    .action((slug: string, flags: Flags) => record(slug, flags, { ...flags, kind: "fail-fix" }));
}

async function confirmFix(slug: string, flags: Flags): Promise<void> {
  const { investigation } = await runAction(showAction, { slug }, { cwd: process.cwd() });
  // At any other stage there is nothing to ask, and the step says why.
  if (investigation.stage === "awaiting_human_verify" && !flags.yes) {
    if (!canAsk(process.stderr)) {
      throw new UserError("confirmation-required", {
        message: "A person confirms that the bug is gone, and there is no terminal to ask on.",
        nextStep: "Add --yes if you have seen that it is.",
      });
    }
    tell(investigation.title);
    if (!(await confirm("Have you seen that this bug is gone?", process.stderr))) {
      throw new UserError("not-confirmed", {
        message: "The fix was not confirmed, so nothing was changed.",
        nextStep: "If the bug is still there, record that with `echofix journal fail-fix`.",
      });
    }
  }
  await record(slug, flags, { ...flags, kind: "confirm" });
  const { openRowOf } = await import("../../actions/ledger/investigations");
  const row = flags.json ? undefined : await openRowOf(investigation.slug, { cwd: process.cwd() });
  if (row) tell(`To close its row in the ledger: echofix ledger edit ${row.id} --verified user`);
}

export function addClosingCommands(journal: Command): void {
  subcommand(journal, "confirm <slug>", "confirm that the bug is gone, and move it to resolved/", "cart")
    .option("--note <text>", "what you saw")
    .action(confirmFix);

  subcommand(journal, "drafts <slug>", "print the knowledge-base entry and the commit message", "cart --save")
    .option("--save", "add the entry to the knowledge base")
    .action(async (slug: string, flags: Flags) => {
      await perform(draftsAction, { ...flags, slug }, flags, (drafts) => drafts);
    });

  const answer = 'cart "Two modules own the total; it should have one owner"';
  subcommand(
    journal,
    "question-design <slug> <answer>",
    "answer a stop: is the design itself at fault?",
    answer,
  ).action((slug: string, text: string, flags: Flags) =>
    record(slug, flags, { kind: "question-design", answer: text }),
  );

  subcommand(
    journal,
    "hand-off <slug>",
    "print a hand-off, or write one and block",
    'cart --reason "Needs production logs"',
  )
    .option("--reason <text>", "why you stop; writes the hand-off into the journal and marks it BLOCKED")
    .action(async (slug: string, flags: Flags<{ reason?: string }>) => {
      if (flags.reason === undefined) await perform(handOffAction, { slug }, flags, (handOff) => handOff);
      else await record(slug, flags, { ...flags, kind: "hand-off" });
    });

  subcommand(journal, "abandon <slug>", "give it up", 'cart --reason "The feature was removed"')
    .requiredOption("--reason <text>", "why")
    .action((slug: string, flags: Flags) => record(slug, flags, { ...flags, kind: "abandon" }));
}
