// Echoes one past fix against today's code, and keeps the findings that are sure enough to be listed.
import { kindOf, languageOf, prepareScan, type Echo, type FileChange, type Pattern, type Scan } from "../echo";
import { reasonOverLimit } from "../platform/limits";
import { UserError } from "../platform/user-error";
import type { Present } from "./present";
import { isTheFix, stillStands, wasLeftTwice } from "./second-thoughts";
import { siblingsIn, type Selection } from "./selection";

export interface Sibling {
  echo: Echo;
  pattern: Pattern;
  /** Equal for the patterns of fixes that mend the same mistake. */
  kind: string;
  /** Higher is surer. Comparable between fixes. */
  score: number;
}

export interface PastEcho {
  /** Those of its edits that still stand. */
  kinds: string[];
  siblings: Sibling[];
}

/** Beside more edits than these, an edit is a step of a larger change, whose places are seldom sure. */
const MOST_OTHER_EDITS = 3;
/** Parsing is what an echo costs, so the whole one runs only if its most promising places hold a sure sibling. */
const GLANCE = { hits: 10, files: 3, leastPriority: 0.8 };

async function scanFor(files: FileChange[], { codebase, platforms }: Present): Promise<Scan | undefined> {
  // On other cores. A file that is past a limit is refused again at once, and set aside.
  const parse = (key: string, path: string, text: string): Promise<unknown> =>
    codebase.cache.treeInBackground(codebase.absolutePath(key), text, languageOf(path, text)).catch(reasonOverLimit);
  await Promise.all(
    files.flatMap(({ path, before, after }) => [parse(`${path}@before`, path, before), parse(path, path, after)]),
  );
  return prepareScan({ kind: "fix", files }, codebase, { platforms }).catch((error: unknown) => {
    if (error instanceof UserError && ["no-code-change", "no-valid-pattern"].includes(error.code)) return undefined;
    throw error;
  });
}

export async function echoPastFix(
  files: FileChange[],
  present: Present,
  selection: Selection,
  signal?: AbortSignal,
): Promise<PastEcho> {
  const scan = files.length > 0 ? await scanFor(files, present) : undefined;
  const learnt = scan?.learnt ?? [];
  if (!scan || (!selection.hasEveryBug && learnt.some(({ otherEdits }) => otherEdits > MOST_OTHER_EDITS)))
    return { kinds: [], siblings: [] };

  const standing = scan.patterns
    .filter((pattern) => stillStands(pattern, files, present))
    .map((pattern) => ({ pattern, kind: kindOf(pattern, learnt.find(({ id }) => id === pattern.id)?.rules ?? []) }));
  const search = async (glance?: typeof GLANCE): Promise<Sibling[]> => {
    const { skipped } = await scan.run({ signal, glance });
    for (const file of skipped) present.skipped.set(file.path, file);
    return siblingsIn(scan, selection).flatMap(({ echo, score }) => {
      if (!selection.hasEveryBug && wasLeftTwice(echo, files, present)) return [];
      const own = standing.find(({ pattern }) => pattern.id === echo.patternId);
      return own && !isTheFix(echo, own.pattern, present) ? { echo, score, ...own } : [];
    });
  };
  const isPromising = standing.length > 0 && (selection.hasEveryBug || (await search(GLANCE)).length > 0);
  return { kinds: standing.map(({ kind }) => kind), siblings: isPromising ? await search() : [] };
}
