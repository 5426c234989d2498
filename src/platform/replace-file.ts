// The two ways in which new bytes take the place of a file's. Both keep their working copy beside a lock's claim.
import {
  closeSync,
  existsSync,
  fsyncSync,
  ftruncateSync,
  lstatSync,
  openSync,
  readFileSync,
  writeSync,
  type Stats,
} from "node:fs";
import { open, rename, rm } from "node:fs/promises";
import { basename, join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { errorCode } from "./error-code";
import { IS_WINDOWS } from "./process-tree";

const RENAME_TRIES = 10;
const UNDO_SUFFIX = ".undo";

/** Does all that can fail for want of room, in `spare`. Gives the step that changes `target`. */
export async function prepareReplacement(
  target: string,
  bytes: Buffer,
  spare: string,
  model: Stats | undefined,
): Promise<() => Promise<void>> {
  if ((lstatSync(target, { throwIfNoEntry: false })?.nlink ?? 0) < 2) {
    await fill(spare, bytes, model);
    return () => renamePatiently(spare, target);
  }
  // A rename would part the file from its other names, so it is overwritten, with a record from which to undo that.
  const [before, record] = [readFileSync(target), spare + UNDO_SUFFIX];
  await fill(record, Buffer.concat([Buffer.from(`${before.length}/${basename(target)}\0`), before, bytes]), model);
  return async () => {
    if (!existsSync(record)) throw Object.assign(new Error("its lock was taken over"), { code: "ENOENT" });
    try {
      overwrite(target, bytes);
    } catch (error) {
      overwrite(target, before);
      throw error;
    }
    await rm(record, { force: true });
  };
}

/** Takes what a dead writer left. If it died while overwriting a file of `folder`, that file gets its old bytes back. */
export function undoHalfWrite(leftover: string, folder: string): void {
  const isFile = (path: string): boolean => lstatSync(path, { throwIfNoEntry: false })?.isFile() === true;
  if (!leftover.endsWith(UNDO_SUFFIX) || !isFile(leftover)) return;
  const record = readFileSync(leftover);
  const start = record.indexOf(0) + 1;
  const [, length, name] = /^(\d+)\/([^/\\]+)\0$/.exec(record.toString("utf8", 0, start)) ?? [];
  if (name === undefined || !isFile(join(folder, name))) return;
  const [before, after] = [record.subarray(start, start + Number(length)), record.subarray(start + Number(length))];
  if (isHalfWritten(readFileSync(join(folder, name)), before, after)) overwrite(join(folder, name), before);
}

/** The start of the new bytes and the rest of the old. Anything else is whole, or somebody has edited it since. */
function isHalfWritten(now: Buffer, before: Buffer, after: Buffer): boolean {
  let written = 0;
  while (written < now.length && now[written] === after[written]) written++;
  return !now.equals(before) && !now.equals(after) && now.subarray(written).equals(before.subarray(written));
}

/** Without a pause, and never through an empty file. */
function overwrite(path: string, bytes: Buffer): void {
  const file = openSync(path, "r+");
  try {
    for (let done = 0; done < bytes.length;) done += writeSync(file, bytes, done, bytes.length - done, done);
    ftruncateSync(file, bytes.length);
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
}

/** Gives a new file the owner and mode of `model`, before it holds anything private. */
async function fill(path: string, bytes: Uint8Array, model: Stats | undefined): Promise<void> {
  const file = await open(path, "wx");
  try {
    if (model) {
      // Only root may give a file away, and some file systems have neither owners nor modes.
      await file.chown(model.uid, model.gid).catch(() => file.chown(-1, model.gid).catch(() => undefined));
      await file.chmod(model.mode).catch(() => undefined);
    }
    await file.writeFile(bytes);
    await file.sync();
  } finally {
    await file.close();
  }
}

/** Windows refuses while another program has either file open, as a virus scanner or an indexer does for a moment. */
export async function renamePatiently(from: string, to: string): Promise<void> {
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
