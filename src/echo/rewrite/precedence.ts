import type { Node } from "../syntax/node";
import { isArgumentList, isCall, isOperation } from "../syntax/roles";

/** Loosest first. The languages agree on this much. */
const LEVELS = [
  /^(=|=>|lambda)$/,
  /^(\?|if|\?:)$/,
  /^(\|\||or|\?\?)$/,
  /^(&&|and)$/,
  /^not$/,
  /^[|^&]$/,
  /^([!=]==?|[<>]=?|in|is|instanceof|as)$/,
  /^(<<|>>>?|\.\.)$/,
  /^[+-]$/,
  /^[*/%]$/,
];
const PREFIX = LEVELS.length;
const POSTFIX = PREFIX + 1;

function levelOf(node: Node): number {
  const operator = node.children.find((child) => !child.named);
  if (!operator) return 0;
  if (operator.index === 0 && !/^(not|lambda)$/.test(operator.text)) return PREFIX;
  return Math.max(
    0,
    LEVELS.findIndex((level) => level.test(operator.text)),
  );
}

/** How tightly the code around `slot` binds it; -1 where anything may stand. */
function gripOn(slot: Node): number {
  const { parent } = slot;
  if (!parent || isArgumentList(parent)) return -1;
  const isReceiver =
    slot.index === 0 &&
    (isCall(parent) ||
      /^(member|field|selector|navigation|attribute|subscript|index|try|postfix|non_null|element|field_access)/.test(
        parent.kind,
      ));
  if (isReceiver && parent.children.length > 1) return POSTFIX;
  if (!isOperation(parent) || /^(assignment|arrow|lambda)/.test(parent.kind)) return -1;
  const level = levelOf(parent);
  // Equal operators group to the left, which matters on the right of `-`, `/` and comparisons.
  return slot.index > 0 && level > 3 && level < PREFIX ? level + 1 : level;
}

const operatorOf = (node: Node): string => (node.kind === "binary_expression" ? (node.children[1]?.text ?? "") : "");

/** JavaScript refuses `??` beside `||` or `&&`. */
export const mixesWithFallback = (inner: Node, outer: Node): boolean =>
  inner.tree.language.family === "script" &&
  /^(\?\? (\|\||&&)|(\|\||&&) \?\?)$/.test(`${operatorOf(inner)} ${operatorOf(outer)}`);

/** Whether `expression` needs parentheses to stand at `slot`, given that `proven` stood in such a slot without them. */
export function needsParentheses(expression: Node, slot: Node, proven: Node): boolean {
  if (slot.parent && mixesWithFallback(expression, slot.parent)) return true;
  const isProven = proven !== expression && isOperation(proven) && levelOf(proven) <= levelOf(expression);
  return !isProven && levelOf(expression) < gripOn(slot);
}
