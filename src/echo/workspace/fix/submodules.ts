// A fix that was made in a submodule, as its superproject sees it.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { tryGit } from "../../../platform/git";
import { changesBetween, type SubmoduleMove } from "../../../platform/git-changes";
import { languageOf } from "../../syntax/languages";
import { readChangedTexts } from "./changed-texts";
import type { ChangedTexts, WorkingTree } from "./fix";

export const inSubmodule = (tree: WorkingTree, path: string): WorkingTree => ({ ...tree, root: join(tree.root, path) });

/** Adds what was read in a submodule, under its paths from the superproject. */
export function addSubmodule(texts: ChangedTexts, path: string, inner: ChangedTexts): void {
  const outward = <File extends { path: string }>(file: File): File => ({ ...file, path: `${path}/${file.path}` });
  texts.files.push(...inner.files.map(outward));
  texts.setAside.push(...inner.setAside.map(outward));
  texts.notes.push(...inner.notes);
  if (inner.files.length === 0) return;
  texts.submodules = [...(texts.submodules ?? []), path, ...(inner.submodules ?? []).map((each) => `${path}/${each}`)];
}

/** Why the commits between the two ends cannot be read as a fix, if they cannot. */
async function obstacleTo(root: string, { from, to }: SubmoduleMove): Promise<string | undefined> {
  if (!existsSync(join(root, ".git"))) return "a submodule that is not checked out: run `git submodule update --init`";
  const { ok, stderr } = await tryGit(root, ["merge-base", "--is-ancestor", from, to]);
  if (ok) return undefined;
  // Read backwards, its fixes would teach the bug as the fix.
  return stderr
    ? "a submodule that lacks these commits: run `git fetch` in it"
    : "a submodule that did not move forward";
}

/** Beside an edit to the superproject's own code, a submodule's new commits are an upgrade and no part of the fix. */
export async function addSubmoduleMoves(
  tree: WorkingTree,
  texts: ChangedTexts,
  moves: readonly SubmoduleMove[],
): Promise<void> {
  const hasOwnEdit = texts.files.some(({ path, before, after }) => before && after && languageOf(path).grammar);
  for (const move of moves) {
    const inner = inSubmodule(tree, move.path);
    const reason = hasOwnEdit ? "a submodule: run echo in it for its own fix" : await obstacleTo(inner.root, move);
    if (reason) texts.setAside.push({ path: move.path, reason });
    else addSubmodule(texts, move.path, await readBetween(inner, move.from, move.to));
  }
}

/** What changed from one commit to another, in its submodules too. */
export async function readBetween(tree: WorkingTree, from: string, to: string, only?: string): Promise<ChangedTexts> {
  const changes = (await changesBetween(tree.root, from, to)).filter(({ path }) => only === undefined || path === only);
  const texts = await readChangedTexts(tree, changes, "stored");
  await addSubmoduleMoves(
    tree,
    texts,
    changes.flatMap(({ submodule }) => submodule ?? []),
  );
  return texts;
}
