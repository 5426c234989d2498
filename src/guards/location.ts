import { existsSync, readdirSync, realpathSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { errorCode } from "../platform/error-code";
import { LOCK_FOLDER } from "../platform/folder-lock";
import { pathInside } from "../platform/paths";
import { UserError } from "../platform/user-error";
import { messageOf } from "../platform/wording";
import { GUARD_FOLDER } from "./model";

/** The root of the repository around `folder`, if it has a folder of guards. Starts no process. */
export function guardedRootOf(folder: string): string | undefined {
  if (existsSync(join(folder, ".git"))) return existsSync(join(folder, GUARD_FOLDER)) ? folder : undefined;
  return dirname(folder) === folder ? undefined : guardedRootOf(dirname(folder));
}

/** That of a folder, and those of the repositories just below it. */
export function guardedRootsAround(folder: string): string[] {
  const below = existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : [];
  const folders = [folder, ...below.filter((each) => existsSync(join(each, GUARD_FOLDER)))];
  return folders.flatMap((each) => guardedRootOf(each) ?? []);
}

/** The rule files, from the root. As for ast-grep, they may be in subfolders. */
export function listGuardFiles(root: string): string[] {
  // Links may lead to one folder many times over, in a circle, or up to all that is around the repository.
  const visited = new Set<string>();
  const filesIn = (folder: string): string[] => {
    const real = realpathSync.native(join(root, folder));
    if (visited.has(real) || pathInside(real, realpathSync.native(root)) !== undefined) return [];
    visited.add(real);
    return readdirSync(real).flatMap((name) => {
      // It may go while it is being read.
      if (name === LOCK_FOLDER) return [];
      const path = `${folder}/${name}`;
      if (existsSync(join(root, path)) && statSync(join(root, path)).isDirectory()) return filesIn(path);
      return /\.ya?ml$/i.test(name) ? [path] : [];
    });
  };
  try {
    return filesIn(GUARD_FOLDER).sort();
  } catch (error) {
    if (errorCode(error) === "ENOENT") return [];
    throw error;
  }
}

/** Changes whenever one of these files does. */
export function stampOf(root: string, paths: readonly string[]): string {
  const stamps = paths.map((path) => {
    // In a worktree .git is a file, and asking for a path below it would throw.
    const stats = existsSync(join(root, path)) ? statSync(join(root, path), { throwIfNoEntry: false }) : undefined;
    return `${path} ${stats?.size ?? ""} ${stats?.ctimeMs ?? ""}`;
  });
  return stamps.join("\n");
}

/** Takes an id or a path. A file that does not parse can be removed too. */
export function findGuardFile(root: string, idOrPath: string): string {
  const wanted = idOrPath.replaceAll("\\", "/").replace(/^(.*\/)?\.echofix\/guards\//, "");
  const path = listGuardFiles(root).find((file) =>
    [file.slice(GUARD_FOLDER.length + 1), file.replace(/^.*\/|\.\w+$/g, "")].includes(wanted),
  );
  if (path) return path;
  throw new UserError("unknown-guard", {
    message: `There is no guard "${idOrPath}".`,
    nextStep: "Take an id from `echofix guard list`.",
  });
}

export function removeGuardFile(root: string, path: string): void {
  const folder = realpathSync.native(dirname(join(root, path)));
  if (pathInside(realpathSync.native(root), folder) === undefined) {
    throw new UserError("link-leaves-repository", {
      message: `${path} is outside this repository, in ${folder}, behind a symbolic link.`,
      nextStep: "Delete it there yourself, or remove the link.",
    });
  }
  try {
    rmSync(join(root, path));
  } catch (cause) {
    throw new UserError("cannot-write", {
      message: `${path} cannot be removed (${messageOf(cause)}).`,
      nextStep: "Check the permissions of the file and its folder.",
      cause,
    });
  }
}
