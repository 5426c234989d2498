import type { NapiConfig } from "@ast-grep/napi";
import type { Span } from "../../platform/positions";
import type { Likeness } from "../match/likeness";
import type { FileRef, Pattern } from "../model";
import type { Offer } from "../safety/draft";
import type { Node, Tree } from "../syntax/node";
import type { WordFilter } from "../workspace/word-filter";
import type { Use } from "./use";

/** A place in a text that is worth parsing for. */
export interface Hit {
  offset: number;
  /** Higher is tried first. */
  priority: number;
  /**
   * `twin` has every fixed name of the pre-fix statement, and `likely` those of its distinctive expression. `home` is any
   * other place in the fixed file, and `test` one in test code that can only turn out OK. `use` has the name of a
   * rule's anchor, and `remote` is such a place that seems not to have the rule's shape, or to call another function.
   */
  tier: "twin" | "likely" | "home" | "faint" | "test" | "use" | "remote";
  /** Which of the finder's probes found it. */
  probe: number;
}

/** What speaks for a place being a sibling. Each likeness runs from 0 to 1. */
export interface Evidence extends Likeness {
  /** How alike the two lines read, by the parts of their names and by their punctuation. */
  line: number;
  /** How alike the lines around the two places are. */
  context: number;
  /** How alike the two functions are, by their rare words. */
  routine: number;
  /** 1 next to the fix, less elsewhere in the fixed file, in its folder or in a file named alike. */
  nearness: number;
  /** The same number of arguments or operands. */
  hasSameShape: boolean;
  /** So close to the fix that its author saw it, and left it. */
  isBesideFix: boolean;
  /** The fix adds an `await`, and this is the same call with its result unused. */
  isDroppedPromise: boolean;
  /** The fix needs a variable that the place does not have. */
  lacksVariable?: boolean;
  /** How many different edits the fix has besides. One step of a larger change is seldom right by itself. */
  otherEdits: number;
}

/** A place that a pattern matched, not yet judged against the others. */
export interface Match {
  node: Node;
  span: Span;
  /** Equal for matches that one edit would settle, such as two uses that need the same guard. */
  claim: string;
  /** As a copy of the fixed code, and as a use of a rule's anchor. A pattern that the user wrote gives neither. */
  evidence?: Evidence;
  use?: Use;
  /** The place has the fix already. It is counted, and not reported. */
  isFixed?: boolean;
  /** What a copy lacks, in its own words. */
  lack?: string;
  /** Why the place is fine. */
  cleared?: string;
  /** Why it cannot be called a BUG. */
  doubt?: string;
  /** Builds the edit, or says why there is none. Called only for places that are reported. */
  fix(): Offer | string | undefined;
}

/** Finds the places of one pattern: first by text, which is cheap, then in the trees of the files that pass. */
export interface Finder {
  pattern: Pattern;
  /** The languages that it applies to; undefined for every text file. */
  family: string | undefined;
  /** What it gives to ast-grep's own matcher, which no time limit can stop. */
  matchers?: readonly NapiConfig[];
  /** The names of its rules that the repository declares, as far as it has been searched. */
  ownNames?: ReadonlySet<string>;
  hits(file: FileRef, text: string, words?: WordFilter): Hit[];
  matches(file: FileRef, tree: Tree, hits: readonly Hit[]): Match[];
}
