import { UserError } from "../../../platform/user-error";
import type { FileChange, FixSource, Skipped } from "../../model";
import type { SourceCache } from "../source-cache";

export const MAX_CHANGED_FILES = 500;

/** The texts of a change, and what could not be read of it. */
export interface ChangedTexts {
  files: FileChange[];
  setAside: Skipped[];
  notes: string[];
  /** Those that hold some of the files, from the root. */
  submodules?: string[];
}

export interface Fix extends ChangedTexts {
  source: FixSource;
}

/** Where a fix is read. */
export interface WorkingTree {
  root: string;
  cache?: SourceCache;
  /** The text of editors with unsaved changes, by absolute path. */
  unsaved?: ReadonlyMap<string, string>;
}

export const DESCRIBE_INSTEAD = "describe the bug with --before and --after, or --pattern";

export const noCommits = (): UserError =>
  new UserError("no-commits", {
    message: "This repository has no commits, so there is no code from before the fix to compare with.",
    nextStep: `Commit the code and then make the fix, or ${DESCRIBE_INSTEAD}.`,
  });
