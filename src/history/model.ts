import type { Finding, Pattern } from "../echo";

/** A past fix with the siblings that it left. */
export interface EchoedFix {
  commit: string;
  subject: string;
  /** Of the commit, as YYYY-MM-DD. */
  date: string;
  patterns: Pattern[];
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
  filesScanned: number;
  /** The one with the best finding first. */
  fixes: EchoedFix[];
  /** Sentences that the user should see: a shallow clone, a broken file of dismissals. */
  notes: string[];
}
