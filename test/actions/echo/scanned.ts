import assert from "node:assert/strict";
import type { EchoInput } from "../../../src/actions/echo/input";
import { openEcho } from "../../../src/actions/echo/open";
import type { EchoSession } from "../../../src/actions/echo/session";
import type { Finding } from "../../../src/echo/model";
import type { Repo } from "../../support/repo";

export async function scanned(repo: Repo, input: EchoInput = {}, unsaved?: Map<string, string>): Promise<EchoSession> {
  const session = await openEcho(input, { cwd: repo.root, unsaved });
  await session.scan();
  return session;
}

export function findingIn(session: EchoSession, path: string): Finding {
  return session.result().findings.find((finding) => finding.path === path) ?? assert.fail(`No finding in ${path}`);
}
