import * as vscode from "vscode";
import type { GitHubAccess } from "../../platform/github/connect";
import { serverAt, type Server } from "../../platform/github/server";
import { tokenFromEnvironment } from "../../platform/github/token";
import { UserError } from "../../platform/user-error";
import { workspaceFolders } from "../workspace";

const SCOPES = ["repo"];

/** Only the user's own value: a workspace's settings are a file in the repository. */
function personalApiUrl(): string | undefined {
  const value = vscode.workspace.getConfiguration("echofix").inspect("github.apiUrl")?.globalValue;
  return (typeof value === "string" && value.trim()) || undefined;
}

/** A sign-in is used only for the server that issued it. */
function providerFor(server: Server): string | undefined {
  if (server.isDotCom) return "github";
  const issuer = vscode.workspace.getConfiguration("github-enterprise").get<unknown>("uri");
  return typeof issuer === "string" && URL.canParse(issuer) && serverAt(issuer).host === server.host
    ? "github-enterprise"
    : undefined;
}

async function signedInToken(server: Server, mode: "ask" | "silent"): Promise<string> {
  const provider = providerFor(server);
  if (provider === undefined) {
    throw new UserError("no-enterprise-sign-in", {
      message: `VS Code is not set up to sign in to ${server.host}.`,
      nextStep: "Set github-enterprise.uri to that server, or start VS Code with GH_ENTERPRISE_TOKEN set.",
    });
  }
  const options = mode === "ask" ? { createIfNone: true } : { silent: true };
  // It rejects when the user declines.
  const session = await Promise.resolve(vscode.authentication.getSession(provider, SCOPES, options)).catch(
    () => undefined,
  );
  if (session) return session.accessToken;
  throw new UserError("no-token", {
    message: `You are not signed in to ${server.host}.`,
    nextStep: 'Run "Echofix: Sign in to GitHub".',
  });
}

/** "silent" never prompts, and fails with the code `no-token` instead. */
export function editorAccess(mode: "ask" | "silent"): GitHubAccess {
  const personal = personalApiUrl();
  // GH_TOKEN and GITHUB_TOKEN are meant for the environment's server, not for the one in the setting.
  const env = personal ? { ...process.env, GH_TOKEN: undefined, GITHUB_TOKEN: undefined } : process.env;
  return {
    apiUrl: personal ?? process.env.GITHUB_API_URL,
    token: async (server) => tokenFromEnvironment(server, env) ?? (await signedInToken(server, mode)),
    onWait: (seconds) =>
      void vscode.window.setStatusBarMessage("$(watch) Waiting for GitHub's rate limit", seconds * 1000),
  };
}

let chosenFolder: string | undefined;
const choices = new vscode.EventEmitter<void>();

/** The workspace folder whose issues and pull requests are shown: the one that was chosen, or else the first. */
export const githubFolder = (): string | undefined =>
  workspaceFolders().find((folder) => folder === chosenFolder) ?? workspaceFolders()[0];

export function chooseGitHubFolder(folder: string): void {
  chosenFolder = folder;
  choices.fire();
}

/** Calls back when the folder or the server may be another one, so that what was read no longer holds. */
export const onDidChangeGitHub = (listener: () => unknown): vscode.Disposable =>
  vscode.Disposable.from(
    choices.event(listener),
    vscode.workspace.onDidChangeWorkspaceFolders(listener),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("echofix.github") && listener()),
  );
