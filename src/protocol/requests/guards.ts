import type { Added, Draft, GuardList, Narrowing } from "../../actions/guards/results";
import type { OriginalFix } from "./echo";

/** The extension sends this as `initializationOptions`. No other client has its commands. */
export const EXTENSION_CLIENT = { hasEchofixCommands: true };

export interface GuardsRequests {
  /** Of the fix in `cwd` or, without one, of the open echo; null if there is none. Writes nothing. */
  "echofix/draftGuards": { params: { cwd?: string; unsaved: Record<string, string> }; result: Added | null };
  "echofix/saveGuards": { params: { root: string; drafts: Draft[] }; result: Added["guards"] };
  "echofix/listGuards": { params: { root: string }; result: GuardList };
  /** From the fix's commit where the repository has it, and else the guard's own example. */
  "echofix/guardedFix": { params: { root: string; path: string }; result: OriginalFix };
  /** `guard` is the path of its file, from the root. */
  "echofix/narrowGuard": { params: { uri: string; line: number; guard: string; dryRun: boolean }; result: Narrowing };
  "echofix/dismissRelapse": { params: { uri: string; id: string; reason: string }; result: null };
}
