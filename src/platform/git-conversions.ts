// Two versions of a file can be compared only in one form. That is the working tree's, in which siblings are found.
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { decodeText, encodeText, type DecodedText } from "./encoding";
import { tryGit, type GitOptions } from "./git";
import { conversionOf } from "./git-attributes";
import { readObjects, type GitObject } from "./git-objects";
import { largerThan } from "./limits";
import { UserError } from "./user-error";

/** A file's text, or the reason why it has none. */
export type Side = string | { reason: string };

export const BINARY = { reason: "binary" };
export const tooLarge = (maxBytes: number): Side => ({ reason: largerThan(maxBytes) });
export const unknownEncoding = (path: string): { reason: string } => ({
  reason: `in ${conversionOf(path).encoding ?? "an encoding"}, which Echofix cannot read`,
});

const LFS_POINTER = /^version https:\/\/git-lfs\.github\.com\/spec\/v1\r?\n/;

/** The text of bytes that are in the working tree's form. */
export function sideOfBytes(bytes: Buffer, absolutePath: string): Side {
  try {
    return decodeText(bytes, conversionOf(absolutePath).encoding)?.text ?? BINARY;
  } catch (error) {
    if (error instanceof UserError) return unknownEncoding(absolutePath);
    throw error;
  }
}

/** `ident` writes the blob's hash into the file, which would pass for a part of every fix. */
const withoutIdent = (side: Side, absolutePath: string): Side =>
  typeof side === "string" && conversionOf(absolutePath).ident ? side.replace(/\$Id:[^$\n]*\$/g, "$Id$$") : side;

const cannotConvert = (absolutePath: string): Side => ({
  reason: `not readable through git's filter or encoding, ${conversionOf(absolutePath).filter ?? conversionOf(absolutePath).encoding ?? ""}`,
});

/** One process each: in a batch, git announces the size that a blob has before its conversion. */
async function checkOut(
  root: string,
  path: string,
  hash: string,
  maxBytes: number,
  options?: GitOptions,
): Promise<Side> {
  const pieces: Buffer[] = [];
  let size = 0;
  const onData = (piece: Buffer): void => {
    size += piece.length;
    if (size <= maxBytes) pieces.push(piece);
  };
  const { ok } = await tryGit(root, ["cat-file", "--filters", `--path=${path}`, hash], { ...options, onData });
  if (!ok) return cannotConvert(join(root, path));
  return size > maxBytes ? tooLarge(maxBytes) : sideOfBytes(Buffer.concat(pieces), join(root, path));
}

/** A blob's text as a checkout would put it at `path`. `maxBytes` is the limit with which it was read. */
export async function storedSide(
  root: string,
  path: string,
  blob: GitObject | undefined,
  maxBytes: number,
): Promise<Side> {
  if (!blob) return { reason: "missing from this clone" };
  if (!blob.content) return tooLarge(maxBytes);
  // Its filter would download the file.
  if (LFS_POINTER.test(blob.content.toString("latin1", 0, 60))) return { reason: "kept in Git LFS" };
  const { encoding, filter } = conversionOf(join(root, path));
  const side =
    (encoding ?? filter) ? await checkOut(root, path, blob.hash, maxBytes) : (decodeText(blob.content)?.text ?? BINARY);
  return withoutIdent(side, join(root, path));
}

/** Each file is a path and the name of its blob, such as a hash or COMMIT:PATH. */
export async function readStoredSides(
  root: string,
  files: readonly (readonly [path: string, blob: string])[],
  maxBytes = Infinity,
): Promise<Side[]> {
  const blobs = await readObjects(
    root,
    files.map(([, blob]) => blob),
    maxBytes,
  );
  const sides: Side[] = [];
  for (const [at, [path]] of files.entries()) sides.push(await storedSide(root, path, blobs[at], maxBytes));
  return sides;
}

export const textIn = (side: Side | undefined): string | undefined => (typeof side === "string" ? side : undefined);

/** A working text as it would be after a commit and a checkout, so without what a clean filter takes out. */
export async function afterRoundTrip(root: string, path: string, side: Side, maxBytes: number): Promise<Side> {
  const absolutePath = join(root, path);
  const { encoding, filter } = conversionOf(absolutePath);
  if (typeof side !== "string" || side === "" || filter === undefined || filter === "lfs")
    return withoutIdent(side, absolutePath);
  const objectFolder = await mkdtemp(join(tmpdir(), "echofix-"));
  try {
    const empty = decodeText(Buffer.alloc(0), encoding) as DecodedText;
    const options = { objectFolder, offline: true };
    const args = ["-c", "core.safecrlf=false", "hash-object", "-w", "--stdin", `--path=${path}`];
    const { ok, stdout } = await tryGit(root, args, {
      ...options,
      direct: true,
      input: encodeText(side, empty.encoding),
    });
    if (!ok) return cannotConvert(absolutePath);
    return withoutIdent(await checkOut(root, path, stdout.trim(), maxBytes, options), absolutePath);
  } catch (error) {
    if (error instanceof UserError) return cannotConvert(absolutePath);
    throw error;
  } finally {
    await rm(objectFolder, { recursive: true, force: true, maxRetries: 3 });
  }
}
