import { createHash } from "node:crypto";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { describeEnd, type CommandResult } from "../../platform/process";
import { IS_WINDOWS } from "../../platform/process-tree";
import { UserError } from "../../platform/user-error";
import { countOf } from "../../platform/wording";
import { deltaDebug } from "./delta-debug";
import { requireProgram } from "./not-started";
import { passed, requireCount, runOnce, showsFailure, type ToolOptions } from "./tool-run";
import { primaryFailure, rootCause } from "./traces/describe";
import { parseFailures } from "./traces/parse";

/** Windows expands a `%` even in quotes, so there the path stays in its variable. */
const asWord = (path: string): string => (IS_WINDOWS ? '"%ECHOFIX_INPUT%"' : `'${path.replaceAll("'", "'\\''")}'`);

export interface MinimiseOptions extends ToolOptions {
  /** The name that each candidate has, for a program that goes by the extension. */
  fileName?: string;
  expectOutput?: string;
  maxRuns?: number;
}

export interface Minimised {
  summary: string;
  command: string;
  text: string;
  originalLength: number;
  runs: number;
  /** False where it stopped at the limit on runs. */
  complete: boolean;
}

/** Without this, most inputs would shrink to an empty file that fails for another reason. */
function signatureOf(run: CommandResult, inputName: string): string {
  const failure = primaryFailure(parseFailures(run.output));
  const cause = failure && rootCause(failure);
  const thrownAt = cause?.frames.slice(0, 1).find(({ file }) => basename(file) !== inputName);
  return JSON.stringify([describeEnd(run), cause?.type, thrownAt?.file, thrownAt?.line]);
}

function requireFailure(run: CommandResult, expectOutput: string | undefined): void {
  requireProgram(run);
  if (showsFailure(run, expectOutput)) return;
  throw new UserError("input-does-not-fail", {
    message: `With the whole input the command ${passed(run) ? "passes" : "does not print the expected text"}.`,
    nextStep: "Use a command that fails on it. It gets the input on standard input, and as a file in place of {}.",
  });
}

export async function minimise(
  cwd: string,
  command: string,
  input: string,
  options: MinimiseOptions = {},
): Promise<Minimised> {
  const { maxRuns = 500, expectOutput, timeoutMs, signal, onProgress } = options;
  requireCount("limit on runs", maxRuns);
  const name = basename(options.fileName ?? "").replace(/^\.*$/, "input");
  const folder = await mkdtemp(join(tmpdir(), "echofix-minimise-"));
  const file = join(folder, name);
  const commandLine = command.replace(/"\{\}"|'\{\}'|(?<=^|[\s=<])\{\}(?=$|[\s;|&)])/g, () => asWord(file));
  let runs = 0;

  const runOn = async (text: string): Promise<CommandResult> => {
    onProgress?.(runs, maxRuns);
    runs += 1;
    await writeFile(file, text);
    return runOnce(commandLine, { cwd, input: text, env: { ECHOFIX_INPUT: file }, timeoutMs, signal });
  };

  try {
    const original = await runOn(input);
    requireFailure(original, expectOutput);
    const signature = signatureOf(original, name);
    const tried = new Set<string>();
    const failsAlike = async (candidate: string): Promise<boolean> => {
      // A candidate that failed alike became the text, so one that comes up again did not.
      const key = createHash("sha256").update(candidate).digest("base64");
      if (tried.has(key)) return false;
      tried.add(key);
      const run = await runOn(candidate);
      return expectOutput ? showsFailure(run, expectOutput) : signatureOf(run, name) === signature;
    };
    const text = await deltaDebug(input, failsAlike, () => runs < maxRuns);
    const complete = runs < maxRuns;
    const sizes = `from ${countOf(input.length, "character")} to ${countOf(text.length, "character")}`;
    const note = text === "" ? "; it fails on an empty input too" : complete ? "" : "; more runs may shrink it further";
    const summary = `Minimised ${sizes} in ${countOf(runs, "run")}${note}`;
    return { summary, command, text, originalLength: input.length, runs, complete };
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
