// Left to itself, git fetches what a partial clone lacks one object at a time, with a connection for each.
import { tryGit, type GitOptions, type GitOutcome } from "./git";

/** What git says where `offline` kept it from fetching. */
const WANTED_TO_FETCH = /transport '.*' not allowed|promisor remote/;

export const isFullHash = (name: string): boolean => /^(?:[0-9a-f]{40}|[0-9a-f]{64})$/.test(name);

const asLines = (hashes: Iterable<string>): string => [...hashes].map((hash) => `${hash}\n`).join("");

async function promisorRemotes(root: string): Promise<string[]> {
  const keys = String.raw`^(remote\..*\.promisor|extensions\.partialclone)$`;
  const { stdout } = await tryGit(root, ["config", "-z", "--get-regexp", keys]);
  const found = stdout.matchAll(/remote\.([^\0]*)\.promisor\ntrue|extensions\.partialclone\n([^\0]*)/g);
  return [...new Set([...found].map(([, promisor, named]) => promisor ?? named ?? ""))];
}

async function missingAmong(root: string, hashes: readonly string[]): Promise<string[]> {
  // With --missing, git fetches nothing. The filter keeps it from listing what is in a tree.
  const args = ["rev-list", "--objects", "--no-walk", "--filter=tree:0", "--missing=allow-any", "--ignore-missing"];
  const { stdout } = await tryGit(root, [...args, "--stdin"], { input: asLines(hashes) });
  const present = new Set(stdout.match(/^[0-9a-f]+/gm));
  return hashes.filter((hash) => !present.has(hash));
}

/** As git's own fetch of an object, it moves no ref. Gives the outcome of a fetch that failed. */
async function fetchMissing(root: string, hashes: readonly string[]): Promise<GitOutcome | undefined> {
  if (/^(1|true|yes|on)$/i.test(process.env.GIT_NO_LAZY_FETCH ?? "")) return undefined;
  const missing = await missingAmong(root, [...new Set(hashes)]);
  if (missing.length === 0) return undefined;
  const fetch = ["-c", "fetch.negotiationAlgorithm=noop", "fetch", "--quiet", "--filter=blob:none", "--stdin"];
  const nothingElse = ["--no-tags", "--no-write-fetch-head", "--recurse-submodules=no", "--no-auto-gc"];
  let failure: GitOutcome | undefined;
  for (const remote of await promisorRemotes(root)) {
    const outcome = await tryGit(root, [...fetch, ...nothingElse, "--", remote], { input: asLines(missing) });
    if (outcome.ok) return undefined;
    failure ??= { ...outcome, stderr: `${outcome.stderr}\nfatal: could not fetch from promisor remote` };
  }
  return failure;
}

/**
 * Runs git without the network and, if an object was missing, again once all that are `needed` have come in one batch.
 * A clone that has them pays nothing. `run` must pass its options on.
 */
export async function withOneFetch(
  root: string,
  run: (options: GitOptions) => Promise<GitOutcome>,
  needed: () => Promise<readonly string[]> | readonly string[],
): Promise<GitOutcome> {
  const first = await run({ offline: true });
  if (!WANTED_TO_FETCH.test(first.stderr)) return first;
  const failure = await fetchMissing(root, await needed());
  // Git only succeeds without an object that nothing promised, such as a mistyped hash.
  if (failure) return first.ok ? first : failure;
  return run({});
}

/** Both sides of each change that `git log` finds with these arguments. */
export async function blobsInLog(root: string, selection: readonly string[]): Promise<string[]> {
  const { stdout } = await tryGit(root, ["log", "--format=", "--raw", "--no-abbrev", "--no-color", ...selection]);
  return [...stdout.matchAll(/^:(\d+) (\d+) (\w+) (\w+) /gm)].flatMap(([, oldMode, newMode, before, after]) => [
    ...(before && /^1[02]/.test(oldMode ?? "") ? [before] : []),
    ...(after && /^1[02]/.test(newMode ?? "") ? [after] : []),
  ]);
}

/** For a command that reads the old texts of files. `selection` makes `git log` list the same commits and files. */
export const tryGitOnHistory = (
  root: string,
  args: readonly string[],
  selection: readonly string[],
): Promise<GitOutcome> =>
  withOneFetch(
    root,
    (attempt) => tryGit(root, args, attempt),
    () => blobsInLog(root, selection),
  );
