import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { ListRootsRequestSchema, type CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { TOOL_SPECS } from "../../src/actions/tools/catalog";
import { builtCli } from "../cli/run-cli";

export interface Reply {
  text: string;
  summary: string;
  next?: string;
  nextOffset?: number;
  slug: string;
  stage: string;
  needs?: string[];
  passed?: boolean;
  diff?: string;
  journal?: string;
  report?: string;
  findings: {
    id: string;
    at: string;
    verdict: string;
    state?: string;
    diff?: string;
    safety?: string;
    caveat?: string;
  }[];
}

const PATIENCE_MS = 300_000;

const running: Agent[] = [];

/** The SDK's own client, on `echofix mcp`. Each reply is checked against the tool's output schema. */
export class Agent {
  /** Such as a line on standard output that is not the protocol's. */
  readonly faults: Error[] = [];

  constructor(readonly client: Client) {
    client.onerror = (error) => this.faults.push(error);
  }

  async raw(name: string, input: object = {}, signal?: AbortSignal): Promise<CallToolResult & { text: string }> {
    const options = { signal, timeout: PATIENCE_MS };
    const result = (await this.client.callTool(
      { name, arguments: { ...input } },
      undefined,
      options,
    )) as CallToolResult;
    if (!result.isError) TOOL_SPECS.find((spec) => spec.name === name)!.output.parse(result.structuredContent);
    const text = result.content.map((part) => (part.type === "text" ? part.text : "")).join("");
    return Object.defineProperty(result, "text", { value: text }) as CallToolResult & { text: string };
  }

  async call(name: string, input: object = {}): Promise<Reply> {
    const { isError, text, structuredContent } = await this.raw(name, input);
    assert.ok(!isError, text);
    return { text, ...structuredContent } as Reply;
  }

  /** Gives the text of the tool error, which must have a next step. */
  async refused(name: string, input: object = {}): Promise<string> {
    const { isError, text } = await this.raw(name, input);
    assert.ok(isError, `${name} was not refused: ${text}`);
    assert.match(text, /\nnext: \S/);
    return text;
  }
}

export async function startAgent(
  cwd: string,
  { args = [], env, roots }: { args?: string[]; env?: NodeJS.ProcessEnv; roots?: string[] } = {},
): Promise<Agent> {
  const client = new Client({ name: "test", version: "1" }, { capabilities: roots ? { roots: {} } : {} });
  if (roots) {
    client.setRequestHandler(ListRootsRequestSchema, () => ({
      roots: roots.map((root) => ({ uri: pathToFileURL(root).href })),
    }));
  }
  const agent = new Agent(client);
  running.push(agent);
  const server = {
    command: process.execPath,
    args: [builtCli(), "mcp", ...args],
    cwd,
    env: env as Record<string, string>,
  };
  await client.connect(new StdioClientTransport(server), { timeout: PATIENCE_MS });
  await client.listTools({}, { timeout: PATIENCE_MS });
  return agent;
}

export async function stopAgents(): Promise<void> {
  const agents = running.splice(0);
  await Promise.all(agents.map(({ client }) => client.close()));
  assert.deepEqual(
    agents.flatMap(({ faults }) => faults),
    [],
  );
}
