import type { Repository } from "../semantics/repository";
import type { Rarity } from "../workspace/rarity";
import type { CopySearch } from "./copy-search";
import type { Focus } from "./focus";
import type { Needs } from "./needs";

/** One way to recognise a copy of the fixed code, with all that was worked out for it before the scan. */
export interface Probe extends Focus {
  search: CopySearch;
  needs: Needs;
  rarity: Rarity;
  /** How many edits of other shapes the fix has. */
  otherEdits: number;
  /** False where the rewrite does not reproduce the author's own fix. */
  rewrites: boolean;
  /** The other files of its language. Without them, an edit that depends on one is unsafe. */
  repository?: () => Repository;
}
