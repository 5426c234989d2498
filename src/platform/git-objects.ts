import { decodeText } from "./encoding";
import { git, isFileMode, requireOutput, tryGit } from "./git";
import { isFullHash, withOneFetch } from "./git-partial-clone";
import { UserError } from "./user-error";

export interface GitObject {
  hash: string;
  type: string;
  /** Absent past the limit on size. */
  content?: Buffer;
}

/** Splits the output of `git cat-file --batch` as it arrives, so that a huge blob is never held in memory. */
class BatchReader {
  readonly objects: (GitObject | undefined)[] = [];
  private header = "";
  private body: { object: GitObject; bytesLeft: number; pieces?: Buffer[] } | undefined;

  constructor(private readonly maxBytes: number) {}

  read(chunk: Buffer): void {
    for (let rest = chunk; rest.length > 0;) {
      if (this.body) {
        const piece = rest.subarray(0, this.body.bytesLeft);
        rest = rest.subarray(piece.length);
        this.body.pieces?.push(piece);
        this.body.bytesLeft -= piece.length;
        if (this.body.bytesLeft > 0) return;
        if (this.body.pieces) this.body.object.content = Buffer.concat(this.body.pieces).subarray(0, -1);
        this.body = undefined;
      } else {
        const end = rest.indexOf("\n");
        this.header += rest.toString("latin1", 0, end === -1 ? undefined : end);
        if (end === -1) return;
        rest = rest.subarray(end + 1);
        this.startObject();
      }
    }
  }

  private startObject(): void {
    const [, hash, type, size] = /^([0-9a-f]+) (\w+) (\d+)$/.exec(this.header) ?? [];
    this.header = "";
    const object = hash && type ? { hash, type } : undefined;
    this.objects.push(object);
    // A newline follows the content.
    if (object)
      this.body = { object, bytesLeft: Number(size) + 1, pieces: Number(size) > this.maxBytes ? undefined : [] };
  }
}

/**
 * Reads objects in one process. Names go through standard input, so none can be taken for an option.
 * If a partial clone has to fetch, it also fetches the hashes that are `upcoming`.
 */
export async function readObjects(
  root: string,
  names: readonly string[],
  maxBytes = Infinity,
  upcoming: readonly string[] = [],
): Promise<(GitObject | undefined)[]> {
  if (names.length === 0) return [];
  // A line break would split one name in two. An empty name is reported as missing.
  const input = names.map((name) => (/[\n\0]/.test(name) ? "\n" : `${name}\n`)).join("");
  let reader = new BatchReader(maxBytes);
  const outcome = await withOneFetch(
    root,
    (attempt) => {
      reader = new BatchReader(maxBytes);
      return tryGit(root, ["cat-file", "--batch"], { ...attempt, input, onData: (chunk) => reader.read(chunk) });
    },
    async () => [...(await hashesOf(root, names)), ...upcoming],
  );
  requireOutput(root, outcome);
  return reader.objects;
}

/** The plain files of a commit, each with its blob. No blob is read. */
export async function filesOfCommit(root: string, commit: string): Promise<Map<string, string>> {
  const records = (await git(root, ["ls-tree", "-r", "-z", "--full-tree", commit])).split("\0");
  return new Map(
    records.filter(isFileMode).map((record) => {
      const tab = record.indexOf("\t");
      return [record.slice(tab + 1), record.slice(record.lastIndexOf(" ", tab) + 1, tab)];
    }),
  );
}

/** Those of names that are a hash or COMMIT:PATH. */
async function hashesOf(root: string, names: readonly string[]): Promise<string[]> {
  const hashes = names.filter(isFullHash);
  for (const commit of new Set(names.flatMap((name) => /^\w[^:]*(?=:)/.exec(name) ?? []))) {
    const files = await filesOfCommit(root, commit).catch(() => undefined);
    for (const name of names.filter((each) => each.startsWith(`${commit}:`))) {
      const blob = files?.get(name.slice(commit.length + 1));
      if (blob) hashes.push(blob);
    }
  }
  return hashes;
}

export interface Commit {
  hash: string;
  /** As recorded: a shallow clone may lack them. */
  parents: string[];
  message: string;
}

/** Nothing for a name that is no commit. It fails only where the repository itself cannot be read. */
export async function readCommit(root: string, rev: string): Promise<Commit | undefined> {
  const [object] = await readObjects(root, [rev]).catch(async (error: unknown) => {
    // Git dies on some names, such as the upstream of a branch that has none, rather than call them missing.
    if (!(error instanceof UserError && error.code === "git-failed")) throw error;
    await readObjects(root, ["HEAD"]);
    return [];
  });
  if (object?.type === "tag") return readCommit(root, `${object.hash}^{}`);
  if (object?.type !== "commit" || !object.content) return undefined;
  const [headers = "", ...paragraphs] = (decodeText(object.content)?.text ?? object.content.toString()).split("\n\n");
  const parents = headers.match(/(?<=^parent )\w+$/gm) ?? [];
  // Git knows the names of more encodings than Node does.
  const message = /^encoding /m.test(headers)
    ? await git(root, ["log", "--max-count=1", "--format=%B", object.hash, "--"])
    : paragraphs.join("\n\n");
  return { hash: object.hash, parents, message: message.trim() };
}

export const shortHash = (hash: string): string => hash.slice(0, 7);
