// An edit must run when the fix's code ran, and must fit the function and the loop that it lands in.
import { contains } from "../../platform/positions";
import { insertsLines } from "../edits/edits";
import { isOptionalAccess, junctionOf } from "../flow/claims";
import { armsOf, assignmentTo, mentionsOf } from "../flow/dominators";
import { loopAround, tryAround } from "../flow/enclosing";
import { callbackOf } from "../flow/use";
import { adapterOf } from "../languages/adapters";
import type { Site } from "../match/placement";
import { failureTypeOf } from "../rewrite/returns";
import { operationAt } from "../semantics/operation";
import { resultsOf } from "../semantics/signatures";
import type { Node } from "../syntax/node";
import {
  blockOf,
  functionOf,
  isBlock,
  isCall,
  isCalledName,
  isFunction,
  isStatement,
  isValuePath,
} from "../syntax/roles";
import { abridge, hasToken, wordsOf } from "../syntax/tokens";
import { firstCaveat, placeOf, type Caveat, type Draft } from "./draft";

/** Whether a node runs only sometimes, or more than once, when the code around it runs. */
function isConditionalIn(outer: Node, node: Node): boolean {
  for (let inner = node; inner !== outer && inner.parent; inner = inner.parent) {
    const { parent } = inner;
    const isLater =
      inner.index > 0 && (junctionOf(parent) !== undefined || /^(\?\?|\?:)$/.test(parent.children[1]?.text ?? ""));
    const isArm = armsOf(parent).some(({ body, tests }, at) => body === inner || (at > 0 && tests.includes(inner)));
    const isSkipped = inner.index > 0 && isCall(parent) && parent.children[0]?.children.some(isOptionalAccess) === true;
    if (isLater || isArm || isSkipped || isFunction(parent) || loopAround(inner) === parent) return true;
    if (isBlock(inner) && !adapterOf(inner).flow.tries.has(parent.kind) && !parent.kind.startsWith("with")) return true;
  }
  return false;
}

/** Lines that go above a statement run before all of it. */
function liftedOut({ probe, node, pieces }: Draft, site: Site): Caveat {
  if (!("beside" in site) || site.side !== "before" || !probe.placement || probe.placement === "inside")
    return undefined;
  const block = site.beside.parent;
  const ownBlock = site.change.parent;
  const isLifted = block && contains(block, node) && isConditionalIn(block, node);
  if (isLifted && !(contains(ownBlock, probe.focus) && isConditionalIn(ownBlock, probe.focus)))
    return "the new lines would also run where this code does not";
  const between = { start: site.beside.start, end: node.start };
  const changed = pieces.find(
    ({ found }) =>
      isValuePath(found) &&
      mentionsOf(found.key, between, node, true).some((each) => !contains(assignmentTo(each) ?? node, node)),
  );
  return changed && `\`${changed.found.text}\` gets its value after the new lines`;
}

const isInSwitch = (node: Node): boolean =>
  node
    .closest((each) => isFunction(each) || each === loopAround(node) || /switch|select/.test(each.kind))
    ?.kind.match(/switch|select/) != null;

