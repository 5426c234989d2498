import { Refusal } from "../../journal/need";
import { isLargerThan, largerThan, LARGEST_REQUEST } from "../../platform/limits";
import { UserError } from "../../platform/user-error";
import { validate } from "../../platform/validation";
import { messageOf, visible } from "../../platform/wording";
import { describeNeeds } from "./handlers/progress";
import { asText, clip } from "./reply";
import type { Tool, ToolContext, ToolSpec } from "./tool";
import { repositoryFor } from "./workspace";

/** Plain data, since in the editor it comes from the language server. */
export type ToolReply = { text: string; data: object } | { error: string };

export interface ToolCall {
  input: unknown;
  /** The workspace. No call reaches outside these folders and their repositories. */
  folders: readonly string[];
  signal?: AbortSignal;
  log: (details: string) => void;
}

const DESCRIBE =
  "Make the fix first, give `commit` for one that is committed, or describe the bug with `before` and `after`.";
const ASK_ABOUT = "Tell the user: only they can go ahead against that.";

/** In place of the next steps that name a flag or a command of the CLI, which the reader does not have. */
const NEXT_STEPS: Record<string, string> = {
  "no-change": DESCRIBE,
  "no-commits": DESCRIBE,
  "nothing-to-review": "Commit the work first. For a fix that is not committed, call echo_fix.",
  "journal-not-found": "Call journal_show with no slug to list them.",
  "no-repository": "Give `folder`, or ask the user to start Echofix in a git repository.",
  "path-not-found": "Check the path: it is taken from the root of the repository.",
  "unusual-move": ASK_ABOUT,
  "likely-duplicate": ASK_ABOUT,
};

function nextStepOf(error: UserError): string {
  const { code, nextStep } = error;
  if (error instanceof Refusal && error.needs.length > 0) {
    return ["Nothing was recorded. Supply this, then call again:", ...describeNeeds(error.needs)].join("\n- ");
  }
  if (error instanceof Refusal) return `Nothing was recorded. ${nextStep.replace(/, or override the gate.*/, ".")}`;
  if (!/(?<!`git [^`]*)(?:^|[\s`])--[a-z]|`echofix /.test(nextStep) && code !== "no-repository") return nextStep;
  if (nextStep.includes("--before") && code !== "path-not-found") return DESCRIBE;
  return NEXT_STEPS[code] ?? `This is for the user, at the command line: ${nextStep}`;
}

export function failureOf(error: unknown, log: (details: string) => void): { error: string } {
  if (!(error instanceof UserError)) {
    log(error instanceof Error ? (error.stack ?? error.message) : String(error));
    const message = `Echofix failed unexpectedly: ${messageOf(error)}`;
    return failureOf(
      new UserError("internal", { message, nextStep: "Tell the user, and go on without this call." }),
      log,
    );
  }
  const lines = `${clip(error.message, 1500)} [${error.code}]\nnext: ${clip(nextStepOf(error), 3000)}`.split("\n");
  return { error: lines.map(visible).join("\n") };
}

/** Some models fill every optional argument with null. */
function withoutNulls(input: unknown): unknown {
  const json = JSON.stringify(input ?? {}, (_, value: unknown) => value ?? undefined);
  if (!isLargerThan(json, LARGEST_REQUEST)) return JSON.parse(json);
  throw new UserError("bad-input", {
    message: `The arguments are ${largerThan(LARGEST_REQUEST)}.`,
    nextStep: "Send a smaller part, or name a file or a commit.",
  });
}

export function checkInput<Input extends object>(
  { name, input: schema }: ToolSpec<Input>,
  input: unknown,
): Input & { folder?: string } {
  const checked = validate(schema, withoutNulls(input));
  if ("value" in checked) return checked.value;
  throw new UserError("bad-input", {
    message: `The arguments are not valid: ${checked.message}.`,
    nextStep: `Correct them by the input schema of ${name}, and call it again.`,
  });
}

/** Never throws: whatever goes wrong is a reply with a next step. */
export async function callTool<Context extends ToolContext>(
  tool: Tool<Context>,
  { input, folders, signal, log }: ToolCall,
  contextFor: (root: string) => Omit<Context, "cwd" | "signal">,
): Promise<ToolReply> {
  try {
    const checked = checkInput(tool.spec, input);
    const cwd = await repositoryFor(folders, checked.folder);
    signal?.throwIfAborted();
    const data = await tool.run(checked, { ...contextFor(cwd), cwd, signal } as Context);
    return { text: asText(data), data };
  } catch (error) {
    const cancelled = new UserError("cancelled", { message: "The call was cancelled.", nextStep: "Call it again." });
    return failureOf(signal?.aborted ? cancelled : error, log);
  }
}
