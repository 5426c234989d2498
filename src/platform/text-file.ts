import { accessSync, constants, existsSync, mkdirSync, readFileSync, statSync, type Stats } from "node:fs";
import { open, rename } from "node:fs/promises";
import { dirname } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { decodeText, encodeText, UTF8, type DecodedText } from "./encoding";
import { errorCode } from "./error-code";
import { lockedOut, withFolderLock } from "./folder-lock";
import { IS_WINDOWS } from "./process-tree";
import { UserError } from "./user-error";
import { messageOf } from "./wording";
import { findWriteTarget } from "./write-target";

const MEGABYTE = 1024 * 1024;
const RENAME_TRIES = 10;
/** The names under which a shell hands over `<(command)`, a pipe or nothing. */
const FROM_THE_SHELL = /^\/(dev\/(null|stdin)|(dev|proc\/self)\/fd\/\d+)$/;

/** Gives `undefined` where there is no such file. Every other failure is a `UserError`. */
export function readTextFile(path: string, maxBytes = 64 * MEGABYTE): DecodedText | undefined {
  const bytes = readBytes(path, maxBytes);
  if (!bytes) return undefined;
  const decoded = decodeText(bytes);
  if (decoded) return decoded;
  throw new UserError("binary-file", { message: `${path} is not a text file.`, nextStep: "Check the path." });
}

function readBytes(path: string, maxBytes: number): Buffer | undefined {
  try {
    const stats = statSync(path);
    // A link in a repository may lead to a device that never ends.
    if (!stats.isFile() && !FROM_THE_SHELL.test(path)) throw new Error("it is not a plain file");
    if (stats.size <= maxBytes) return readFileSync(path);
  } catch (cause) {
    if (errorCode(cause) === "ENOENT" || errorCode(cause) === "ENOTDIR") return undefined;
    throw new UserError("cannot-read", {
      message: `${path} cannot be read (${messageOf(cause)}).`,
      nextStep: "Check that it is a file and that you may read it.",
      cause,
    });
  }
  throw new UserError("file-too-large", {
    message: `${path} is larger than ${maxBytes / MEGABYTE} MB.`,
    nextStep: "Use a smaller file.",
  });
}

/**
 * Changes a file from a fresh read, under a lock and atomically, keeping its encoding, mode and symbolic links.
 * `change` gets `undefined` for a missing file, and gives `undefined` to leave things as they are.
 * Tells whether it wrote.
 */
export function updateTextFile(
  path: string,
  change: (text: string | undefined) => string | undefined,
): Promise<boolean> {
  return explainingFailure(path, async () => {
    const target = await prepareTarget(path);
    return withFolderLock(dirname(target), async (claim) => {
      const current = readTextFile(target);
      const text = change(current?.text);
      if (text === undefined || text === current?.text) return false;
      // Renaming over a read-only file would succeed.
      if (current) accessSync(target, constants.W_OK);
      const bytes = encodeText(text, current?.encoding ?? UTF8, path);
      try {
        await fill(claim, bytes, current && statSync(target));
        await renamePatiently(claim, target);
      } catch (error) {
        throw existsSync(claim) ? error : lockedOut(dirname(target));
      }
      return true;
    });
  });
}

/** Takes the locks of both names, so that no update lands on the old one. Does nothing if `from` has gone. */
export function moveFile(from: string, to: string): Promise<void> {
  const move = async (): Promise<void> => {
    if (!existsSync(from)) return;
    if (existsSync(to)) {
      throw new UserError("file-exists", { message: `${to} exists already.`, nextStep: "Rename one of the two." });
    }
    await renamePatiently(from, to);
  };
  return explainingFailure(to, async () => {
    // In one order, or two moves in opposite directions would wait for each other.
    const [first, second] = [dirname(await prepareTarget(from)), dirname(await prepareTarget(to))].sort() as [
      string,
      string,
    ];
    return withFolderLock(first, first === second ? move : () => withFolderLock(second, move));
  });
}

async function prepareTarget(path: string): Promise<string> {
  const target = await findWriteTarget(path);
  const stats = statSync(target, { throwIfNoEntry: false });
  // A folder is reported when it is read. A device, such as /dev/null, would be replaced by a file.
  if (stats && !stats.isFile() && !stats.isDirectory()) throw cannotWrite(path, new Error("it is not a plain file"));
  mkdirSync(dirname(target), { recursive: true });
  return target;
}

/** Gives the file the owner and mode of the one it is to replace, before it holds anything private. */
async function fill(path: string, bytes: Uint8Array, replaced: Stats | undefined): Promise<void> {
  const file = await open(path, "r+");
  try {
    if (replaced) {
      // Only root may give a file away, and some file systems have neither owners nor modes.
      await file.chown(replaced.uid, replaced.gid).catch(() => file.chown(-1, replaced.gid).catch(() => undefined));
      await file.chmod(replaced.mode).catch(() => undefined);
    }
    await file.writeFile(bytes);
    await file.sync();
  } finally {
    await file.close();
  }
}

/** Windows refuses while another program has either file open, as a virus scanner or an indexer does for a moment. */
async function renamePatiently(from: string, to: string): Promise<void> {
  for (let tries = 1; ; tries++) {
    try {
      await rename(from, to);
      return;
    } catch (error) {
      const isInUse = IS_WINDOWS && ["EPERM", "EACCES", "EBUSY"].includes(String(errorCode(error)));
      if (!isInUse || tries === RENAME_TRIES) throw error;
      await pause(tries * 50);
    }
  }
}

async function explainingFailure<Result>(path: string, write: () => Promise<Result>): Promise<Result> {
  try {
    return await write();
  } catch (error) {
    throw error instanceof UserError || errorCode(error) === undefined ? error : cannotWrite(path, error);
  }
}

const NOT_ALLOWED = { why: "it or its folder is read-only", nextStep: "Make it writable, and try again." };
const FAILURES: Record<string, { why: string; nextStep: string }> = {
  EACCES: NOT_ALLOWED,
  EROFS: NOT_ALLOWED,
  EPERM: { why: "it is read-only or in use", nextStep: "Make it writable, close what has it open, and try again." },
  ELOOP: { why: "its symbolic links form a loop", nextStep: "Remove the link, or point it at a file." },
  ENOSPC: { why: "the disk is full", nextStep: "Make room, and try again." },
};

function cannotWrite(path: string, cause: unknown): UserError {
  const { why, nextStep } = FAILURES[String(errorCode(cause))] ?? {
    why: messageOf(cause),
    nextStep: "Check the path, and the permissions of the file and its folder.",
  };
  return new UserError("cannot-write", { message: `${path} cannot be written (${why}).`, nextStep, cause });
}
