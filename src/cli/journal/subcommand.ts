import { resolve } from "node:path";
import { InvalidArgumentError, Option, type Command } from "commander";
import { parseLocation } from "../../journal/location";
import type { Location } from "../../journal/model";
import { requireInside } from "../../journal/tools/change";
import { decodeText } from "../../platform/encoding";
import { findRoot } from "../../platform/git";
import { LARGEST_INPUT } from "../../platform/limits";
import { fileTooLarge, readTextFile } from "../../platform/text-file";
import { resolveTyped } from "../../platform/typed-path";
import { UserError } from "../../platform/user-error";
import { usageError } from "../failure";

/** The options that every subcommand has, and its own. Their values are checked by the action that gets them. */
export type Flags<Own = unknown> = { json?: boolean; yes?: boolean } & Own;

/** `example` is what follows the subcommand's name. */
export function subcommand(journal: Command, usage: string, summary: string, example: string): Command {
  const command = journal.command(usage).description(summary);
  return command
    .option("--json", "print one JSON object")
    .option("--yes", "answer yes where a terminal would ask")
    .addHelpText("after", `\nExample:\n  echofix journal ${command.name()} ${example}`);
}

export const choice = (flags: string, description: string, choices: readonly string[]): Option =>
  new Option(flags, description).choices(choices);

export function number(text: string): number {
  if (text.trim() === "" || !Number.isFinite(Number(text))) throw new InvalidArgumentError("It must be a number.");
  return Number(text);
}

/** A command whose options are all optional must not claim success for doing nothing. */
export function requireAnOption(flags: Flags, name: string): void {
  if (Object.keys(flags).some((flag) => flag !== "json" && flag !== "yes")) return;
  throw usageError("Give at least one option.", `echofix journal ${name}`);
}

export const withBearing = (command: Command): Command =>
  command.option("--supports <id>", "the hypothesis that this is for").option("--refutes <id>", "or against");

export async function fromRoot(paths: readonly string[]): Promise<string[]> {
  const root = await findRoot(process.cwd());
  return paths.map((path) => requireInside(root, resolveTyped(root, process.cwd(), path)));
}

export async function locationFrom(text: string | undefined): Promise<Location | undefined> {
  if (text === undefined) return undefined;
  const { path, line } = parseLocation(text);
  const [inRepository = path] = await fromRoot([path]);
  return { path: inRepository, line };
}

async function readStandardInput(): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > LARGEST_INPUT) throw fileTooLarge("The input", LARGEST_INPUT);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** The text of a file, or of standard input for `-`. */
export async function readInput(file: string): Promise<string> {
  const decoded = file === "-" ? decodeText(await readStandardInput()) : readTextFile(resolve(file));
  if (decoded) return decoded.text;
  throw file === "-"
    ? new UserError("binary-file", { message: "The input is not text.", nextStep: "Check what is piped in." })
    : new UserError("path-not-found", { message: `There is no file ${file}.`, nextStep: "Check the path." });
}
