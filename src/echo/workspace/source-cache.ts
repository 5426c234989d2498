import { isAscii } from "node:buffer";
import { closeSync, constants, fstatSync, openSync, readSync } from "node:fs";
import { sideOfBytes, type Side } from "../../platform/git-conversions";
import { isLargerThan, largerThan, LARGEST_SOURCE } from "../../platform/limits";
import type { Language } from "../syntax/languages";
import type { Tree } from "../syntax/node";
import { parseFile, parseInBackground } from "../syntax/parser";
import { reasonToSkipText } from "./file-kinds";
import { WordFilter } from "./word-filter";

/** A text that is kept gets `words` once the process is idle. */
export type Content = { text: string; words?: WordFilter } | { skipped: string };

/** In characters of source. A tree takes some thirty times the memory of its text. */
const TEXT_BUDGET = 48_000_000;
const TREE_BUDGET = 4_000_000;
/** A file this young may have changed since git called it unmodified. */
const SETTLING_MS = 2000;
const IDLE_MS = 300;
const INDEXED_AT_ONCE = 100;
const PLAIN_FILES_ONLY = constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK;
const TOO_LARGE = { skipped: largerThan(LARGEST_SOURCE) };
const NOT_A_FILE = /^(ENOENT|ENOTDIR|ELOOP|EISDIR|EAGAIN|ESPIPE|ENXIO)$/;

/** What git says a file holds: the hash of its blob, as of `at`. */
export interface Version {
  blob: string;
  at: number;
}

/**
 * Keeps texts and recent trees between scans. Git has just compared every file with its index, so a text is reused for
 * as long as git calls its file unmodified; asking the file system again would cost more than the rest of a warm scan.
 */
export class SourceCache {
  private readonly texts = new Map<string, { blob: string; content: Content }>();
  private readonly trees = new Map<string, Tree>();
  private readonly derived = new Map<string, { inputs: readonly unknown[]; value: unknown }>();
  private readonly unindexed: Content[] = [];
  private indexer?: NodeJS.Timeout;
  private textSize = 0;
  private treeSize = 0;
  private readonly buffer = Buffer.allocUnsafeSlow(LARGEST_SOURCE + 1);

  /** Undefined for what is not a plain file: deleted, a link, a submodule. Without a version, nothing is kept. */
  read(path: string, version?: Version): Content | undefined {
    const known = this.texts.get(path);
    if (known && known.blob === version?.blob) return known.content;
    let file: number | undefined;
    try {
      file = openSync(path, PLAIN_FILES_ONLY);
      const size = readSync(file, this.buffer, 0, this.buffer.length, 0);
      const content = contentOf(this.buffer.subarray(0, size), path);
      if (
        version &&
        fstatSync(file).mtimeMs < version.at - SETTLING_MS &&
        (known ?? (this.textSize += size) < TEXT_BUDGET)
      ) {
        this.texts.set(path, { blob: version.blob, content });
        this.unindexed.push(content);
        this.indexer = this.indexer?.refresh() ?? setTimeout(() => this.indexSome(), IDLE_MS).unref();
      }
      return content;
    } catch (error) {
      const { code = "unknown error" } = error as NodeJS.ErrnoException;
      return NOT_A_FILE.test(code) ? undefined : { skipped: `unreadable (${code})` };
    } finally {
      if (file !== undefined) closeSync(file);
    }
  }

  /** Keeps the last value of each name, for as long as its inputs are the same. */
  remember<Value>(name: string, inputs: readonly unknown[], compute: () => Value): Value {
    const known = this.derived.get(name);
    if (known?.inputs.length === inputs.length && known.inputs.every((input, at) => input === inputs[at]))
      return known.value as Value;
    const value = compute();
    this.derived.set(name, { inputs, value });
    return value;
  }

  tree(path: string, text: string, language: Language): Tree {
    return this.keep(path, this.knownTree(path, text, language) ?? parseFile(text, language));
  }

  async treeInBackground(path: string, text: string, language: Language): Promise<Tree> {
    return this.keep(path, this.knownTree(path, text, language) ?? (await parseInBackground(text, language)));
  }

  private indexSome(): void {
    for (const content of this.unindexed.splice(-INDEXED_AT_ONCE))
      if ("text" in content) content.words = new WordFilter(content.text);
    if (this.unindexed.length > 0) setTimeout(() => this.indexSome()).unref();
  }

  private knownTree(path: string, text: string, language: Language): Tree | undefined {
    const tree = this.trees.get(path);
    return tree?.fileText === text && tree.language.family === language.family ? tree : undefined;
  }

  private keep(path: string, tree: Tree): Tree {
    this.forgetTree(path);
    this.trees.set(path, tree);
    this.treeSize += tree.fileText.length;
    for (const oldest of this.trees.keys()) {
      if (this.treeSize <= TREE_BUDGET) break;
      this.forgetTree(oldest);
    }
    return tree;
  }

  private forgetTree(path: string): void {
    this.treeSize -= this.trees.get(path)?.fileText.length ?? 0;
    this.trees.delete(path);
  }
}

function contentOf(bytes: Buffer, path: string): Content {
  if (bytes.length > LARGEST_SOURCE) return TOO_LARGE;
  // Plain ASCII reads the same in any encoding, and asking about every file would slow a scan.
  const side = isAscii(bytes) && !bytes.includes(0) ? bytes.toString("latin1") : sideOfBytes(bytes, path);
  return contentOfSide(side, path);
}

export function contentOfSide(side: Side, path?: string): Content {
  return typeof side === "string" ? sourceOrSkipped(side, path) : { skipped: side.reason };
}

export function sourceOrSkipped(text: string, path?: string): Content {
  if (isLargerThan(text, LARGEST_SOURCE)) return TOO_LARGE;
  const skipped = reasonToSkipText(text, path);
  return skipped ? { skipped } : { text };
}
