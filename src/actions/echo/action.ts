import type { TypeServers } from "../../platform/type-servers/type-server";
import type { Action, ActionContext } from "../action";
import { EchoInput } from "./input";
import { renderEcho } from "./render";
import { openEcho, type EchoContext } from "./open";
import type { EchoSession } from "./session";

async function serversFor({ editorServers, mayRunRepositoryCode = false }: EchoContext): Promise<TypeServers> {
  return editorServers ?? new (await import("./rare/types")).InstalledServers({ mayRunRepositoryCode });
}

export const echoAction: Action<EchoInput, EchoSession, ActionContext & EchoContext> = {
  name: "echo_fix",
  description: "After fixing a bug, find the other places that have it, each with a verdict and the same fix.",
  input: EchoInput,
  async run(input, context) {
    const session = await openEcho(input, context);
    await session.scan({ ...context, servers: input.types ? await serversFor(context) : undefined });
    return session;
  },
  render: renderEcho,
};
