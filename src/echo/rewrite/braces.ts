// The lone body of an `if` or a loop gets braces before it gets a second statement.
import { applySplicesIn, contains, type Splice } from "../../platform/positions";
import { indentAt, indentUnit, lineBreakAt, lineEndAt, opensLine, reindent } from "../syntax/layout";
import type { Node } from "../syntax/node";
import { isBlock, isStatement } from "../syntax/roles";
import { withoutComments } from "../syntax/tokens";

const CONTROL = /^((if|for|for_in|for_range|foreach|enhanced_for|while|do|using|lock)_(statement|loop)|else_clause)$/;

export function isBraceless(node: Node): boolean {
  const { parent, kind, named } = node;
  if (!parent || !named || isBlock(node) || node.text.startsWith("{")) return false;
  if (kind === "control_structure_body") return true;
  const previous = node.sibling(-1);
  return CONTROL.test(parent.kind) && kind.endsWith("_statement") && /(\)|^else|^do)$/.test(previous?.text ?? "");
}

/** The braceless body that holds a node, within its statement. */
export function bracelessBodyOf(node: Node): Node | undefined {
  const found = node.closest((each) => isStatement(each) || isBraceless(each));
  return found && isBraceless(found) ? found : undefined;
}

/** Puts a body in braces. The splices inside it become part of that. */
export function braced(body: Node, splices: readonly Splice[]): Splice[] {
  const { text, language } = body.tree;
  const outer = indentAt(text, body.parent?.start ?? body.start);
  const lineBreak = lineBreakAt(text, body.start);
  if (opensLine(text, body.start)) {
    const head = body.sibling(-1)?.end ?? body.start;
    const lineEnd = lineEndAt(text, body.end);
    const end = withoutComments(text.slice(body.end, lineEnd), language).trim() === "" ? lineEnd : body.end;
    return [{ start: head, end: head, text: " {" }, ...splices, { start: end, end, text: `${lineBreak}${outer}}` }];
  }
  const inner = splices.filter((splice) => contains(body, splice));
  const base = outer + (indentUnit(text, body.start) || "  ");
  const from = { base: indentAt(text, body.start), unit: "" };
  const code = reindent(applySplicesIn(text, body, inner), from, { base, unit: "" });
  const whole = { start: body.start, end: body.end, text: `{${lineBreak}${base}${code}${lineBreak}${outer}}` };
  return [...splices.filter((splice) => !inner.includes(splice)), whole];
}
