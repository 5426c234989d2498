import { isatty } from "node:tty";
import { createColors } from "picocolors";
import type { TextStyle } from "../actions/action";
import { errorCode } from "../platform/error-code";
import { visible } from "../platform/wording";

export const EXIT = { ran: 0, gateSaidNo: 1, couldNotRun: 2 } as const;

/** A later success must not hide an earlier failure. */
export function setExitCode(code: number): void {
  process.exitCode = Math.max(Number(process.exitCode ?? EXIT.ran), code);
}

const isTerminal = (stream: { fd: number }): boolean => isatty(stream.fd) && process.env.TERM !== "dumb";

export function styleFor(stream: { fd: number }): TextStyle {
  return { cwd: process.cwd(), colors: createColors(isTerminal(stream) && !process.env.NO_COLOR) };
}

/** A reader that leaves early, such as `head`, is no failure: the command still ends with its own exit code. */
export function watchOutput(): void {
  process.stderr.on("error", () => undefined);
  process.stdout.on("error", (error: Error) => {
    if (errorCode(error) === "EPIPE") return;
    tell(`The output could not be written (${error.message}).`);
    setExitCode(EXIT.couldNotRun);
  });
}

/** Results. Nothing calls `process.exit`, so a large one is flushed in full. */
export function print(text: string): void {
  process.stdout.write(text);
}

export function printJson(value: unknown): void {
  // JSON leaves some control characters as they are, and their visible form is a JSON escape too.
  print(`${JSON.stringify(value, null, 2).replace(/[^\n -~]+/g, visible)}\n`);
}

/** One line for the person, on standard error. */
export function tell(line: string): void {
  process.stderr.write(`${visible(line)}\n`);
}

const QUIET_MILLISECONDS = 300;
const REDRAW_MILLISECONDS = 100;

/** Shows a counter on a terminal while slow work runs. */
export async function withProgress<Result>(
  work: (onProgress?: (done: number, total: number) => void) => Promise<Result>,
  describe = (done: number, total: number): string => `Searching ${done} of ${total} files`,
): Promise<Result> {
  if (!isTerminal(process.stderr)) return work();
  let nextDraw = Date.now() + QUIET_MILLISECONDS;
  try {
    return await work((done, total) => {
      if (Date.now() < nextDraw) return;
      nextDraw = Date.now() + REDRAW_MILLISECONDS;
      process.stderr.write(`\r${describe(done, total)}\x1b[K`);
    });
  } finally {
    process.stderr.write("\r\x1b[K");
  }
}

/** Whether someone has seen a preview on `stream` and can answer. */
export const canAsk = (stream: NodeJS.WriteStream): boolean => process.stdin.isTTY && stream.isTTY;

export async function ask(question: string, output: NodeJS.WriteStream): Promise<string> {
  const { createInterface } = await import("node:readline");
  const prompt = createInterface({ input: process.stdin, output });
  const answer = await new Promise<string>((resolve) => {
    // Ctrl+C and Ctrl+D close the prompt, and give no answer.
    prompt.once("close", () => resolve(""));
    prompt.question(`${question} `, resolve);
  });
  prompt.close();
  return answer.trim();
}

export async function confirm(question: string, output: NodeJS.WriteStream): Promise<boolean> {
  return /^y(es)?$/i.test(await ask(`${question} [y/N]`, output));
}
