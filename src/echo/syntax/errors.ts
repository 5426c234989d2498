import type { SgNode } from "@ast-grep/napi";

/** What the parser had to skip or to make up, in a node or below it. */
export function errorsIn(node: SgNode): SgNode[] {
  const suspects = node.findAll({ rule: { any: [{ kind: "ERROR" }, { regex: "^$" }] } });
  return suspects.filter((each) => each.kind() === "ERROR" || !/content|fragment|heredoc/.test(String(each.kind())));
}
