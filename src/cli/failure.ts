import { debuglog } from "node:util";
import { CommanderError, type Command } from "commander";
import { SCHEMA_VERSION } from "../echo";
import { UserError } from "../platform/user-error";
import { messageOf } from "../platform/wording";
import { EXIT, printJson, setExitCode, tell } from "./terminal";

export const usageError = (message: string, command = "echofix echo"): UserError =>
  new UserError("usage", { message, nextStep: `See \`${command} --help\`.` });

/** Words a parser's complaint, and points to the help of the subcommand that `args` name. */
function usageErrorFrom(error: CommanderError, program: Command, args: readonly string[]): UserError {
  const command = program.commands.find((each) => each.name() === args[0]);
  const message = error.code === "commander.help" ? "Name a command." : error.message.replace(/^error: /, "");
  return usageError(message, command ? `${program.name()} ${command.name()}` : program.name());
}

/** Read by hand, since a usage error must be JSON too and comes before any parsed option. */
export const wantsJson = (args: readonly string[]): boolean =>
  args.slice(0, args.includes("--") ? args.indexOf("--") : undefined).includes("--json");

/** `fields` are those that the command's JSON has even then. */
function reportFailure(error: unknown, asJson: boolean, fields: object = { findings: [] }): void {
  debuglog("echofix")("%O", error);
  const { code, message, nextStep } = error instanceof UserError ? error : internalError(error);
  for (const line of `error: ${message}\n${nextStep}`.split(/\r?\n/)) tell(line);
  if (asJson) printJson({ schemaVersion: SCHEMA_VERSION, error: { code, message, nextStep }, ...fields });
  setExitCode(EXIT.couldNotRun);
}

/** Reports what ended a command. Its parser also ends `--help` with an error, which is none. */
export function reportError(error: unknown, program: Command, args: readonly string[], fields?: object): void {
  if (!(error instanceof CommanderError)) reportFailure(error, wantsJson(args), fields);
  else if (error.exitCode !== 0) reportFailure(usageErrorFrom(error, program, args), wantsJson(args), fields);
}

const internalError = (cause: unknown): UserError =>
  new UserError("internal-error", {
    message: `Echofix failed unexpectedly: ${messageOf(cause)}`,
    nextStep: "This is a bug in Echofix. Run it again with NODE_DEBUG=echofix set, and report the output.",
    cause,
  });
