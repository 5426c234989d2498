// Which variables a run of git gets. Those of a hook or an alias speak of one repository, and go only to that one.
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { pathInside } from "./paths";
import { outputOf, REPOSITORY_VARIABLES, withoutRepository, type Environment } from "./spawn";

const FIXED = {
  // Reading must never make the user's own git command fail on index.lock.
  GIT_OPTIONAL_LOCKS: "0",
  GIT_LITERAL_PATHSPECS: "1",
  // Git refuses these beside literal paths.
  GIT_GLOB_PATHSPECS: undefined,
  GIT_ICASE_PATHSPECS: undefined,
  // It would override --unified.
  GIT_DIFF_OPTS: undefined,
  // Some failures are told apart by their message.
  LC_ALL: "C",
};

/** Windows looks for a program in the working folder first, where a repository could have a git.exe of its own. */
export const NEUTRAL_FOLDER = process.platform === "win32" ? dirname(process.execPath) : "/";

/** Each is a path, which may be relative. */
const LOCATIONS = ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR", "GIT_OBJECT_DIRECTORY"];

export const inheritsRepository = (): boolean => LOCATIONS.some((name) => process.env[name]);

const inheritedVariables = (): NodeJS.ProcessEnv =>
  Object.fromEntries(REPOSITORY_VARIABLES.map((name) => [name, process.env[name]]));

interface Checkout {
  top: string;
  gitDir: string;
}

const real = (path: string): string => (existsSync(path) ? realpathSync.native(path) : resolve(path));
const isGitDir = (path: string): boolean => existsSync(join(path, "HEAD"));

/** In a submodule or a linked worktree, .git is a file that names the folder. */
export function followGitFile(path: string): string {
  try {
    return real(resolve(dirname(path), /^gitdir: (.*)/.exec(readFileSync(path, "utf8"))?.[1] ?? path));
  } catch {
    return real(path);
  }
}

/** What git finds from a folder when no variable guides it. */
function checkoutAround(folder: string): Checkout | undefined {
  for (let top = folder; ; top = dirname(top)) {
    const gitDir = followGitFile(join(top, ".git"));
    if (isGitDir(gitDir)) return { top, gitDir };
    if (top === dirname(top)) return undefined;
  }
}

/** The repository that the variables speak of, seen from where Echofix was started. */
async function inheritedCheckout(start: string): Promise<Checkout | undefined> {
  const { GIT_DIR, GIT_WORK_TREE } = process.env;
  const around = checkoutAround(start);
  const named = GIT_DIR && followGitFile(resolve(start, GIT_DIR));
  // A relative one leads nowhere once a hook has changed its folder.
  const gitDir = named && isGitDir(named) ? named : around?.gitDir;
  if (!gitDir) return undefined;
  if (GIT_WORK_TREE) return { gitDir, top: real(resolve(start, GIT_WORK_TREE)) };
  // Git would take the working folder for the top, and every file of a hook that went into a subfolder for deleted.
  if (gitDir === around?.gitDir) return around;
  const hasOwnCheckout = basename(gitDir) === ".git" || existsSync(join(gitDir, "gitdir"));
  if (around && hasOwnCheckout) return undefined;
  const launch = { env: withoutRepository({ GIT_DIR: gitDir }), cwd: NEUTRAL_FOLDER, timeout: 10_000 };
  const top = await outputOf("git", ["-C", start, "rev-parse", "--show-toplevel"], launch);
  return top ? { gitDir, top: real(top.replace(/\n$/, "")) } : undefined;
}

/** Not in a submodule or another repository below its top. */
function holds({ top }: Checkout, folder: string, start: string): boolean {
  const nearest = checkoutAround(folder)?.top;
  if (pathInside(top, folder) === undefined) return folder === start && nearest === undefined;
  return nearest === undefined || pathInside(nearest, top) !== undefined;
}

/** `git commit -a` and `git commit PATH` show their hooks a temporary index, which a server may outlive. */
function indexOf({ top, gitDir }: Checkout): string | undefined {
  const index = process.env.GIT_INDEX_FILE && resolve(top, process.env.GIT_INDEX_FILE);
  if (!index || !existsSync(index)) return undefined;
  const folder = real(dirname(index));
  return folder === gitDir || !isGitDir(folder) ? index : undefined;
}

/** For git in a folder of the user's. Paths are made absolute, since git does not run where Echofix was started. */
export async function environmentForFolder(folder: string): Promise<Environment> {
  // Settings alone, such as CI's safe.directory, are meant for every repository.
  if (!inheritsRepository()) return withoutRepository({ ...inheritedVariables(), ...FIXED });
  const start = real(process.cwd());
  const checkout = await inheritedCheckout(start);
  if (!checkout || !holds(checkout, real(folder), start)) return withoutRepository(FIXED);
  const variables = inheritedVariables();
  for (const name of LOCATIONS) variables[name] &&= resolve(start, variables[name]);
  const pinned = { GIT_DIR: checkout.gitDir, GIT_WORK_TREE: checkout.top, GIT_INDEX_FILE: indexOf(checkout) };
  return withoutRepository({ ...variables, ...pinned, ...FIXED });
}

/** For git at the top of a tree that Echofix made. No setting, and no repository around it, can lead git elsewhere. */
export const environmentForScratch = (top: string): Environment =>
  withoutRepository({ GIT_DIR: resolve(top, ".git"), GIT_WORK_TREE: resolve(top), ...FIXED });
