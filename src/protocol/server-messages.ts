import type { Failure } from "./failure";
import type { AgentsRequests } from "./requests/agents";
import type { EchoNotifications, EchoRequests } from "./requests/echo";
import type { GuardsRequests } from "./requests/guards";
import type { HistoryNotifications, HistoryRequests } from "./requests/history";
import type { LedgerRequests } from "./requests/ledger";
import type { ReviewRequests } from "./requests/review";

/** What the extension can ask of the language server, beyond the standard protocol. */
type ServerRequests = AgentsRequests &
  EchoRequests &
  GuardsRequests &
  HistoryRequests &
  LedgerRequests &
  ReviewRequests;

export type ServerNotifications = EchoNotifications & HistoryNotifications;

export type Method = keyof ServerRequests;
export type ParamsOf<M extends Method> = ServerRequests[M]["params"];
export type ResultOf<M extends Method> = ServerRequests[M]["result"];

/** A failure travels as a value: the protocol's own errors have no room for a next step. */
export type Reply<M extends Method> = { value: ResultOf<M> } | { failure: Failure };
