import { closeSync, existsSync, openSync, readFileSync, readSync, rmdirSync, statSync } from "node:fs";
import { rm } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { decodeText, encodeText, UTF8, type DecodedText, type Encoding } from "./encoding";
import { errorCode } from "./error-code";
import { lockedOut, withFolderLock, type Lock } from "./folder-lock";
import { conversionOf } from "./git-attributes";
import { largerThan, LARGEST_INPUT } from "./limits";
import { prepareReplacement, renamePatiently } from "./replace-file";
import { holdingSignals } from "./signals";
import { UserError } from "./user-error";
import { messageOf, visible } from "./wording";
import { explainingFailure, findWriteTarget, requireWritable } from "./write-target";

/** The names under which a shell hands over `<(command)`, a pipe or nothing. */
const FROM_THE_SHELL = /^\/(dev\/(null|stdin)|(dev|proc\/self)\/fd\/\d+)$/;

/** Gives `undefined` where there is no such file. Every other failure is a `UserError`. */
export function readTextFile(path: string, maxBytes = LARGEST_INPUT): DecodedText | undefined {
  const bytes = readBytes(path, maxBytes);
  return bytes && requireText(bytes, path);
}

function requireText(bytes: Buffer, path: string): DecodedText {
  const decoded = decodeFile(bytes, path);
  if (decoded) return decoded;
  throw new UserError("binary-file", { message: `${path} is not a text file.`, nextStep: "Check the path." });
}

/** As `decodeText`, in the encoding that git's attributes give the file, if they give one. */
export function decodeFile(bytes: Buffer, path: string): DecodedText | undefined {
  try {
    return decodeText(bytes, conversionOf(resolve(path)).encoding);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    throw new UserError(error.code, { message: `${path} cannot be read: ${error.message}.`, nextStep: error.nextStep });
  }
}

function readBytes(path: string, maxBytes: number): Buffer | undefined {
  try {
    const stats = statSync(path);
    // A link in a repository may lead to a device that never ends.
    if (!stats.isFile() && !FROM_THE_SHELL.test(path)) throw new Error("it is not a plain file");
    const bytes = !stats.isFile() ? readPipe(path, maxBytes) : stats.size <= maxBytes && readFileSync(path);
    if (bytes) return bytes;
  } catch (cause) {
    if (errorCode(cause) === "ENOENT" || errorCode(cause) === "ENOTDIR") return undefined;
    throw new UserError("cannot-read", {
      message: `${path} cannot be read (${messageOf(cause)}).`,
      nextStep: "Check that it is a file and that you may read it.",
      cause,
    });
  }
  throw fileTooLarge(path, maxBytes);
}

export const fileTooLarge = (name: string, maxBytes: number): UserError =>
  new UserError("file-too-large", { message: `${name} is ${largerThan(maxBytes)}.`, nextStep: "Use a smaller file." });

/** A pipe has no size to ask for, and may never end. */
function readPipe(path: string, maxBytes: number): Buffer | undefined {
  const [pipe, buffer] = [openSync(path, "r"), Buffer.allocUnsafe(maxBytes + 1)];
  try {
    for (let size = 0; size <= maxBytes;) {
      const count = readSync(pipe, buffer, size, buffer.length - size, null);
      if (count === 0) return buffer.subarray(0, size);
      size += count;
    }
    return undefined;
  } finally {
    closeSync(pipe);
  }
}

/**
 * Gets the text as it is now, or `undefined` for a missing file. Gives the new text, `undefined` to leave the file
 * alone, or `null` to remove it. It may throw.
 */
export type Change = (text: string | undefined) => string | null | undefined;

export interface TextUpdate {
  path: string;
  change: Change;
  /** Its new name, which must be free. A missing file is not moved. */
  moveTo?: string;
  /** The file whose encoding and mode a new one takes. */
  modelledOn?: string;
}

/** One thing done to one file, with the way to take it back. */
interface Step {
  path: string;
  take(): Promise<void>;
  takeBack(): Promise<void>;
}

export const updateTextFile = (path: string, change: Change): Promise<boolean> => updateTextFiles([{ path, change }]);

/**
 * Changes all of these files or none, from a fresh read and under their locks. Each keeps its encoding, mode and links.
 * Every `change` is called, in order, before anything is written. Tells whether it wrote.
 */
