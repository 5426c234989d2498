import type { Finding, MarkedPlace, Skipped, Verdict } from "../../echo";
import type { Guard, GuardProblem } from "../../guards/model";

export interface Refusal {
  name: string;
  reason: string;
}

export interface Draft {
  patternId: string;
  guard: Guard;
  /** The places that `check` would report today. */
  matches: { path: string; line: number; verdict: Verdict; code: string }[];
  /** Those of them that saving adds to the baseline. */
  left: MarkedPlace[];
  /** Where `guard` has a file already: what saving does to it, if anything. */
  change?: "widened" | "decided";
}

export interface Narrowing {
  id: string;
  path: string;
  /** The code that it no longer marks, in words, and the places that were such code. */
  leaves: string;
  dropped: { path: string; line: number; verdict: Verdict }[];
  dryRun: boolean;
}

export interface Baselines {
  guards: { id: string; path: string; was: number; places: number }[];
  problems: GuardProblem[];
  dryRun: boolean;
}

/** `baseline` marks a place that was known when its guard was saved. It fails no check. */
export type GuardFinding = Finding & { baseline?: true };

export interface Added {
  root: string;
  /** `isNew` is false where a saved guard has the fix or took it in, and absent for a guard that was not saved. */
  guards: (Draft & { isNew?: boolean })[];
  refused: Refusal[];
  /** The fix, for people: "unstaged changes". */
  label: string;
}

export interface GuardList {
  root: string;
  /** `failure` says how a guard fails its own test, and `stale` what it watched that is gone. */
  guards: (Guard & { failure?: string; stale?: string })[];
  problems: GuardProblem[];
}

export interface CheckResult {
  root: string;
  source: { kind: "all" | "staged" | "since"; label: string };
  guards: (Guard & { stale?: string })[];
  /** With any of these the check is incomplete, and must not pass. */
  problems: GuardProblem[];
  filesScanned: number;
  skipped: Skipped[];
  notes: string[];
  /** Each `patternId` is the id of a guard. */
  findings: GuardFinding[];
  /** The text that the findings of each file refer to. */
  texts: Map<string, string>;
}
