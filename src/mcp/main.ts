import { StdioServerTransport } from "@modelcontextprotocol/sdk/server/stdio.js";
import { screenMessages } from "./screen";
import { createServer, type ServerOptions } from "./server";

/** Serves until standard input closes or a signal comes. */
export async function serve(options: ServerOptions): Promise<void> {
  const server = createServer(options);
  const input = screenMessages((refusal) => process.stdout.write(`${JSON.stringify(refusal)}\n`));
  // Closing cancels the calls under way, which ends the tests that they started and removes their scratch trees.
  const stop = (): void => void server.close().finally(() => process.stdin.destroy());
  input.once("end", stop);
  process.stdin.once("error", stop).pipe(input);
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) process.once(signal, stop);
  await server.connect(new StdioServerTransport(input, process.stdout, { maxBufferSize: Infinity }));
}
