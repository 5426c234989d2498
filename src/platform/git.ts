import { existsSync, realpathSync } from "node:fs";
import { join, resolve } from "node:path";
import { environmentForFolder, environmentForScratch, inheritsRepository } from "./git-environment";
import { runDirectly, runWithLibrary } from "./git-runners";
import { UserError } from "./user-error";
import { messageOf } from "./wording";

export interface GitOptions {
  input?: string | Buffer;
  /** Git keeps objects here, and sees no others, so that nothing is added to the repository. */
  objectFolder?: string;
  /** The folder is the top of a tree that Echofix made, where git must know nothing of the user's repository. */
  scratch?: boolean;
  /** A partial clone fetches nothing. */
  offline?: boolean;
  /** Without simple-git. Only for the reads of a plain echo: `runDirectly` has the figures. */
  direct?: boolean;
  /** Takes the output piece by piece, which is then not collected. Implies `direct`. */
  onData?: (chunk: Buffer) => void;
}

export interface GitOutcome {
  ok: boolean;
  stdout: string;
  stderr: string;
}

/** In place of settings of the user's that would garble what is read, or make reading fail. */
const SETTINGS = [
  "i18n.logOutputEncoding=UTF-8",
  "log.showSignature=false",
  "log.follow=false",
  "diff.orderFile=/dev/null",
].flatMap((setting) => ["-c", setting]);

/** Rejects only when git cannot be started there. */
export async function tryGit(cwd: string, args: readonly string[], options: GitOptions = {}): Promise<GitOutcome> {
  if (!existsSync(cwd)) throw noSuchFolder(cwd);
  const { input, objectFolder, scratch, offline, direct, onData } = options;
  const env = scratch ? environmentForScratch(cwd) : await environmentForFolder(cwd);
  const call = {
    args: ["-C", resolve(cwd), ...SETTINGS, ...args],
    // Older gits do not know GIT_NO_LAZY_FETCH.
    env: {
      ...env,
      ...(offline && { GIT_ALLOW_PROTOCOL: "none" }),
      ...(objectFolder && { GIT_OBJECT_DIRECTORY: objectFolder }),
    },
    input,
  };
  const { exitCode, stdOut, stdErr } = await (
    direct || onData ? runDirectly(call, onData) : runWithLibrary(call)
  ).catch((error: unknown) => {
    // The arguments were refused: one holds a zero byte, or there are too many.
    throw gitFailed(cwd, messageOf(error));
  });
  const stderr = Buffer.concat(stdErr).toString();
  if (exitCode !== null && exitCode < 0) throw cannotStart(stderr);
  return { ok: exitCode === 0, stdout: Buffer.concat(stdOut).toString(), stderr };
}

export const git = async (cwd: string, args: readonly string[], options?: GitOptions): Promise<string> =>
  requireOutput(cwd, await tryGit(cwd, args, options));

export function requireOutput(cwd: string, { ok, stdout, stderr }: GitOutcome): string {
  if (!ok) throw gitFailed(cwd, stderr);
  return stdout;
}

/** Warnings and hints may come before it. */
const reasonIn = (stderr: string): string =>
  /^(?!warning:|hint:)\S.*/m.exec(stderr)?.[0] ?? (stderr.trim() || "it gave no reason");

function gitFailed(cwd: string, stderr: string): UserError {
  if (/could not fetch .*from promisor remote/.test(stderr)) {
    return new UserError("partial-clone", {
      message: `${cwd} is a partial clone that lacks files which this needs, and they could not be fetched (${reasonIn(stderr)}).`,
      nextStep: "Run this again when `git fetch` can reach the remote, or use a clone that was made without --filter.",
    });
  }
  return new UserError("git-failed", {
    message: `Git failed in ${cwd}: ${reasonIn(stderr)}`,
    nextStep: "Run `git status` there and put right what it reports.",
  });
}

const cannotStart = (stderr: string): UserError =>
  new UserError("git-not-found", {
    message: `Git could not be started (${reasonIn(stderr).replace(/^Error: /, "")}).`,
    nextStep: "Install git and put it on the PATH.",
  });

const noSuchFolder = (path: string): UserError =>
  new UserError("path-not-found", { message: `There is no folder ${path}.`, nextStep: "Check the path." });

/** The root of the working tree, submodule or worktree that holds `folder`. */
export async function findRoot(folder: string): Promise<string> {
  // The usual case needs no process, and every scan waits for this answer.
  if (!inheritsRepository() && existsSync(join(folder, ".git", "HEAD"))) return resolve(folder);
  const { ok, stdout, stderr } = await tryGit(folder, ["rev-parse", "--show-cdup", "--show-toplevel"], {
    direct: true,
  });
  if (!ok && /not a git repository|must be run in a work tree/.test(stderr)) {
    throw new UserError("no-repository", {
      message: `${folder} is not in the working tree of a git repository.`,
      nextStep: "Go to a folder of your repository, or run `git init` and commit the code before you fix it.",
    });
  }
  if (!ok) throw gitFailed(folder, stderr);
  const [wayUp = "", topLevel = ""] = stdout.split("\n");
  // Git resolves symbolic links, but an editor knows its files by the path that was opened.
  const asOpened = resolve(folder, wayUp);
  return realpathSync.native(asOpened) === realpathSync.native(topLevel) ? asOpened : resolve(topLevel);
}

export const SUBMODULE_MODE = "160000";

/** Symbolic links and submodules have other modes. */
export const isFileMode = (mode: string): boolean => mode.startsWith("100");
