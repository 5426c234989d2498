// Finds the files that may declare a name. Nothing is parsed until a question leads to it.
import { posix } from "node:path";
import { groupBy } from "../../platform/group-by";
import type { Modules } from "../languages/adapter";
import { adapterFor } from "../languages/adapters";
import type { Tree } from "../syntax/node";
import { indexOfToken } from "../syntax/tokens";

/** The sources of one language family. */
export interface Sources {
  keys: readonly string[];
  textOf(key: string): string;
  /** Undefined for a file that cannot be parsed. */
  treeOf(key: string): Tree | undefined;
  /** Keeps what was worked out from the texts alone, for as long as none of them changes. */
  remember<Value>(name: string, compute: () => Value): Value;
}

/** Where each name is found by one of the groups of a regular expression. */
export function namesIn(sources: Sources, regex: RegExp): Map<string, { key: string; offset: number }[]> {
  const places = new Map<string, { key: string; offset: number }[]>();
  for (const key of sources.keys)
    for (const match of sources.textOf(key).matchAll(regex)) {
      const name = match.slice(1).find(Boolean) ?? "";
      const place = { key, offset: match.index + Math.max(0, indexOfToken(match[0], name)) };
      if (!places.get(name)?.push(place)) places.set(name, [place]);
    }
  return places;
}

export class Repository {
  private readonly modules: Modules;
  private byFileName?: Map<string, string[]>;
  private byLength?: Map<number, string[]>;
  private announced?: ReturnType<typeof namesIn>;

  constructor(
    readonly family: string,
    readonly sources: Sources,
  ) {
    this.modules = adapterFor(family).modules;
  }

  /** Undefined for a text that is in no file, such as the code before a fix, or in several. */
  keyOf({ text }: Tree): string | undefined {
    const { keys } = this.sources;
    this.byLength ??= groupBy(keys, (key) => this.sources.textOf(key).length);
    const same = this.byLength.get(text.length)?.filter((key) => this.sources.textOf(key) === text) ?? [];
    return same.length === 1 ? same[0] : undefined;
  }

  /** The one file that a module is. */
  fileOf(path: string, from: Tree): string | undefined {
    this.byFileName ??= groupBy(this.sources.keys, (key) => posix.basename(key));
    for (const wanted of this.modules.filesOf?.(path, this.keyOf(from)) ?? []) {
      const isMeant = (key: string): boolean => (wanted.startsWith("/") ? `/${key}`.endsWith(wanted) : key === wanted);
      const found = this.byFileName.get(posix.basename(wanted))?.filter(isMeant) ?? [];
      if (found.length > 0) return found.length === 1 ? found[0] : undefined;
    }
    return undefined;
  }

  /** All files that may declare a name. */
  announcing(name: string): string[] {
    const { announces } = this.modules;
    if (!announces) return [];
    this.announced ??= this.sources.remember("announced", () => namesIn(this.sources, announces));
    return [...new Set(this.announced.get(name)?.map(({ key }) => key))];
  }

  /** The files that may declare a name: in that module, or without one, those that `from` sees unasked. */
  filesWith(name: string, from: Tree, path?: string): string[] {
    const { isFolderScoped } = this.modules;
    const all = this.announcing(name);
    if (path !== undefined) {
      const within = all.filter((key) => this.modules.isIn?.(path, { key, text: this.sources.textOf(key) }));
      // Of `store` and `internal/store`, a path that ends in both means the longer.
      const longest = Math.max(...within.map((key) => posix.dirname(key).length));
      return isFolderScoped ? within.filter((key) => posix.dirname(key).length === longest) : within;
    }
    const home = this.keyOf(from);
    const near = all.filter((key) => home !== undefined && posix.dirname(key) === posix.dirname(home));
    return near.length > 0 || isFolderScoped ? near : all;
  }
}
