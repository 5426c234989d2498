import { requireFix } from "../../../journal/machine/refusals";
import { detectTestCommands } from "../../../journal/tools/test-command";
import { UserError } from "../../../platform/user-error";
import { runAction } from "../../action";
import { echoAction } from "../../echo/action";
import { echoSourceFor, recordEchoAction } from "../../journal/echo";
import { reproduceAction } from "../../journal/evidence-tools";
import { showAction, stepAction } from "../../journal/investigations";
import type { ToolOutcome } from "../../journal/tool";
import { loggingAction, redGreenAction, suiteAction } from "../../journal/verification";
import type { JournalView } from "../../journal/view";
import { brief, few, paged } from "../reply";
import { JOURNAL_CHECK } from "../specs/journal";
import { implement, type InputOf, type OutputOf } from "../tool";
import { echoContextOf, type ParsingContext } from "./echoes";
import { describeEcho, isOpen, listed } from "./findings";
import { standingOf } from "./progress";

const LONGEST_OUTPUT = 2000;

type Check = InputOf<typeof JOURNAL_CHECK>;

/** Never the journal's command: an agent can write that file. */
async function testCommandFor({ check }: Check, { testCommand, cwd }: ParsingContext): Promise<string> {
  const command = testCommand ?? (await detectTestCommands(cwd))[0]?.command;
  if (command !== undefined) return command;
  const skip = check === "red-green" ? "" : " If it cannot be made, call journal_record with `skip`.";
  throw new UserError("no-test-command", {
    message: "No test command was found in this repository, and a tool runs no other.",
    nextStep: `Ask the user to make this check in the Debug Journal or at the command line.${skip}`,
  });
}

async function measure(input: Check, view: JournalView, context: ParsingContext): Promise<ToolOutcome<unknown>> {
  const { check, expectOutput, times } = input;
  const { path: slug, symptoms } = view.investigation;
  if (check === "logging") return runAction(loggingAction, { slug }, context);
  const run = { slug, command: await testCommandFor(input, context), expectOutput, times };
  if (check === "suite") return runAction(suiteAction, run, context);
  if (check === "red-green") return runAction(redGreenAction, run, context);
  const outcome = await runAction(reproduceAction, run, context);
  // A reproduction makes its command the journal's. One that the user gave is theirs to keep.
  if (symptoms.command !== "" && outcome.investigation.symptoms.command !== symptoms.command) {
    await runAction(stepAction, { slug, steps: [{ kind: "symptoms", command: symptoms.command }] }, context);
  }
  return outcome;
}

/** The journal says which change is echoed, and all files are searched, so no argument can narrow what the gate sees. */
async function echo(
  { offset }: Check,
  view: JournalView,
  context: ParsingContext,
): Promise<OutputOf<typeof JOURNAL_CHECK>> {
  const journal = { path: view.investigation.path, fixId: requireFix(view.investigation).id };
  // As for every check, the journal gets what is on disk.
  const onDisk = { ...echoContextOf(context), unsaved: undefined };
  const session = await runAction(echoAction, { source: await echoSourceFor(view) }, onDisk).catch((error: unknown) => {
    if (!(error instanceof UserError)) throw error;
    const nextStep = "If this fix cannot be echoed, call journal_record with `skip`, and try echo_fix with `before`.";
    throw new UserError(error.code, { message: error.message, nextStep });
  });
  const result = session.result();
  const outcome = await runAction(recordEchoAction, { slug: journal.path, result }, context);
  context.echoes.keep({ session, journal });
  const passed = !result.findings.some((finding) => isOpen(finding) && finding.verdict === "BUG");
  return paged(listed(result), offset, (page) => ({
    passed,
    ...describeEcho(result, page, session),
    ...standingOf(outcome),
  }));
}

export const journalCheck = implement(JOURNAL_CHECK, async (input, context: ParsingContext) => {
  const view = await runAction(showAction, { slug: input.slug }, context);
  if (input.check === "echo") return echo(input, view, context);
  const outcome = await measure(input, view, context);
  const { summary, passed, found, warnings, added } = outcome;
  const output = found.slice(summary.length).trim();
  const unsaved = context.unsaved?.size ? ["Files with unsaved changes were checked as they are on disk."] : [];
  return {
    summary: `${brief(summary, 400)} [${added.join(", ")}]`,
    passed,
    // What a passing red-green printed is the failure that the agent has seen already.
    found: passed && input.check !== "reproduction" ? undefined : output.slice(-LONGEST_OUTPUT),
    notes: few([...warnings, ...unsaved]),
    ...standingOf(outcome),
  };
});
