// Where a write really lands, once symbolic links are followed, and whether it may.
import { existsSync, lstatSync, readlinkSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { errorCode } from "./error-code";
import { tryGit } from "./git";
import { pathInside } from "./paths";
import { UserError } from "./user-error";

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
  return target;
}
