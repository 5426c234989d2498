import { existsSync, realpathSync, statSync } from "node:fs";
import { dirname, posix, resolve } from "node:path";
import { isReportName, REPORT_FOLDER } from "../../echo";
import { loadConfig } from "../../platform/config";
import { findRoot } from "../../platform/git";
import { pathInside } from "../../platform/paths";
import { UserError } from "../../platform/user-error";
import type { EchoInput } from "./input";

/** Where an echo searches. */
export interface Scope {
  root: string;
  also: string[];
  /** Files and folders from the root; `undefined` for all. */
  scope?: string[];
  exclude: (path: string) => boolean;
  platforms: string[];
}

/** Echofix's own files quote buggy code, and a text search would find it there. */
const isOwnFile = (path: string): boolean =>
  /^\.echofix\/|^\.planning\/debug\/|(^|\/)UNFORGET[^/]*\.md$/.test(path) ||
  (path.startsWith(REPORT_FOLDER) && isReportName(posix.basename(path)));

export async function resolveScope(input: EchoInput, cwd: string): Promise<Scope> {
  const folderOf = (path: string): string => {
    const absolutePath = existing(cwd, path);
    return statSync(absolutePath).isDirectory() ? absolutePath : dirname(absolutePath);
  };
  // A selection belongs to the repository of its own file, which may be a submodule.
  const start = input.source?.kind === "lines" ? folderOf(input.source.path) : cwd;
  const others = (input.also ?? []).map(folderOf);
  const [root, otherRoots] = await Promise.all([findRoot(start), Promise.all(others.map(findRoot))]);
  const config = await loadConfig(root);
  const scope = (input.paths ?? []).map((path) => pathFromRoot(root, cwd, path));
  return {
    root,
    also: [...new Set(otherRoots)].filter((other) => realpathSync(other) !== realpathSync(root)),
    scope: scope.length === 0 || scope.includes("") ? undefined : scope,
    exclude: (path) => isOwnFile(path) || config.excludes(path),
    platforms: input.platforms?.length ? input.platforms : config.platforms,
  };
}

/** A fix in a submodule has its likeliest siblings there. Those that the paths to search leave out stay out. */
export function withSubmodules(scope: Scope, submodules: readonly string[]): Scope {
  const overlap = (a: string, b: string): boolean => `${a}/`.startsWith(`${b}/`) || `${b}/`.startsWith(`${a}/`);
  const wanted = submodules.filter((path) => scope.scope?.some((each) => overlap(each, path)) ?? true);
  return { ...scope, also: [...scope.also, ...wanted.map((path) => resolve(scope.root, path))] };
}

const CHECK_PATH = "Check the path. A commit goes after --commit in `echo`, and after --since in `check`.";

function existing(cwd: string, path: string): string {
  const absolutePath = resolve(cwd, path);
  if (existsSync(absolutePath)) return absolutePath;
  throw new UserError("path-not-found", {
    message: `There is no file or folder "${path}".`,
    nextStep: /[./\\]\w/.test(path)
      ? CHECK_PATH
      : `${CHECK_PATH} A bug cannot be described in words, but by its code: \`echofix echo --before "save(cart)" --after "await save(cart)"\`.`,
  });
}

function pathFromRoot(root: string, cwd: string, path: string): string {
  const inside = pathInside(realpathSync.native(root), realpathSync.native(existing(cwd, path)));
  if (inside !== undefined) return inside;
  throw new UserError("path-outside-repository", {
    message: `"${path}" is outside this repository.`,
    nextStep: "To search another repository as well, use --also DIR.",
  });
}
