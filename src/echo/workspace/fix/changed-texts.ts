import { join } from "node:path";
import type { ChangedFile } from "../../../platform/git-changes";
import {
  afterRoundTrip,
  BINARY,
  storedSide,
  tooLarge,
  unknownEncoding,
  type Side,
} from "../../../platform/git-conversions";
import { hasUnreadableName, UNREADABLE_NAME } from "../../../platform/git-listing";
import { readObjects } from "../../../platform/git-objects";
import { LARGEST_SOURCE } from "../../../platform/limits";
import { lineEndOf, withLineEnds } from "../../../platform/line-ends";
import { readTextFile } from "../../../platform/text-file";
import { UserError } from "../../../platform/user-error";
import { countOf } from "../../../platform/wording";
import { MAX_CHANGED_FILES, type ChangedTexts, type WorkingTree } from "./fix";

const TOO_LARGE = tooLarge(LARGEST_SOURCE);

/** What the user sees now: the editor's text, or else the disk's. A missing file is empty. */
export function workingSide(tree: WorkingTree, path: string): Side {
  if (hasUnreadableName(tree.root, path)) return { reason: UNREADABLE_NAME };
  const absolutePath = join(tree.root, path);
  const unsaved = tree.unsaved?.get(absolutePath);
  if (unsaved !== undefined) return unsaved.length > LARGEST_SOURCE ? TOO_LARGE : unsaved;
  try {
    return readTextFile(absolutePath, LARGEST_SOURCE)?.text ?? "";
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    if (error.code === "binary-file") return BINARY;
    if (error.code === "unknown-encoding") return unknownEncoding(absolutePath);
    return error.code === "file-too-large" ? TOO_LARGE : { reason: "unreadable" };
  }
}

/** The same, to be compared with a blob. */
export const comparableSide = (tree: WorkingTree, path: string): Promise<Side> =>
  afterRoundTrip(tree.root, path, workingSide(tree, path), LARGEST_SOURCE);

/** Under autocrlf a blob has other line ends than its file, and every line would seem changed. */
export const withLineEndsOf = (model: string, text: string): string =>
  model === "" || lineEndOf(model) === lineEndOf(text) ? text : withLineEnds(text, lineEndOf(model));

/** Keeps the first files of a change that is too large, and says so. */
export function withinLimit<File extends { path: string }>(files: File[]): ChangedTexts & { kept: File[] } {
  const leftOut = files.slice(MAX_CHANGED_FILES);
  const note =
    `The change touches ${countOf(files.length, "file")}, and only ${MAX_CHANGED_FILES} were read. ` +
    "To narrow it, stage only the fix, or name a smaller commit, range or patch.";
  return {
    kept: files.slice(0, MAX_CHANGED_FILES),
    files: [],
    setAside: leftOut.map(({ path }) => ({ path, reason: `past the limit of ${MAX_CHANGED_FILES} files` })),
    notes: leftOut.length > 0 ? [note] : [],
  };
}

/** Reads both sides of each change. `newSide` says whether the fixed text is a blob or in the working tree. */
export async function readChangedTexts(
  tree: WorkingTree,
  changes: readonly ChangedFile[],
  newSide: "stored" | "working",
): Promise<ChangedTexts> {
  // Only a file with both sides can teach anything, so those come first under the limit.
  const isEdit = (change: ChangedFile): boolean => !!change.beforeBlob && (newSide === "working" || !!change.afterBlob);
  const differing = changes.filter((change) => newSide === "working" || change.beforeBlob !== change.afterBlob);
  const { kept, ...texts } = withinLimit(differing.toSorted((a, b) => Number(isEdit(b)) - Number(isEdit(a))));

  const names = kept.flatMap((change) => [change.beforeBlob ?? [], change.afterBlob ?? []].flat());
  const read = (): ReturnType<typeof readObjects> => readObjects(tree.root, names, LARGEST_SOURCE);
  // A blob never changes, but one that was missing may have been fetched since.
  const known = await tree.cache?.remember(`blobs ${newSide}`, [tree.root, ...names], () =>
    read().catch(() => undefined),
  );
  const objects = known?.every(Boolean) ? known : await read();
  const blobs = new Map(names.map((name, index) => [name, objects[index]]));
  const sideOf = async (path: string, blob: string | undefined): Promise<Side> =>
    blob ? storedSide(tree.root, path, blobs.get(blob), LARGEST_SOURCE) : "";

  for (const { path, beforeBlob, afterBlob } of kept) {
    const stored = await sideOf(path, beforeBlob);
    const after = await (newSide === "working" ? comparableSide(tree, path) : sideOf(path, afterBlob));
    if (typeof after !== "string") texts.setAside.push({ path, ...after });
    else if (typeof stored !== "string") texts.setAside.push({ path, ...stored });
    else {
      const before = withLineEndsOf(after, stored);
      if (before !== after) texts.files.push({ path, before, after });
      else if (stored !== after) texts.setAside.push({ path, reason: "only line ends changed" });
    }
  }
  return texts;
}
