import { realpathSync } from "node:fs";
import * as z from "zod/mini";
import { refuseIfReadOnly } from "../../journal/machine/apply";
import { requireOpen } from "../../journal/machine/refusals";
import { findById } from "../../journal/machine/work";
import type { Investigation } from "../../journal/model";
import { filled, type Step, type StepOf } from "../../journal/step";
import type { Shelf } from "../../journal/store/shelf";
import { readInvestigation } from "../../journal/store/investigations";
import { withoutFolder } from "../../journal/tools/mentions";
import { maskSecrets } from "../../journal/tools/secrets";
import type { ToolOptions } from "../../journal/tools/tool-run";
import { UserError } from "../../platform/user-error";
import { openShelf, type CommandOrigin, type JournalAction, type JournalContext } from "./context";
import { asLines, renderOutcome } from "./render";
import { takeSteps, type StepOutcome } from "./view";

const DAY_IN_SECONDS = 24 * 60 * 60;
const QUOTED_LINES = 30;
const QUOTED_LENGTH = 3000;
const RUNTIME_FRAME = /^ +at (.* \()?node:internal\/.*\n?/gm;

export const Subject = z.object({ slug: filled });

export const CommandInput = z.object({
  ...Subject.shape,
  command: z.optional(filled),
  timeoutSeconds: z.optional(z.number().check(z.positive(), z.maximum(DAY_IN_SECONDS))),
});
type CommandInput = z.infer<typeof CommandInput>;

export interface ToolOutcome<Result> extends StepOutcome {
  summary: string;
  /** False where a check failed, or the tool did not find what it looked for. */
  passed: boolean;
  /** What was recorded as found. */
  found: string;
  result: Result;
}

export interface ToolRun {
  shelf: Shelf;
  investigation: Investigation;
  context: JournalContext;
}

interface Measured<Result> {
  result: Result;
  passed: boolean;
  /** `found` is what follows the result's summary. */
  record: StepOf<"evidence" | "check">;
  alsoRecord?: Step[];
  warnings?: string[];
}

interface Tool<Input, Result> extends Pick<JournalAction<Input, unknown>, "name" | "description" | "input"> {
  measure: (input: Input, run: ToolRun) => Promise<Measured<Result>>;
}

/** An action that runs a tool and records its result, with secrets masked since the journal gets committed. */
export function toolAction<
  Input extends { slug: string; supports?: string; refutes?: string },
  Result extends { summary: string },
>({ measure, ...definition }: Tool<Input, Result>): JournalAction<Input, ToolOutcome<Result>> {
  return {
    ...definition,
    async run(input, context) {
      const { slug, supports, refutes } = input;
      const shelf = await openShelf(context);
      const investigation = readInvestigation(shelf, slug);
      // What would keep the result from being recorded is said before a run that may take an hour.
      refuseIfReadOnly(investigation);
      if (!context.isNamed) requireOpen(investigation);
      for (const id of [supports, refutes]) if (id) findById(investigation.hypotheses, id, "hypothesis");

      const {
        result,
        passed,
        record,
        alsoRecord = [],
        warnings = [],
      } = await measure(input, { shelf, investigation, context });
      // A path from the root means the same on a colleague's machine, and names no home folder.
      const shareable = (text: string): string =>
        maskSecrets([shelf.root, realpathSync.native(shelf.root)].reduce(withoutFolder, text));
      const summary = shareable(result.summary);
      const found = `${summary}\n${shareable(record.found)}`.trimEnd();
      const step: Step = { ...record, checked: maskSecrets(record.checked ?? summary), found, supports, refutes };
      const outcome = await takeSteps(shelf, investigation.path, [step, ...alsoRecord]);
      return {
        ...outcome,
        warnings: [...warnings.map(shareable), ...outcome.warnings],
        summary,
        passed,
        found,
        result,
      };
    },
    render: (outcome, style) => `${asLines(outcome.found)}\n${renderOutcome(outcome, style)}`,
  };
}

export const optionsFor = ({ timeoutSeconds }: CommandInput, { context }: ToolRun): ToolOptions => ({
  timeoutMs: timeoutSeconds && Math.ceil(timeoutSeconds * 1000),
  signal: context.signal,
  onProgress: context.onProgress,
});

export async function approved(command: string, origin: CommandOrigin, context: JournalContext): Promise<string> {
  if (await context.approve?.(command, origin)) return command;
  throw new UserError("not-approved", {
    message: `This command was not approved, so it did not run: ${command}`,
    nextStep: "Read it, then approve it or give the command yourself.",
  });
}

/** The caller's command, or else the journal's once the user has approved it: anyone may have written that file. */
export function commandFor({ command }: CommandInput, { investigation, context }: ToolRun): Promise<string> {
  if (command !== undefined) return Promise.resolve(command);
  if (investigation.symptoms.command.trim() !== "") return approved(investigation.symptoms.command, "journal", context);
  throw new UserError("no-command", {
    message: "The journal has no command that reproduces the bug.",
    nextStep: "Give a command that fails while the bug is there.",
  });
}

/** The end of some output. It is masked before it is cut, since half a secret is no longer recognised. */
export function tailOf(output: string): string {
  const whole = maskSecrets(output).replace(/\r\n?/g, "\n").replace(RUNTIME_FRAME, "").trimEnd();
  const tail = whole.split("\n").slice(-QUOTED_LINES).join("\n").slice(-QUOTED_LENGTH);
  return tail === whole ? tail : `[...]\n${tail}`;
}
