import type { Shelf } from "../../journal/store/shelf";
import { diskFiles, type FileAccess } from "../../platform/file-access";
import { findRoot } from "../../platform/git";
import type { Action, ActionContext } from "../action";

export type CommandOrigin = "journal" | "detected";

export interface JournalContext extends ActionContext {
  files?: FileAccess;
  /** The journal is named in each call, as on a command line. One that is merely still selected takes no late evidence. */
  isNamed?: boolean;
  /** Shows the user a command that they did not supply, and tells whether it may run. Without it, none does. */
  approve?: (command: string, origin: CommandOrigin) => Promise<boolean>;
}

export type JournalAction<Input, Output> = Action<Input, Output, JournalContext>;

export const openShelf = async ({ cwd, files = diskFiles, isNamed }: JournalContext): Promise<Shelf> => ({
  root: await findRoot(cwd),
  files,
  isNamed,
});
