import type { Standing } from "../../ledger/echoes/standing";
import type { Problem, Row } from "../../ledger/model";
import type { Located } from "./context";

/** Apart from the action, which loads the native parsers. */
export interface Scanned extends Located {
  stale: (Row & { ageDays: number; staleAfterDays: number })[];
  /** Open rows whose code is fixed on disk. */
  fixed: (Row & { reason: string })[];
  /** Open rows whose file was deleted. */
  gone: (Row & { reason: string })[];
  /** Every open deferred echo. */
  echoes: Standing[];
  /** The ids of unfinished rows whose age is unknown, and of finished rows. */
  undated: string[];
  finished: string[];
  problems: Problem[];
}
