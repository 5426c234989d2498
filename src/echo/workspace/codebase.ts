import { resolve, sep } from "node:path";
import {
  hasUnreadableName,
  parseListing,
  readListing,
  UNREADABLE_NAME,
  type Listing,
} from "../../platform/git-listing";
import { relativePath } from "../../platform/paths";
import { countOf } from "../../platform/wording";
import { fileKey, type FileRef } from "../model";
import { reasonToSkipPath } from "./file-kinds";
import { SourceCache, sourceOrSkipped, type Content, type Version } from "./source-cache";

export { SourceCache };

export interface CodebaseOptions {
  /** The absolute root of the fix's repository. */
  root: string;
  /** The absolute roots of other repositories to search. */
  also?: string[];
  /** Files or folders to search, from the root. */
  scope?: string[];
  exclude?: (path: string) => boolean;
  /** The editor's text of unsaved files, by absolute path. */
  unsaved?: ReadonlyMap<string, string>;
  /** The files to search, in place of those that git lists. */
  paths?: readonly string[];
  cache?: SourceCache;
}

/** Beyond this many characters a text is read again when needed, so that memory does not grow with the repository. */
const SNAPSHOT_BUDGET = 16_000_000;

const firstFew = (paths: readonly string[]): string =>
  paths.slice(0, 3).join(", ") + (paths.length > 3 ? " and others" : "");

/** The files that one scan searches, as they were when it first read them. */
export class Codebase {
  readonly cache: SourceCache;
  /** What the repository has and `files` leaves out. Complete once that has answered. */
  readonly notes: string[] = [];
  private readonly listing: Promise<FileRef[]>;
  private readonly snapshot = new Map<string, Content | undefined>();
  /** By repository, where a cache makes it worth knowing which files are unmodified. */
  private readonly listings = new Map<string, { blobs: Map<string, string | undefined>; at: number }>();
  private snapshotSize = 0;

  constructor(private readonly options: CodebaseOptions) {
    this.cache = options.cache ?? new SourceCache();
    this.listing = this.list();
    // Whoever awaits the listing gets its failure; it must not surface early as an unhandled one.
    this.listing.catch(() => undefined);
  }

  /** Every file that git does not ignore. */
  files(): Promise<FileRef[]> {
    return this.listing;
  }

  isInScope(file: FileRef): boolean {
    const { scope = [], exclude } = this.options;
    const key = fileKey(file);
    const holds = (folder: string): boolean =>
      folder === "" || folder === "." || key === folder || key.startsWith(`${folder}/`);
    return (scope.length === 0 || file.repository !== undefined || scope.some(holds)) && !exclude?.(file.path);
  }

  absolutePath(key: string): string {
    // Resolving every path would slow a scan. On Windows, a repository on another drive has absolute keys.
    return sep === "/" && !key.startsWith("..") ? `${this.options.root}/${key}` : resolve(this.options.root, key);
  }

  read(file: FileRef): Content | undefined {
    const key = fileKey(file);
    if (this.snapshot.has(key)) return this.snapshot.get(key);
    const skipped = reasonToSkipPath(file.path);
    if (skipped) return { skipped };
    const listing = this.listings.get(file.repository ?? "");
    const blob = listing?.blobs.get(file.path);
    return this.load(key, listing && blob ? { blob, at: listing.at } : undefined);
  }

  /** A file's text, or nothing where it is skipped. */
  sourceOf(file: FileRef): string {
    const content = this.read(file);
    return content && "text" in content ? content.text : "";
  }

  textOf(key: string): string | undefined {
    const content = this.snapshot.get(key) ?? this.load(key);
    return content && "text" in content ? content.text : undefined;
  }

  /** Fixes the text that a file's findings refer to, whatever happens on disk afterwards. */
  pin(key: string, text: string): void {
    this.snapshot.set(key, { text });
  }

  private load(key: string, version?: Version): Content | undefined {
    const path = this.absolutePath(key);
    const text = this.options.unsaved?.get(path);
    const content = text === undefined ? this.cache.read(path, version) : sourceOrSkipped(text, path);
    this.snapshotSize += content && "text" in content ? content.text.length : 0;
    if (this.snapshotSize < SNAPSHOT_BUDGET) this.snapshot.set(key, content);
    return content;
  }

  private noteUnlisted({ submodules, outsideSparseCheckout }: Omit<Listing, "blobs">): void {
    const { root, also = [] } = this.options;
    const unsearched = [...submodules].filter(
      (path) => this.isInScope({ path }) && !also.includes(resolve(root, path)),
    );
    if (unsearched.length > 0) {
      const named = firstFew(unsearched);
      this.notes.push(`Submodules were not searched: ${named}. \`echofix echo --also FOLDER\` searches one.`);
    }
    if (outsideSparseCheckout > 0)
      this.notes.push(`Not searched: ${countOf(outsideSparseCheckout, "file")} outside the sparse checkout.`);
  }

  private noteMisnamed(paths: readonly string[]): void {
    if (paths.length === 0) return;
    const files = `${countOf(paths.length, "file")} ${UNREADABLE_NAME}`;
    this.notes.push(`Not searched: ${files} (${firstFew(paths)}). Rename each with \`git mv\`.`);
  }

  private async list(): Promise<FileRef[]> {
    const { root, also = [], paths, cache } = this.options;
    if (paths) return paths.map((path) => ({ path }));
    const lists = [...new Set([root, ...also])].map(async (folder): Promise<FileRef[]> => {
      const repository = relativePath(root, folder);
      const at = Date.now();
      const listing = await readListing(folder, cache !== undefined);
      const { blobs, files, misnamed, ...unlisted } = this.cache.remember(
        `listing ${folder}`,
        [listing, repository],
        () => {
          const parsed = parseListing(folder, listing);
          const files = [...parsed.blobs.keys()].map((path) => (repository ? { path, repository } : { path }));
          const misnamed = listing.includes("\uFFFD")
            ? files.filter(({ path }) => hasUnreadableName(folder, path))
            : [];
          return { ...parsed, files, misnamed };
        },
      );
      if (folder === root) this.noteUnlisted(unlisted);
      this.noteMisnamed(misnamed.filter((file) => this.isInScope(file)).map(fileKey));
      if (cache) this.listings.set(repository, { blobs, at });
      return files;
    });
    return (await Promise.all(lists)).flat();
  }
}
