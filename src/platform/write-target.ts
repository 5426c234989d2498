// Where a write really lands, once symbolic links are followed, and whether it may.
import { accessSync, constants, existsSync, lstatSync, readlinkSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { errorCode } from "./error-code";
import { tryGit } from "./git";
import { pathInside } from "./paths";
import { UserError } from "./user-error";
import { messageOf } from "./wording";

/** As many as Linux follows. */
const MOST_LINKS = 40;

/** From the top of the file system down to the path itself. */
const wayTo = (path: string): string[] => (dirname(path) === path ? [path] : [...wayTo(dirname(path)), path]);

const isLink = (path: string): boolean => lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() === true;

/** Follows links to what does not exist yet too. */
function followLinks(path: string, linksLeft = MOST_LINKS): string {
  try {
    return realpathSync.native(path);
  } catch (error) {
    if (errorCode(error) !== "ENOENT" || dirname(path) === path || linksLeft === 0) throw error;
  }
  const folder = followLinks(dirname(path), linksLeft);
  const place = join(folder, basename(path));
  return isLink(place) ? followLinks(resolve(folder, readlinkSync(place)), linksLeft - 1) : place;
}

/** A link that git tracks came with the repository, from anybody. One that it does not track is the user's own. */
async function refuseIfForeign(link: string, target: string): Promise<void> {
  const folder = followLinks(dirname(link));
  const root = wayTo(folder).findLast((each) => existsSync(join(each, ".git")));
  if (root === undefined) return;
  const inside = pathInside(root, target);
  if (inside !== undefined && !/(^|\/)\.git(\/|$)/i.test(inside)) return;
  const { ok, stdout } = await tryGit(folder, ["ls-files", "--", basename(link)]);
  if (ok && stdout === "") return;
  throw new UserError("link-leaves-repository", {
    message: `${link} is a symbolic link that came with the repository and leads out of its files, to ${target}.`,
    nextStep: "Replace the link. If it is your own, take it out of git with `git rm --cached`.",
  });
}

export async function findWriteTarget(given: string): Promise<string> {
  const path = resolve(given);
  const target = followLinks(path);
  for (const link of wayTo(path).filter(isLink)) await refuseIfForeign(link, target);
  const stats = statSync(target, { throwIfNoEntry: false });
  // A folder is reported when it is read. A device, such as /dev/null, would be replaced by a file.
  if (stats && !stats.isFile() && !stats.isDirectory()) throw cannotWrite(given, new Error("it is not a plain file"));
  return target;
}

/** Renaming over a read-only file would succeed, and so would an edit to it in an editor. */
export function requireWritable(target: string): void {
  if (existsSync(target)) accessSync(target, constants.W_OK);
}

export async function explainingFailure<Result>(path: string, write: () => Promise<Result>): Promise<Result> {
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
