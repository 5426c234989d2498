import { runAction } from "../../actions/action";
import type { CommandOrigin, JournalAction } from "../../actions/journal/context";
import { stepAction } from "../../actions/journal/investigations";
import type { ToolOutcome } from "../../actions/journal/tool";
import type { JournalView, StepOutcome } from "../../actions/journal/view";
import { unmet } from "../../journal/machine/progress";
import type { Step } from "../../journal/step";
import { UserError } from "../../platform/user-error";
import { canAsk, confirm, EXIT, print, setExitCode, styleFor, tell, withProgress } from "../terminal";
import { commandFor, outcomeAsJson, printObject } from "./output";
import type { Flags } from "./subcommand";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** `--yes` is given before the command is seen, so it cannot approve one that anybody may have put in a journal. */
async function approve(command: string, origin: CommandOrigin, flags: Flags): Promise<boolean> {
  tell(origin === "journal" ? "The journal has this command:" : "The test command of this repository seems to be:");
  // One line, with any line break shown as an escape: blank lines could scroll a part of it out of sight.
  tell(`  ${command}`);
  if (origin === "detected" && flags.yes) return true;
  if (canAsk(process.stderr)) return confirm("Run it?", process.stderr);
  throw new UserError("confirmation-required", {
    message: `There is no terminal on which to approve this command: ${command}`,
    nextStep: origin === "journal" ? "Read it, then pass it with --command." : "Add --yes, or name one with --command.",
  });
}

export async function perform<Input, Output>(
  action: JournalAction<Input, Output>,
  input: object,
  flags: Flags,
  asJson: (output: Output) => object,
): Promise<Output> {
  // A tool's commands are in a process group of their own, which Ctrl+C does not reach.
  const cancel = new AbortController();
  const abort = (): void => cancel.abort();
  for (const signal of SIGNALS) process.on(signal, abort);
  try {
    const output = await withProgress(
      (onProgress) =>
        runAction(action, input, {
          cwd: process.cwd(),
          signal: cancel.signal,
          onProgress,
          isNamed: true,
          approve: (command, origin) => approve(command, origin, flags),
        }),
      (done, total) => `Run ${done} of ${total}`,
    );
    if (flags.json) printObject(asJson(output));
    else print(action.render(output, styleFor(process.stdout)));
    return output;
  } finally {
    for (const signal of SIGNALS) process.off(signal, abort);
  }
}

/** On a terminal, the command to type next. */
export function suggestNext({ investigation: { slug }, progress }: JournalView, flags: Flags): void {
  if (flags.json || !process.stdout.isTTY || !progress.next) return;
  const [need] = unmet(progress.needs);
  const command = commandFor(need ?? { action: "move" }, slug);
  if (command) tell(`Next: ${command}`);
}

export function afterSteps(outcome: StepOutcome, flags: Flags): void {
  for (const warning of outcome.warnings) tell(`warning: ${warning}`);
  if (outcome.drafts && !outcome.drafts.knowledge.saved && !flags.json) {
    tell(`To keep the entry: echofix journal drafts ${outcome.investigation.slug} --save`);
  }
  suggestNext(outcome, flags);
}

/** A step as the flags give it, before its schema has checked it. */
export type UncheckedStep = { kind: Step["kind"] } & Record<string, unknown>;

export async function record(slug: string, flags: Flags, ...steps: UncheckedStep[]): Promise<void> {
  afterSteps(await perform(stepAction, { slug, steps }, flags, outcomeAsJson), flags);
}

export async function runTool<Input, Result>(
  action: JournalAction<Input, ToolOutcome<Result>>,
  input: object,
  flags: Flags<{ timeout?: number }>,
): Promise<Result> {
  const outcome = await perform(action, { ...flags, timeoutSeconds: flags.timeout, ...input }, flags, (done) => ({
    ...outcomeAsJson(done),
    summary: done.summary,
    passed: done.passed,
  }));
  afterSteps(outcome, flags);
  if (!outcome.passed) setExitCode(EXIT.gateSaidNo);
  return outcome.result;
}
