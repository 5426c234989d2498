import { statSync } from "node:fs";
import { applyEdits, type TextEdit } from "../../platform/positions";
import { updateTextFile } from "../../platform/text-file";
import { UserError } from "../../platform/user-error";
import type { PlannedFix, SkippedFix } from "./fix-model";

export interface PlannedFile {
  absolutePath: string;
  /** From the root of the fix's repository. */
  path: string;
  /** Where it is in another repository than the fix. */
  repository?: string;
  before: string;
  after: string;
  /** Against `before`. */
  edits: TextEdit[];
  findingIds: string[];
  fixes: PlannedFix[];
  /** Whether it differs from the last commit already, so that `git restore` would undo more than the fixes. */
  hasOwnChanges: boolean;
}

export interface PlanOptions {
  /** An editor's text of a file. Without one the disk is read. */
  currentText?: (absolutePath: string) => string | undefined;
  /** The findings that were asked for in bulk. They are left unless their edits are safe. */
  onlyIfSafe?: readonly string[];
}

export interface FixPlan {
  files: PlannedFile[];
  skipped: SkippedFix[];
}

export const CHANGED_SINCE_SCAN = "the code has changed since the scan";

const NAMED_FILES = 10;

export function namesOf(files: readonly { path: string }[]): string {
  const names = files.slice(0, NAMED_FILES).map(({ path }) => path);
  return names.join(", ") + (files.length > NAMED_FILES ? ` and ${files.length - NAMED_FILES} more` : "");
}

/** As `mergeFixes`. It parses, so the editor has its language server do it. */
export type Merge = (
  file: { path: string; text: string },
  fixes: PlannedFix[],
) => { edits: TextEdit[] } | Promise<{ edits: TextEdit[] }>;

/** A planned file with only some of its fixes. */
export async function withOnly(file: PlannedFile, ids: readonly string[], merge: Merge): Promise<PlannedFile> {
  const wanted = new Set(ids);
  const fixes = file.fixes.filter(({ id }) => wanted.has(id));
  if (fixes.length === file.fixes.length) return file;
  const { edits } = fixes.length > 0 ? await merge({ path: file.path, text: file.before }, fixes) : { edits: [] };
  return { ...file, after: applyEdits(file.before, edits), edits, findingIds: fixes.map(({ id }) => id), fixes };
}

/** Two names of one file are planned apart, and writing the first has fixed the second. */
function isWrittenByLink(file: PlannedFile, written: readonly PlannedFile[]): boolean {
  const inodeOf = ({ absolutePath }: PlannedFile): bigint | undefined =>
    statSync(absolutePath, { bigint: true, throwIfNoEntry: false })?.ino;
  return written.some((other) => other.after === file.after && inodeOf(other) === inodeOf(file));
}

/**
 * Writes a plan to disk, and gives the part that was carried out. A file that has changed since it was planned is
 * skipped. One that cannot be written is among `failures`, and does not stop the others. `stop` does,
 * between two files.
 */
export async function writePlan(plan: FixPlan, stop?: AbortSignal): Promise<FixPlan & { failures: UserError[] }> {
  const done = { files: [] as PlannedFile[], skipped: [...plan.skipped], failures: [] as UserError[] };
  for (const file of plan.files) {
    if (stop?.aborted) break;
    try {
      const wrote = await updateTextFile(file.absolutePath, (text) => (text === file.before ? file.after : undefined));
      if (wrote || isWrittenByLink(file, done.files)) done.files.push(file);
      else done.skipped.push(...file.findingIds.map((id) => ({ id, path: file.path, reason: CHANGED_SINCE_SCAN })));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      done.failures.push(error);
    }
  }
  return done;
}
