import type { Location } from "../model";

// Every text here that came from the debugged program is already masked and bounded.

export interface StackEntry {
  name: string;
  /** From the repository's root for the user's own code; otherwise a short name. */
  source: string;
  line: number;
  own: boolean;
}

/** The fields of an evidence step. */
export interface Observation {
  checked: string;
  found: string;
  strength: "runtime-state";
  location?: Location;
}

export interface ExceptionReport {
  root: string;
  /** The exception in one line. */
  trigger: string;
  symptoms: { actual: string; errors: string; reproduction: string };
  /** The innermost frame of the user's own. */
  location?: Location;
  stack: StackEntry[];
}

export interface Variable {
  name: string;
  value: string;
  scope: string;
}

export interface PausedFrame {
  root: string;
  /** Missing where the frame is not in the user's code. */
  location?: Location;
  /** From this frame outwards. */
  stack: StackEntry[];
  variables: Variable[];
  omittedVariables: number;
  /** Reads the members of the chosen variables, and evaluates the watches. */
  record(choice: { variables?: readonly Variable[]; watches?: readonly string[] }): Promise<Observation>;
}

export interface Probe {
  expression: string;
  /** From the repository's root. */
  path: string;
  line: number;
}

export interface Hit {
  /** Missing where the expression failed, or gave something that is neither true nor false. */
  truth?: boolean;
  /** The value, or the debugger's error. */
  text: string;
  /** Where the program was, which differs from the probe's line if the debugger moved the breakpoint. */
  line: number;
}

export interface PredictionState {
  probe: Probe;
  /** A debugger has confirmed the breakpoint. */
  bound: boolean;
  hits: readonly Hit[];
}

export type PredictionOutcome = "held" | "did-not-hold" | "never-reached" | "not-reached" | "could-not-evaluate";
export type PredictionEnd = "debugger-ended" | "stopped" | "cancelled" | "hit-limit" | "failed";

/** Why the program may have passed the line without the prediction seeing it. */
export type Gap = "no-run" | "armed-late" | "breakpoints-off" | "cut-short";

export interface PredictionResult extends PredictionState {
  outcome: PredictionOutcome;
  end: PredictionEnd;
  gaps: readonly Gap[];
  /** What went wrong, with a next step. */
  problem?: string;
  /** Missing where the run proves nothing either way. */
  bearing?: "supports" | "refutes";
  summary: string;
  observation: Observation;
}
