import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
// Code that works on a repository loads parts of itself with import(), which tsx's require hook does not cover.
import "tsx/esm";

export type Files = Record<string, string | Buffer>;

// In a hook or under `rebase --exec`, these would aim the tests' git commands at the developer's own repository.
for (const name of execFileSync("git", ["rev-parse", "--local-env-vars"], { encoding: "utf8" }).split(/\s+/))
  Reflect.deleteProperty(process.env, name);

let scratch: string | undefined;

/** An empty folder that is removed when the process ends. */
export function makeFolder(): string {
  if (!scratch) {
    const created = realpathSync.native(mkdtempSync(join(tmpdir(), "echofix-test-")));
    // Windows holds on to a folder until the last process in it has gone.
    process.once("exit", () => rmSync(created, { recursive: true, force: true, maxRetries: 10 }));
    scratch = created;
  }
  return mkdtempSync(join(scratch, "repo-"));
}

const SETTINGS = [
  ...["user.name=Test", "user.email=test@example.invalid", "commit.gpgSign=false", "tag.gpgSign=false"],
  // Each commit would start one more process, and wait for the disk.
  ...["maintenance.auto=false", "core.fsync=none"],
];

/** A real git repository. */
export class Repo {
  constructor(readonly root: string) {}

  /** The absolute path of a file. */
  path(file: string): string {
    return join(this.root, file);
  }

  git(...args: string[]): string {
    const settings = SETTINGS.flatMap((setting) => ["-c", setting]);
    return execFileSync("git", [...settings, ...args], { cwd: this.root, encoding: "utf8", stdio: "pipe" });
  }

  write(files: Files): this {
    for (const [file, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(file)), { recursive: true });
      writeFileSync(this.path(file), content);
    }
    return this;
  }

  read(file: string): string {
    return readFileSync(this.path(file), "utf8");
  }

  stage(files: Files = {}): this {
    this.write(files).git("add", "--all");
    return this;
  }

  /** Writes the files, commits the whole tree and gives the commit's hash. */
  commit(message: string, files: Files = {}): string {
    this.stage(files).git("commit", "--quiet", "--allow-empty", "--no-verify", "--message", message);
    return this.git("rev-parse", "HEAD").trim();
  }
}

let emptyGitFolder: string | undefined;

/** Made once: to copy it is quicker than to start git twice. */
function makeEmptyGitFolder(): string {
  const repo = new Repo(makeFolder());
  repo.git("init", "--quiet", "--initial-branch=main", "--template=");
  repo.git("config", "core.autocrlf", "false");
  for (const folder of ["hooks", "info"]) mkdirSync(repo.path(`.git/${folder}`));
  return repo.path(".git");
}

/** A temporary repository on the branch `main`, with `files` as its first commit. Without them it has no commit. */
export function makeRepo(files?: Files): Repo {
  const repo = new Repo(makeFolder());
  cpSync((emptyGitFolder ??= makeEmptyGitFolder()), repo.path(".git"), { recursive: true });
  if (files) repo.commit("Start", files);
  return repo;
}

/** By URL, since git ignores `--depth` and `--filter` for a path. */
export function cloneOf(repo: Repo, ...flags: string[]): Repo {
  const clone = new Repo(makeFolder());
  clone.git("clone", "--quiet", "--config", "core.autocrlf=false", ...flags, pathToFileURL(repo.root).href, ".");
  return clone;
}
