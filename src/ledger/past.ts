import { existsSync } from "node:fs";
import { basename, dirname } from "node:path";
import { tryGit } from "../platform/git";

/** Once a row is added after a deletion, its id is the highest, so only the latest commits can tell anything new. */
const COMMITS = 20;

/** The lines that the ledger's latest commits have added or removed. They hold the ids of rows deleted by hand. */
export async function pastLinesOf(path: string): Promise<string> {
  if (!existsSync(path)) return "";
  const diffs = ["--patch", "--unified=0", "--format=", "--no-color", "--no-ext-diff", "--no-textconv"];
  const args = ["--literal-pathspecs", "log", `--max-count=${COMMITS}`, ...diffs, "--", basename(path)];
  const outcome = await tryGit(dirname(path), args, { offline: true }).catch(() => undefined);
  return outcome?.stdout.replace(/^[-+]/gm, "") ?? "";
}
