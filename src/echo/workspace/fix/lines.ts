import { diffArrays } from "diff";
import { readStatus } from "../../../platform/git-changes";
import { storedSide, type Side } from "../../../platform/git-conversions";
import { lastTouched } from "../../../platform/git-history";
import { readObjects } from "../../../platform/git-objects";
import { LARGEST_SOURCE } from "../../../platform/limits";
import { UserError } from "../../../platform/user-error";
import { comparableSide, withLineEndsOf } from "./changed-texts";
import { readCommitFix } from "./committed";
import { DESCRIBE_INSTEAD, noCommits, type Fix, type WorkingTree } from "./fix";
import { findMoves } from "./moves";

interface Lines {
  first: number;
  last: number;
}

/** The uncommitted change at some lines of a file, or else the commit that last touched them. */
export async function readLinesFix(tree: WorkingTree, path: string, selected: Lines): Promise<Fix> {
  const lines = { first: Math.min(selected.first, selected.last), last: Math.max(selected.first, selected.last) };
  const place = lines.first === lines.last ? `${path}:${lines.first}` : `${path}:${lines.first}-${lines.last}`;
  const nothingThere = (why: string): UserError =>
    new UserError("no-change", {
      message: `There is no fix to read at ${place}: ${why}.`,
      nextStep: `Select lines that the fix changed, or ${DESCRIBE_INSTEAD}.`,
    });
  const textOf = (side: Side): string => {
    if (typeof side !== "string") throw nothingThere(`the file is ${side.reason}`);
    return side;
  };

  const status = await readStatus(tree.root);
  if (!status.hasCommits) throw noCommits();
  // The status knows the old blob of a renamed file.
  const moved = (await findMoves(tree, status)).find((change) => change.path === path);
  const renamedFrom = status.staged.find((change) => change.path === path)?.beforeBlob ?? moved?.beforeBlob;
  const [committed, staged] = await readObjects(
    tree.root,
    [renamedFrom ?? `HEAD:${path}`, `:0:${path}`],
    LARGEST_SOURCE,
  );
  const after = textOf(await comparableSide(tree, path));

  // A file that is staged but was never committed still has an earlier version.
  const earlier = committed ?? staged;
  if (!earlier) throw nothingThere("git has no earlier version of the file");
  const before = withLineEndsOf(after, textOf(await storedSide(tree.root, path, earlier, LARGEST_SOURCE)));
  const unchanged = unchangedLines(before, after, lines);
  if (unchanged === "changed") {
    const source = { kind: "unstaged", label: `uncommitted change at ${place}` } as const;
    return { source, files: [{ path, before, after, onlyLines: lines }], setAside: [], notes: [] };
  }

  const blamed =
    committed && unchanged && (await lastTouched(tree.root, moved?.oldPath ?? path, unchanged.first, unchanged.last));
  if (!blamed) throw nothingThere("no commit has those lines");
  const fix = await readCommitFix(tree, blamed.hash, blamed.path);
  const onlyLines = { first: blamed.first, last: blamed.last };
  return { ...fix, files: fix.files.map((file) => ({ ...file, onlyLines })) };
}

/** Where lines of `after` were in `before`; `undefined` if they lie past its end. */
function unchangedLines(before: string, after: string, { first, last }: Lines): Lines | "changed" | undefined {
  const split = (text: string): string[] => text.replace(/\r?\n$/, "").split(/\r?\n/);
  const oldLines = split(before);
  // A file that was rewritten would take minutes to compare, and has changed everywhere.
  const parts = diffArrays(oldLines, split(after), { maxEditLength: 5000 });
  if (!parts) return "changed";
  let [line, shift] = [1, 0];
  for (const [index, { added, removed, count }] of parts.entries()) {
    if (added && line <= last && line + count > first) return "changed";
    // Lines that were only deleted belong to the lines on both sides of the gap.
    if (removed && !parts[index + 1]?.added && line >= first && line - 1 <= last) return "changed";
    if (line > last) break;
    if (added || removed) shift += removed ? count : -count;
    if (!removed) line += count;
  }
  if (first + shift > oldLines.length) return undefined;
  return { first: first + shift, last: Math.min(last + shift, oldLines.length) };
}
