import { readStoredSides, textIn } from "../../platform/git-conversions";
import { LARGEST_SOURCE } from "../../platform/limits";

/** A path has no entry where its file is missing, binary or too large. */
export async function readStoredTexts(
  root: string,
  blobs: ReadonlyMap<string, string>,
  paths: readonly string[],
): Promise<Map<string, string>> {
  const stored = paths.filter((path) => blobs.has(path));
  const sides = await readStoredSides(
    root,
    stored.map((path) => [path, blobs.get(path) ?? ""]),
    LARGEST_SOURCE,
  );
  const texts = new Map<string, string>();
  stored.forEach((path, at) => {
    const text = textIn(sides[at]);
    if (text !== undefined) texts.set(path, text);
  });
  return texts;
}
