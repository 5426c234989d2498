import { existsSync } from "node:fs";
import { resolve } from "node:path";

/** A path that a person typed is from the working folder or, where only that leads to a file, from the root. */
export function resolveTyped(root: string, cwd: string, path: string): string {
  const [near, far] = [resolve(cwd, path), resolve(root, path)];
  return !existsSync(near) && existsSync(far) ? far : near;
}
