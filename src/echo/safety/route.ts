// How the file that gets an edit stands to the fixed file: folder, package, modules, headers and cycles of imports.
// What a file depends on through others is read from the texts, since a parse of each would not pay.
import { posix } from "node:path";
import { groupBy } from "../../platform/group-by";
import type { Import } from "../languages/imports";
import type { Probe } from "../pattern/probe";
import type { Repository, Sources } from "../semantics/repository";
import type { Tree } from "../syntax/node";
import { hasToken } from "../syntax/tokens";

export interface Source {
  path: string;
  tree: Tree;
}

export interface Headers {
  /** The repository's, by their keys. */
  own: Set<string>;
  system: Set<string>;
}

/** The crate, package or module that a file is built in. */
const unitOf = (path: string): string => /^((?:.*\/)?packages\/[^/]+|.*(?=\/src\/))/.exec(path)?.[0] ?? "";

export const stemOf = (path: string): string => path.replace(/\.\w+$/, "").replace(/\/(index|__init__)$/, "");

function includedBy({ path, tree }: Source, sources: Sources): Headers {
  const byName = sources.remember("by name", () => groupBy(sources.keys, (key) => posix.basename(key)));
  const headers: Headers = { own: new Set(), system: new Set() };
  const add = (from: string, code: string): void => {
    for (const [, name = ""] of code.matchAll(/^[ \t]*#[ \t]*include[ \t]*["<]([^">\n]+)/gm)) {
      const tail = `/${name.replace(/^(\.\.?\/)+/, "")}`;
      const namesakes = byName.get(posix.basename(name))?.filter((key) => `/${key}`.endsWith(tail));
      const key = namesakes?.find((each) => each === posix.join(posix.dirname(from), name)) ?? namesakes?.[0];
      if (key === undefined) headers.system.add(name);
      else headers.own.add(key);
    }
  };
  add(path, tree.text);
  // A set is walked to its end as it grows.
  for (const key of headers.own) add(key, sources.textOf(key));
  return headers;
}

/** The folders of the repository that a Go package needs, its own included. */
function packagesUnder(module: string, sources: Sources): Set<string> {
  const packages = sources.remember("packages", () => groupBy(sources.keys, (key) => posix.dirname(key)));
  const foldersOf = (imported: string): string[] => {
    const [host = "", ...steps] = imported.split("/");
    const folder = steps.map((_step, at) => steps.slice(at).join("/")).find((tail) => packages.has(tail));
    // The standard library's paths have no domain.
    return folder !== undefined && host.includes(".") && module.startsWith(host) ? [folder] : [];
  };
  const reached = new Set(foldersOf(module));
  for (const folder of reached)
    for (const key of packages.get(folder) ?? [])
      for (const [, imported = ""] of sources.textOf(key).matchAll(/^(?:import |\t)(?:\w+ )?"([^"\n]+)"$/gm))
        for (const next of foldersOf(imported)) reached.add(next);
  return reached;
}

export class Route {
  readonly from: Source;
  readonly to: Source;
  readonly family: string;
  readonly isSameFile: boolean;
  readonly isSameFolder: boolean;
  readonly isSameUnit: boolean;

  constructor(
    readonly probe: Probe,
    path: string,
    tree: Tree,
  ) {
    this.from = { path: probe.template.path, tree: probe.template.after };
    this.to = { path, tree };
    this.family = tree.language.family;
    this.isSameFile = path === this.from.path;
    this.isSameFolder = posix.dirname(path) === posix.dirname(this.from.path);
    this.isSameUnit = unitOf(path) === unitOf(this.from.path);
  }

  get repository(): Repository | undefined {
    return this.probe.repository?.();
  }

  /** Whether the file that gets the edit has this name in its code already. */
  uses(name: string): boolean {
    return hasToken(this.to.tree.root.uncommented, name);
  }

  /** Whether any file that is built with it has this text. */
  isUsedInUnit(text: string): boolean {
    const sources = this.repository?.sources;
    const unit = unitOf(this.to.path);
    return sources?.keys.some((key) => unitOf(key) === unit && sources.textOf(key).includes(text)) ?? false;
  }

  /** The same for all spellings of one module. */
  moduleOf({ path }: Import, importer: Source): string {
    if (!path.startsWith(".")) return path;
    const asFolders = path.replace(/(?<=\w)\./g, "/").replace(/^\.+/, (dots) => `./${"../".repeat(dots.length - 1)}`);
    const joined = posix.join(posix.dirname(importer.path), this.family === "python" ? asFolders : path);
    return joined.replace(/(\/index)?(\.[mc]?[jt]sx?)?\/?$/, "");
  }

  /** Whether a module, as `moduleOf` gives it, may be the file with this path, less its extension. */
  leadsTo(module: string, stem: string): boolean {
    const tail = module.replace(/^[@~#]\//, "");
    return `/${stem}`.endsWith(`/${this.family === "python" ? tail.replaceAll(".", "/") : tail}`);
  }

  /** The headers of the fixed file and of the other, through any number of headers. */
  headers(): [Headers, Headers] | undefined {
    const sources = this.repository?.sources;
    return sources && [includedBy(this.from, sources), includedBy(this.to, sources)];
  }

  /** Whether what the fixed file imports needs the other file in its turn. Only Go and Python refuse that. */
  makesCycle(entry: Import): boolean {
    const { repository, family, to } = this;
    if (!repository) return false;
    if (family === "go") return packagesUnder(entry.path, repository.sources).has(posix.dirname(to.path));
    const key = family === "python" ? repository.fileOf(entry.path, this.from.tree) : undefined;
    if (key === undefined || key === to.path) return false;
    const modules = repository.sources.textOf(key).match(/^(from|import) \S+/gm) ?? [];
    return modules.some((line) => line.split(/[ .]/).at(-1) === posix.basename(stemOf(to.path)));
  }
}
