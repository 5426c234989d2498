// The lone body of an `if` or a loop gets a block before it gets a second statement.
import { applySplicesIn, contains, type Splice } from "../../platform/positions";
import { indentAt, indentUnit, lineBreakAt, lineEndAt, opensLine, reindent } from "../syntax/layout";
import type { Node } from "../syntax/node";
import { withoutComments } from "../syntax/tokens";

/** Puts a body in braces, or in Python on lines of its own. The splices inside it become part of that. */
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
  const whole =
    language.family === "python"
      ? { start: body.parent?.sibling(-1)?.end ?? body.start, end: body.end, text: `${lineBreak}${base}${code}` }
      : { start: body.start, end: body.end, text: `{${lineBreak}${base}${code}${lineBreak}${outer}}` };
  return [...splices.filter((splice) => !inner.includes(splice)), whole];
}
