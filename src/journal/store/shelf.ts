import { join } from "node:path";
import type { FileAccess } from "../../platform/file-access";
import { UserError } from "../../platform/user-error";

export const JOURNAL_FOLDER = ".planning/debug";

/** The journals of one repository. */
export interface Shelf {
  root: string;
  files: FileAccess;
  /** See `Stamp`. */
  isNamed?: boolean;
}

/** Empty for a file that cannot be read, which must not cost the user the others. `undefined` for a missing one. */
export function textOrEmpty({ root, files }: Shelf, path: string): string | undefined {
  try {
    return files.read(join(root, path));
  } catch (error) {
    if (error instanceof UserError) return "";
    throw error;
  }
}
