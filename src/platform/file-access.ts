import { readTextFile, updateTextFile, updateTextFiles, type Change, type TextUpdate } from "./text-file";
import { UserError } from "./user-error";

export interface FileUpdate extends TextUpdate {
  /** An editor's Undo of the step leaves this file as it is, as it should a backup. */
  outlivesUndo?: boolean;
  /** Where the file has unsaved changes, this one joins them. The caller then tells the user that it is not saved. */
  staysUnsaved?: boolean;
}

/**
 * How text files are read and written, by absolute path. An editor puts its open documents in front of the disk.
 * A write that succeeds is on disk: an open document is saved, with whatever unsaved changes it had.
 */
export interface FileAccess {
  read(path: string): string | undefined;
  update(path: string, change: Change): Promise<unknown>;
  /** Changes all of these files or none, and is one step for Undo. Each `change` is called, in order, before any write. */
  updateAll(updates: readonly FileUpdate[]): Promise<unknown>;
}

export const diskFiles: FileAccess = {
  read: (path) => readTextFile(path)?.text,
  update: updateTextFile,
  updateAll: updateTextFiles,
};

/** A file before and after a step. `undefined` where there is none. */
export interface Rewrite extends Omit<FileUpdate, "change"> {
  before: string | undefined;
  after: string | undefined;
}

/** Works a step out, for an editor that is to carry out a part of it. Files that stay as they are drop out. */
export function rewritesOf(updates: readonly FileUpdate[], read: FileAccess["read"]): Rewrite[] {
  return updates.flatMap(({ change, ...update }) => {
    const before = read(update.path);
    const text = change(before);
    const after = text === null ? undefined : (text ?? before);
    return after === before && (update.moveTo === undefined || after === undefined)
      ? []
      : [{ ...update, before, after }];
  });
}

/** Writes the disk's part of a step, and takes it back if the editor's part, `inEditor`, then fails. */
export async function rewriteOnDisk(rewrites: readonly Rewrite[], inEditor: () => Promise<void>): Promise<void> {
  const write = (each: readonly Rewrite[]): Promise<unknown> =>
    updateTextFiles(
      each.map(({ before, after, ...update }) => ({
        ...update,
        change(text) {
          if (text !== before) throw editRefused(update.path);
          return after ?? null;
        },
      })),
    );
  await write(rewrites);
  try {
    await inEditor();
  } catch (error) {
    await write(
      rewrites.map(({ path, moveTo, before, after }) => ({
        path: moveTo ?? path,
        moveTo: moveTo && path,
        before: after,
        after: before,
      })),
    );
    throw error;
  }
}

export const editRefused = (path: string): UserError =>
  new UserError("edit-refused", {
    message: `${path} could not be changed: it is read-only, or it changed just now.`,
    nextStep: "Check the file in its editor, and try again.",
  });
