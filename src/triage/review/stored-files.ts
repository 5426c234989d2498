import { LARGEST_FILE } from "../../echo/search/file-kinds";
import { decodeText } from "../../platform/encoding";
import { git, isFileMode } from "../../platform/git";
import { readObjects } from "../../platform/git-objects";

/** The plain files of a commit, each with its blob. */
export async function filesOfCommit(root: string, commit: string): Promise<Map<string, string>> {
  const records = (await git(root, ["ls-tree", "-r", "-z", "--full-tree", commit])).split("\0");
  return new Map(
    records.filter(isFileMode).map((record) => {
      const tab = record.indexOf("\t");
      return [record.slice(tab + 1), record.slice(record.lastIndexOf(" ", tab) + 1, tab)];
    }),
  );
}

/** A path has no entry where its file is missing, binary or too large. */
export async function readStoredTexts(
  root: string,
  blobs: ReadonlyMap<string, string>,
  paths: readonly string[],
): Promise<Map<string, string>> {
  const stored = paths.filter((path) => blobs.has(path));
  const objects = await readObjects(
    root,
    stored.map((path) => blobs.get(path) ?? ""),
    LARGEST_FILE,
  );
  const texts = new Map<string, string>();
  stored.forEach((path, at) => {
    const content = objects[at]?.content;
    const text = content && decodeText(content)?.text;
    if (text !== undefined) texts.set(path, text);
  });
  return texts;
}
