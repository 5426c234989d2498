import type { Command } from "commander";
import { runAction, type Action } from "../../actions/action";
import type { LedgerContext, Located } from "../../actions/ledger/context";
import { problemLines } from "../../actions/ledger/render";
import { SCHEMA_VERSION } from "../../echo";
import type { Problem } from "../../ledger/model";
import { UserError } from "../../platform/user-error";
import { canAsk, confirm, EXIT, print, printJson, setExitCode, styleFor } from "../terminal";

/** The options that every subcommand has, and its own. Their values are checked by the action that gets them. */
export type Flags<Own = unknown> = { file?: string; json?: boolean; yes?: boolean; dryRun?: boolean } & Own;

/** `ok` is false where a gate said no. */
type Outcome = Located & { ok?: boolean };

/** `example` is what follows the subcommand's name. */
export function subcommand(ledger: Command, usage: string, summary: string, example: string): Command {
  const command = ledger.command(usage).description(summary);
  return command
    .option("--file <path>", "the ledger, in place of the repository's UNFORGET.md")
    .option("--json", "print one JSON object")
    .option("--yes", "answer yes where a terminal would ask")
    .addHelpText("after", `\nExample:\n  ${`echofix ledger ${command.name()} ${example}`.trim()}`);
}

export const withPreview = (command: Command): Command => command.option("--dry-run", "stop after the preview");

export const perform = <Input, Output>(
  action: Action<Input, Output, LedgerContext>,
  flags: Flags,
  input: object = {},
): Promise<Output> => runAction(action, { ...flags, ...input }, { cwd: process.cwd(), acceptsUnmarked: flags.yes });

export function report<Input, Output extends Outcome>(
  action: Action<Input, Output, LedgerContext>,
  output: Output,
  flags: Flags,
): void {
  if (flags.json) printJson({ schemaVersion: SCHEMA_VERSION, ...output });
  else print(action.render(output, styleFor(process.stdout)));
  if (output.ok === false) setExitCode(EXIT.gateSaidNo);
}

/** For a command that reads what it can of a faulty ledger. */
export function warnOfProblems(output: Located & { problems: Problem[] }): void {
  const grave = output.problems.filter(
    ({ severity, check }) => check === "newer-format" || (severity === "error" && check !== "this-blocker"),
  );
  for (const line of problemLines(output, grave, styleFor(process.stderr))) process.stderr.write(`${line}\n`);
}

/** Whether a person is there to take up an offer. `--yes` answers questions, and starts nothing more. */
export const canOffer = (flags: Flags): boolean => !flags.json && !flags.yes && canAsk(process.stdout);

interface Change {
  /** As in "This would …". */
  deed: string;
  /** What binds the second run to the preview. */
  input: object;
}

/** Previews, asks and applies. `changeOf` gives nothing where there is nothing to apply. */
export async function previewAndApply<Input, Output extends Outcome>(
  action: Action<Input, Output, LedgerContext>,
  flags: Flags,
  changeOf: (preview: Output) => Change | false,
): Promise<void> {
  const preview = await perform(action, flags);
  const change = changeOf(preview);
  if (!change) {
    report(action, preview, flags);
    return;
  }

  // Under --json, standard output holds nothing else.
  const screen = flags.json ? process.stderr : process.stdout;
  screen.write(`${action.render(preview, styleFor(screen))}\n`);
  if (!flags.dryRun && (flags.yes || (await ask(change.deed, screen)))) {
    report(action, await perform(action, flags, { ...change.input, apply: true }), flags);
    return;
  }
  screen.write(`Would ${change.deed}. Nothing was changed.\n`);
  if (flags.json) report(action, preview, flags);
  else if (preview.ok === false) setExitCode(EXIT.gateSaidNo);
}

function ask(deed: string, screen: NodeJS.WriteStream): Promise<boolean> {
  if (canAsk(screen)) return confirm(`${deed.charAt(0).toUpperCase()}${deed.slice(1)}?`, screen);
  throw new UserError("confirmation-required", {
    message: `This would ${deed}, and there is no terminal to ask on.`,
    nextStep: "Add --yes to do it, or --dry-run to only preview it.",
  });
}
