// What a function is declared to return, and what its body does return.
import { adapterOf } from "../languages/adapters";
import { field, fields } from "../languages/reading";
import type { Node } from "../syntax/node";
import { isBlock, isFunction } from "../syntax/roles";
import { namedChildren } from "./operation";
import { functionAt } from "./scopes";

const VOID = /^(void|Void|Unit|None|undefined|\(\))$/;
const WITHOUT_RESULT = /constructor|^init_declaration$/;

export const isReturn = (node: Node): boolean =>
  node.named && node.children[0]?.kind === "return" && !node.children[0].named;

export function valuesOf(statement: Node): Node[] {
  const values = namedChildren(statement);
  return /^(expression|argument)_list$/.test(values[0]?.kind ?? "") ? namedChildren(values[0] as Node) : values;
}

const returns = new WeakMap<Node, Node[]>();

/** Without those of the functions inside it. */
export function returnsIn(routine: Node): Node[] {
  const found =
    returns.get(routine) ??
    routine.descendants((node) => !isFunction(node) && node.text.includes("return")).filter(isReturn);
  returns.set(routine, found);
  return found;
}

/** Whether a caller can get a value from it, by its body alone. */
export function givesValue(routine: Node): boolean {
  const body = functionAt(routine)?.body;
  const isExpression = body !== undefined && !isBlock(body) && !body.text.startsWith("{");
  return isExpression || returnsIn(routine).some((each) => valuesOf(each).length > 0);
}

function goResults(result: Node): string[] {
  if (result.kind !== "parameter_list") return [result.key];
  return namedChildren(result).flatMap((parameter) =>
    Array<string>(Math.max(1, fields(parameter, "name").length)).fill(field(parameter, "type")?.key ?? ""),
  );
}

/** The types that its `return` statements must give, as they are written: none, one, or in Go several. */
export function resultsOf(routine: Node): string[] | undefined {
  if (WITHOUT_RESULT.test(routine.kind)) return [];
  const signature = functionAt(routine);
  if (!signature) return undefined;
  const { returns: written, isAsync } = signature;
  const { family } = routine.tree.language;
  if (!written) {
    const hasBlock = /^(kotlin|swift)$/.test(family) && routine.text.endsWith("}") && !routine.kind.includes("lambda");
    return adapterOf(routine).declarations.isVoidByDefault === true || hasBlock ? [] : undefined;
  }
  if (family === "go") return goResults(written);
  const stars = family === "c" ? (/^[*&]*/.exec(field(routine, "declarator")?.key ?? "")?.[0] ?? "") : "";
  const type = written.key.replace(/^:/, "") + stars;
  const isPromised = isAsync === true || /\basync\b/.test(routine.tree.text.slice(routine.start, written.start));
  const settled = isPromised ? type.replace(/^(?:Promise|(?:Value)?Task)(?:<(.*)>)?$/, "$1") : type;
  return settled === "" || VOID.test(settled) ? [] : [settled];
}
