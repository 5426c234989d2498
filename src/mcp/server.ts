import { McpServer } from "@modelcontextprotocol/sdk/server/mcp.js";
import type { RequestHandlerExtra } from "@modelcontextprotocol/sdk/shared/protocol.js";
import * as mcp from "@modelcontextprotocol/sdk/types.js";
import { version } from "../../package.json";
import { inspectHere } from "../actions/review/inspect";
import { callTool, failureOf, type ToolReply } from "../actions/tools/call";
import { TOOL_SPECS } from "../actions/tools/catalog";
import { Echoes, type ParsingContext } from "../actions/tools/handlers/echoes";
import { HOST_TOOLS } from "../actions/tools/host-tools";
import { PARSING_TOOLS } from "../actions/tools/parsing-tools";
import { INSTRUCTIONS } from "../actions/tools/prompts";
import { jsonSchemaOf, type HostContext, type Tool, type ToolSpec } from "../actions/tools/tool";
import { diskFiles } from "../platform/file-access";
import { UserError } from "../platform/user-error";
import { saveDrafts } from "./drafts";
import { servePrompts } from "./prompts";
import { workspaceOf } from "./workspace";

export interface ServerOptions {
  /** The workspace. Without it, the working folder and the client's roots. */
  folder?: string;
  testCommand?: string;
  verify?: string;
  formatter?: string;
}

type Extra = RequestHandlerExtra<mcp.ServerRequest, mcp.ServerNotification>;

const HEARTBEAT_MS = 2000;
const TOOLS: readonly Tool<HostContext & ParsingContext>[] = [...PARSING_TOOLS, ...HOST_TOOLS];

const log = (details: string): void => void process.stderr.write(`${details}\n`);

/** Without the schema of its reply, which would be a third of the list and which a model does not read. */
const describe = ({ name, title, description, effect, usesGitHub, input }: ToolSpec): mcp.Tool => ({
  name,
  title,
  description,
  inputSchema: jsonSchemaOf(input),
  annotations: {
    ...(effect === "reads" ? { readOnlyHint: true } : { destructiveHint: effect !== "records" }),
    openWorldHint: usesGitHub ?? effect === "runs",
  },
});

const asResult = (reply: ToolReply): mcp.CallToolResult =>
  "error" in reply
    ? { isError: true, content: [{ type: "text", text: reply.error }] }
    : { content: [{ type: "text", text: reply.text }], structuredContent: { ...reply.data } };

/** A test run reports nothing for minutes, and clients give up on a call that is silent. */
function startHeartbeat({ _meta: { progressToken } = {}, sendNotification }: Extra): NodeJS.Timeout | undefined {
  if (progressToken === undefined) return undefined;
  let progress = 0;
  return setInterval(() => {
    const params = { progressToken, progress: ++progress };
    sendNotification({ method: "notifications/progress", params }).catch(() => undefined);
  }, HEARTBEAT_MS);
}

export function createServer({ folder, testCommand, verify, formatter }: ServerOptions): McpServer {
  const server = new McpServer({ name: "echofix", title: "Echofix", version }, { instructions: INSTRUCTIONS });
  const echoes = new Echoes();

  async function call(
    { name, arguments: input }: mcp.CallToolRequest["params"],
    signal: AbortSignal,
  ): Promise<ToolReply> {
    const tool = TOOLS.find(({ spec }) => spec.name === name);
    if (!tool) {
      const nextStep = `Call one of ${TOOL_SPECS.map((spec) => spec.name).join(", ")}.`;
      return failureOf(new UserError("unknown-tool", { message: `There is no tool "${name}".`, nextStep }), log);
    }
    const folders = folder === undefined ? await workspaceOf(server) : [folder];
    return callTool(tool, { input, folders, signal, log }, (root) => ({
      files: diskFiles,
      echoes,
      testCommand,
      commands: { verify, formatter },
      inspect: inspectHere({ signal }, echoes.cache),
      offerDrafts: (proposal) => saveDrafts(root, proposal),
    }));
  }

  // Not `registerTool`: its answer to bad arguments has no next step, and differs from the editor's.
  server.server.registerCapabilities({ tools: {} });
  server.server.setRequestHandler(mcp.ListToolsRequestSchema, () => ({ tools: TOOL_SPECS.map(describe) }));
  server.server.setRequestHandler(mcp.CallToolRequestSchema, async ({ params }, extra) => {
    const heartbeat = startHeartbeat(extra);
    return asResult(await call(params, extra.signal).finally(() => clearInterval(heartbeat)));
  });
  server.server.onerror = (error) => log(error.message);
  servePrompts(server);
  return server;
}
