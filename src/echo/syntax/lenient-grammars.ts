// Syntax errors that an edit can make, and that a compiler refuses but its grammar lets pass.
import type { Rule, SgNode } from "@ast-grep/napi";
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

/** `a ?? b || c`, without parentheses. */
function mixedFallbacks(root: SgNode): SgNode[] {
  const withOperator = (regex: string): Rule => ({ kind: "binary_expression", has: { field: "operator", regex } });
  const [fallback, logic] = [withOperator(String.raw`^\?\?$`), withOperator(String.raw`^(\|\||&&)$`)];
  return root.findAll({ rule: { any: [{ all: [fallback, { has: logic }] }, { all: [logic, { has: fallback }] }] } });
}

/** An optional access cannot be assigned to, counted up, or follow `new`. */
function optionalTargets(root: SgNode, kinds: string): SgNode[] {
  return root.findAll({ rule: anyOf(kinds) }).filter((node) => {
    const target = node.children().find((child) => child.isNamed());
    // One inside brackets is only read.
    return /\?(\.|->)/.test(target?.text().replace(/\[[^]*\]|\([^]*\)/g, "") ?? "");
  });
}

/** Before Python 3.12, the code in an f-string can have neither that string's quote nor a backslash. */
function nestedQuotes(root: SgNode): SgNode[] {
  return root.findAll({ rule: { kind: "interpolation" } }).filter((code) => {
    const quote = /("""|'''|.)$/.exec(code.parent()?.text() ?? "")?.[0] ?? "";
    return code.text().includes(quote) || code.text().includes("\\");
  });
}

/** Each with what the text must have for it to be worth a search. */
const FINDERS: Record<string, [RegExp, (root: SgNode) => SgNode[]][]> = {
  python: [
    [/=/, badPythonCalls],
    [/\b[rR]?[fF][rR]?["']/, nestedQuotes],
  ],
  go: [[/\{/, bareGoLiterals]],
  script: [
    [/\.\.\./, earlyRests],
    [/\?\?/, mixedFallbacks],
    [
      /\?\./,
      (root) =>
        optionalTargets(root, "assignment_expression augmented_assignment_expression update_expression new_expression"),
    ],
  ],
  csharp: [[/\?\./, (root) => optionalTargets(root, "assignment_expression")]],
  php: [
    [
      /\?->/,
      (root) => optionalTargets(root, "assignment_expression augmented_assignment_expression update_expression"),
    ],
  ],
};

export function countOverlookedErrors({ language, text, root: { native } }: Tree): number {
  const finders = FINDERS[language.family] ?? [];
  return finders.reduce((sum, [sign, find]) => sum + (native && sign.test(text) ? find(native).length : 0), 0);
}
