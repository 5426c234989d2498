// The parts of a plan that the panel shows too. A page has no Node, so these stand apart from fix-plan.ts.
import type { Range, TextEdit } from "../../platform/positions";

export interface PlannedFix {
  id: string;
  /** Of the finding. */
  range: Range;
  edits: TextEdit[];
  /** Why it is unsafe. */
  caveat?: string;
}

export interface SkippedFix {
  id: string;
  path: string;
  reason: string;
  line?: number;
  /** It was left only because its edit is unsafe. */
  unsafe?: true;
  /** It made a check worse. The reason is what the check said. */
  takenBack?: true;
}

export interface ProjectCommands {
  verify?: string;
  formatter?: string;
  /** For each run. */
  timeoutSeconds?: number;
}
