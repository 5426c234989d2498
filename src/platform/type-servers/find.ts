// Finds an installed language server: the project's own, or one on PATH.
import { realpathSync, statSync } from "node:fs";
import { delimiter, dirname, isAbsolute, join } from "node:path";
import { pathInside } from "../paths";
import { IS_WINDOWS } from "../process-tree";
import type { KnownServer } from "./known";

export interface Installed {
  server: KnownServer;
  /** The program or script itself. */
  file: string;
  isScript: boolean;
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

const asScript = (server: KnownServer, folder: string): Installed[] =>
  server.script ? [{ server, file: join(folder, "node_modules", server.script), isScript: true }] : [];

function foldersUpTo(root: string, path: string): string[] {
  const folder = dirname(path);
  return folder === path || pathInside(root, folder) === undefined ? [] : [folder, ...foldersUpTo(root, folder)];
}

/** Every one that could serve a file of the repository at `root`, the project's own first. */
export function findInstalled(servers: readonly KnownServer[], root: string, file: string, path: string): Installed[] {
  const inProject = foldersUpTo(root, file).flatMap((folder) => servers.flatMap((each) => asScript(each, folder)));
  const onPath = path
    .split(delimiter)
    .filter((folder) => isAbsolute(folder))
    .flatMap((folder) =>
      servers.flatMap((server) => [
        // On Windows npm puts a batch file on PATH, which would need a shell, and the package beside it.
        ...asScript(server, folder),
        { server, file: join(folder, server.program + (IS_WINDOWS ? ".exe" : "")), isScript: false },
      ]),
    );
  return [...inProject, ...onPath].filter((each) => isFile(each.file));
}

/** Whether the repository's files decide what this runs: it is in there, or is a link into or out of it. */
export const isRepositorysOwn = ({ file }: Installed, root: string): boolean =>
  [file, realpathSync(file), realpathSync(dirname(file))].some((path) =>
    [root, realpathSync(root)].some((folder) => pathInside(folder, path) !== undefined),
  );
