import type { DraftedEdit } from "../../actions/model/findings";
import type { ToolReply } from "../../actions/tools/call";

export interface AgentsRequests {
  /** Runs a tool that parses. `unsaved` has the URIs of the documents that must not be written to disk. */
  "echofix/callTool": {
    params: { name: string; input: unknown; root: string; unsaved: string[]; ledgerFile?: string };
    result: ToolReply;
  };
  /** Whether a file parses no worse with the edit that a model drafted. */
  "echofix/editParses": { params: DraftedEdit; result: boolean };
}
