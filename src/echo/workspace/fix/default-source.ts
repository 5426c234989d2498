import { readStatus } from "../../../platform/git-changes";
import { UserError } from "../../../platform/user-error";
import type { FileChange } from "../../model";
import { readCommitFix } from "./committed";
import { noCommits, type Fix, type WorkingTree } from "./fix";
import { readStaged, readUnstaged } from "./uncommitted";

/** The first of staged changes, unstaged changes and the last commit that changes code. */
export async function readDefaultFix(tree: WorkingTree, changesCode: (files: FileChange[]) => boolean): Promise<Fix> {
  const status = await readStatus(tree.root, { submodules: true });
  const passedOver: Fix[] = [];
  const withReasons = (fix: Fix): Fix => ({ ...fix, notes: [...passedOver.flatMap(whyPassedOver), ...fix.notes] });

  for (const read of [readStaged, readUnstaged]) {
    const fix = await read(tree, status);
    // A new or deleted file holds no fix.
    if (changesCode(fix.files.filter((file) => file.before !== "" && file.after !== ""))) return withReasons(fix);
    if (fix.files.length + fix.setAside.length > 0) passedOver.push(fix);
  }
  if (!status.hasCommits) throw noCommits();

  // Where the last commit has no fix either, what the user has just changed is the more useful thing to explain.
  const uncommitted = passedOver.at(-1);
  try {
    const fix = await readCommitFix(tree, "HEAD");
    return uncommitted && !changesCode(fix.files) ? uncommitted : withReasons(fix);
  } catch (error) {
    if (uncommitted && error instanceof UserError) return uncommitted;
    throw error;
  }
}

function whyPassedOver({ source, setAside, notes }: Fix): string[] {
  const [unread] = setAside;
  const why = unread ? `${unread.path} could not be used (${unread.reason})` : "they edit no existing code";
  return [`The ${source.label} were passed over: ${why}.`, ...notes];
}
