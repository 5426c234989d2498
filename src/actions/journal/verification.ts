import * as z from "zod/mini";
import { isTestPath } from "../../echo";
import { formatLocation } from "../../journal/location";
import { FIX_STAGES } from "../../journal/machine/fix-steps";
import { isPlanned } from "../../journal/machine/gates";
import { requireFix, requireStage } from "../../journal/machine/refusals";
import type { CheckResult, Investigation } from "../../journal/model";
import { filled } from "../../journal/step";
import { isAsMarked, wasChanged } from "../../journal/store/changed-before";
import { readInvestigation } from "../../journal/store/investigations";
import { shortened } from "../../journal/store/stamp";
import { readChange, refuseSubmodule, requireInside, type Change, type ChangeSpec } from "../../journal/tools/change";
import { redThenGreen } from "../../journal/tools/red-green";
import { findTemporaryLogging } from "../../journal/tools/temporary-logging";
import { detectTestCommands, runSuite } from "../../journal/tools/test-command";
import { shorten } from "../../journal/tools/tool-run";
import { UserError } from "../../platform/user-error";
import { openShelf, type JournalAction } from "./context";
import { asLines, renderOutcome } from "./render";
import { approved, commandFor, CommandInput, optionsFor, Subject, tailOf, toolAction, type ToolRun } from "./tool";
import { takeSteps, type StepOutcome } from "./view";

const FixInput = z.object({
  ...Subject.shape,
  description: filled,
  /** The commit that holds the fix. By default the fix is all that has changed since fixing began. */
  commit: z.optional(filled),
  /** From the root. By default, those that git says have changed, but for changes from before the investigation. */
  files: z.optional(z.array(filled).check(z.minLength(1))),
});

function filesOfFix(change: Change, { plan, changedBefore }: Investigation): { paths: string[]; warnings: string[] } {
  if (change.fix) return { paths: change.paths, warnings: [] };
  // With nothing newer, the fix may have come before its journal. A plan says where it would be.
  const isFixOlder = change.paths.length === 0;
  const paths = isFixOlder
    ? change.unrelated.filter((path) => plan.files.length === 0 || isPlanned(plan, path))
    : change.paths;
  const leftOut = shorten(change.unrelated.filter((path) => !paths.includes(path)).join(", "));
  if (paths.length === 0 && leftOut) {
    throw new UserError("no-fix", {
      message: `The only changes are from before the investigation began, and outside its plan: ${leftOut}.`,
      nextStep: "Make the fix first. If it is among those changes, name its files.",
    });
  }
  const older = shorten(paths.filter((path) => wasChanged(changedBefore, path)).join(", "));
  const counted = isFixOlder
    ? `Nothing has changed since the investigation began. If these older changes are not the fix, record it again once it is made: ${older}`
    : `Counted whole, with changes from before the investigation began: ${older}`;
  const warnings = [
    leftOut && `Left out, as changed before the investigation began and not since: ${leftOut}`,
    older && counted,
  ];
  return { paths, warnings: warnings.filter(Boolean) };
}