export async function updateTextFiles(updates: readonly TextUpdate[]): Promise<boolean> {
  const targets = new Map<string, string>();
  for (const path of updates.flatMap(({ path, moveTo }) => [path, moveTo ?? path]))
    if (!targets.has(path)) targets.set(path, await explainingFailure(path, () => findWriteTarget(path)));
  const targetOf = (path: string): string => targets.get(path) ?? path;
  const newFolders = [...targets.values()].flatMap(missingFoldersOf).sort().reverse();
  let written: string[] = [];

  const write = async (locks: ReadonlyMap<string, Lock>): Promise<void> => {
    const steps: Step[] = [];
    const requireLocks = (): void => {
      for (const [folder, lock] of locks) if (!lock.isHeld()) throw lockedOut(folder);
    };
    try {
      for (const update of updates) {
        const lock = locks.get(dirname(targetOf(update.path)));
        if (lock) steps.push(...(await explainingFailure(update.path, () => stepsFor(update, targetOf, lock))));
      }
      requireLocks();
      await takeAll(steps);
    } catch (error) {
      requireLocks();
      throw error;
    }
    written = [...new Set(steps.map(({ path }) => path))];
  };
  await holdingSignals(
    (stop) => withLocks([...targets], stop, write).finally(() => newFolders.forEach(removeIfEmpty)),
    () =>
      visible(
        written.length > 0
          ? `Stopped after writing ${written.join(" and ")}.`
          : `Stopped. ${updates[0]?.path ?? "A file"} was not written.`,
      ),
  );
  return written.length > 0;
}

function withLocks(
  targets: readonly [path: string, target: string][],
  stop: AbortSignal,
  work: (locks: ReadonlyMap<string, Lock>) => Promise<void>,
): Promise<void> {
  const pathIn = new Map(targets.map(([path, target]) => [dirname(target), path]));
  const locks = new Map<string, Lock>();
  const lockEach = ([folder, ...rest]: readonly string[]): Promise<void> =>
    folder === undefined
      ? work(locks)
      : explainingFailure(pathIn.get(folder) ?? folder, () =>
          withFolderLock(folder, stop, (lock) => {
            locks.set(folder, lock);
            return lockEach(rest);
          }),
        );
  // In one order, or two writers could wait for each other.
  return lockEach([...pathIn.keys()].sort());
}

async function stepsFor(update: TextUpdate, targetOf: (path: string) => string, lock: Lock): Promise<Step[]> {
  const { path, change, moveTo, modelledOn } = update;
  const target = targetOf(path);
  const old = readBytes(target, LARGEST_INPUT);
  const current = old && requireText(old, target);
  const text = change(current?.text);
  const steps: Step[] = [];
  if (text !== undefined && text !== (current?.text ?? null)) {
    requireWritable(target);
    const modelPath = current ? target : (modelledOn ?? target);
    const model = statSync(modelPath, { throwIfNoEntry: false });
    const { encoding = UTF8 } = current ?? readTextFile(modelPath) ?? decodeFile(Buffer.alloc(0), target) ?? {};
    // Some code pages have two spellings of one character.
    if (current && text !== null && !encodeText(current.text, encoding, path).equals(old))
      throw notByteForByte(path, encoding);
    const prepare = async (bytes: Buffer | undefined): Promise<() => Promise<void>> =>
      bytes ? prepareReplacement(target, bytes, lock.spare(), model) : () => rm(target);
    const take = await prepare(text === null ? undefined : encodeText(text, encoding, path));
    steps.push({ path, take, takeBack: async () => (await prepare(old))() });
  }
  if (moveTo !== undefined && typeof (text === undefined ? current?.text : text) === "string") {
    if (existsSync(moveTo)) throw nameTaken(moveTo);
    steps.push({
      path: moveTo,
      take: () => renamePatiently(path, moveTo),
      takeBack: () => renamePatiently(moveTo, path),
    });
  }
  return steps;
}

const notByteForByte = (path: string, { charset }: Encoding): UserError =>
  new UserError("cannot-encode", {
    message: `${path} is in ${charset}, and has characters that Echofix could not write back as they are.`,
    nextStep: "Change that file by hand.",
  });

export const nameTaken = (path: string): UserError =>
  new UserError("file-exists", { message: `${path} exists already.`, nextStep: "Rename one of the two." });

async function takeAll([step, ...rest]: readonly Step[]): Promise<void> {
  if (!step) return;
  await explainingFailure(step.path, () => step.take());
  try {
    await takeAll(rest);
  } catch (cause) {
    await step.takeBack().catch(() => {
      throw new UserError("half-written", {
        message: `${messageOf(cause)} ${step.path} was changed before that, and could not be changed back.`,
        nextStep: "Check both files, and try again.",
        cause,
      });
    });
    throw cause;
  }
}

const missingFoldersOf = (path: string): string[] =>
  dirname(path) === path || existsSync(dirname(path)) ? [] : [dirname(path), ...missingFoldersOf(dirname(path))];

/** Taking a lock makes its folder, which must not stay where nothing was written. */
function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder);
  } catch {
    // It holds something.
  }
}

/** Refuses a name that is taken, also by a file that came just now. */
export async function createTextFile(path: string, text: string): Promise<void> {
  await updateTextFile(path, (existing) => {
    if (existing !== undefined) throw nameTaken(path);
    return text;
  });
}
