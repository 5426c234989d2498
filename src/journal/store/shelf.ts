import type { FileAccess } from "../../platform/file-access";

export const JOURNAL_FOLDER = ".planning/debug";

/** The journals of one repository. */
export interface Shelf {
  root: string;
  files: FileAccess;
}
