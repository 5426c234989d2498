export const FORMAT_VERSION = 1;

export const STAGES = [
  "gathering",
  "investigating",
  "fixing",
  "verifying",
  "awaiting_human_verify",
  "resolved",
  "blocked",
  "diagnosed",
  "abandoned",
] as const;
export const TRACKS = ["quick", "deep"] as const;
export const DEPTHS = ["shallow", "normal", "thorough"] as const;
export const SEVERITIES = ["critical", "high", "medium", "low"] as const;
export const PRIORITIES = ["P0", "P1", "P2", "P3", "P4"] as const;
export const LEVELS = ["high", "medium", "low"] as const;
export const CATEGORIES = ["code", "data", "environment", "dependencies", "timing", "state"] as const;
export const VERDICTS = ["confirmed", "rejected", "inconclusive"] as const;
/** From the weakest to the strongest. */
export const STRENGTHS = ["source-trace", "reproduction", "runtime-state", "test", "real-run"] as const;
export const CHECKS = ["reproduction", "red-green", "suite", "logging", "echo", "confirmation"] as const;
export const CHECK_RESULTS = ["PASS", "FAIL", "SKIPPED"] as const;

export type Stage = (typeof STAGES)[number];
export type Track = (typeof TRACKS)[number];
export type Depth = (typeof DEPTHS)[number];
export type Level = (typeof LEVELS)[number];
export type Category = (typeof CATEGORIES)[number];
export type HypothesisStatus = "pending" | "testing" | (typeof VERDICTS)[number];
export type Strength = (typeof STRENGTHS)[number];
export type Check = (typeof CHECKS)[number];
export type CheckResult = (typeof CHECK_RESULTS)[number];

/** `path` is from the repository's root, with forward slashes. Lines count from 1. */
export interface Location {
  path: string;
  line?: number;
}

export interface Hypothesis {
  /** H1, H2…, or X1, X2… for one that another tool listed only under Eliminated. */
  id: string;
  claim: string;
  status: HypothesisStatus;
  prediction: string;
  test: string;
  likelihood?: Level;
  category?: Category;
  /** The prediction as an expression that a debugger can evaluate. It is true if the hypothesis holds. */
  probe?: { expression: string; path: string; line: number };
  /** The round in which it got its verdict. */
  round?: number;
  /** Evidence that another tool wrote beside the hypothesis. */
  note: string;
}

export interface Evidence {
  id: string;
  timestamp: string;
  checked: string;
  found: string;
  implication: string;
  /** The ids of hypotheses. */
  supports?: string;
  refutes?: string;
  strength?: Strength;
  location?: Location;
  commit?: string;
  dirty?: boolean;
  /** A hash of the code at `location`, as it was. */
  fingerprint?: string;
  /** The code at `location` has changed since. Set by the store, since it takes a look at that file. */
  stale?: boolean;
  /** Evidence that answers a gate names its check, and the fix attempt that was checked. */
  check?: Check;
  result?: CheckResult;
  attempt?: string;
}

export interface Why {
  id: string;
  /** Why the parent happens; at the top, why the symptom does. */
  answer: string;
  /** The ids of evidence. */
  evidence: string[];
  /** Would the bug be gone without this? */
  necessary?: boolean;
  /** The lines below it that are none of the above, as they are written. Removing the why takes them with it. */
  notes?: string[];
  children: Why[];
}

export interface FixAttempt {
  id: string;
  description: string;
  files: string[];
  /** The fix runs from `base` to `commit` or, without one, to the working tree. */
  base?: string;
  commit?: string;
  outcome: "open" | "failed" | "replaced" | "worked";
  reason: string;
  /** The explicit yes to many files, or to files outside the plan. */
  scopeApproved: boolean;
}

/** A BUG that the echo of a fix found. */
export interface Sibling {
  id: string;
  location: string;
  attempt: string;
  status: "open" | "fixed" | "skipped" | "deferred" | "gone";
  reason: string;
}

export interface Decision {
  timestamp: string;
  kind: "override" | "design" | "hand-off" | "abandon";
  reason: string;
  /** For an override: the stage that was entered, and what its gate lacked. */
  stage?: Stage;
  missing: string;
  /** For an answer to a stop: the counts from which the stop rules start again. */
  rounds?: number;
  failedFixes?: number;
}

export interface Problem {
  line: number;
  message: string;
}

/** What a journal's text says. A text that the file lacks is empty. */
export interface Journal {
  /** As the file has it. */
  status: string;
  /** The stage that `status` means. */
  stage: Stage;
  title: string;
  trigger: string;
  created: string;
  updated: string;
  /** Deep also where two hypotheses were rejected. */
  track: Track;
  depth: Depth;
  diagnoseOnly: boolean;
  severity: string;
  priority: string;
  category: string;
  environment: string;
  /** Marks of the files that were already changed when it began. */
  changedBefore: string[];
  /** DONE, DONE_WITH_CONCERNS or BLOCKED. */
  outcome: string;
  focus: Record<"hypothesis" | "test" | "expecting" | "nextAction", string>;
  symptoms: Record<"expected" | "actual" | "errors" | "reproduction" | "started" | "command", string>;
  hypotheses: Hypothesis[];
  evidence: Evidence[];
  whys: Why[];
  plan: { files: string[]; confidence?: Level; base?: string };
  fixAttempts: FixAttempt[];
  siblings: Sibling[];
  decisions: Decision[];
  reflection: Record<"invariant" | "sideEffect" | "triggerOrCause" | "correctionOrWorkaround", string>;
  resolution: Record<"rootCause" | "fix" | "verification" | "prevention", string> & {
    explainsSymptoms: boolean;
    filesChanged: string[];
  };
  /** Sections, and the prose of sections, that no field above holds. */
  otherSections: { title: string; text: string; line: number }[];
  problems: Problem[];
  /** Why no step can be written: a merge conflict, or a newer format. */
  readOnly?: { code: string; message: string; nextStep: string };
}

export interface Investigation extends Journal {
  /** The file's name without `.md`. */
  slug: string;
  /** From the repository's root. Every action takes it in place of the slug, which two folders may share. */
  path: string;
}

export interface InvestigationSummary extends Pick<
  Investigation,
  "slug" | "path" | "status" | "stage" | "title" | "updated" | "severity"
> {
  /** Set once an open investigation has been idle for seven days: time to suggest abandoning it. */
  idleDays?: number;
  /** Why the file could not be read. */
  problem?: string;
}