/** A keyword of the fix that leaves, or that needs something of its function. */
function keywordFit(leaf: Node, place: Node, { probe: { template } }: Draft): Caveat {
  const isAdded = (node: Node | undefined): boolean =>
    node !== undefined && template.changes.some(({ added }) => added.some((each) => contains(each, node)));
  const isKept = template.changes.some(({ removed }) => removed.some(({ text }) => hasToken(text, leaf.text)));
  const [from, to] = [functionOf(leaf), functionOf(place)];
  if (isKept || isAdded(from) || leaf.closest((node) => node.isLiteralText)) return undefined;
  const headOf = (routine: Node | undefined): string =>
    routine?.tree.text.slice(routine.start, blockOf(routine)?.start ?? routine.end) ?? "";
  const { family } = place.tree.language;
  switch (leaf.text) {
    case "return":
      if (!to) return "`return` needs a function";
      if (callbackOf(place) !== undefined && callbackOf(leaf) === undefined)
        return "`return` would leave only the callback";
      return loopAround(place) && !loopAround(leaf) ? "`return` would also skip the rest of the loop" : undefined;
    case "break":
    case "continue": {
      if (isAdded(loopAround(leaf))) return undefined;
      const label = leaf.sibling(1)?.named ? leaf.sibling(1)?.text : undefined;
      const isSameTarget = leaf.text === "continue" || isInSwitch(leaf) === isInSwitch(place);
      const hasTarget = label
        ? to?.text.includes(`${label}:`)
        : (loopAround(place) ?? (leaf.text === "break" && isInSwitch(place)));
      return hasTarget && isSameTarget ? undefined : `\`${leaf.text}\` has nothing of the same kind to leave here`;
    }
    case "goto": {
      const label = leaf.sibling(1)?.text ?? "";
      return to?.text.includes(`${label}:`) ? undefined : `this function has no label \`${label}\``;
    }
    case "defer":
      return loopAround(place) && !loopAround(leaf) && family === "go"
        ? "in a loop, `defer` waits for the end of the function"
        : undefined;
    case "yield":
      return to && hasToken(to.text, "yield") ? undefined : "`yield` would make this function a generator";
    case "?": {
      if (family !== "rust" || leaf.parent?.kind !== "try_expression") return undefined;
      const [own, other] = [from, to].map((routine) => failureTypeOf(routine && resultsOf(routine)?.[0]));
      return own && own === other ? undefined : "`?` needs this function to return the same kind of error as the fix's";
    }
    case "throw":
    case "try": {
      const clause = (routine: Node | undefined): string[] =>
        wordsOf(/\bthrows\b[^{]*/.exec(headOf(routine))?.[0] ?? "");
      if (isAdded(tryAround(leaf)) || (family !== "swift" && (family !== "java" || leaf.text === "try")))
        return undefined;
      const thrown = family === "swift" ? "throws" : (wordsOf(leaf.parent?.text ?? "")[2] ?? "");
      const isUnchecked =
        family === "java" && !clause(from).includes(thrown) && !clause(from).includes("Exception") && !tryAround(leaf);
      const isAllowed = clause(to).includes(thrown) || clause(to).includes("Exception");
      return isUnchecked ||
        isAllowed ||
        /^(Illegal|NullPointer|Runtime|Unsupported[O]|IndexOut)/.test(thrown) ||
        /^[?!]/.test(leaf.sibling(1)?.text ?? "")
        ? undefined
        : "this function does not declare that it throws";
    }
    default:
      return undefined;
  }
}

const handlersOf = (statement: Node | undefined): Node[] =>
  statement?.children.filter(({ kind }) => adapterOf(statement).flow.handlers.has(kind)) ?? [];

const caughtTypes = (statement: Node | undefined): string[] =>
  handlersOf(statement).flatMap((handler) =>
    wordsOf(handler.tree.text.slice(handler.start, blockOf(handler)?.start ?? handler.end)).filter((word) =>
      /^[A-Z]/.test(word),
    ),
  );

/** A handler that nothing reaches any more, which in Java does not even compile. */
function deadHandler({ probe: { template, focus }, node, copied }: Draft): Caveat {
  const { handlers } = adapterOf(node).flow;
  const handler = node.closest((each) => handlers.has(each.kind) || isBlock(each));
  if (handler && handlers.has(handler.kind) && template.kind === "replace" && handlersOf(handler.parent).length > 1)
    return "the other handlers of this `try` may no longer be reached as before";
  const around = tryAround(node);
  if (!around) return undefined;
  const own = tryAround(focus);
  if (!own && copied.some(({ leaf }) => leaf.parent && handlers.has(leaf.parent.kind)))
    return `the handler on line ${handlersOf(around)[0]?.line ?? around.line} would no longer get this failure`;
  const isKept = (type: string): boolean => copied.some(({ leaf }) => hasToken(functionOf(leaf)?.text ?? "", type));
  const removed = [...template.core.values()].flat();
  const isJava = node.tree.language.family === "java";
  const isOtherCall =
    removed.some(isCalledName) || (isJava && removed.length > 0 && operationAt(node.parent ?? node)?.sort === "call");
  const calls =
    blockOf(around)
      ?.descendants((each) => each.text.includes("("))
      .filter(isCall) ?? [];
  const isAlone = calls.every((call) => contains(call, node) || contains(node, call));
  const checked = caughtTypes(around).find((type) => !/^(Exception|Throwable|Runtime\w+)$/.test(type) && !isKept(type));
  const isDead =
    isOtherCall &&
    isAlone &&
    (isJava
      ? checked !== undefined
      : !own && template.fresh.some((leaf) => isCalledName(leaf) && /^(safe|try)|Or[A-Z]/.test(leaf.text)));
  return isDead
    ? `the handler on line ${handlersOf(around)[0]?.line ?? around.line} may be left with nothing to catch`
    : undefined;
}

/** A call that must come first in a constructor, or a value that a block ends with. */
function misplaced(site: Site): Caveat {
  if (!("beside" in site) || !insertsLines(site.change)) return undefined;
  const { beside, side } = site;
  if (side === "before" && /^(explicit_constructor_invocation)$/.test(beside.kind))
    return `nothing may stand before \`${abridge(beside.text, 20)}\``;
  const isValue = adapterOf(beside).flow.givesLastExpression && isStatement(beside) && !/[;}]$/.test(beside.text);
  return side === "after" && isValue ? "the new lines would follow the value of this block" : undefined;
}

export const controlCaveat = (draft: Draft): Caveat =>
  firstCaveat(draft.sites, (site) => liftedOut(draft, site) ?? misplaced(site)) ??
  firstCaveat(draft.copied, ({ leaf, site }) =>
    leaf.named && leaf.text !== "try" ? undefined : keywordFit(leaf, placeOf(site), draft),
  ) ??
  deadHandler(draft);
