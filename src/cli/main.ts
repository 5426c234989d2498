import { Command } from "commander";
import { version } from "../../package.json";
import { addEchoCommand } from "./echo/command";
import { reportError } from "./failure";
import { SUBCOMMANDS } from "./subcommands";
import { tuneRuntime } from "./tune-runtime";
import { watchOutput } from "./terminal";

const args = process.argv.slice(2);

const program = new Command("echofix")
  .description("Fix a bug once. Echofix finds everywhere else it lives and offers the same fix there.")
  .version(version)
  .addHelpText("after", "\nExample:\n  echofix echo    find the siblings of the bug that you have just fixed")
  .enablePositionalOptions()
  .configureOutput({ outputError: () => undefined })
  .exitOverride();
addEchoCommand(program);
for (const [name, { summary }] of SUBCOMMANDS) program.command(name).summary(summary);

async function run(): Promise<unknown> {
  const [first, ...rest] = args[0] === "help" ? [...args.slice(1), "--help"] : args;
  const subcommand = SUBCOMMANDS.get(first ?? "");
  if (subcommand) return (await subcommand.load()).run(rest);
  return program.parseAsync(args, { from: "user" });
}

const fail = (error: unknown): void => reportError(error, program, args);

tuneRuntime();
watchOutput();
process.on("uncaughtException", fail);
run().catch(fail);
