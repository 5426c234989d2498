// Whether the code around a place already does the job of the fix.
import { contains } from "../../platform/positions";
import { escapeRegExp } from "../../platform/regexp";
import type { Alignment } from "../match/alignment";
import type { Probe } from "../pattern/probe";
import type { Rendering } from "../rewrite/render";
import type { Node } from "../syntax/node";
import {
  headNodes,
  isBlock,
  isFunction,
  isLiteral,
  isName,
  isStatement,
  isString,
  isValuePath,
  statementOf,
  withoutParentheses,
} from "../syntax/roles";
import { abridge } from "../syntax/tokens";

const NOTHING = /^(null|nil|None|undefined|NULL|nullptr|nil\?|isset|is_null)$/;
const BRANCH = /^(if|unless|elif|elsif|else_if|while|for_statement|ternary|conditional_expression|conditional$|guard)/;
const LEAVES = /\b(return|throw|raise|continue|break|goto|exit|panic|next|fatalError)\b/;
const ASSERTION = /^\w*(assert|require|check|precondition|invariant)/i;
const OPTIONAL_ACCESS = /^(\?\.|&\.|\?->|\?)$/;

/** The tests that have passed, or failed, on every path to a node within its function. */
function conditionsBefore(node: Node): Node[] {
  const conditions: Node[] = [];
  for (let inner = node; inner.parent; inner = inner.parent) {
    const outer = inner.parent;
    if (isFunction(outer) && isStatement(outer)) break;
    const earlier = outer.children
      .slice(isBlock(outer) ? Math.max(0, inner.index - 100) : 0, inner.index)
      .filter((child) => child.named);
    const isPostfix =
      /_modifier$/.test(outer.kind) ||
      (outer.kind === "conditional_expression" && node.tree.language.name === "python");
    if (isPostfix && inner.index === 0) conditions.push(...outer.children.slice(2, 3));
    else if (BRANCH.test(outer.kind) && !isPostfix) conditions.push(...branchConditions(inner, earlier));
    else if (/^(&&|and|\|\||or)$/.test(inner.sibling(-1)?.text ?? "")) conditions.push(...earlier);
    else if (isBlock(outer)) conditions.push(...earlier.slice(-30).filter(leavesEarly));
  }
  return conditions;
}

/** That `a && b` was false says nothing of `a`, so such a test does not guard its `else`. */
function branchConditions(branch: Node, earlier: readonly Node[]): Node[] {
  const isElse = /^(else|elif|elsif)/.test(branch.kind) || branch.sibling(-1)?.kind === "else";
  const tests = earlier.filter((child) => !isBlock(child) && !isStatement(child)).slice(0, 2);
  return isElse ? tests.filter((test) => !/&&|\band\b/.test(test.text)) : tests;
}

function leavesEarly(statement: Node): boolean {
  const { text } = statement;
  return (
    ASSERTION.test(text) ||
    ((/^(if|unless|guard)\b/.test(text) || /_modifier$/.test(statement.kind)) && LEAVES.test(text))
  );
}

/** The values that the fix tests, as the candidate names them, and the words that it tests them with. */
function testOf(probe: Probe, alignment: Alignment, rendering: Rendering): { subjects: string[]; words: string[] } {
  const { change, template } = probe;
  const [added] = change.added;
  if (added && OPTIONAL_ACCESS.test(added.text)) {
    const operator = change.parent.children[change.index];
    const holder = operator?.index === 0 ? change.parent.sibling(-1) : operator?.sibling(-1);
    const receiver = holder && alignment.counterpart(holder);
    return { subjects: receiver ? [receiver.key] : [], words: [] };
  }
  const isTest = (node: Node): boolean =>
    !isBlock(node) &&
    !(change.moved.has(node) && !node.isLeaf) &&
    !isString(node.parent ?? node) &&
    !/^(return|throw|raise)/.test(node.kind);
  const test = change.added
    .flatMap((node) => node.descendants(isTest))
    .filter((node) => !template.declared.has(node.text));
  const values = test.filter((node) => isValuePath(node) && !(node.parent && isValuePath(node.parent)));
  const words = test.filter(
    (node) => (isName(node) || isLiteral(node) || /^(typeof|instanceof)$/.test(node.kind)) && !NOTHING.test(node.text),
  );
  return {
    subjects: values.map((value) => rendering.translate(value).replace(/\s+/g, "")),
    words: words.filter((word) => !values.some((value) => contains(value, word))).map((word) => word.key),
  };
}

/** Why a place needs no guard: an enclosing condition or an early exit tests the same thing. */
export function guardAround(probe: Probe, place: Node, alignment: Alignment, rendering: Rendering): string | undefined {
  const { subjects, words } = testOf(probe, alignment, rendering);
  if (subjects.length + words.length === 0) return undefined;
  const tests = (condition: Node, wanted: string[]): boolean => {
    const nodes = headNodes(condition);
    // `user.active` uses `user`; only `user` by itself, or `user?.active`, tests it.
    const isTested = (node: Node): boolean =>
      words.length > 0 || !/^(\.|->|\[)(?!nil\?)/.test(node.tree.text.slice(node.end, node.end + 6));
    const mentions = (subject: string): boolean =>
      nodes.some((node) => node.named && node.text.replace(/\s+|\?(?=\.)/g, "") === subject && isTested(node));
    return wanted.every(mentions) && words.every((word) => nodes.some((node) => node.key === word));
  };
  const isReassigned = (condition: Node): boolean => {
    const since = place.tree.text.slice(condition.end, statementOf(place).start);
    return subjects.some((subject) =>
      new RegExp(String.raw`(?<![\w$.])${escapeRegExp(subject)}(, *\w+)* *:?=(?!=)`).test(since),
    );
  };
  const guard = conditionsBefore(place).find((condition) => tests(condition, subjects) && !isReassigned(condition));
  // Where the fixed place stood behind such a test too, that test was not enough.
  const wasInsufficient = guard && conditionsBefore(probe.focus).some((condition) => condition.key === guard.key);
  if (!guard || wasInsufficient) return undefined;
  return `already guarded by \`${abridge(withoutParentheses(guard).text.split(/\s*\{|\n/)[0] ?? "")}\` on line ${guard.line}`;
}

/** Why a promise needs no `await` here: it is handed on, or left alone on purpose. */
export function promiseHandedOn(example: Node, call: Node): string | undefined {
  const use = call.parent;
  if (!use || use.kind === example.parent?.kind) return undefined;
  if (/^(return|arrow|lambda)/.test(use.kind)) return "its promise is returned to the caller";
  if (/^\s*\.(then|catch|finally|ContinueWith)\b/.test(call.tree.text.slice(call.end, call.end + 200)))
    return "its promise is handled by a callback";
  if (/^(void |_ = )/.test(statementOf(call).text)) return "its promise is discarded on purpose";
  return /^(argument|array|list)/.test(use.kind) ? "its promise is passed on" : undefined;
}
