import { createHash } from "node:crypto";
import { applyPatch, parsePatch, reversePatch, type StructuredPatch } from "diff";
import type { FileChange, Skipped } from "../../echo";
import { filesOfCommit, readCommit } from "../../platform/git-objects";
import type { GitHub } from "../../platform/github/client";
import { lineEndOf, withLineEnds } from "../../platform/line-ends";
import { MOST_CHANGED_FILES } from "../review/branch";
import type { Change } from "../review/model";
import { readStoredTexts } from "../review/stored-files";
import { type Pull, type PullFile, readFileAt } from "./api";
import type { ReadPull } from "./status";

export interface PullChange extends Change {
  /** What was searched in place of the pull request's base, which this clone lacks. */
  standIn?: string;
}

const oldPathOf = (file: PullFile): string => file.previous_filename ?? file.filename;

const blobHash = (text: string): string =>
  createHash("sha1")
    .update(`blob ${Buffer.byteLength(text)}\0`)
    .update(text)
    .digest("hex");

async function findBase(root: string, { base }: Pull): Promise<{ commit: string; standIn?: string } | undefined> {
  for (const rev of [base.sha, `upstream/${base.ref}`, `origin/${base.ref}`, base.ref, "HEAD"]) {
    const commit = await readCommit(root, rev).catch(() => undefined);
    if (commit) return { commit: commit.hash, standIn: rev === base.sha ? undefined : rev };
  }
  return undefined;
}

export function hunksOf(patch: string): StructuredPatch | undefined {
  try {
    // A byte-order mark is no part of a file's text.
    return parsePatch(withLineEnds(`${patch}\n`, "\n").replace(/^([-+ ])\uFEFF/gm, "$1"))[0];
  } catch {
    return undefined;
  }
}

/** The library searches line by line from where a hunk says that it starts, however far off that is. */
export const withHunks = (text: string, patch: StructuredPatch): string | false =>
  patch.hunks.every(({ oldStart }) => oldStart <= text.length + 1) && applyPatch(text, patch);

/** Both texts of a changed file. GitHub is asked only where the patch on the local text does not give the head's blob. */
async function bothSides(
  file: PullFile,
  local: string | undefined,
  fetchAfter: () => Promise<string | undefined>,
): Promise<FileChange | Skipped> {
  const path = file.filename;
  const hunks = file.patch ? hunksOf(file.patch) : undefined;
  if (!hunks) {
    const isOnlyMoved = file.previous_filename !== undefined && file.changes === 0 && local !== undefined;
    return isOnlyMoved
      ? { path, before: local, after: local }
      : { path, reason: "GitHub gives no patch (binary, empty or too large)" };
  }
  const before = file.status === "added" ? "" : local && withLineEnds(local, "\n");
  const after = before !== undefined && withHunks(before, hunks);
  const patched = before !== undefined && after !== false ? { path, before, after } : undefined;
  if (patched && (!before || blobHash(withLineEnds(patched.after, lineEndOf(local ?? ""))) === file.sha))
    return patched;

  const fetched = await fetchAfter();
  const head = fetched && withLineEnds(fetched, "\n");
  const undone = head !== undefined && withHunks(head, reversePatch(hunks));
  if (head !== undefined && undone !== false) return { path, before: undone, after: head };
  return patched ?? { path, reason: "its text could not be read, and its patch does not fit this clone" };
}

/** A pull request as texts over a commit of this clone; nothing where the clone is of another project. */
export async function changeOfPull(github: GitHub, root: string, read: ReadPull): Promise<PullChange | undefined> {
  const { pull, files } = read;
  const base = await findBase(root, pull);
  if (!base) return undefined;
  const blobs = await filesOfCommit(root, base.commit);
  const oldPaths = files.filter((file) => file.status !== "added").map(oldPathOf);
  if (base.standIn && oldPaths.length > 0 && !oldPaths.some((path) => blobs.has(path))) return undefined;

  const staying = files.filter((file) => file.status !== "removed");
  const locals = await readStoredTexts(root, blobs, staying.slice(0, MOST_CHANGED_FILES).map(oldPathOf));
  const change: PullChange = {
    ...base,
    files: [],
    unread: [],
    removed: files.filter((file) => ["removed", "renamed"].includes(file.status)).map(oldPathOf),
    parts: [files.map(({ filename }) => filename)],
  };
  for (const [at, file] of staying.entries()) {
    const sides =
      at < MOST_CHANGED_FILES
        ? await bothSides(file, locals.get(oldPathOf(file)), () => readFileAt(github, file.filename, pull.head.sha))
        : { path: file.filename, reason: `past the limit of ${MOST_CHANGED_FILES} files` };
    if ("reason" in sides) change.unread.push(sides);
    else change.files.push(sides);
  }
  return change;
}
