// An edit must leave each failure to a handler that can take it, and each handler something to catch.
import { contains } from "../../platform/positions";
import { tryAround } from "../flow/enclosing";
import { adapterOf } from "../languages/adapters";
import { placeOf } from "../match/placement";
import { Inference } from "../semantics/inference";
import { operationAround, operationAt } from "../semantics/operation";
import type { Node } from "../syntax/node";
import { blockOf, functionOf, isCall, isCalledName } from "../syntax/roles";
import { hasToken, wordsOf } from "../syntax/tokens";
import { firstCaveat, headOf, isAddedBy, type Caveat, type Draft } from "./draft";

const CATCHES_ALL = /^(Exception|Throwable)$/;
const UNCHECKED =
  /^(Runtime|Illegal|NullPointer|UnsupportedOperation|NumberFormat|\w*IndexOut|ClassCast|NoSuchElement)|Error$/;

const isType = (word: string): boolean => /^[A-Z]/.test(word);

const handlersOf = (statement: Node | undefined): Node[] =>
  statement?.children.filter(({ kind }) => adapterOf(statement).flow.handlers.has(kind)) ?? [];

const caughtBy = (statement: Node | undefined): string[] =>
  handlersOf(statement).flatMap((handler) => wordsOf(headOf(handler)).filter(isType));

const declaredBy = (routine: Node | undefined): string[] =>
  wordsOf(/\bthrows\b[^{;]*/.exec(routine ? headOf(routine) : "")?.[0] ?? "");

/** The exceptions that may be thrown at a place in Java: those that are caught around it, or that its method declares. */
function allowedAt(node: Node): string[] {
  const statement = tryAround(node);
  return statement ? [...caughtBy(statement), ...allowedAt(statement)] : declaredBy(functionOf(node)).filter(isType);
}

/** What a name that the fix adds may throw, as far as that is not plain to see. */
function thrownBy(leaf: Node, place: Node, { probe }: Draft): string[] {
  const isThrown = leaf.parent?.kind === "object_creation_expression" && leaf.parent.parent?.kind === "throw_statement";
  const allowed = allowedAt(leaf);
  if (isThrown) return allowed.length > 0 ? [leaf.text] : [];
  const call = isCalledName(leaf) ? operationAround(leaf) : undefined;
  if (!call || allowed.length === 0 || hasToken(functionOf(place)?.text ?? "", `${leaf.text}(`)) return [];
  const callee = new Inference(probe.repository?.()).calleeOf(call);
  if (callee?.sort === "function") return callee.overloads.flatMap(({ node }) => declaredBy(node).filter(isType));
  const path = callee?.sort === "path" ? callee.path : (call.parts.get("receiver")?.text ?? call.name);
  return adapterOf(leaf).library.neverThrows?.test(path) ? [] : allowed;
}

/** Java and Swift refuse a failure that the function neither catches nor declares. */
function undeclared(leaf: Node, place: Node, draft: Draft): Caveat {
  const { template } = draft.probe;
  const { family } = place.tree.language;
  if (isAddedBy(template, tryAround(leaf)) || isAddedBy(template, functionOf(leaf))) return undefined;
  if (family === "swift") {
    const throws = leaf.text === "throw" || (leaf.text === "try" && !/^[?!]/.test(leaf.sibling(1)?.text ?? ""));
    const isAllowed = tryAround(place) !== undefined || declaredBy(functionOf(place)).length > 0;
    return throws && !isAllowed ? "this function does not declare that it throws" : undefined;
  }
  if (family !== "java") return undefined;
  const allowed = allowedAt(place);
  if (allowed.some((type) => CATCHES_ALL.test(type))) return undefined;
  const loose = thrownBy(leaf, place, draft).find((type) => !allowed.includes(type) && !UNCHECKED.test(type));
  return loose && `\`${leaf.text}\` may throw \`${loose}\`, which this method neither catches nor declares`;
}

/** A handler that catches other things takes them from those below it, or may repeat one above. */
function changedHandler({ probe: { template }, node }: Draft): Caveat {
  const handler = node.closest(({ kind }) => adapterOf(node).flow.handlers.has(kind));
  if (!handler || template.kind !== "replace" || node.start >= (blockOf(handler)?.start ?? handler.end))
    return undefined;
  const isLast = handlersOf(handler.parent).at(-1) === handler;
  const isRepeated = template.fresh.some(({ text }) => caughtBy(handler.parent).includes(text));
  return isLast && !isRepeated ? undefined : "the other handlers of this `try` may no longer be reached as before";
}

/** A handler that nothing reaches any more, which in Java does not even compile. */
function deadHandler({ probe: { template, focus }, node, copied }: Draft): Caveat {
  const statement = tryAround(node);
  if (!statement) return undefined;
  const handler = `the handler on line ${(handlersOf(statement)[0] ?? statement).line}`;
  const wasHandled = tryAround(focus) !== undefined;
  const { handlers } = adapterOf(node).flow;
  if (!wasHandled && copied.some(({ leaf }) => leaf.parent && handlers.has(leaf.parent.kind)))
    return `${handler} would no longer get this failure`;

  const removed = [...template.core.values()].flat();
  const calls =
    blockOf(statement)
      ?.descendants((each) => each.text.includes("("))
      .filter(isCall) ?? [];
  const isAlone = calls.every((call) => contains(call, node) || contains(node, call));
  const dead = `${handler} may be left with nothing to catch`;
  if (node.tree.language.family !== "java") {
    const isQuiet = template.fresh.some((leaf) => isCalledName(leaf) && /^(safe|try)|Or[A-Z]/.test(leaf.text));
    return isAlone && isQuiet && !wasHandled && removed.some(isCalledName) ? dead : undefined;
  }
  // Another argument may pick an overload that throws nothing.
  const isOtherCall =
    removed.some(isCalledName) || (removed.length > 0 && operationAt(node.parent ?? node)?.sort === "call");
  const isStillThrown = (type: string): boolean => copied.some(({ leaf }) => caughtBy(tryAround(leaf)).includes(type));
  const checked = caughtBy(statement).filter((type) => !CATCHES_ALL.test(type) && !UNCHECKED.test(type));
  return isOtherCall && isAlone && !checked.every(isStillThrown) ? dead : undefined;
}

export const failureCaveat = (draft: Draft): Caveat =>
  firstCaveat(draft.copied, ({ leaf, site }) => undeclared(leaf, placeOf(site), draft)) ??
  changedHandler(draft) ??
  deadHandler(draft);
