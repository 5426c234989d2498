import { existsSync, realpathSync } from "node:fs";
import { join, resolve } from "node:path";
import { environmentForFolder, environmentForScratch, inheritsRepository, NEUTRAL_FOLDER } from "./git-environment";
import { startProcess } from "./spawn";
import { UserError } from "./user-error";

export interface GitOptions {
  input?: string;
  /** The folder is the top of a tree that Echofix made, where git must know nothing of the user's repository. */
  scratch?: boolean;
  /** Takes the output piece by piece, which is then not collected. */
  onData?: (chunk: Buffer) => void;
}

export interface GitOutcome {
  ok: boolean;
  stdout: string;
  stderr: string;
}

/**
 * No library runs git here: simple-git takes 35 ms to load, and sleeps for 50 ms after a command that prints nothing.
 * Rejects only when git cannot be started there.
 */
export async function tryGit(cwd: string, args: readonly string[], options: GitOptions = {}): Promise<GitOutcome> {
  if (!existsSync(cwd)) throw noSuchFolder(cwd);
  const env = options.scratch ? environmentForScratch(cwd) : await environmentForFolder(cwd);
  return new Promise((resolveOutcome, reject) => {
    const child = startProcess("git", ["-C", resolve(cwd), ...args], { cwd: NEUTRAL_FOLDER, env });
    const stdout: Buffer[] = [];
    const stderr: Buffer[] = [];
    child.on("error", (cause) => reject(cannotStart(cause)));
    child.stdout.on("data", options.onData ?? ((chunk: Buffer) => stdout.push(chunk)));
    child.stderr.on("data", (chunk: Buffer) => stderr.push(chunk));
    child.on("close", (code) => {
      resolveOutcome({
        ok: code === 0,
        stdout: Buffer.concat(stdout).toString(),
        stderr: Buffer.concat(stderr).toString(),
      });
    });
    // If git ends before it has read its input, its exit code tells why.
    child.stdin.on("error", () => undefined).end(options.input);
  });
}

export async function git(cwd: string, args: readonly string[], options?: GitOptions): Promise<string> {
  const { ok, stdout, stderr } = await tryGit(cwd, args, options);
  if (!ok) throw gitFailed(cwd, stderr);
  return stdout;
}

const gitFailed = (cwd: string, stderr: string): UserError =>
  new UserError("git-failed", {
    message: `Git failed in ${cwd}: ${stderr.trim().split("\n", 1)[0] || "it gave no reason"}`,
    nextStep: "Run `git status` there and put right what it reports.",
  });

const cannotStart = (cause: Error): UserError =>
  new UserError("git-not-found", {
    message: `Git could not be started (${cause.message}).`,
    nextStep: "Install git and put it on the PATH.",
    cause,
  });

const noSuchFolder = (path: string): UserError =>
  new UserError("path-not-found", { message: `There is no folder ${path}.`, nextStep: "Check the path." });

/** The root of the working tree, submodule or worktree that holds `folder`. */
export async function findRoot(folder: string): Promise<string> {
  // The usual case needs no process, and every scan waits for this answer.
  if (!inheritsRepository() && existsSync(join(folder, ".git", "HEAD"))) return resolve(folder);
  const { ok, stdout, stderr } = await tryGit(folder, ["rev-parse", "--show-cdup", "--show-toplevel"]);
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

/** Symbolic links and submodules have other modes. */
export const isFileMode = (mode: string): boolean => mode.startsWith("100");
