import { LARGEST_FILE } from "../../echo/search/file-kinds";
import { decodeText } from "../../platform/encoding";
import { readObjects } from "../../platform/git-objects";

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
