import type { Section } from "../model";

/** What a file or an issue says is still to do. */
export interface Item {
  /** Never cut. */
  finding: string;
  /** The rest of what it says, for the row's detail. */
  note?: string;
  /** The first line of the finding, by which it is known again when the rest is edited. */
  firstLine?: string;
  /** The code or the headings beside it, which tell it from another item with the same words. */
  near?: string;
  /** What release 0.1 took for its title, and made its key from. By default the finding. */
  oldTitle?: string;
  /** The text around it, from which ratings are read. */
  context: string;
  line?: number;
}

export type Surface = "backlog" | "audit" | "plan" | "comment" | "issue" | "memory";

/** Deferred work that was found outside the ledger. */
export interface Found extends Item {
  surface: Surface;
  section: Section;
  /** A path or an address. */
  source: string;
}

/** What looks like deferred work, and is not imported. Without a line, it is the whole file. */
export interface Skip {
  line?: number;
  text: string;
  reason: string;
}

export interface Reading {
  items: Item[];
  skipped: Skip[];
  /** Why the file could not be read. */
  fault?: string;
}
