import { join } from "node:path";
import { Codebase, type CodebaseOptions, type FileRef } from "../../echo";
import { git } from "../../platform/git";
import { filesOfCommit } from "../../platform/git-objects";
import type { Change } from "./model";
import { readStoredTexts } from "./stored-files";

/** A commit's files. The disk serves those that it has unchanged; `texts` holds the others. */
export interface Snapshot {
  paths: string[];
  texts: Map<string, string>;
}

export async function snapshotOf(root: string, commit: string): Promise<Snapshot> {
  // Unlike `git diff`, this never writes to the index.
  const listing = git(root, ["diff-index", "-z", "--name-only", "--no-renames", commit, "--"]);
  const [blobs, names] = await Promise.all([filesOfCommit(root, commit), listing]);
  const differing = new Set(names.split("\0"));
  const texts = await readStoredTexts(root, blobs, [...differing]);
  return { paths: [...blobs.keys()].filter((path) => !differing.has(path) || texts.has(path)), texts };
}

/**
 * The code as it would be with a change, which is never written anywhere. Uncommitted and untracked work is no part of
 * it: that would hide siblings, or be quoted in a public review.
 */
export class ChangedCodebase extends Codebase {
  private readonly listed: FileRef[];

  constructor(options: CodebaseOptions, snapshot: Snapshot, { files, removed, unread }: Change) {
    const texts = [...snapshot.texts, ...files.map(({ path, after }) => [path, after] as const)];
    super({ ...options, unsaved: new Map(texts.map(([path, text]) => [join(options.root, path), text])) });
    const gone = new Set([...removed, ...unread.map(({ path }) => path)]);
    const paths = new Set([...snapshot.paths.filter((path) => !gone.has(path)), ...files.map(({ path }) => path)]);
    this.listed = [...paths].map((path) => ({ path }));
  }

  override async files(): Promise<FileRef[]> {
    // The listing of the disk tells which cached texts are still good.
    await super.files();
    return this.listed;
  }
}
