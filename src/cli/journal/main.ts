import { Refusal } from "../../journal/need";
import { reportError, wantsJson } from "../failure";
import { createProgram } from "../program";
import { addClosingCommands, addFixCommands } from "./fix-commands";
import { addInvestigationCommands } from "./investigation-commands";
import { reportRefusal } from "./output";
import { addReasoningCommands } from "./reasoning-commands";
import { addToolCommands } from "./tool-commands";

const EXAMPLES = `
Examples:
  echofix journal new "Cart total is negative" --expected "0 or more" --actual "-5"
  echofix journal reproduce cart-total-is-negative --command "node test/cart.js"
  echofix journal move cart-total-is-negative      go on, or see what is still needed
  echofix journal hypothesis --help                each command has an example

Exit code: 0 if it ran, 1 if a step was refused or a check failed, 2 if it could not run.`;

export async function run(args: string[]): Promise<void> {
  const journal = createProgram("journal")
    .description("Keep the journal of an investigation, as a Markdown file in .planning/debug/.")
    .addHelpText("after", EXAMPLES);
  addInvestigationCommands(journal.commandsGroup("Investigations:"));
  addReasoningCommands(journal.commandsGroup("Find the cause:"));
  addToolCommands(journal.commandsGroup("Produce evidence:"));
  addFixCommands(journal.commandsGroup("Fix and verify:"));
  addClosingCommands(journal.commandsGroup("Stop or finish:"));

  await journal.parseAsync(args, { from: "user" }).catch((error: unknown) => {
    // Every subcommand that can be refused has the slug as its first argument, wherever its options stand.
    const slug = journal.commands.find((each) => each.name() === args[0])?.args[0] ?? "";
    if (error instanceof Refusal) reportRefusal(error, slug, wantsJson(args));
    else reportError(error, journal, args, {});
  });
}
