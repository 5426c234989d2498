import { setImmediate as nextTurn } from "node:timers/promises";
import type { Content, Skipped } from "../../echo";
import type { GuardChecker } from "../../guards/checker";
import { withEdit, type Relapse } from "../../guards/model";
import type { ActionContext } from "../action";

/** Enough to keep every thread of the pool parsing, and few enough that their trees fit in memory. */
const FILES_AT_ONCE = 8;
const FILES_PER_TURN = 200;

export interface Scanned {
  filesScanned: number;
  skipped: Skipped[];
  relapses: Relapse[];
  /** The text of each file with a match. */
  texts: Map<string, string>;
}

export async function scanFiles(
  checker: GuardChecker,
  paths: readonly string[],
  read: (path: string) => Content | undefined,
  { signal, onProgress, withEdits = true }: Omit<ActionContext, "cwd"> & { withEdits?: boolean } = {},
): Promise<Scanned> {
  const scanned: Scanned = { filesScanned: 0, skipped: [], relapses: [], texts: new Map() };
  const byFile: Relapse[][] = [];
  const queue = paths.entries();
  const work = async (): Promise<void> => {
    for (const [index, path] of queue) {
      if (index % FILES_PER_TURN === 0) await nextTurn();
      signal?.throwIfAborted();
      onProgress?.(index, paths.length);
      const content = read(path);
      if (content && "skipped" in content) scanned.skipped.push({ path, reason: content.skipped });
      if (!content || "skipped" in content) continue;
      const relapses = await checker.checkInBackground(path, content.text);
      byFile[index] = relapses.map((relapse) => withEdit(withEdits ? relapse : { ...relapse, remedy: undefined }));
      const reason = checker.overLimit.get(path);
      if (reason) scanned.skipped.push({ path, reason });
      else scanned.filesScanned += 1;
      if (relapses.length > 0) scanned.texts.set(path, content.text);
    }
  };
  await Promise.all(Array.from({ length: FILES_AT_ONCE }, work));
  return { ...scanned, relapses: byFile.flat() };
}