export const recordFixAction: JournalAction<z.infer<typeof FixInput>, StepOutcome> = {
  name: "journal_record_fix",
  description: "Record the fix that was made, with the files that it changes.",
  input: FixInput,
  async run({ slug, description, commit, files }, context) {
    const shelf = await openShelf(context);
    const investigation = readInvestigation(shelf, slug);
    requireStage(investigation, FIX_STAGES, "A fix is recorded");
    const { plan, changedBefore } = investigation;
    const isUnrelated = (path: string): boolean => isAsMarked(shelf.root, changedBefore, path);
    const change = await readChange(shelf.root, commit ? { fix: commit } : { base: plan.base, isUnrelated });
    const { paths, warnings } = files
      ? { paths: files.map((file) => requireInside(shelf.root, file)), warnings: [] }
      : filesOfFix(change, investigation);
    if (paths.length === 0) {
      await refuseSubmodule(shelf.root, change);
      throw new UserError("no-fix", {
        message: commit ? `Commit ${commit} changes no code.` : "No file has changed since fixing began.",
        nextStep: "Make the fix first, or name the commit that holds it.",
      });
    }
    const revisions = { base: shortened(change.base), commit: change.fix && shortened(change.fix) };
    const outcome = await takeSteps(shelf, investigation.path, [
      { kind: "fix", description, files: paths, ...revisions },
    ]);
    outcome.warnings.push(...warnings);
    if (paths.every(isTestPath))
      outcome.warnings.push("Only tests have changed. If the fix is still to come, record it again then.");
    return outcome;
  },
  render(outcome, style) {
    const files = shorten(outcome.investigation.resolution.filesChanged.join(", "));
    return asLines(`The fix changes ${files}`) + renderOutcome(outcome, style);
  },
};

export function changeOf(root: string, investigation: Investigation): ChangeSpec {
  const { base, commit, files } = requireFix(investigation);
  const isUnrelated = (path: string): boolean =>
    !files.includes(path) && isAsMarked(root, investigation.changedBefore, path);
  return { base, fix: commit, isUnrelated };
}

const resultFor = (passed: boolean): CheckResult => (passed ? "PASS" : "FAIL");

export const redGreenAction = toolAction({
  name: "journal_red_green",
  description: "Show that a command fails on the code from before the fix, in a scratch worktree, and passes after it.",
  input: z.object({
    ...CommandInput.shape,
    setup: z.optional(filled),
    testFiles: z.optional(z.array(filled)),
    expectOutput: z.optional(filled),
  }),
  async measure(input, run) {
    const change = changeOf(run.shelf.root, run.investigation);
    const command = await commandFor(input, run);
    const { setup, testFiles, expectOutput } = input;
    const options = { ...optionsFor(input, run), ...change, setup, testFiles, expectOutput };
    const result = await redThenGreen(run.shelf.root, command, options);
    const passed = result.verdict === "red-then-green";
    const failure = result.verdict === "still-red" ? (result.after ?? result.before) : result.before;
    const seen = { checked: `Before and after the fix: ${command}`, found: tailOf(failure.output) };
    return {
      result,
      passed,
      record: { kind: "check", check: "red-green", result: resultFor(passed), ...seen, strength: "test" },
    };
  },
});

async function detectedSuite({ shelf, context }: ToolRun): Promise<string> {
  const [best] = await detectTestCommands(shelf.root);
  if (best) return approved(best.command, "detected", context);
  throw new UserError("no-command", {
    message: "No test command was found in this repository.",
    nextStep: "Give the command, or skip the suite with a reason.",
  });
}

export const suiteAction = toolAction({
  name: "journal_suite",
  description: "Run the project's test suite on the fix.",
  input: CommandInput,
  async measure(input, run) {
    const command = input.command ?? (await detectedSuite(run));
    const result = await runSuite(run.shelf.root, command, optionsFor(input, run));
    const passed = result.verdict === "PASS";
    const seen = { checked: `The test suite: ${command}`, found: passed ? "" : tailOf(result.run.output) };
    return {
      result,
      passed,
      record: { kind: "check", check: "suite", result: result.verdict, ...seen, strength: "test" },
    };
  },
});

export const loggingAction = toolAction({
  name: "journal_logging",
  description: "Look for temporary logging among the lines that the fix adds.",
  input: Subject,
  async measure(_, { shelf, investigation }) {
    const result = await findTemporaryLogging(shelf.root, changeOf(shelf.root, investigation));
    const passed = result.lines.length === 0;
    const found = tailOf(result.lines.map((line) => `${formatLocation(line)}: ${line.text}`).join("\n"));
    const seen = { checked: "Whether temporary logging is gone", found };
    return { result, passed, record: { kind: "check", check: "logging", result: resultFor(passed), ...seen } };
  },
});
