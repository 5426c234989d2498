import { existsSync } from "node:fs";
import { join } from "node:path";
import { tryGit } from "./git";
import { UserError } from "./user-error";

/** The files at or below these paths that the repository has and a sparse checkout leaves out. */
export async function pathsLeftOut(root: string, paths: readonly string[]): Promise<string[]> {
  if (paths.length === 0) return [];
  const { stdout } = await tryGit(root, ["ls-files", "-z", "-t", "--", ...paths]);
  const skipped = stdout.split("\0").flatMap((record) => (record.startsWith("S ") ? [record.slice(2)] : []));
  return skipped.filter((path) => !existsSync(join(root, path)));
}

/** Such a file looks missing, and a new one in its place would replace it at the next commit. */
export async function requireCheckedOut(root: string, paths: readonly string[]): Promise<void> {
  const [path] = await pathsLeftOut(root, paths);
  if (path === undefined) return;
  throw new UserError("not-checked-out", {
    message: `${path} is in the repository, but outside this sparse checkout.`,
    nextStep: "Bring its folder in with `git sparse-checkout add`.",
  });
}
