// What a file depends on, through any number of others. It is read from the texts, since a parse of each would not pay.
import { posix } from "node:path";
import { groupBy } from "../../platform/group-by";
import type { Import } from "../languages/imports";
import type { Repository } from "../semantics/repository";
import type { Tree } from "../syntax/node";

export interface Headers {
  /** The repository's, by their keys. */
  own: Set<string>;
  system: Set<string>;
}

export function headersOf(path: string, text: string, { sources }: Repository): Headers {
  const byName = sources.remember("by name", () => groupBy(sources.keys, (key) => posix.basename(key)));
  const headers: Headers = { own: new Set(), system: new Set() };
  const add = (from: string, code: string): void => {
    for (const [, name = ""] of code.matchAll(/^[ \t]*#[ \t]*include[ \t]*["<]([^">\n]+)/gm)) {
      const namesakes = byName
        .get(posix.basename(name))
        ?.filter((key) => `/${key}`.endsWith(`/${name.replace(/^(\.\.?\/)+/, "")}`));
      const key = namesakes?.find((each) => each === posix.join(posix.dirname(from), name)) ?? namesakes?.[0];
      if (key === undefined) headers.system.add(name);
      else headers.own.add(key);
    }
  };
  add(path, text);
  // A set is walked to its end as it grows.
  for (const key of headers.own) add(key, sources.textOf(key));
  return headers;
}

function goLeadsTo(module: string, path: string, { sources }: Repository): boolean {
  const packages = sources.remember("packages", () => groupBy(sources.keys, (key) => posix.dirname(key)));
  const folderOf = (imported: string): string[] => {
    const steps = imported.split("/");
    const tails = steps.slice(1).map((_step, at) => steps.slice(at + 1).join("/"));
    return imported.startsWith(`${module.split("/")[0] ?? ""}/`)
      ? tails.filter((tail) => packages.has(tail)).slice(0, 1)
      : [];
  };
  const reached = new Set(
    /^(net|os|io|path|encoding|crypto|text|html|log|go|database|sync|math)\//.test(module) ? [] : folderOf(module),
  );
  for (const folder of reached)
    for (const key of packages.get(folder) ?? [])
      for (const [, imported = ""] of sources.textOf(key).matchAll(/^(?:import |\t)(?:\w+ )?"([^"\n]+)"$/gm))
        for (const next of folderOf(imported)) reached.add(next);
  return reached.has(posix.dirname(path));
}

/** Whether what `from` imports by `entry` needs the file at `path` in its turn. Only Go and Python refuse that. */
export function leadsTo(entry: Import, from: Tree, path: string, repository: Repository): boolean {
  if (repository.family === "go") return goLeadsTo(entry.path, path, repository);
  const key = repository.family === "python" ? repository.fileOf(entry.path, from) : undefined;
  if (key === undefined || key === path) return false;
  const { dir, name } = posix.parse(path);
  const module = name === "__init__" ? posix.basename(dir) : name;
  return (
    repository.sources
      .textOf(key)
      .match(/^(from|import) \S+/gm)
      ?.some((line) => line.split(/[ .]/).at(-1) === module) ?? false
  );
}
