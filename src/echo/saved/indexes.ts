// What saved patterns know of the other files. Nothing is read until a pattern asks.
import type { Index } from "../evidence/uses";
import type { FileRef } from "../model";
import { sourcesOf } from "../scan/prepare";
import { Repository, type Sources } from "../semantics/repository";
import { Results } from "../semantics/results";
import type { Tree } from "../syntax/node";
import type { Codebase } from "../workspace/codebase";

const NO_SOURCES: Sources = {
  keys: [],
  textOf: () => "",
  treeOf: () => undefined,
  remember: (_name, compute) => compute(),
};

/** The text that is checked may be an editor's, a staged one or a branch's, and so in no file of the codebase. */
class RepositoryAround extends Repository {
  constructor(
    family: string,
    sources: Sources,
    private readonly paths: WeakMap<Tree, string>,
  ) {
    super(family, sources);
  }

  override keyOf(tree: Tree): string | undefined {
    return this.paths.get(tree) ?? super.keyOf(tree);
  }
}

export class Indexes {
  private readonly paths = new WeakMap<Tree, string>();
  private readonly built = new Map<string, { repository: Repository; results?: { value: Results | undefined } }>();
  private source?: { codebase: Codebase; files: readonly FileRef[] };

  /** Until this is called, there are no other files. Call it again when they have changed. */
  async read(codebase: Codebase): Promise<this> {
    this.source = { codebase, files: await codebase.files() };
    this.built.clear();
    return this;
  }

  /** Says which file a tree is the text of, so that its imports can be followed. */
  locate(tree: Tree, path: string): Tree {
    this.paths.set(tree, path);
    return tree;
  }

  readonly of = (family: string): Index => ({
    repository: () => this.build(family).repository,
    results: () => {
      const built = this.build(family);
      return (built.results ??= { value: Results.of(built.repository) }).value;
    },
  });

  private build(family: string): NonNullable<ReturnType<Indexes["built"]["get"]>> {
    const { source } = this;
    const built = this.built.get(family) ?? {
      repository: new RepositoryAround(
        family,
        source ? sourcesOf(family, source.codebase, source.files) : NO_SOURCES,
        this.paths,
      ),
    };
    this.built.set(family, built);
    return built;
  }
}
