// An example stands in no file, so its names are looked up where the repository uses them.
import { groupBy } from "../../platform/group-by";
import type { Match } from "../evidence/match";
import { adapterFor } from "../languages/adapters";
import { importsOf, type Import } from "../languages/imports";
import { Inference } from "../semantics/inference";
import { meaningOf } from "../semantics/meaning";
import type { Repository } from "../semantics/repository";
import { typeOf } from "../semantics/resolve";
import { optionsOf } from "../semantics/values";
import type { Node, Tree } from "../syntax/node";
import { isMemberName } from "../syntax/roles";
import { hasToken, indexOfToken } from "../syntax/tokens";

/** How many of the files that have a name are parsed for its meaning. */
const MOST_FILES = 10;

/** The file that shows how to reach a name: by its import or, without one, by declaring it. */
export interface Home {
  path: string;
  tree: Tree;
  entry?: Import;
}

/** A variable of the example whose member is used, with the type that it has in the repository. */
export interface Receiver {
  name: string;
  member: string;
  type?: string;
}

function commonest<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item | undefined {
  return [...groupBy(items, keyOf).values()].sort((a, b) => b.length - a.length)[0]?.[0];
}

/** The member that is taken of a name: `save` for `store` in `store.save()`. */
export const memberOf = (name: Node): string | undefined =>
  /^(?:[?&]?\.|->|::)(\w+)/.exec(name.tree.text.slice(name.end, name.end + 80))?.[1];

export class ExampleNames {
  constructor(readonly repository: Repository) {}

  /** Imports and declarations come early, so the files that have the name soonest are read. */
  homeOf(name: string): Home | undefined {
    const homes = this.filesWith(name).flatMap(({ path, tree }): Home[] => {
      const entry = importsOf(tree).find((each) => each.name === name);
      const last = tree.root.children.at(-1);
      return entry || (last && meaningOf(name, last).sort === "file") ? [{ path, tree, entry }] : [];
    });
    const importers = homes.filter(({ entry }) => entry);
    return commonest(importers, ({ entry }) => entry?.path.replace(/^[./]+/, "") ?? "") ?? homes[0];
  }

  isGlobal(name: string): boolean {
    return adapterFor(this.repository.family).library.globals?.has(name) === true;
  }

  /** A module or a shared object stands for itself. A name that the repository does not use so stands for anything. */
  receiverOf(name: string, member: string): Receiver | "itself" | "anything" {
    const uses = this.usesOf(name, member);
    const imported = uses.filter((use) => meaningOf(name, use).sort === "import");
    if (this.isGlobal(name) || imported.length > uses.length / 2) return "itself";
    if (uses.length === 0) return this.homeOf(name)?.entry ? "itself" : "anything";
    const types = uses.flatMap((use) => typeOf(use, this.repository) ?? []);
    return { name, member, type: commonest(types, String) };
  }

  /** What speaks against `found` being what the example means by its receiver. */
  objectionTo(found: Node, { name, member, type }: Receiver): Pick<Match, "cleared" | "doubt"> {
    const own = typeOf(found, this.repository);
    const code = `\`${found.isLeaf ? found.text : "…"}.${member}\``;
    if (type !== undefined && own !== undefined) {
      if (own === type || this.inherits(found, type)) return {};
      const cleared = `${code} is of type \`${own}\`, and the example's \`${name}\` of type \`${type}\``;
      // Two variables of one name are too alike to be told apart by a type that may be an alias.
      return found.text === name ? { doubt: cleared } : { cleared };
    }
    const isStandard = adapterFor(this.repository.family).library.plainMethods?.has(member) === true;
    const isNamesake = found.text.split(/\W+/).at(-1) === name.replace(/^\W/, "");
    return isNamesake || isStandard ? {} : { doubt: `${code} is not known to be the example's \`${name}.${member}\`` };
  }

  private inherits(value: Node, type: string): boolean {
    const inference = new Inference(this.repository);
    return optionsOf(inference.valueOf(value)).some(
      (option) =>
        option?.sort === "instance" &&
        inference.declarationsOf(option).some(({ bases }) => bases.some(({ text }) => hasToken(text, type))),
    );
  }

  private usesOf(name: string, member: string): Node[] {
    const isUse = (node: Node): boolean => node.text === name && !isMemberName(node) && memberOf(node) === member;
    return [`${name}.${member}`, `${name}->${member}`]
      .flatMap((code) => this.filesWith(code))
      .flatMap(({ tree }) => tree.root.descendants().filter((node) => node.isLeaf && isUse(node)));
  }

  private filesWith(code: string): { path: string; tree: Tree }[] {
    const { sources } = this.repository;
    return sources.keys
      .map((path) => ({ path, at: indexOfToken(sources.textOf(path), code) }))
      .filter(({ at }) => at !== -1)
      .sort((a, b) => a.at - b.at)
      .slice(0, MOST_FILES)
      .flatMap(({ path }) => {
        const tree = sources.treeOf(path);
        return tree ? [{ path, tree }] : [];
      });
  }
}
