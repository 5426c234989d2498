// The project's own check and formatter. Both go to a shell, so a caller passes only what the user typed or approved.
import { maskSecrets } from "../../journal/tools/secrets";
import { describeEnd, runCommand, type CommandResult } from "../../platform/process";
import { IS_WINDOWS } from "../../platform/process-tree";
import { UserError } from "../../platform/user-error";
import { countOf, oneLine } from "../../platform/wording";
import type { PlannedFile } from "./fix-plan";
import { listsErrors, remarksIn, type Outcome } from "./verify/outcome";

interface RunOptions {
  root: string;
  timeoutSeconds?: number;
  signal?: AbortSignal;
}

const DEFAULT_TIMEOUT_SECONDS = 600;
const KEPT_OUTPUT_BYTES = 2 << 20;
const LONGEST_QUOTE = 300;
/** Under the limit of cmd.exe, which is the lowest. */
const LONGEST_ARGUMENTS = 6000;
/** A shell's exit codes for a program that it cannot run or find. */
const NOT_RUN = [126, 127, 9009];
/** Any other signal is a crash, which an edit may cause. */
const STOPPED_BY = ["SIGINT", "SIGTERM", "SIGHUP", "SIGKILL"];

export const ALREADY_FAILING =
  "The check failed before any edit, so only new errors in its output count. If it stops early, it may hide some.";

function run(command: string, options: RunOptions): Promise<CommandResult> {
  const { root, signal, timeoutSeconds = DEFAULT_TIMEOUT_SECONDS } = options;
  return runCommand(command, { cwd: root, signal, timeoutMs: timeoutSeconds * 1000, keepBytes: KEPT_OUTPUT_BYTES });
}

/** How it ended, with the last of its output. */
function endingOf(result: CommandResult): string {
  const said = oneLine(maskSecrets(result.output.slice(-10 * LONGEST_QUOTE)));
  const quote = said.length > LONGEST_QUOTE ? `…${said.slice(-LONGEST_QUOTE)}` : said;
  return `${describeEnd(result)}${quote && ` ("${quote}")`}`;
}

function requireAnswer(command: string, result: CommandResult, options: RunOptions): void {
  if (result.end === "cancelled" || STOPPED_BY.includes(result.signal ?? "")) {
    throw new UserError("interrupted", {
      message: `The check \`${command}\` was interrupted.`,
      nextStep: "Fix again when it can run to its end.",
    });
  }
  if (result.end === "timed-out") {
    const limit = countOf(options.timeoutSeconds ?? DEFAULT_TIMEOUT_SECONDS, "second");
    throw new UserError("check-timed-out", {
      message: `The check \`${command}\` did not end within ${limit}, and was stopped.`,
      nextStep:
        "Name a command that ends by itself, or allow longer: `apply.timeoutSeconds` in .echofix/config.yaml, or --timeout.",
    });
  }
}

function requireBaseline(command: string, result: CommandResult, outcome: Outcome): void {
  if (NOT_RUN.includes(result.exitCode ?? 0)) {
    throw new UserError("check-not-found", {
      message: `The check \`${command}\` could not be run: it ${endingOf(result)}.`,
      nextStep: "See that it is installed, and that it runs at the root of the repository.",
    });
  }
  if (outcome.failed && !listsErrors(outcome)) {
    throw new UserError("check-already-fails", {
      message: `The check \`${command}\` already fails, and lists no errors to compare: it ${endingOf(result)}.`,
      nextStep: "Make it pass first, or name a check that gives the file and line of each error.",
    });
  }
}

/** The `check` of `verifyPlan`. */
export function checkBy(command: string, options: RunOptions): (isFirst: boolean) => Promise<Outcome> {
  return async (isFirst) => {
    const result = await run(command, options);
    requireAnswer(command, result, options);
    const outcome = { failed: result.exitCode !== 0, remarks: remarksIn(maskSecrets(result.output)) };
    if (isFirst) requireBaseline(command, result, outcome);
    return outcome;
  };
}

/** A file's name as one word. Nothing where the shell has no way to keep it from being read as more. */
function asShellWord(path: string): string | undefined {
  const name = /^[-@]/.test(path) ? `./${path}` : path;
  if (IS_WINDOWS) return /["%!\r\n]/.test(name) ? undefined : `"${name}"`;
  return `'${name.replaceAll("'", String.raw`'\''`)}'`;
}

/** Runs the formatter on the changed files of its own repository. Gives a warning if it fails: the fixes stay. */
export async function formatFiles(
  command: string,
  files: readonly Pick<PlannedFile, "path" | "repository">[],
  options: RunOptions,
): Promise<string | undefined> {
  const batches: string[] = [];
  for (const { path } of files.filter(({ repository }) => !repository)) {
    const word = asShellWord(path);
    if (word === undefined) return `The formatter did not run, since the shell would misread the name ${path}.`;
    const last = batches.at(-1);
    if (last !== undefined && last.length + word.length < LONGEST_ARGUMENTS) batches.splice(-1, 1, `${last} ${word}`);
    else batches.push(word);
  }
  for (const words of batches) {
    const result = await run(`${command.trim()} ${words}`, options);
    if (result.exitCode !== 0)
      return `The formatter \`${command}\` ${endingOf(result)}. The fixes are made, but may not be formatted.`;
  }
  return undefined;
}
