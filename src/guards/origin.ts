import type { FileChange, FixSource } from "../echo";
import { tryGit } from "../platform/git";
import { readStoredSides, textIn } from "../platform/git-conversions";
import { readCommit } from "../platform/git-objects";
import { tryGitOnHistory } from "../platform/git-partial-clone";
import { localDate } from "../platform/wording";
import { describeOrigin, type Guard, type Origin, type Relapse } from "./model";

const HASH = /^[0-9a-f]{7,64}$/;

/** The web page of a commit, for a remote such as git@host:owner/name.git. A user name or a token is left out. */
export function commitUrl(remote: string, commit: string): string | undefined {
  const [, host, path] =
    /^https?:\/\/(?:[^/]*@)?([^/@]+)\/(.+?)(?:\.git)?\/?$/.exec(remote) ??
    /^ssh:\/\/(?:[^/]*@)?([^/:@]+)(?::\d+)?\/(.+?)(?:\.git)?\/?$/.exec(remote) ??
    /^[^/@]+@([^/:]+):\/?(.+?)(?:\.git)?\/?$/.exec(remote) ??
    [];
  if (!host || !path) return undefined;
  return `https://${host}/${path}/${host.includes("bitbucket") ? "commits" : "commit"}/${commit}`;
}

async function gitLine(root: string, ...args: string[]): Promise<string | undefined> {
  const { ok, stdout } = await tryGit(root, args);
  return (ok && stdout.split("\n", 1)[0]) || undefined;
}

async function committedOrigin(root: string, commit: string): Promise<Origin> {
  const [read, remote] = await Promise.all([readCommit(root, commit), gitLine(root, "config", "remote.origin.url")]);
  return { commit, subject: read?.message.split(/\r?\n/, 1)[0], url: remote && commitUrl(remote, commit) };
}

/** An echo stays open while its fix is committed. */
async function commitThatHas(root: string, files: readonly FileChange[]): Promise<string | undefined> {
  const sides = await readStoredSides(
    root,
    files.map(({ path }) => [path, `HEAD:${path}`]),
  );
  const bare = (text?: string): string | undefined => text?.replaceAll("\r", "");
  const isCommitted = files.length > 0 && files.every(({ after }, index) => bare(textIn(sides[index])) === bare(after));
  return isCommitted ? gitLine(root, "log", "-1", "--format=%H", "--", files[0]?.path ?? "") : undefined;
}

/** What can be said of a fix while a guard is saved from it. */
export async function originOf(root: string, source: FixSource, files: readonly FileChange[]): Promise<Origin> {
  const date = localDate(new Date());
  const commit = source.commit ?? (await commitThatHas(root, files));
  if (commit) return { date, ...(await committedOrigin(root, commit)) };
  if (source.kind === "described" || source.kind === "range") return { date };
  return { date, base: await gitLine(root, "rev-parse", "--verify", "--quiet", "HEAD") };
}

/** A guard is often saved before its fix is committed. That commit is the first since then to change the fixed lines. */
async function traced(root: string, guard: Guard): Promise<Guard> {
  const { commit, base = "", path } = guard.origin;
  if (commit !== undefined || !path || !HASH.test(base)) return guard;
  const [old, fixed] = [guard.before, guard.after].map((code) => code.split("\n").map((line) => line.trim()));
  const changed = fixed?.find((line) => !old?.includes(line)) ?? old?.find((line) => !fixed?.includes(line));
  const search = changed ? [`-S${changed}`] : [];
  const selection = [`${base}..HEAD`, "--", path];
  const log = await tryGitOnHistory(root, ["log", "--reverse", "--format=%H", ...search, ...selection], selection);
  const [found] = log.stdout.split("\n", 1);
  return found ? { ...guard, origin: { ...guard.origin, ...(await committedOrigin(root, found)) } } : guard;
}

export async function traceOrigins(root: string, guards: readonly Guard[]): Promise<Guard[]> {
  const all: Guard[] = [];
  for (const guard of guards) all.push(await traced(root, guard));
  return all;
}

/** The same relapse, told by its guard as `traceOrigins` gave it. */
export function withOrigin(relapse: Relapse, guard: Guard = relapse.guard): Relapse {
  const reason = relapse.reason.replace(describeOrigin(relapse.guard.origin), () => describeOrigin(guard.origin));
  return { ...relapse, guard, reason };
}
