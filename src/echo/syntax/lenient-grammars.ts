// Syntax errors that an edit can make, and that a compiler refuses but its grammar lets pass.
import type { SgNode } from "@ast-grep/napi";
import type { Tree } from "./node";

const anyOf = (kinds: string): { any: { kind: string }[] } => ({ any: kinds.split(" ").map((kind) => ({ kind })) });

/** A keyword that is given twice, or before a plain argument. */
function badPythonCalls(root: SgNode): SgNode[] {
  return root.findAll({ rule: { kind: "argument_list", has: { kind: "keyword_argument" } } }).filter((call) => {
    const given = call
      .children()
      .filter((child) => child.isNamed() && !/splat|comment|continuation/.test(String(child.kind())));
    const keywords = given.map((child) => (child.kind() === "keyword_argument" ? child.child(0)?.text() : undefined));
    const fromFirst = keywords.slice(keywords.findIndex(Boolean));
    return fromFirst.includes(undefined) || new Set(fromFirst).size < fromFirst.length;
  });
}

/** In `if p == Point{} {`, the literal's brace is read as the block's. */
const bareGoLiterals = (root: SgNode): SgNode[] =>
  root.findAll({
    rule: {
      kind: "composite_literal",
      has: { field: "type", ...anyOf("type_identifier qualified_type") },
      inside: {
        ...anyOf("if_statement for_statement"),
        stopBy: anyOf("block parenthesized_expression argument_list literal_value index_expression"),
      },
    },
  });

/** `{ ...a, b }` is a value, and cannot be assigned to. */
const earlyRests = (root: SgNode): SgNode[] =>
  root.findAll({ rule: { kind: "rest_pattern", precedes: { regex: "^,$" } } });

const FINDERS: Record<string, (root: SgNode) => SgNode[]> = {
  python: badPythonCalls,
  go: bareGoLiterals,
  script: earlyRests,
};

export function countOverlookedErrors({ language, root: { native } }: Tree): number {
  return (native && FINDERS[language.family]?.(native).length) ?? 0;
}
