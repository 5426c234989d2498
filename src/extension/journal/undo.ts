import type { Step } from "../../journal/step";
import type { FileAccess, FileUpdate } from "../../platform/file-access";
import { UserError } from "../../platform/user-error";

/** Whether a step takes text away and puts none in its place. */
export function isRemoval(step: Step): boolean {
  const fields: Record<string, unknown> = step;
  const seen = "seen" in step ? step.seen : undefined;
  return step.kind === "remove-why" || Object.entries(seen ?? {}).some(([key, was]) => was && fields[key] === "");
}

/** Notes what a step writes, so that it can be taken back whether or not its file is open in an editor. */
export class UndoableFiles {
  readonly files: FileAccess;
  private readonly textsBefore = new Map<string, string | undefined>();

  constructor(private readonly real: FileAccess) {
    const noted = (update: FileUpdate): FileUpdate => ({
      ...update,
      change: (text) => (this.textsBefore.set(update.path, text), update.change(text)),
    });
    const updateAll: FileAccess["updateAll"] = (updates) => real.updateAll(updates.map(noted));
    this.files = { ...real, updateAll, update: (path, change) => updateAll([{ path, change }]) };
  }

  /** Call it once the step is saved, since saving can reformat a file. */
  undoer(): () => Promise<unknown> {
    const updates = [...this.textsBefore].map(([path, before]): FileUpdate => {
      const after = this.real.read(path);
      return {
        path,
        change(text) {
          if (text === after) return before;
          throw new UserError("cannot-undo", {
            message: "The journal has changed since, so nothing was undone.",
            nextStep: 'Open the journal file, and copy the text back from "Earlier text".',
          });
        },
      };
    });
    return () => this.real.updateAll(updates);
  }
}
