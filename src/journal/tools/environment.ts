import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { release } from "node:os";
import { delimiter, isAbsolute, join } from "node:path";
import { tryGit } from "../../platform/git";
import { listFiles } from "../../platform/git-listing";
import { uncommittedPaths } from "../../platform/git-changes";
import { shortHash } from "../../platform/git-objects";
import { runProgram } from "../../platform/process";
import { IS_WINDOWS } from "../../platform/process-tree";
import { isProjectFile } from "./change";
import { TOOLS, VARIABLES, VERSION, type EnvironmentSnapshot, type KnownTool } from "./environment-facts";
import { maskValue } from "./secrets";
import { passed, throwIfCancelled } from "./tool-run";

export type { EnvironmentSnapshot };

const LOCKFILE =
  /^(?:package-lock\.json|pnpm-lock\.yaml|go\.sum|Package\.resolved|requirements\.txt|gradle\.lockfile|\w+\.lock)$/;
const SYSTEMS: Partial<Record<NodeJS.Platform, string>> = { darwin: "macos", win32: "windows" };
const PROBE_TIMEOUT_MS = 20_000;

/** Windows would look in the repository first, where a `node.exe` could be anything. */
const onPath = (program: string): string | undefined =>
  (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, IS_WINDOWS ? `${program}.exe` : program))
    .find((path) => isAbsolute(path) && existsSync(path));

async function versionOf(tool: KnownTool, cwd: string, signal?: AbortSignal): Promise<[string, string][]> {
  // Asking for a version must not download the toolchain that the repository pins.
  const env = { GOTOOLCHAIN: "local", RUSTUP_AUTO_INSTALL: "0", COREPACK_ENABLE_NETWORK: "0" };
  for (const [name = "", ...args] of tool.probes) {
    const program = onPath(name);
    if (!program) continue;
    const run = await runProgram(program, args, { cwd, env, signal, timeoutMs: PROBE_TIMEOUT_MS }).catch(
      () => undefined,
    );
    // The JVM first repeats its options, and Swift first names its driver.
    const answer = run && passed(run) ? run.output.replace(/^Picked up .*|swift-driver version: \S+/gm, "") : "";
    const version = VERSION.exec(answer)?.[0];
    if (version) return [[tool.name, version]];
  }
  return [];
}

async function hashOf(root: string, file: string): Promise<[string, string][]> {
  const text = await readFile(join(root, file), "utf8").catch(() => undefined);
  // A checkout on Windows may have other line ends.
  const hash =
    text === undefined ? undefined : createHash("sha256").update(text.replaceAll("\r\n", "\n")).digest("hex");
  return hash ? [[file, hash.slice(0, 12)]] : [];
}

export async function snapshotEnvironment(
  root: string,
  { signal }: { signal?: AbortSignal } = {},
): Promise<EnvironmentSnapshot> {
  const ask = async (...args: string[]): Promise<string | undefined> =>
    (await tryGit(root, args)).stdout.trim() || undefined;
  const files = await listFiles(root);
  const used = TOOLS.filter(({ usedBy }) => files.some((file) => usedBy.test(file)));
  const [branch, commit, uncommitted, tools, lockfiles] = await Promise.all([
    ask("symbolic-ref", "--quiet", "--short", "HEAD"),
    ask("rev-parse", "--quiet", "--verify", "HEAD"),
    uncommittedPaths(root),
    Promise.all(used.map((tool) => versionOf(tool, root, signal))),
    Promise.all(files.filter((file) => LOCKFILE.test(file)).map((file) => hashOf(root, file))),
  ]);
  throwIfCancelled(signal);
  const variables = VARIABLES.flatMap((name): [string, string][] => {
    const value = process.env[name] ?? (name === "TZ" ? Intl.DateTimeFormat().resolvedOptions().timeZone : undefined);
    return value === undefined ? [] : [[name, maskValue(name, value)]];
  });
  return {
    os: `${SYSTEMS[process.platform] ?? process.platform} ${VERSION.exec(release())?.[0] ?? ""}`.trim(),
    arch: process.arch,
    branch,
    commit,
    dirty: [...uncommitted].some(isProjectFile),
    tools: Object.fromEntries(tools.flat()),
    variables: Object.fromEntries(variables),
    lockfiles: Object.fromEntries(lockfiles.flat()),
  };
}

export function describeEnvironment({ os, arch, tools, branch, commit, dirty }: EnvironmentSnapshot): string {
  const runtimes = Object.entries(tools).filter(([name]) => name !== "git" && name !== "npm");
  const place = `${branch ?? "detached"} ${commit ? `at ${shortHash(commit)}` : "with no commit"}`;
  return [`${os} ${arch}`, ...runtimes.map((tool) => tool.join(" ")), dirty ? `${place} (dirty)` : place].join(", ");
}
