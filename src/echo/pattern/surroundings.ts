// The facts of a use that come from the branch, the handler and the function around it.
import { armsOf } from "../flow/dominators";
import { loopAround } from "../flow/enclosing";
import { allowsAwait, caughtBy } from "../flow/use";
import { functionAt, typeAt } from "../semantics/scopes";
import type { Node } from "../syntax/node";
import { functionOf, isBlock, isFunction, isName, isNull, isType, statementOf } from "../syntax/roles";
import { hasToken } from "../syntax/tokens";

const TESTS_TYPE = /^(isinstance|issubclass|callable|typeof|instanceof|isArray|is_a\?|kind_of\?)$/;
const MEANT_TO_BE_IGNORED = /^(ignored?|expected|unused)$/;

/** What the branch that directly holds a statement asks about. */
function testAround(statement: Node): string | undefined {
  const body = statement.parent && isBlock(statement.parent) ? statement.parent : statement;
  const arms = body.ancestors().slice(0, 2).flatMap(armsOf);
  const tests = arms.find((arm) => arm.body === body)?.tests ?? arms.flatMap((arm) => arm.tests);
  const leaves = tests.flatMap((test) => test.descendants()).filter(({ isLeaf }) => isLeaf);
  if (leaves.some(({ text }) => TESTS_TYPE.test(text))) return "a type";
  return leaves.some(isNull) && leaves.some(({ text }) => /^err/.test(text)) ? "an error" : undefined;
}

/** What a handler does with its exception, where it says so. */
function intentOf(handler: Node): string | undefined {
  const caught = caughtBy(handler);
  if (MEANT_TO_BE_IGNORED.test(caught ?? "")) return "names its exception as ignored";
  const inside = handler.descendants((node) => !isFunction(node));
  return inside.some((node) => node.isLeaf && !isName(node) && /^(raise|throw)$/.test(node.text))
    ? "throws again"
    : undefined;
}

/** The name of a method of a type that has a base. */
function overridden(node: Node): string | undefined {
  const owner = isFunction(node) ? node.parent?.closest((outer) => isType(outer) || isFunction(outer)) : undefined;
  const hasBase = owner && typeAt(owner)?.bases.some(({ text }) => text !== "object");
  return hasBase ? functionAt(node)?.name?.text : undefined;
}

export function surroundingsOf(node: Node, handler: Node | undefined): Record<string, string | undefined> {
  const statement = statementOf(node);
  return {
    "under test": /^(throw|raise|return)\b/.test(statement.text) ? testAround(statement) : undefined,
    "handler intent": handler && !statement.ancestors().includes(handler) ? intentOf(handler) : undefined,
    loop: loopAround(node) && "yes",
    async: functionOf(node) && allowsAwait(node) ? "yes" : undefined,
    awaits: isFunction(node) && hasToken(node.text, "await") ? "yes" : undefined,
    overrides: overridden(node),
  };
}
