// Where variables are declared and where their values come from, as far as syntax tells.
import { escapeRegExp } from "../../platform/regexp";
import type { Node } from "../syntax/node";
import {
  calledNameIn,
  isBlock,
  isCalledName,
  isFunction,
  isMemberName,
  isName,
  scopeOf,
  statementOf,
} from "../syntax/roles";

const BINDING_PARENT =
  /param|declarat|pattern|assignment$|^(for|foreach|enhanced_for|catch|range_clause|arrow_function|resource|expression_list|guard_statement|exception_variable|assignment_expression)/;

/** Whether this name is where a variable gets its meaning: a parameter, a declaration, a loop variable. */
export function isBinding(node: Node): boolean {
  const { parent } = node;
  if (!parent || !isName(node) || isMemberName(node)) return false;
  const rest = node.tree.text.slice(node.end, node.end + 4);
  if (/^ ?:?= /.test(rest)) return parent.kind !== "keyword_argument";
  if (!BINDING_PARENT.test(parent.kind)) return false;
  if (parent.kind === "expression_list") return parent.index === 0;
  return !parent.children
    .slice(0, node.index)
    .some((child) => /^(=|:=|in|of|range|=>)$/.test(child.kind) || (child.kind === ":" && parent.kind.includes("for")));
}

/** Where `name` becomes a parameter or variable of the function around `at`. */
export function bindingOf(name: string, at: Node): Node | undefined {
  const scope = scopeOf(at);
  const uses = scope.uncommented.matchAll(new RegExp(String.raw`(?<![\w$.])${escapeRegExp(name)}(?![\w$])`, "g"));
  let tried = 0;
  for (const use of uses) {
    const start = scope.start + use.index;
    const node = at.tree.nodeAt({ start, end: start + name.length });
    if (isBinding(node) && !isCalledName(node)) return node;
    // A variable is declared before most of its uses.
    if ((tried += 1) === 3) break;
  }
  return undefined;
}

export const isLocalAt = (name: string, at: Node): boolean => bindingOf(name, at) !== undefined;

/** The statement that gives a variable the result of a call, and that call's name. */
export function sourceOf(name: string, at: Node): { statement: Node; call: Node } | undefined {
  const binding = bindingOf(name, at);
  const statement = binding && statementOf(binding);
  const isPlain =
    statement && binding.start < at.end && !statement.descendants().some((node) => isBlock(node) || isFunction(node));
  const call = isPlain ? calledNameIn(statement) : undefined;
  return call && statement && { statement, call };
}
