import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { errorCode } from "./error-code";
import { outputOf, startProcess, withoutRepository } from "./spawn";

const GRACE_MS = 2000;
const POLL_MS = 20;

export const IS_WINDOWS = process.platform === "win32";

const ask = async (program: string, args: readonly string[]): Promise<string> =>
  (await outputOf(program, args, { env: withoutRepository(), timeout: 10_000 })) ?? "";

/** Another user's process counts too. */
export function isRunning(id: number): boolean {
  try {
    return process.kill(id, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}

/** A negative id means a process group. False when nothing was there to receive it. */
function send(id: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(id, signal);
  } catch {
    return false;
  }
}

interface Listed {
  id: number;
  parent: number;
  group: number;
}

/** Empty where there is no `ps`. Leaves out zombies, which a container without an init process keeps for ever. */
async function listProcesses(): Promise<Listed[]> {
  const table = await ask("ps", ["-A", "-o", "pid=", "-o", "ppid=", "-o", "pgid=", "-o", "stat="]);
  return table.split("\n").flatMap((row) => {
    const [id, parent, group, state] = row.trim().split(/\s+/);
    return state && !state.startsWith("Z") ? [{ id: Number(id), parent: Number(parent), group: Number(group) }] : [];
  });
}

/** The leader's group, and those that its descendants opened, as test runners do for browsers and servers. */
function groupsBelow(leader: number, processes: readonly Listed[]): Set<number> {
  const members = new Set(processes.filter(({ group }) => group === leader));
  for (const member of members) {
    for (const other of processes) if (other.parent === member.id) members.add(other);
  }
  // To signal group 1 or 0 would reach every process of the user's, or Echofix's own.
  return new Set([leader, ...[...members].map(({ group }) => group).filter((group) => group > 1)]);
}

async function waitUntilGone(groups: ReadonlySet<number>): Promise<void> {
  const deadline = Date.now() + GRACE_MS;
  while (Date.now() < deadline) {
    if (![...groups].some((group) => send(-group, 0))) return;
    const processes = await listProcesses();
    if (processes.length > 0 && !processes.some(({ group }) => groups.has(group))) return;
    await pause(POLL_MS);
  }
}

/** Ends a process that leads its own group, with all that it started: first by asking, then by force. */
export async function endProcessTree(leader: number, leaderHasExited: boolean): Promise<void> {
  if (IS_WINDOWS) {
    // taskkill walks down from a living process, and the id of a dead one may already be somebody else's.
    const taskkill = join(process.env.SystemRoot ?? "C:\\Windows", "System32", "taskkill.exe");
    if (!leaderHasExited) await ask(taskkill, ["/pid", String(leader), "/t", "/f"]);
    return;
  }
  if (!send(-leader, 0)) return;
  const groups = groupsBelow(leader, await listProcesses());
  for (const signal of ["SIGTERM", "SIGKILL"] as const) {
    for (const group of groups) send(-group, signal);
    await waitUntilGone(groups);
  }
}

/**
 * Ends the group should this process die first, even by SIGKILL, when no handler of ours can run: a small shell waits
 * on a pipe that the system then closes. Gives the way to dismiss it.
 */
export function guardProcessGroup(leader: number): () => void {
  if (IS_WINDOWS) return () => undefined;
  const script = 'read -r dismissed || kill -s KILL -- "-$1"';
  const guard = startProcess("/bin/sh", ["-c", script, "echofix-guard", String(leader)], {
    detached: true,
    env: withoutRepository(),
  });
  guard.on("error", () => undefined);
  guard.stdin.on("error", () => undefined);
  return () => void guard.stdin.end("\n");
}
