// Reads a file's imports, one for each name that they bring in.
import type { Node, Tree } from "../syntax/node";
import { isImport } from "../syntax/roles";
import { withoutComments } from "../syntax/tokens";

export interface Import {
  node: Node;
  /** What the file calls it. A header or a whole namespace has no name. */
  name?: string;
  module: string;
  /** A statement that imports this alone. */
  statement: string;
  /** One of a list of names, to which more can be added. */
  isListed?: boolean;
}

type Entry = Omit<Import, "node">;

const items = (list: string): string[] =>
  list
    .split(",")
    .map((item) => item.trim())
    .filter(Boolean);

const lastName = (path: string): string | undefined => /([\w$]+)\W*$/.exec(path)?.[1];

function scriptEntries(code: string): Entry[] {
  const parts = /^(import(?: type)?|const|let|var) (.*?)( from | ?= ?require\()(["'])(.*?)\4(.*)$/.exec(code);
  if (!parts) return [];
  const [, keyword = "", names = "", link = "", quote = "", module = "", end = ""] = parts;
  const entry = (item: string, isListed: boolean): Entry => {
    const spelled = !isListed ? item : names.includes("{ ") ? `{ ${item} }` : `{${item}}`;
    return {
      name: lastName(item),
      module,
      isListed,
      statement: `${keyword} ${spelled}${link}${quote}${module}${quote}${end}`,
    };
  };
  const listed = items(/\{(.*)\}/.exec(names)?.[1] ?? "");
  return [
    ...items(names.replace(/\{.*\}/, "")).map((item) => entry(item, false)),
    ...listed.map((item) => entry(item, true)),
  ];
}

function pythonEntries(code: string): Entry[] {
  const [, module, names = ""] = /^(?:from (\S+) )?import \(?([^()]*)/.exec(code) ?? [];
  return items(names).map((item) =>
    module
      ? { name: lastName(item), module, isListed: true, statement: `from ${module} import ${item}` }
      : {
          name: item.includes(" as ") ? lastName(item) : item.split(".")[0],
          module: item,
          statement: `import ${item}`,
        },
  );
}

function rustPaths(tree: string): string[] {
  const innermost = /([\w:]*)\{([^{}]*)\}/.exec(tree);
  if (!innermost) return items(tree).map((path) => path.replace(/::self$/, ""));
  const [group, prefix = "", list = ""] = innermost;
  return rustPaths(
    tree.replace(
      group,
      items(list)
        .map((item) => prefix + item)
        .join(","),
    ),
  );
}

function entriesOf(code: string, family: string): Entry[] {
  switch (family) {
    case "script":
      return scriptEntries(code);
    case "python":
      return pythonEntries(code);
    case "rust":
      return rustPaths(code.replace(/^.*?use |;$/g, "")).map((module) => ({
        name: module.endsWith("*") ? undefined : lastName(module.replace(/ as _$/, "")),
        module,
        statement: `use ${module};`,
      }));
    case "go":
      return [...code.replace(/^import/, "").matchAll(/(?:([\w.]+) )?"([^"]+)"/g)].map(
        ([spec, alias, module = ""]) => ({
          name: alias ?? lastName(module.replace(/\/v\d+$/, "")),
          module,
          statement: `import ${spec}`,
        }),
      );
    case "java":
    case "kotlin":
    case "php":
      return [{ name: /\*;?$|^require/.test(code) ? undefined : lastName(code), module: code, statement: code }];
    default:
      return [{ module: code, statement: code }];
  }
}

const known = new WeakMap<Tree, Import[]>();

export function importsOf(tree: Tree): Import[] {
  const topLevel = (node: Node): Node[] =>
    /^(import_list|preproc_ifdef)$/.test(node.kind) && (node.index === 0 || node.kind === "import_list")
      ? node.children
      : [node];
  const imports =
    known.get(tree) ??
    tree.root.children
      .flatMap(topLevel)
      .filter((node) => isImport(node) && !node.kind.startsWith("package_"))
      .flatMap((node) => {
        const code = withoutComments(node.text, tree.language).replace(/\s+/g, " ").trim();
        return entriesOf(code, tree.language.family).map((entry) => ({ ...entry, node }));
      });
  known.set(tree, imports);
  return imports;
}
