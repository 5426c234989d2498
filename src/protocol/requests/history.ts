import type { HistoryResult } from "../../history/model";
import type { EchoRequest } from "./echo";

export interface HistoryRequests {
  /** Leaves the open echo alone. */
  "echofix/history": {
    params: Pick<EchoRequest, "cwd" | "unsaved" | "ledgerFile"> & { runId: number; limit?: number };
    result: HistoryResult;
  };
  /** How many open BUG findings an echo would have. Leaves the open echo alone. */
  "echofix/countBugs": { params: EchoRequest; result: number };
}

export interface HistoryNotifications {
  "echofix/historyProgress": { runId: number; soFar: HistoryResult };
}
