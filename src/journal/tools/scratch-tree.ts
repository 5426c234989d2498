import { lstat, lutimes, mkdtemp, realpath, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { git, tryGit } from "../../platform/git";
import { readObjects } from "../../platform/git-objects";
import type { CommandResult } from "../../platform/process";
import { errorCode } from "../../platform/error-code";
import { isRunning } from "../../platform/process-tree";
import { UserError } from "../../platform/user-error";
import { messageOf } from "../../platform/wording";
import { copyEntry, findDependencies } from "./dependencies";
import { repoint, withoutFolder } from "./mentions";
import { runOnce, throwIfCancelled, type ToolOptions } from "./tool-run";

const FOLDER_NAME = /^echofix-scratch-(\d+)-\w{6}$/;

// The user's hooks are for the user's checkouts, and a file monitor would outlive the tree.
const QUIETLY = ["core.hooksPath=/dev/null", "core.fsmonitor=false", "submodule.recurse=false"].flatMap((setting) => [
  "-c",
  setting,
]);

/** Without those that lie in another, with which they come or go. */
function outermost(paths: readonly string[]): string[] {
  const all = new Set(paths);
  const isCovered = (path: string): boolean => {
    const parent = path.slice(0, Math.max(0, path.lastIndexOf("/")));
    return parent !== "" && (all.has(parent) || isCovered(parent));
  };
  return [...all].filter((path) => !isCovered(path));
}

/** A worktree in the temporary folder, where commands can do what they like. */
export class ScratchTree {
  private dependencies?: string[];

  constructor(
    private readonly root: string,
    private readonly path: string,
    private readonly options: ToolOptions,
  ) {}

  /** Also removes what the last run left, but for ignored files: builds stay incremental. */
  async checkOut(commit: string): Promise<void> {
    throwIfCancelled(this.options.signal);
    await this.git(["checkout", "--quiet", "--force", "--detach", commit]);
    if (!this.dependencies) {
      this.dependencies = await findDependencies(this.root);
      await this.copyFromWorkingTree(this.dependencies);
    }
    // An older commit may not ignore them yet.
    const kept = this.dependencies.map((path) => `--exclude=/${path.replace(/[\\*?[ ]/g, "\\$&")}`);
    await this.git(["clean", "--quiet", "--force", "-d", ...kept]);
  }

  /** Makes these paths as they are in the working tree, also where they are gone from it. */
  async copyFromWorkingTree(paths: readonly string[]): Promise<void> {
    for (const path of outermost(paths)) {
      throwIfCancelled(this.options.signal);
      await this.remove(path);
      await copyEntry(path, { from: this.root, to: this.path, signal: this.options.signal });
      // macOS and Windows keep a copy's old time, and make or cargo would then not rebuild from it.
      await lutimes(join(this.path, path), new Date(), new Date()).catch(() => undefined);
    }
  }

  /** Makes these paths as they are in a commit, also where they are gone from it. */
  async copyFromCommit(commit: string, paths: readonly string[]): Promise<void> {
    const objects = await readObjects(
      this.root,
      paths.map((path) => `${commit}:${path}`),
      0,
    );
    for (const path of paths) await this.remove(path);
    const input = paths.filter((_, index) => objects[index]).join("\0");
    if (input === "") return;
    await this.git(["checkout", commit, "--pathspec-from-file=-", "--pathspec-file-nul"], input);
  }

  /** Paths into the user's tree, in the command and in an activated environment, are turned to this one. */
  async run(command: string): Promise<CommandResult> {
    const env: Record<string, string> = {
      // Python trusts its cache if a file's size and second of writing are the same, as they can be between two runs.
      PYTHONDONTWRITEBYTECODE: "1",
    };
    for (const [name, value = ""] of Object.entries(process.env)) {
      if (/^(?:PATH|PYTHONPATH|NODE_PATH|VIRTUAL_ENV)$/i.test(name)) env[name] = repoint(value, this.root, this.path);
    }
    const { timeoutMs, signal } = this.options;
    const run = await runOnce(repoint(command, this.root, this.path), { cwd: this.path, env, timeoutMs, signal });
    // The output outlives this tree.
    return { ...run, output: withoutFolder(run.output, this.path) };
  }

  private git(args: readonly string[], input?: string): Promise<string> {
    return git(this.path, [...QUIETLY, ...args], { input, scratch: true });
  }

  /** Never follows a link on the way, which could lead out of this tree: the link itself goes. */
  private async remove(path: string): Promise<void> {
    let place = this.path;
    for (const part of path.split("/")) {
      place = join(place, part);
      if (!(await lstat(place).catch(() => undefined))?.isDirectory()) break;
    }
    await rm(place, { recursive: true, force: true });
  }
}

async function removeTree(root: string, path: string): Promise<void> {
  await rm(dirname(path), { recursive: true, force: true, maxRetries: 5 }).catch(() => undefined);
  // Not `worktree prune`, which would also forget a worktree of the user's on a drive that is unplugged.
  await tryGit(root, ["worktree", "remove", "--force", "--force", path]);
}

/** A process that was killed could not remove its tree. */
async function removeAbandonedTrees(root: string): Promise<void> {
  for (const line of (await git(root, ["worktree", "list", "--porcelain"])).split("\n")) {
    const path = line.startsWith("worktree ") ? line.slice("worktree ".length) : "";
    const owner = FOLDER_NAME.exec(basename(dirname(path)))?.[1];
    if (owner && !isRunning(Number(owner))) await removeTree(root, path);
  }
}

/** The tree is empty until its first `checkOut`, and is removed however `use` ends. */
export async function withScratchTree<Result>(
  root: string,
  options: ToolOptions,
  use: (tree: ScratchTree) => Promise<Result>,
): Promise<Result> {
  let path: string | undefined;
  try {
    await removeAbandonedTrees(root);
    path = join(await mkdtemp(join(await realpath(tmpdir()), `echofix-scratch-${process.pid}-`)), basename(root));
    await git(root, [...QUIETLY, "worktree", "add", "--quiet", "--detach", "--no-checkout", path, "HEAD"]);
    return await use(new ScratchTree(root, path, options));
  } catch (cause) {
    // Ctrl-C also ends a git that is running, whose failure is then beside the point.
    throwIfCancelled(options.signal);
    // The user knows the repository, and the scratch tree is about to go.
    if (path && cause instanceof UserError && cause.code === "partial-clone")
      throw new UserError(cause.code, {
        message: cause.message.replace(path, () => root),
        nextStep: cause.nextStep,
        cause,
      });
    if (cause instanceof UserError || errorCode(cause) === undefined) throw cause;
    throw new UserError("scratch-tree-failed", {
      message: `A scratch worktree could not be prepared (${messageOf(cause)}).`,
      nextStep: `Check that ${tmpdir()} has room and can be written to.`,
      cause,
    });
  } finally {
    if (path) await removeTree(root, path);
  }
}
