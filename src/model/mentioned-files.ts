import { realpathSync } from "node:fs";
import { join, posix } from "node:path";
import { languageOf } from "../echo";
import { listFiles } from "../platform/git-listing";
import { LARGEST_SOURCE } from "../platform/limits";
import { pathInside } from "../platform/paths";
import { readTextFile } from "../platform/text-file";
import { fileMaterial, type Material } from "./material";

const MOST_FILES = 8;

/** Undefined for a file that is gone, binary or huge, and for a link that leads out of the repository. */
export function readInside(root: string, path: string): string | undefined {
  try {
    const target = realpathSync(join(root, path));
    return pathInside(realpathSync(root), target) === undefined
      ? undefined
      : readTextFile(target, LARGEST_SOURCE)?.text;
  } catch {
    return undefined;
  }
}

/** The source files that a text names. Anyone may have written it, so it cannot name a file that git ignores. */
export async function mentionedFiles(root: string, text: string): Promise<Material[]> {
  const slashed = text.replaceAll("\\", "/");
  const names = new Set(slashed.split(/[^\p{L}\p{N}_.-]+/u).map((word) => word.replace(/\.$/, "")));
  const named = (await listFiles(root)).filter((path) => names.has(posix.basename(path)) && languageOf(path).grammar);
  const inFull = named.filter((path) => slashed.includes(path));
  const namesInFull = new Set(inFull.map((path) => posix.basename(path)));
  const paths = [...inFull, ...named.filter((path) => !namesInFull.has(posix.basename(path)))];
  return paths.slice(0, MOST_FILES).flatMap((path) => {
    const code = readInside(root, path);
    return code === undefined ? [] : [fileMaterial(path, code)];
  });
}
