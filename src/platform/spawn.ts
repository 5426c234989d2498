// The one place where a process starts. None inherits this one's variables by default: its caller names an Environment.
import { execFile, spawn, spawnSync } from "node:child_process";
import type { ChildProcessWithoutNullStreams, StdioOptions } from "node:child_process";

export type Child = ChildProcessWithoutNullStreams;

declare const checked: unique symbol;

/** Made only here, so that `process.env` cannot be passed on by mistake. */
export type Environment = Readonly<NodeJS.ProcessEnv> & { readonly [checked]: true };

/**
 * What `git rev-parse --local-env-vars` lists. Git sets them for a hook, an alias or `rebase --exec`, and any git that
 * inherits them works on that repository, in whatever folder it runs.
 */
export const REPOSITORY_VARIABLES: readonly string[] = [
  "GIT_ALTERNATE_OBJECT_DIRECTORIES",
  "GIT_COMMON_DIR",
  "GIT_CONFIG",
  "GIT_CONFIG_COUNT",
  "GIT_CONFIG_PARAMETERS",
  "GIT_DIR",
  "GIT_GRAFT_FILE",
  "GIT_IMPLICIT_WORK_TREE",
  "GIT_INDEX_FILE",
  "GIT_INTERNAL_SUPER_PREFIX",
  "GIT_NO_REPLACE_OBJECTS",
  "GIT_OBJECT_DIRECTORY",
  "GIT_PREFIX",
  "GIT_REPLACE_REF_BASE",
  "GIT_SHALLOW_FILE",
  "GIT_WORK_TREE",
];

/** The user's variables without those that tie git to one repository, and then `added`. An undefined one is left out. */
export function withoutRepository(added: NodeJS.ProcessEnv = {}, from = process.env): Environment {
  // Windows ignores the case of a name.
  const kept = Object.entries(from).filter(([name]) => !REPOSITORY_VARIABLES.includes(name.toUpperCase()));
  const all = Object.entries({ ...Object.fromEntries(kept), ...added });
  return Object.fromEntries(all.filter(([, value]) => value !== undefined)) as Environment;
}

/** Only for Echofix itself, which then decides as this process does. */
export const wholeEnvironment = (): Environment => withoutRepository(process.env);

export interface Launch {
  env: Environment;
  cwd?: string;
  /** Only for a command that the user typed or approved. */
  shell?: boolean;
}

/** With a pipe for each stream. */
export const startProcess = (
  program: string,
  args: readonly string[],
  launch: Launch & { detached?: boolean },
): Child => spawn(program, args, { ...launch, windowsHide: true });

/** What a short program prints; `undefined` if it fails. */
export function outputOf(
  program: string,
  args: readonly string[],
  launch: Launch & { timeout: number },
): Promise<string | undefined> {
  return new Promise((resolve) => {
    execFile(program, args, { ...launch, windowsHide: true, maxBuffer: 16 << 20 }, (error, stdout) =>
      resolve(error ? undefined : stdout),
    );
  });
}

/** Lends the terminal to a program until it ends. True if it succeeded. */
export const runInTerminal = (
  program: string,
  args: readonly string[],
  launch: Launch & { stdio: StdioOptions },
): boolean => spawnSync(program, args, launch).status === 0;

/** As `outputOf`, for a caller that cannot wait. */
export function outputNow(
  program: string,
  args: readonly string[],
  launch: Launch & { input?: string },
): string | undefined {
  const { status, stdout } = spawnSync(program, args, {
    ...launch,
    windowsHide: true,
    maxBuffer: 64 << 20,
    timeout: 10_000,
    encoding: "utf8",
  });
  return status === 0 ? stdout : undefined;
}

/** The user's options for Node, such as a debugger's port or a module to load, are not for Echofix's own scripts. */
const forOwnScript = (): Launch => ({
  env: withoutRepository({ NODE_OPTIONS: undefined, NODE_EXTRA_CA_CERTS: undefined }),
});

/** What a script of Echofix's own prints, however it ends. */
export function outputOfNode(script: string, input: string): Promise<string> {
  return new Promise((resolve) => {
    const options = { ...forOwnScript(), windowsHide: true };
    const child = execFile(process.execPath, ["-e", script], options, (_error, stdout) => resolve(stdout));
    child.stdin?.on("error", () => undefined).end(input);
  });
}

export const outputOfNodeSync = (script: string, input: string): string =>
  String(spawnSync(process.execPath, ["-e", script], { ...forOwnScript(), input, windowsHide: true }).stdout);
