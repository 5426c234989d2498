import type { PlannedFix, SkippedFix } from "../../actions/echo/fix-model";
import type { EchoInput, SourceInput } from "../../actions/echo/input";
import type { EchoResult } from "../../echo/model";
import type { Range, TextEdit } from "../../platform/positions";
import type { Axis } from "../../rating/rating";
import type { DiffLine } from "../diff-lines";

export interface EchoRequest {
  input: EchoInput;
  /** A folder in the repository of the fix. */
  cwd: string;
  /** Every folder of the workspace. Those in other repositories are searched too. */
  folders: string[];
  /** The text of each editor with unsaved changes, by URI. */
  unsaved: Record<string, string>;
  /** The setting `echofix.ledger.file`. */
  ledgerFile?: string;
}

export interface Snapshot {
  sessionId: number;
  /** The repository of the fix. */
  root: string;
  result: EchoResult;
  /** By `fileKey`, for each finding and each origin of a pattern. */
  uris: Record<string, string>;
}

export interface PlannedFile {
  uri: string;
  path: string;
  edits: TextEdit[];
  findingIds: string[];
  fixes: PlannedFix[];
  repository?: string;
  hasOwnChanges: boolean;
  diff: DiffLine[];
}

export interface FixPlan {
  files: PlannedFile[];
  skipped: SkippedFix[];
}

export interface OriginalFix {
  path: string;
  before: string;
  after: string;
  range?: Range;
}

export interface MatchCount {
  matches: number;
  files: number;
  filesScanned: number;
}

export interface Commit {
  hash: string;
  subject: string;
  date: string;
  author: string;
}

export interface EchoRequests {
  /** Reads the fix and infers its pattern. On failure the previous echo stays. */
  "echofix/open": { params: EchoRequest; result: Snapshot };
  /** Findings arrive as `echofix/changed`. With `types`, the editor's language servers refine them after it has ended. */
  "echofix/scan": { params: { types?: boolean }; result: null };
  "echofix/close": { params: object; result: null };
  /** Leaves the open echo alone. */
  "echofix/count": { params: EchoRequest; result: MatchCount };
  /** The open echo's fix, as it was read. */
  "echofix/keptFix": { params: object; result: SourceInput };
  "echofix/excerpt": { params: { id: string }; result: DiffLine[] };
  "echofix/originalFix": { params: { id: string }; result: OriginalFix };
  /** `texts` are the targets as the editor has them, by URI. */
  "echofix/planFixes": {
    params: { ids: string[]; onlyIfSafe?: string[]; texts: Record<string, string> };
    result: FixPlan;
  };
  /** The edits that make just these of a file's fixes. */
  "echofix/mergeFixes": { params: { path: string; text: string; fixes: PlannedFix[] }; result: { edits: TextEdit[] } };
  "echofix/accept": { params: { ids: string[] }; result: null };
  "echofix/markIntentional": { params: { id: string; reason: string }; result: null };
  "echofix/overrideRating": { params: { id: string; axis: Axis; value: string }; result: null };
  /** The ledger or the guards have just been written, which a file watcher may be slow to tell. */
  "echofix/reread": { params: { what: "ledger" | "guards" }; result: null };
  "echofix/saveReport": { params: object; result: { uri: string } };
  "echofix/commits": { params: { cwd: string; limit: number }; result: Commit[] };
}

export interface EchoNotifications {
  "echofix/changed": Snapshot;
  "echofix/progress": { sessionId: number; done: number; total: number };
}
