import { existsSync } from "node:fs";
import { basename, resolve } from "node:path";
import type { Command } from "commander";
import {
  analyseErrorAction,
  bisectAction,
  compareAction,
  minimiseAction,
  reproduceAction,
  snapshotAction,
} from "../../actions/journal/evidence-tools";
import { createTextFile } from "../../platform/text-file";
import { UserError } from "../../platform/user-error";
import { perform, runTool } from "./perform";
import { fromRoot, number, readInput, subcommand, withBearing, type Flags } from "./subcommand";

export const withCommand = (command: Command, byDefault = "the journal's, once you approve it"): Command =>
  command
    .option("--command <command>", `the shell command to run at the root; by default ${byDefault}`)
    .option("--timeout <seconds>", "the limit of each run (default: 600)", number);

export const withSetup = (command: Command): Command =>
  command.option("--setup <command>", "run this first in the scratch worktree, such as a build");

export const withExpectedOutput = (command: Command): Command =>
  command.option("--expect-output <text>", "count only a failure that prints this");

async function minimise(slug: string, file: string, flags: Flags<{ output?: string }>): Promise<void> {
  const { output } = flags;
  if (output !== undefined && existsSync(output)) {
    throw new UserError("file-exists", { message: `${output} exists already.`, nextStep: "Name a new file." });
  }
  const input = { slug, text: await readInput(file), fileName: file === "-" ? undefined : basename(file) };
  const { text } = await runTool(minimiseAction, input, flags);
  if (output !== undefined) await createTextFile(resolve(output), text);
}

export function addToolCommands(journal: Command): void {
  const tool = (usage: string, summary: string, example: string): Command =>
    withBearing(subcommand(journal, usage, summary, example));

  tool("error <slug> <file>", "read a stack trace or a log; - is standard input", "cart crash.log").action(
    async (slug: string, file: string, flags: Flags) => {
      await runTool(analyseErrorAction, { slug, text: await readInput(file) }, flags);
    },
  );

  const reproduce = tool(
    "reproduce <slug>",
    "run a command that fails on the bug",
    'cart --command "npm test" --times 20',
  );
  withExpectedOutput(withCommand(reproduce))
    .option("--times <count>", "run it this often, for a flaky bug", number)
    .action(async (slug: string, flags: Flags) => {
      await runTool(reproduceAction, { slug }, flags);
    });

  const bisect = tool("bisect <slug>", "find the commit that brought the bug", 'cart --good v1.2 --command "npm test"');
  withSetup(withCommand(bisect))
    .requiredOption("--good <rev>", "a commit without the bug")
    .option("--bad <rev>", "a commit with the bug (default: HEAD)")
    .option("--carry <files...>", "lay these tracked files over each commit, such as a changed test")
    .action(async (slug: string, flags: Flags<{ carry?: string[] }>) => {
      await runTool(bisectAction, { slug, carry: flags.carry && (await fromRoot(flags.carry)) }, flags);
    });

  const shrink = tool(
    "minimise <slug> <file>",
    "shrink an input that fails",
    'cart order.csv --command "node import.js {}"',
  );
  withExpectedOutput(withCommand(shrink))
    .option("--output <file>", "save the result as this new file")
    .action(minimise);

  tool("compare <slug> <file>", "compare this environment with a CI log or a snapshot", "cart ci.log").action(
    async (slug: string, file: string, flags: Flags) => {
      await runTool(compareAction, { slug, text: await readInput(file) }, flags);
    },
  );

  subcommand(journal, "environment", "describe this environment; --json gives a snapshot", "--json > here.json").action(
    async (flags: Flags) => {
      await perform(snapshotAction, {}, flags, (snapshot) => snapshot);
    },
  );
}
