// Whether a name or an import of the fixed file can be used in another file, and what that takes.
import { posix } from "node:path";
import { escapeRegExp } from "../../platform/regexp";
import { adapterFor } from "../languages/adapters";
import { importsOf, type Import } from "../languages/imports";
import type { Probe } from "../pattern/probe";
import { rebased } from "../rewrite/imports";
import type { Meaning } from "../semantics/meaning";
import type { Repository } from "../semantics/repository";
import { ownerAround } from "../semantics/scopes";
import type { Node, Tree } from "../syntax/node";
import { isArgumentList, isCalledName } from "../syntax/roles";
import { hasToken, withoutComments } from "../syntax/tokens";
import type { Caveat } from "./draft";
import { headersOf, leadsTo } from "./dependencies";

/** An import that makes a name usable, a caveat, or nothing where it is usable as it is. */
type Outcome = Import | Caveat;

const GO_BUILT_IN =
  /^(append|cap|clear|close|copy|delete|len|make|max|min|new|panic|recover|any|bool|byte|error|rune|string|u?int\d*|uintptr|float\d+)$/;
const STANDARD = /^(java|javax|kotlin|std|core|alloc|System|node)\b/;

const isTypeOnly = ({ statement }: Import): boolean => /^import type |\{ ?type /.test(statement);

const isValue = (leaf: Node): boolean =>
  leaf.kind !== "type_identifier" && leaf.parent?.kind !== "nested_type_identifier";

/** The crate, package or module that a file is built in. */
const unitOf = (path: string): string => /^((?:.*\/)?packages\/[^/]+|.*(?=\/src\/))/.exec(path)?.[0] ?? "";

const stemOf = (path: string): string => path.replace(/\.\w+$/, "").replace(/\/(index|__init__)$/, "");

const basesAround = (node: Node): string => {
  const owner = ownerAround(node);
  return owner?.sort === "type" ? owner.bases.map(({ text }) => text.replace(/<.*/, "")).join() : "";
};

export class Reach {
  private readonly fixedPath: string;
  private readonly fixed: Tree;
  private readonly family: string;
  private code?: string;

  constructor(
    private readonly probe: Probe,
    private readonly path: string,
    private readonly tree: Tree,
  ) {
    this.fixedPath = probe.template.path;
    this.fixed = probe.template.after;
    this.family = tree.language.family;
  }

  of(leaf: Node, from: Meaning, to: Meaning, place: Node): Outcome {
    const name = leaf.text;
    const other = `\`${name}\` stands for something else in this file`;
    if (from.sort === "import")
      return this.ofImported(leaf, from.entry, to)
        ? undefined
        : to.sort === "import" && isTypeOnly(to.entry)
          ? `\`${name}\` is imported here only as a type`
          : other;
    const missing = `the fix uses \`${name}\`, which is not known to be within reach here`;
    if (from.sort === "member") return to.sort === "outside" && !this.uses(name) ? missing : undefined;
    if (this.path === this.fixedPath) return from.sort === "file" && to.sort === "outside" ? missing : undefined;
    if (this.family === "script" || this.family === "python") {
      if (from.sort === "file") return this.ofHelper(leaf, from, to, place) ?? undefined;
      const isBoundThere = new RegExp(String.raw`^\s*(from \S+ )?import .*(\b${escapeRegExp(name)}\b|\*$)`, "m").test(
        this.fixed.text,
      );
      return to.sort !== "outside"
        ? isBoundThere
          ? undefined
          : other
        : isBoundThere && !this.uses(name)
          ? missing
          : undefined;
    }
    if (to.sort !== "outside")
      return from.sort === "file" && to.sort === "file" && this.family === "go" ? other : undefined;
    if (this.uses(name) && !(this.family === "go" && from.sort === "file" && !this.isNeighbour)) return undefined;
    return this.ofUnnamed(leaf, from, place) ? undefined : (this.fromPackage(name) ?? missing);
  }

  /** About an import that the edit adds. */
  caveatOfImport(entry: Import): Caveat {
    const { name, module, path } = entry;
    if (
      this.path === this.fixedPath ||
      importsOf(this.tree).some((each) => (name ? each.name === name : each.statement === entry.statement))
    )
      return undefined;
    const foreign = `\`${module.replace(/^\w+ |;$/g, "")}\` is not known to be within reach of this file`;
    if (this.family === "rust" && /^(super|self)\b/.test(path) && !this.isNeighbour) return foreign;
    if (this.family === "c") return module.includes('"') && !this.isNeighbour ? foreign : undefined;
    const { repository } = this;
    if (repository && leadsTo(entry, this.fixed, this.path, repository))
      return `importing \`${module}\` here would make a cycle of imports`;
    const unit = unitOf(this.path);
    if (unit === unitOf(this.fixedPath) || STANDARD.test(module.replace(/^(import|using) (static )?/, "")))
      return undefined;
    if (/^(\.|crate\b)/.test(path)) return this.family === "python" ? undefined : foreign;
    const root = this.family === "rust" ? `${path.split("::")[0] ?? ""}::` : path;
    return this.isUsedIn(unit, root) ? undefined : foreign;
  }

  /** A trait or an extension gives its methods only to the files that import it. */
  caveatOfMembers(members: readonly Node[]): Caveat {
    if (this.path === this.fixedPath || !/^(rust|csharp)$/.test(this.family)) return undefined;
    const strange = members.find(
      (leaf) =>
        isCalledName(leaf) && !this.uses(leaf.text) && !hasToken(this.probe.template.before.text, `::${leaf.text}`),
    );
    if (!strange) return undefined;
    const present = importsOf(this.tree);
    const all = importsOf(this.fixed);
    const code = this.fixed.text.slice(all.at(-1)?.node.end);
    const isSilent = (each: Import): boolean =>
      this.family === "csharp" ? each.module.includes("Linq") : !each.name || !hasToken(code, each.name);
    const lacking = all
      .filter(isSilent)
      .filter(
        (each) =>
          !this.probe.needs.imports.includes(each) &&
          !present.some((own) => (each.name ? own.name === each.name : own.module === each.module)),
      );
    return lacking.length > 0 ? `\`${strange.text}\` may need \`${lacking[0]?.statement ?? ""}\`` : undefined;
  }

  private get repository(): Repository | undefined {
    return this.probe.repository?.();
  }

  private get isNeighbour(): boolean {
    return posix.dirname(this.path) === posix.dirname(this.fixedPath);
  }

  private uses(name: string): boolean {
    return hasToken((this.code ??= withoutComments(this.tree.text, this.tree.language)), name);
  }

  private isUsedIn(unit: string, text: string): boolean {
    const sources = this.repository?.sources;
    return sources?.keys.some((key) => unitOf(key) === unit && sources.textOf(key).includes(text)) ?? false;
  }

  /** The same for all spellings of one module. */
  private moduleOf({ path }: Import, importer: string): string {
    if (!path.startsWith(".")) return path;
    const relative =
      this.family === "python"
        ? path.replace(/^\.+/, (dots) => `./${"../".repeat(dots.length - 1)}`).replace(/(?<=\w)\./g, "/")
        : path;
    return posix.join(posix.dirname(importer), relative).replace(/(\/index)?(\.[mc]?[jt]sx?)?\/?$/, "");
  }

  private isOf(module: string, path: string): boolean {
    return `/${stemOf(path)}`.endsWith(
      `/${module.replace(/^[@~#]\//, "").replaceAll(/\.(?=\w)/g, this.family === "python" ? "/" : ".")}`,
    );
  }

  private ofImported(leaf: Node, entry: Import, to: Meaning): boolean {
    const module = this.moduleOf(entry, this.fixedPath);
    if (to.sort === "import") {
      const own = this.moduleOf(to.entry, this.path);
      // One of them may be an index that hands the name on.
      const isSame =
        own === module ||
        this.isOf(own, `${module}.x`) ||
        this.isOf(module, `${own}.x`) ||
        (to.entry.original === entry.original && entry.original !== undefined && this.isOnlyOne(leaf.text));
      return isSame && !(isTypeOnly(to.entry) && isValue(leaf));
    }
    if (to.sort !== "outside")
      return this.isOf(module, this.path) || (to.sort !== "member" && posix.basename(stemOf(this.path)) === leaf.text);
    // An import would give the name another meaning for the code that has it now.
    const wildcard = importsOf(this.tree).some((each) => each.original === "*" && each.path === entry.path);
    const isHere = this.family === "go" && entry.path.endsWith(`/${posix.dirname(this.path)}`);
    const isTaken = new RegExp(String.raw`(?<![\w$.:'"/])${escapeRegExp(leaf.text)}\s*[.(]`).test(
      this.uses(leaf.text) ? (this.code ?? "") : "",
    );
    const isInPackage =
      this.tree.text.includes(`package ${entry.path}`) || this.tree.text.includes(`import ${leaf.text}`);
    return !isHere && (!isTaken || wildcard || isInPackage);
  }

  /** Whether the repository declares one thing of this name, and no library is imported under it. */
  private isOnlyOne(name: string): boolean {
    const sources = this.repository?.sources;
    const declaration = new RegExp(
      String.raw`^(export |pub\S* )?(default |abstract |async )*(class|function|def|fn|const|struct|enum|trait|type|interface) ${escapeRegExp(name)}\b`,
      "m",
    );
    return (
      sources?.keys.filter((key) => sources.textOf(key).includes(name) && declaration.test(sources.textOf(key)))
        .length === 1
    );
  }

  /** Something that the fixed file itself declares, in a language where each file is a module. */
  private ofHelper({ text: name }: Node, from: Meaning, to: Meaning, place: Node): Outcome {
    const home = posix.basename(this.fixedPath);
    if (to.sort === "import")
      return this.isOf(this.moduleOf(to.entry, this.path), this.fixedPath) || this.isOnlyOne(name)
        ? undefined
        : `\`${name}\` is not the one of ${home} here`;
    if (!("declaration" in from)) return undefined;
    const { node } = from.declaration;
    // Each module makes its own logger, or the like, in the same way.
    if ("declaration" in to)
      return to.declaration.node.key.split("(")[0] === node.key.split("(")[0] &&
        to.declaration.sort === "variable" &&
        (node.key.includes("(") || to.declaration.node.key === node.key)
        ? undefined
        : `this file has a \`${name}\` of its own`;
    const isPython = this.family === "python";
    const isOffered = isPython
      ? (!name.startsWith("_") && from.declaration.sort !== "variable") || /^[A-Z_]+$/.test(name)
      : node.closest(({ kind }) => kind === "export_statement")?.children.every(({ text }) => text !== "default");
    const imports = importsOf(place.tree);
    const isModule = isPython
      ? this.fixedPath.includes("/")
      : !imports.some(({ statement }) => statement.includes("require("));
    if (!isOffered || this.uses(name) || unitOf(this.path) !== unitOf(this.fixedPath) || (!isModule && !isPython))
      return `the fix uses \`${name}\` from ${home}`;
    const extension =
      /\.[mc]?js$/.exec(
        [...imports, ...importsOf(this.fixed)].find(({ module }) => module.startsWith("."))?.module ??
          (this.fixedPath.endsWith("js") ? this.fixedPath : ""),
      )?.[0] ?? "";
    const stem = posix.basename(stemOf(this.fixedPath));
    const module = isPython
      ? isModule
        ? `.${home.startsWith("__init__") ? "" : stem}`
        : stem
      : `./${posix.parse(home).name}${extension}`;
    const [entry] = adapterFor(this.family).modules.imports(
      isPython ? `from ${module} import ${name}` : `import { ${name} } from '${module}';`,
    );
    const wanted = entry && { ...entry, node };
    const importsBack = importsOf(this.fixed).some((each) => this.isOf(this.moduleOf(each, this.fixedPath), this.path));
    return wanted && rebased(wanted, this.fixedPath, this.path) && !importsBack
      ? wanted
      : `the fix uses \`${name}\` from ${home}, which imports this file`;
  }

  /** A name that neither file imports by name: it is built in, inherited, of the package, or from a header. */
  private ofUnnamed(leaf: Node, from: Meaning, place: Node): boolean {
    const name = leaf.text;
    const wildcards = (tree: Tree): string[] => importsOf(tree).flatMap((each) => (each.name ? [] : each.module));
    const hasWildcards = wildcards(this.fixed).every((each) => wildcards(this.tree).includes(each));
    const isOwn = (): boolean => from.sort === "file" || (this.repository?.announcing(name).length ?? 0) > 0;
    switch (this.family) {
      case "go":
        return this.isNeighbour || GO_BUILT_IN.test(name);
      case "c":
        return this.isInHeaders(leaf, from);
      case "rust":
        if (from.sort === "file") return false;
        if (
          /^(std|core|Some|None|Ok|Err|String|Vec|Box|Option|Result|Default|drop|format|vec|e?println|matches|assert\w*|write(ln)?|panic)$/.test(
            name,
          )
        )
          return true;
        return (
          hasWildcards &&
          !this.fixed.text.includes(`    use `) &&
          (unitOf(this.path) === unitOf(this.fixedPath) || this.isUsedIn(unitOf(this.path), name))
        );
      case "php":
        return isCalledName(leaf) && /^[a-z]/.test(name) ? true : this.isNeighbour;
      default: {
        const isMember =
          /^[a-z_@]|^[A-Z_\d]+$/.test(name) ||
          (this.family === "csharp" && isCalledName(leaf) && leaf.sibling(-1)?.text !== "new");
        const bases = basesAround(leaf);
        if (
          isMember &&
          bases !== "" &&
          this.family !== "ruby" &&
          !/^(java|javax|print\w*|require\w*|error|check\w*|\w+Of|nameof)$/.test(name)
        )
          return bases === basesAround(place);
        if (
          from.sort === "file" &&
          /\b(private|fileprivate)\b/.test(from.declaration.node.text.split(/[({=]/)[0] ?? "")
        )
          return false;
        if (this.family === "swift" || this.family === "ruby") return !isMember || from.sort === "outside";
        return isOwn() && this.isNeighbour ? true : hasWildcards && !isOwn();
      }
    }
  }

  private isInHeaders(leaf: Node, from: Meaning): boolean {
    const { repository } = this;
    if (!repository || ("declaration" in from && /^static\b/.test(from.declaration.node.text))) return false;
    const [theirs, ours] = [
      headersOf(this.fixedPath, this.fixed.text, repository),
      headersOf(this.path, this.tree.text, repository),
    ];
    const declares = (key: string): boolean => hasToken(repository.sources.textOf(key), leaf.text);
    if ([...ours.own].some(declares)) return true;
    if (from.sort === "file" || hasToken(this.fixed.text, `#define ${leaf.text}`) || [...theirs.own].some(declares))
      return false;
    const added = this.probe.needs.imports.map(({ module }) => module);
    // A flag comes with the header of the call that takes it.
    const isFlag =
      /^[A-Z]+_[A-Z_]+$/.test(leaf.text) &&
      leaf.closest(isArgumentList) !== undefined &&
      this.probe.template.changes.every(({ added: nodes }) => nodes.every(({ text }) => !text.includes("(")));
    return (
      isFlag ||
      added.length > 0 ||
      [...theirs.system].every((header) => ours.system.has(header)) ||
      (/^(str[a-z]+|mem[a-z]+)$/.test(leaf.text) && ours.system.has("string.h"))
    );
  }

  /** A class that the fixed file has from its own package. */
  private fromPackage(name: string): Import | undefined {
    const own = /^package ([\w.]+)/m.exec(this.fixed.text)?.[1];
    const { repository } = this;
    const home = repository?.announcing(name).find((key) => posix.dirname(key) === posix.dirname(this.fixedPath));
    const isPublic =
      home !== undefined &&
      new RegExp(String.raw`^public [\w ]*\b${name}\b`, "m").test(repository?.sources.textOf(home) ?? "");
    if (this.family !== "java" || !own || !isPublic || unitOf(this.path) !== unitOf(this.fixedPath)) return undefined;
    const [entry] = adapterFor("java").modules.imports(`import ${own}.${name};`);
    return entry && { ...entry, node: this.fixed.root };
  }
}
