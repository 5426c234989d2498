import { Command } from "commander";
import { reportError } from "./failure";

/** The parser of `echofix NAME`, which leaves errors to `runProgram`. */
export const createProgram = (name: string): Command =>
  new Command(`echofix ${name}`)
    .helpCommand(false)
    .configureOutput({ outputError: () => undefined })
    .exitOverride();

/** Reports a failure in words and, if asked, as JSON with `fields`. */
export async function runProgram(program: Command, args: string[], fields: object = {}): Promise<void> {
  try {
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    reportError(error, program, args, fields);
  }
}
