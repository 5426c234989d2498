// A function that gets an `await` must be async.
import { contains, type Splice } from "../../platform/positions";
import { functionAt } from "../semantics/scopes";
import type { Node } from "../syntax/node";
import { functionOf, isType } from "../syntax/roles";

/** The edits that make the function around a node async. Undefined where it cannot be, as a constructor or a getter. */
export function makeAsync(node: Node): Splice[] | undefined {
  const owner = functionOf(node);
  const signature = owner && functionAt(owner);
  if (!owner || !signature?.body || !contains(signature.body, node)) return undefined;
  const { name, returns, isGetter, isOpaque } = signature;
  const isInField = node.closest((each) => each === owner || isType(each)) !== owner;
  if (isInField || isGetter === true || isOpaque === true || /^(constructor|__\w+__)$/.test(name?.text ?? ""))
    return undefined;
  const { family } = node.tree.language;
  const start = owner.kind === "method_definition" ? (name?.start ?? owner.start) : owner.start;
  const keyword = { start, end: start, text: "async " };
  if (family === "python") return owner.kind === "lambda" ? undefined : [keyword];
  if (family !== "script") return undefined;
  const type = returns?.children.at(-1);
  return type && !type.text.startsWith("Promise<")
    ? [keyword, { start: type.start, end: type.end, text: `Promise<${type.text}>` }]
    : [keyword];
}
