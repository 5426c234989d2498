// The two ways to run git. git.ts chooses between them, gives both their environment, and explains their failures.
import { NEUTRAL_FOLDER } from "./git-environment";
import { startProcess, type Environment } from "./spawn";

export interface GitCall {
  args: readonly string[];
  env: Environment;
  input?: string | Buffer;
}

export interface GitExit {
  /** Negative where git could not be started, and null where a signal ended it. */
  exitCode: number | null;
  stdOut: Buffer[];
  stdErr: Buffer[];
}

/** The settings that Echofix gives with -c, and those that the user gives in GIT_CONFIG_KEY_n. */
const settingsOf = ({ args, env }: GitCall): string[] => [
  ...args.filter((_, at) => args[at - 1] === "-c").map((setting) => setting.replace(/=.*/s, "")),
  ...Object.entries(env).flatMap(([name, key = ""]) => (/^GIT_CONFIG_KEY_/i.test(name) ? key : [])),
];

export async function runWithLibrary(call: GitCall): Promise<GitExit> {
  const { simpleGit } = await import("simple-git");
  let exit: GitExit = { exitCode: null, stdOut: [], stdErr: [] };
  await simpleGit({
    baseDir: NEUTRAL_FOLDER,
    // It would refuse GIT_SSH_COMMAND, GIT_CONFIG_GLOBAL and the like, which the user's own git obeys.
    allowEnvironment: Object.keys(call.env),
    allowConfig: settingsOf(call),
    unsafe: {
      // For -C, and for the settings of `git -c … ALIAS`.
      allowUnsafeConfigPaths: true,
      allowUnsafeConfigEnvCount: true,
      // Otherwise the user's hooks and filters could not abbreviate an option either.
      allowAbbreviatedOptions: true,
      // It takes the line of code that `log -S` looks for as an option, if "--template" or "--upload-pack" is in it.
      allowUnsafeTemplateDir: true,
      allowUnsafePack: true,
    },
    // By default it stops reading 50 ms after git exits, which cuts the output short on a busy machine.
    completion: { onClose: true, onExit: false },
    // A buffer, since it leaves the pipe open for an empty string.
    input: () => Buffer.from(call.input ?? ""),
    errors: (_, result) => void (exit = result),
  })
    .env(call.env)
    // It sleeps for 50 ms after a command that printed nothing, and has no option against that. An empty piece counts.
    .outputHandler((_, stdout) => stdout.once("end", () => stdout.emit("data", Buffer.alloc(0))))
    .raw([...call.args]);
  return exit;
}

/**
 * Only where test/bench/parts/git.mjs shows that it pays. The reads of a cold echo take 0.54 to 0.65 of their time through
 * simple-git, which has to be loaded first. It also keeps all output: reading past a blob of 100 MB takes 550 MB with
 * it, and 81 MB this way.
 */
export function runDirectly({ args, env, input }: GitCall, onData?: (chunk: Buffer) => void): Promise<GitExit> {
  return new Promise((resolve) => {
    const child = startProcess("git", args, { cwd: NEUTRAL_FOLDER, env });
    const [stdOut, stdErr]: [Buffer[], Buffer[]] = [[], []];
    child.on("error", ({ message }) => resolve({ exitCode: -1, stdOut, stdErr: [Buffer.from(message)] }));
    child.stdout.on("data", onData ?? ((chunk: Buffer) => stdOut.push(chunk)));
    child.stderr.on("data", (chunk: Buffer) => stdErr.push(chunk));
    child.on("close", (exitCode) => resolve({ exitCode, stdOut, stdErr }));
    // If git ends before it has read its input, its exit code tells why.
    child.stdin.on("error", () => undefined).end(input);
  });
}
