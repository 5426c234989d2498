import { openEcho } from "../../src/actions/echo/open";
import type { EchoSession } from "../../src/actions/echo/session";
import { InstalledServers } from "../../src/platform/type-servers/installed";
import { makeRepo } from "./repo";
import type { Project } from "./typed-projects";

/** Only ends a test that would otherwise wait for ever. */
const PATIENCE_MS = 600_000;

/** Echoes the project's fix, with every group listed, and asks the servers on `path` if there is one. */
export async function echoOf({ files, fix }: Project, path?: string, timeLimitMs = PATIENCE_MS): Promise<EchoSession> {
  const session = await openEcho({ all: true }, { cwd: makeRepo(files).write(fix).root });
  const servers = Object.assign(new InstalledServers({ mayRunRepositoryCode: false }, path), { timeLimitMs });
  await session.scan({ servers: path === undefined ? undefined : servers });
  return session;
}

/** The verdict of a line, listed or not, with its reason and then its facts. */
export function explained(session: EchoSession, path: string, line: number): string {
  const { verdict, reason, facts } = session.explain(session.absolutePath({ path }), line);
  return [`${verdict} ${reason}`, ...facts].join("\n");
}
