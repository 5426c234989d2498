import type { Finding, Skipped, Verdict } from "../../echo";
import type { Guard, GuardProblem } from "../../guards/model";

export interface Refusal {
  name: string;
  reason: string;
}

export interface Draft {
  patternId: string;
  guard: Guard;
  /** The places that `check` would report today. */
  matches: { path: string; line: number; verdict: Verdict }[];
}

export interface Added {
  root: string;
  /** `isNew` is false where the same rule was there already, and absent for a guard that was not saved. */
  guards: (Draft & { isNew?: boolean })[];
  refused: Refusal[];
  /** The fix, for people: "unstaged changes". */
  label: string;
}

export interface GuardList {
  root: string;
  /** `failure` says how a guard fails its own test. */
  guards: (Guard & { failure?: string })[];
  problems: GuardProblem[];
}

export interface CheckResult {
  root: string;
  source: { kind: "all" | "staged" | "since"; label: string };
  guards: Guard[];
  /** With any of these the check is incomplete, and must not pass. */
  problems: GuardProblem[];
  filesScanned: number;
  skipped: Skipped[];
  notes: string[];
  /** Each `patternId` is the id of a guard. */
  findings: Finding[];
  /** The text that the findings of each file refer to. */
  texts: Map<string, string>;
}
