// A lock that a killed process does not keep. Each writer puts a file named after itself, its claim, into a hidden
// folder, and has the lock when no other is there. It prepares its new texts in spare files beside the claim. They go
// with the claim, so a writer that was wrongly taken for dead fails, and overwrites nobody's work.
import { createHash, randomUUID } from "node:crypto";
import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { hostname } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { errorCode } from "./error-code";
import { IS_WINDOWS, isRunning } from "./process-tree";
import { undoHalfWrite } from "./replace-file";
import { UserError } from "./user-error";

export const LOCK_FOLDER = ".echofix-lock";
/** A claim, or one of its spare files. */
const CLAIMED = /^(([0-9a-f]{8})-(\d+)-[0-9a-f-]{36})(\..+)?$/;
const [IGNORE_FILE, NEVER_LISTED] = [".gitignore", ".git"];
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

export interface Lock {
  /** A new path on the folder's file system. What is left there is removed with the lock. */
  spare(): string;
  /** False once another writer has taken this one for dead. */
  isHeld(): boolean;
}

/** Runs `work` as the only writer in `folder`. `stop` ends the wait for that. */
export async function withFolderLock<Result>(
  folder: string,
  stop: AbortSignal,
  work: (lock: Lock) => Promise<Result>,
): Promise<Result> {
  const lock = join(folder, LOCK_FOLDER);
  const machine = machineId();
  const name = `${machine}-${process.pid}-${randomUUID()}`;
  const claim = join(lock, name);
  const deadline = Date.now() + PATIENCE_MS;
  let spares = 0;

  for (let attempt = 1; Date.now() < deadline && !stop.aborted; attempt++) {
    try {
      if (putClaim(lock, claim, attempt) && isAlone(lock, name, machine))
        return await work({ spare: () => `${claim}.${++spares}`, isHeld: () => existsSync(claim) });
    } finally {
      withdraw(lock, name);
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
    hideFromGit(lock);
    writeFileSync(claim, "", { flag: "wx" });
    return true;
  } catch (error) {
    // The last writer was just removing the folder, which Windows reports as it does a lack of permission.
    const wasRemoved = errorCode(error) === "ENOENT" || (IS_WINDOWS && errorCode(error) === "EPERM");
    if (wasRemoved && attempt < 30) return false;
    throw error;
  }
}

/** What a killed writer leaves must not be committed. Git would list an ignore file that is still empty. */
function hideFromGit(lock: string): void {
  if (existsSync(join(lock, IGNORE_FILE))) return;
  writeFileSync(join(lock, NEVER_LISTED), "*\n");
  renameSync(join(lock, NEVER_LISTED), join(lock, IGNORE_FILE));
}

/** Clears up after the dead on the way. */
function isAlone(lock: string, own: string, machine: string): boolean {
  const changedAt = (name: string): number => statSync(join(lock, name), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  // By the clock of the file system, which may be another machine's.
  const now = changedAt(own);
  const others = (): RegExpExecArray[] =>
    readdirSync(lock)
      .map((name) => CLAIMED.exec(name))
      .filter((match): match is RegExpExecArray => match !== null && match[1] !== own);
  const found = others();
  if (found.length === 0) return true;
  for (const [name, claim, itsMachine, id] of found) {
    if (name !== claim) continue;
    const hasDied = itsMachine === machine && !isRunning(Number(id));
    if (!hasDied && Math.abs(now - changedAt(name)) <= ABANDONED_MS) return false;
    // One that has withdrawn since the listing may be back by now.
    if (hasDied || changedAt(name) !== 0) rmSync(join(lock, name), { force: true });
  }
  for (const [name, claim] of others()) {
    if (name === claim) return false;
    undoHalfWrite(join(lock, name), dirname(lock));
    rmSync(join(lock, name), { force: true });
  }
  return true;
}

function withdraw(lock: string, own: string): void {
  try {
    if (!lstatSync(lock).isDirectory()) return;
    const spares = readdirSync(lock).filter((name) => name.startsWith(`${own}.`));
    for (const name of [...spares, own]) rmSync(join(lock, name), { force: true });
    if (readdirSync(lock).some((name) => name !== IGNORE_FILE && name !== NEVER_LISTED)) return;
    for (const name of [IGNORE_FILE, NEVER_LISTED]) rmSync(join(lock, name), { force: true });
    rmdirSync(lock);
  } catch {
    // Another writer has come, and will remove the folder.
  }
}
