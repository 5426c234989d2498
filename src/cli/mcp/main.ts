import { statSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { Option } from "commander";
import { usageError } from "../failure";
import { createProgram, runProgram } from "../program";
import { tell } from "../terminal";

interface Commands {
  testCommand?: string;
  verify?: string;
  formatter?: string;
}

interface McpBundle {
  serve(options: Commands & { folder?: string }): Promise<void>;
}

const EXAMPLE = `
Example, for Claude Code:
  claude mcp add echofix -- echofix mcp

\`echofix init\` sets up the agents of a repository.`;

async function serve(folder: string | undefined, { testCommand, verify, formatter }: Commands): Promise<void> {
  if (folder !== undefined && !statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw usageError(`There is no folder "${folder}".`, "echofix mcp");
  }
  if (process.stdin.isTTY) tell("Waiting for an MCP client on standard input. To set one up, run `echofix init`.");
  // The server is a bundle beside this one.
  const bundle = createRequire(__filename)("./mcp.js") as McpBundle;
  await bundle.serve({ folder: folder && resolve(folder), testCommand, verify, formatter });
}

export function run(args: string[]): Promise<void> {
  const program = createProgram("mcp")
    .description(
      "Serve Echofix's tools to a coding agent, over the Model Context Protocol on standard input and output.",
    )
    .argument("[folder]", "the workspace (default: the client's roots, or else this folder)")
    .option("--test-command <command>", "the one command that checks may run (default: the detected test command)")
    .option("--verify <command>", "the check for echo_apply, which takes back the edits that make it worse")
    .option("--formatter <command>", "what echo_apply runs on the files that it has changed")
    .addOption(new Option("--yes").hideHelp())
    .addHelpText("after", EXAMPLE)
    .action(serve);
  return runProgram(program, args);
}
