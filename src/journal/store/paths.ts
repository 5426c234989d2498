import { readdirSync, type Dirent } from "node:fs";
import { join, posix } from "node:path";
import { errorCode } from "../../platform/error-code";
import { UserError } from "../../platform/user-error";
import { messageOf } from "../../platform/wording";
import { JOURNAL_FOLDER } from "./shelf";

export const RESOLVED_FOLDER = `${JOURNAL_FOLDER}/resolved`;

export const slugAt = (path: string): string => posix.basename(path).replace(/\.md$/i, "");

const isReserved = (slug: string): boolean => /^(knowledge-base|readme)$/i.test(slug);

function entriesIn(root: string, folder: string): Dirent[] {
  try {
    return readdirSync(join(root, folder), { withFileTypes: true }).filter(({ name }) => !name.startsWith("."));
  } catch (cause) {
    if (errorCode(cause) === "ENOENT") return [];
    throw new UserError("cannot-read", {
      message: `${folder} cannot be listed (${messageOf(cause)}).`,
      nextStep: "Check that it is a folder and that you may read it.",
      cause,
    });
  }
}

/** From the root; a folder's own files come before its subfolders'. A symbolic link could lead anywhere, so none is one. */
export function journalPaths(root: string, all: boolean, folder = JOURNAL_FOLDER): string[] {
  const entries = entriesIn(root, folder);
  const own = entries.filter((entry) => entry.isFile() && /\.md$/i.test(entry.name) && !isReserved(slugAt(entry.name)));
  const below = entries.filter((entry) => all && entry.isDirectory());
  return [
    ...own.map(({ name }) => `${folder}/${name}`).sort(),
    ...below.flatMap(({ name }) => journalPaths(root, all, `${folder}/${name}`)),
  ];
}

/** A name is only ever compared with the files that are there, so it cannot lead out of their folder. */
export function findJournal(root: string, name: string): string {
  const paths = journalPaths(root, true);
  const wanted = name
    .replaceAll("\\", "/")
    .replace(/^\.\//, "")
    .replace(`${JOURNAL_FOLDER}/`, "")
    .replace(/\.md$/i, "");
  const found =
    paths.find((path) => path.slice(0, -".md".length) === `${JOURNAL_FOLDER}/${wanted}`) ??
    paths.find((path) => slugAt(path) === wanted) ??
    paths.find((path) => slugAt(path).toLowerCase() === wanted.toLowerCase());
  if (found) return found;
  const similar = paths.map(slugAt).filter((slug) => slug.includes(wanted));
  throw new UserError("journal-not-found", {
    message: `There is no investigation "${name}" in ${JOURNAL_FOLDER}.`,
    nextStep:
      similar.length > 0 ? `Did you mean ${similar.slice(0, 3).join(" or ")}?` : "See `echofix journal list --all`.",
  });
}

/** The slug itself, or else the first of `slug-2`, `slug-3`… that is free on any file system. */
export function freeSlug(slug: string, takenSlugs: readonly string[]): string {
  const taken = new Set(takenSlugs.map((each) => each.toLowerCase()));
  let free = slug;
  for (let number = 2; taken.has(free.toLowerCase()) || isReserved(free); number++) free = `${slug}-${number}`;
  return free;
}
