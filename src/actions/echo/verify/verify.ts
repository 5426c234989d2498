// Makes the fixes of a plan, and takes back those that make a check worse.
import type { FileAccess } from "../../../platform/file-access";
import { UserError } from "../../../platform/user-error";
import type { SkippedFix } from "../fix-model";
import { CHANGED_SINCE_SCAN, namesOf, withOnly, type FixPlan, type Merge, type PlannedFile } from "../fix-plan";
import { findCulprits, type Trial } from "./culprits";
import { worsening, type Outcome, type Remark } from "./outcome";
import { TrialFiles } from "./trial-files";

export interface VerifyOptions {
  files: FileAccess;
  merge: Merge;
  /** Throws a `UserError` where it gives no answer. `isFirst` for the run before any edit. */
  check: (isFirst: boolean) => Promise<Outcome>;
  /** Before each run: its number from 1, and how many edits it tries. */
  onRun?: (run: number, edits: number) => void;
  /** The editor has made all the fixes already, and its unsaved files are to stay so. */
  areEdited?: boolean;
  /** Ends with a step from the files as they were to the fixes that stay, so that one Undo reverts it. */
  forOneUndo?: boolean;
}

export interface Verified extends FixPlan {
  runs: number;
  /** Then only new errors have counted. */
  failedBefore: boolean;
}

const LONGEST_QUOTE = 240;

const typedOver = (files: readonly PlannedFile[]): UserError =>
  new UserError("changed-during-check", {
    message: `${namesOf(files)} changed during the check, on the lines of an edit.`,
    nextStep: "Look over what has changed there, and fix again.",
  });

const unsteady = (): UserError =>
  new UserError("check-unsteady", {
    message: "The check got worse with no edit made, so it cannot judge the edits.",
    nextStep: "See that it gives the same result twice, and that nothing else changes the code while it runs.",
  });

/** Puts the files back, and has the error say how each one is. */
async function afterFailure(error: unknown, files: TrialFiles | undefined): Promise<unknown> {
  // Whatever this cannot restore is still among the edited files, which are named.
  await files?.show([]).catch(() => undefined);
  if (!(error instanceof UserError)) return error;
  const edited = files?.edited ?? [];
  let state = files ? "The edits were taken back, so every file is as it was." : "Nothing was changed.";
  if (edited.length > 0) state = `Edits that were not checked are still in ${namesOf(edited)}. No other file has any.`;
  return new UserError(error.code, { message: `${error.message} ${state}`, nextStep: error.nextStep, cause: error });
}

function reasonFrom(remark: Remark | undefined, path: string): string {
  if (!remark) return "The check fails with this edit.";
  // The reason is shown after the edit's own place.
  const text = remark.place?.path === path ? remark.text.replace(/^\S+[\d)]:\s+/, "") : remark.text;
  return `${remark.isError ? "" : "The check fails with this edit, and says: "}${text.slice(0, LONGEST_QUOTE)}`;
}

function takenBack(files: readonly PlannedFile[], culprits: ReadonlyMap<string, Remark | undefined>): SkippedFix[] {
  return files.flatMap(({ path, fixes }) =>
    fixes
      .filter(({ id }) => culprits.has(id))
      .map(({ id, range }): SkippedFix => {
        const reason = reasonFrom(culprits.get(id), path);
        return { id, path, line: range.start.line, reason, takenBack: true };
      }),
  );
}

/** Gives the part of the plan that stays. If it throws, the error says what has become of the files. */
export async function verifyPlan(plan: FixPlan, options: VerifyOptions): Promise<Verified> {
  const { files: access, merge, check, onRun, areEdited } = options;
  let files = areEdited ? new TrialFiles(plan.files, options) : undefined;
  let runs = 0;

  async function show(ids: readonly string[]): Promise<void> {
    const stuck = (await files?.show(ids)) ?? [];
    if (stuck.length > 0) throw typedOver(stuck);
  }

  async function runWith(ids: readonly string[]): Promise<Outcome> {
    await show(ids);
    runs++;
    onRun?.(runs, ids.length);
    return check(runs === 1);
  }

  try {
    const baseline = await runWith([]);
    const stale = plan.files.filter((file) => !areEdited && access.read(file.absolutePath) !== file.before);
    const current = plan.files.filter((file) => !stale.includes(file));
    files ??= new TrialFiles(current, options);

    const answers = new Map<string, Remark[] | undefined>();
    const trial: Trial = async (ids) => {
      const key = ids.toSorted().join();
      if (!answers.has(key)) answers.set(key, worsening(baseline, await runWith(ids)));
      if (ids.length === 0 && answers.get(key)) throw unsteady();
      return answers.get(key);
    };
    const culprits = await findCulprits(current, trial, merge);
    const kept = current.flatMap(({ findingIds }) => findingIds).filter((id) => !culprits.has(id));
    if (options.forOneUndo && culprits.size > 0) await show([]);
    await show(kept);

    const changed = stale.flatMap(({ path, findingIds }) =>
      findingIds.map((id) => ({ id, path, reason: CHANGED_SINCE_SCAN })),
    );
    const narrowed = await Promise.all(current.map((file) => withOnly(file, kept, merge)));
    return {
      files: narrowed.filter(({ fixes }) => fixes.length > 0),
      skipped: [...plan.skipped, ...changed, ...takenBack(current, culprits)],
      runs,
      failedBefore: baseline.failed,
    };
  } catch (error) {
    throw await afterFailure(error, files);
  }
}
