// The least code around a fix that the guard matches before and not after. It is stored as the guard's test.
import {
  countSyntaxErrors,
  dedent,
  framesOf,
  functionOf,
  indentAt,
  isBlock,
  isStatement,
  newSpan,
  outermost,
  parseSnippet,
  statementOf,
  type Frame,
  type Node,
  type Template,
} from "../../echo";
import type { Span } from "../../platform/positions";
import { failureOfTest } from "../matching";
import type { Guard, GuardRule } from "../model";
import type { ValidRung } from "./ladder";
import { spanAfter, spanAround } from "./rung";
import { codeOf } from "./shape";

type Example = Pick<Guard, "before" | "after">;

/** The function around a node, with `code` for its whole body. */
function inOwnFunction(code: string, node: Node): string {
  const owner = functionOf(node);
  const body = owner?.descendants((child) => child.start <= node.start && node.end <= child.end).find(isBlock);
  const statements = body?.children.filter((child) => child.named) ?? [];
  if (!owner || statements.length === 0) return code;
  const [outer, inner, { text }] = [statementOf(owner), spanAround(statements), node.tree];
  const indented = code.replaceAll("\n", `\n${indentAt(text, inner.start)}`);
  const whole = text.slice(outer.start, inner.start) + indented + text.slice(inner.end, outer.end);
  return dedent(whole.replaceAll("\r", ""), indentAt(text, outer.start));
}

function* examplesOf({ target, context }: ValidRung, template: Template): Generator<Example> {
  const { before, after } = template;
  const changes = outermost(template.changes);
  const edited = changes.flatMap(({ parent, removed }) => (isBlock(parent) ? removed : [parent]));
  const level = (node: Node): Node =>
    node.closest((each) => each.parent === statementOf(target).parent) ?? statementOf(node);
  const own = [target, ...context, ...edited].map(level);
  const outer = statementOf(target).ancestors().filter(isStatement);
  for (const statements of [own, ...outer.map((each) => [each])]) {
    const fixed: Span = spanAround([
      spanAfter(statements, template),
      ...changes.filter(({ added }) => added.length > 0).map(newSpan),
    ]);
    const bare = {
      before: codeOf(before, spanAround(statements)),
      after: fixed.start < fixed.end ? codeOf(after, fixed) : "",
    };
    const place = statements[0] ?? target;
    const inFunction = { before: inOwnFunction(bare.before, place), after: inOwnFunction(bare.after, place) };
    const frames: Frame[] = [["", ""], ...framesOf(before.language)];
    for (const [opening, closing] of frames)
      for (const each of [bare, inFunction])
        yield { before: opening + each.before + closing, after: each.after && opening + each.after + closing };
  }
}

/** One that parses is preferred, though real code with macros may have none. */
export function exampleFor(rung: ValidRung, template: Template, rules: GuardRule[]): Example | undefined {
  let fallback: Example | undefined;
  for (const example of examplesOf(rung, template)) {
    if (fallback && example.before.length > 2 * fallback.before.length + 400) break;
    if (failureOfTest({ ...example, rules })) continue;
    if (countSyntaxErrors(parseSnippet(example.before, template.before.language)) === 0) return example;
    fallback ??= example;
  }
  return fallback;
}
