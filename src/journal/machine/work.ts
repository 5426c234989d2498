import { UserError } from "../../platform/user-error";
import type { JournalEditor } from "../format/editor";
import type { Location } from "../model";

/** What a step records of the world, so that the steps themselves need not look at it. */
export interface Stamp {
  /** ISO 8601. */
  now: string;
  commit?: string;
  dirty?: boolean;
  /** The caller named this journal for these very steps, so evidence may go into it after its end. */
  isNamed?: boolean;
  fingerprint?: (location: Location) => string | undefined;
}

/** Steps in the middle of being applied. */
export interface Work {
  editor: JournalEditor;
  stamp: Stamp;
  added: string[];
  warnings: string[];
}

export function findById<Item extends { id: string }>(items: readonly Item[], id: string, noun: string): Item {
  const item = items.find((each) => each.id.toLowerCase() === id.toLowerCase());
  if (item) return item;
  const known = items.slice(-20).map((each) => each.id);
  throw new UserError("id-not-found", {
    message: `This journal has no ${noun} ${id}.`,
    nextStep: known.length > 0 ? `Use one of ${known.join(", ")}.` : "Add it first.",
  });
}
