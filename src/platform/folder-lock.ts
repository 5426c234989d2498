// A lock that a killed process does not keep. Each writer puts a file named after itself into a hidden folder, and has
// the lock when no other is there. It writes the new text into that file and renames it over the old, so a writer that
// was wrongly taken for dead fails, and overwrites nobody's work.
import { createHash, randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, readlinkSync, rmdirSync, rmSync, statSync, lstatSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { errorCode } from "./error-code";
import { IS_WINDOWS, isRunning } from "./process-tree";
import { UserError } from "./user-error";

const LOCK_FOLDER = ".echofix-lock";
const CLAIM = /^([0-9a-f]{8})-(\d+)-[0-9a-f-]{36}$/;
/** For a writer on another machine, or one whose process id has been given to another. */
const ABANDONED_MS = 15_000;
const PATIENCE_MS = 2 * ABANDONED_MS;
const LONGEST_PAUSE_MS = 200;

/** Names the space in which process ids hold: a container or WSL may share a folder and a host name, but not those. */
function machineId(): string {
  let namespace = "";
  try {
    namespace = readlinkSync("/proc/self/ns/pid");
  } catch {
    // Only Linux has one.
  }
  return createHash("sha256").update([hostname(), process.platform, namespace].join()).digest("hex").slice(0, 8);
}

/** Runs `work` as the only writer in `folder`. It gets an empty file, to fill and rename if it wishes. */
export async function withFolderLock<Result>(
  folder: string,
  work: (claim: string) => Promise<Result>,
): Promise<Result> {
  const lock = join(folder, LOCK_FOLDER);
  const machine = machineId();
  const name = `${machine}-${process.pid}-${randomUUID()}`;
  const claim = join(lock, name);
  const deadline = Date.now() + PATIENCE_MS;

  for (let attempt = 1; Date.now() < deadline; attempt++) {
    try {
      if (putClaim(lock, claim, attempt) && isAlone(lock, name, machine)) return await work(claim);
    } finally {
      withdraw(lock, claim);
    }
    // At random, or two that met would meet again.
    await pause(Math.random() * Math.min(2 ** attempt, LONGEST_PAUSE_MS));
  }
  throw lockedOut(folder);
}

export const lockedOut = (folder: string): UserError =>
  new UserError("file-locked", {
    message: `Another Echofix process is writing in ${folder}.`,
    nextStep: "Try again in a moment.",
  });

function putClaim(lock: string, claim: string, attempt: number): boolean {
  try {
    mkdirSync(lock, { recursive: true });
    if (!lstatSync(lock).isDirectory()) throw Object.assign(new Error(`${lock} is a link`), { code: "ENOTDIR" });
    writeFileSync(claim, "", { flag: "wx" });
    return true;
  } catch (error) {
    // The last writer was just removing the folder, which Windows reports as it does a lack of permission.
    const wasRemoved = errorCode(error) === "ENOENT" || (IS_WINDOWS && errorCode(error) === "EPERM");
    if (wasRemoved && attempt < 10) return false;
    throw error;
  }
}

/** Removes the claims of the dead on the way. */
function isAlone(lock: string, own: string, machine: string): boolean {
  const changedAt = (name: string): number => statSync(join(lock, name), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  // By the clock of the file system, which may be another machine's.
  const now = changedAt(own);
  let rivals = 0;
  for (const name of readdirSync(lock)) {
    const [, itsMachine, id] = CLAIM.exec(name) ?? [];
    if (name === own || id === undefined) continue;
    const hasDied = itsMachine === machine && !isRunning(Number(id));
    if (hasDied || Math.abs(now - changedAt(name)) > ABANDONED_MS) rmSync(join(lock, name), { force: true });
    else rivals++;
  }
  return rivals === 0;
}

function withdraw(lock: string, claim: string): void {
  try {
    rmSync(claim, { force: true });
    rmdirSync(lock);
  } catch {
    // Another writer has a claim in it, and will remove it.
  }
}
