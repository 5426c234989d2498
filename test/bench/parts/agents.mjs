// Times a new server's first `echo_fix` on angular/components against its second. docs/agents.md has the method.
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { median } from "../averages.mjs";
import { checkOut, CLI, SELECTION_FIX, withFix } from "../setup.mjs";

async function twoCalls(cwd) {
  const client = new Client({ name: "bench", version: "1" });
  await client.connect(new StdioClientTransport({ command: process.execPath, args: [CLI, "mcp"], cwd }));
  const timed = async () => {
    const started = performance.now();
    const reply = await client.callTool({ name: "echo_fix" });
    if (reply.isError) throw new Error(reply.content[0].text);
    return { ms: Math.round(performance.now() - started), reply };
  };
  try {
    const [first, { ms, reply }] = [await timed(), await timed()];
    const bytes = Buffer.byteLength(JSON.stringify(reply));
    return { first: first.ms, second: ms, findings: reply.structuredContent.findings.length, bytes };
  } finally {
    await client.close();
  }
}

export async function bench(clone, rounds) {
  const tree = await checkOut(clone);
  const runs = [];
  await withFix(tree, SELECTION_FIX, async () => {
    while (runs.length < rounds) runs.push(await twoCalls(tree));
  });
  console.table(runs);
  return [
    ["second echo_fix / first", median(runs.map(({ first, second }) => second / first)), 0.5],
    ["reply of echo_fix, KB", runs[0].bytes / 1000, 8],
  ];
}
