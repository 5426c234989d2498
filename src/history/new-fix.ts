import { tryGit } from "../platform/git";
import { looksLikeFix } from "./fix-message";

/** Whether HEAD came to `commit` by the user committing a fix, and not by a pull, checkout, reset, merge or rebase. */
export async function isOwnNewFix(root: string, commit: string): Promise<boolean> {
  const args = ["log", "--walk-reflogs", "--max-count=1"];
  const { stdout } = await tryGit(root, [...args, "--format=%H%x00%gs%x00%B", "HEAD", "--"]);
  const [hash, move = "", message = ""] = stdout.split("\0");
  return hash === commit && /^commit( \(amend\))?:/.test(move) && looksLikeFix(message);
}
