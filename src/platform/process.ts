import { once } from "node:events";
import { BoundedOutput } from "./bounded-output";
import { endProcessTree, guardProcessGroup, IS_WINDOWS } from "./process-tree";
import { startProcess, withoutRepository, type Child } from "./spawn";
import { UserError } from "./user-error";
import { messageOf } from "./wording";

export interface CommandOptions {
  cwd: string;
  timeoutMs?: number;
  signal?: AbortSignal;
  /** Added to the user's own, of which those that tie git to one repository are left out. */
  env?: Record<string, string>;
  input?: string;
  /** How much is kept of the output's start, and of its end. */
  keepBytes?: number;
}

export interface CommandResult {
  end: "exited" | "killed" | "timed-out" | "cancelled";
  exitCode: number | null;
  signal: string | null;
  /** Standard output and standard error in the order they arrived, without colour codes. */
  output: string;
  omittedBytes: number;
  durationMs: number;
}

const DEFAULT_TIMEOUT_MS = 10 * 60_000;
/** A timer that is set for longer fires at once. */
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;
const DEFAULT_KEEP_BYTES = 32 * 1024;
const DRAIN_MS = 2000;

/** Runs a command in the shell. Only for one that the user typed or approved. */
export async function runCommand(command: string, options: CommandOptions): Promise<CommandResult> {
  if (command.trim() === "") {
    throw new UserError("no-command", { message: "The command is empty.", nextStep: "Give a command to run." });
  }
  return run(command, [], true, options);
}

/** Runs a program without a shell, under the same limits as a command. */
export const runProgram = (program: string, args: readonly string[], options: CommandOptions): Promise<CommandResult> =>
  run(program, args, false, options);

export function describeEnd({ end, exitCode, signal }: CommandResult): string {
  if (end === "exited") return `exited with ${String(exitCode)}`;
  if (end === "killed") return `was killed by ${String(signal)}`;
  return end === "timed-out" ? "timed out" : "was cancelled";
}

async function run(
  file: string,
  args: readonly string[],
  shell: boolean,
  options: CommandOptions,
): Promise<CommandResult> {
  const started = Date.now();
  const output = new BoundedOutput(options.keepBytes ?? DEFAULT_KEEP_BYTES);
  if (options.signal?.aborted)
    return { end: "cancelled", exitCode: null, signal: null, ...output.read(), durationMs: 0 };

  const { child, id } = await start(file, args, shell, options);
  const dismissGuard = guardProcessGroup(id);
  const closed = new Promise<void>((resolve) => child.once("close", () => resolve()));
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk: Buffer) => output.add(chunk));
  // A command need not read its input.
  child.stdin.on("error", () => undefined).end(options.input);

  const end = await firstEnd(child, options);
  const durationMs = Date.now() - started;
  // Also after a normal exit: a test script may have left its server in the background.
  await endProcessTree(id, end === "exited" || end === "killed");
  dismissGuard();
  await drain(child, closed);
  const exitCode = end === "exited" ? child.exitCode : null;
  return { end, exitCode, signal: end === "killed" ? child.signalCode : null, ...output.read(), durationMs };
}

async function start(
  file: string,
  args: readonly string[],
  shell: boolean,
  { cwd, env }: CommandOptions,
): Promise<{ child: Child; id: number }> {
  try {
    // Detached, it leads a process group. On Windows it would get a console window instead.
    const child = startProcess(file, args, { cwd, shell, env: withoutRepository(env), detached: !IS_WINDOWS });
    if (child.pid !== undefined) return { child, id: child.pid };
    const [error] = (await once(child, "error")) as [Error];
    throw error;
  } catch (cause) {
    throw new UserError("command-not-started", {
      message: `The command could not be started in ${cwd} (${messageOf(cause)}).`,
      nextStep: "Check that the folder exists and that the command runs there in a terminal.",
      cause,
    });
  }
}

function firstEnd(
  child: Child,
  { timeoutMs = DEFAULT_TIMEOUT_MS, signal }: CommandOptions,
): Promise<CommandResult["end"]> {
  return new Promise((resolve) => {
    const settle = (end: CommandResult["end"]): void => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", cancel);
      resolve(end);
    };
    const cancel = (): void => settle("cancelled");
    const timer = setTimeout(() => settle("timed-out"), Math.min(timeoutMs, LONGEST_TIMEOUT_MS));
    signal?.addEventListener("abort", cancel);
    child.once("exit", (code) => settle(code === null ? "killed" : "exited"));
    if (signal?.aborted) cancel();
  });
}

/** Reads the last output, but does not wait for ever on a daemon that got away with the pipes. */
async function drain(child: Child, closed: Promise<void>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  await Promise.race([closed, new Promise((resolve) => (timer = setTimeout(resolve, DRAIN_MS)))]);
  clearTimeout(timer);
  for (const stream of [child.stdin, child.stdout, child.stderr]) stream.destroy();
  child.unref();
}
