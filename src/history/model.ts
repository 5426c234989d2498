import type { Finding, Pattern } from "../echo";

export interface Origin {
  commit: string;
  subject: string;
  /** Of the commit, as YYYY-MM-DD. */
  date: string;
}

export interface PastPattern extends Pattern {
  /** The other fixes of the same mistake, newest first. */
  alsoFixedIn: Origin[];
}

/** A past fix with the siblings that it left. */
export interface EchoedFix extends Origin {
  patterns: PastPattern[];
  /** Best first, and never empty. */
  findings: Finding[];
}

export interface HistoryResult {
  root: string;
  /** How many fixes have been echoed, of those that were found. */
  fixesEchoed: number;
  fixesFound: number;
  /** The limit was reached before the start of history. */
  hasOlder: boolean;
  /** False where only the surest findings are listed. */
  hasEveryBug: boolean;
  filesScanned: number;
  /** The one with the best finding first. */
  fixes: EchoedFix[];
  /** Sentences that the user should see: a shallow clone, a broken file of dismissals. */
  notes: string[];
}
