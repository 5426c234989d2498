// Reads a file's imports, one for each name that they bring in.
import type { Node, Tree } from "../syntax/node";
import { isImport } from "../syntax/roles";
import { withoutComments } from "../syntax/tokens";
import type { ImportEntry } from "./adapter";
import { adapterOf } from "./adapters";

export interface Import extends ImportEntry {
  node: Node;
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
        return adapterOf(node)
          .modules.imports(code)
          .map((entry) => ({ ...entry, node }));
      });
  known.set(tree, imports);
  return imports;
}
