import { homedir } from "node:os";
import { outputOf, withoutRepository } from "../spawn";
import { UserError } from "../user-error";
import type { Server } from "./server";

const GH_TIMEOUT_MS = 15_000;

export function tokenFromEnvironment(server: Server, env: NodeJS.ProcessEnv): string | undefined {
  const enterprise = server.isDotCom ? [] : [env.GH_ENTERPRISE_TOKEN, env.GITHUB_ENTERPRISE_TOKEN];
  const candidates = [...enterprise, env.GH_TOKEN, env.GITHUB_TOKEN];
  return candidates.map((token) => token?.trim()).find(Boolean);
}

/** Asks for this server's token by name: the default one may belong to another. */
export async function tokenFromGh({ host }: Server, env: NodeJS.ProcessEnv): Promise<string | undefined> {
  // Not run in the repository, where Windows would look for the program first.
  const launch = { env: withoutRepository({}, env), cwd: homedir(), timeout: GH_TIMEOUT_MS };
  return (await outputOf("gh", ["auth", "token", "--hostname", host], launch))?.trim() || undefined;
}

export function checkToken(token: string | undefined, { host }: Server): string {
  // Node would refuse such a header with an error that quotes it.
  if (token && /^[!-~]+$/.test(token)) return token;
  throw new UserError(token ? "bad-token" : "no-token", {
    message: token
      ? "The GitHub token has a space or a stray character in it."
      : `There is no GitHub token for ${host}.`,
    nextStep: "Set GH_TOKEN or GITHUB_TOKEN to a token, or run `gh auth login`.",
  });
}
