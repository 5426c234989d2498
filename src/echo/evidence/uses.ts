// Turns a place that has the name or token of a rule's anchor into a use of it, with its facts.
import { tryAround } from "../flow/enclosing";
import { useOf } from "../flow/use";
import { shapeAround } from "../match/shape-match";
import { factsOf, type Asked, type Facts } from "../pattern/facts";
import {
  askedBy,
  hasMistake,
  isFixed,
  kinshipOf,
  needsShape,
  oppositeOf,
  reachesOtherNames,
  UNTAKEN,
  type Rule,
} from "../pattern/rule";
import { anchorOfShape, textAround, withToken, type Shape } from "../pattern/shape";
import { operationAround, operationOf, slotOf, type Operation } from "../semantics/operation";
import type { Repository } from "../semantics/repository";
import { declaredBy } from "../semantics/resolve";
import type { Results } from "../semantics/results";
import type { Node } from "../syntax/node";
import { isImport, isName } from "../syntax/roles";
import type { Use } from "./use";

export interface Found {
  node: Node;
  /** Or why it is known to be fine. */
  use: Use | string;
}

/** What is known of the other files. Each is built when it is first asked for. */
export interface Index {
  repository(): Repository;
  results(): Results | undefined;
}

/** Other files are parsed for a type only where there is one of the example's to compare it with. */
function typedIn({ dropped, slot, example }: Rule, index: Index): Asked["typed"] {
  // A part that the fix changes is told from others by its own code.
  const slots =
    dropped || slot === "receiver" ? [] : ["receiver", slot ?? ""].filter((each) => `${each} type` in example);
  return slots.length > 0 ? { slots, repository: index.repository() } : undefined;
}

/** Whether another name may take the anchor's place in the shape. */
const mayStandIn = (rule: Rule, name: Node): boolean =>
  name.text !== rule.anchor.name && (reachesOtherNames(rule) || rule.relatives?.includes(name.text) === true);

function useOfShape(rule: Rule, { tree }: Shape, token: Node, index: Index): Found | undefined {
  const standsIn = isName(token) && mayStandIn(rule, token);
  const shape = shapeAround(standsIn ? withToken(tree, rule.anchor.name, token.key) : tree, token);
  if (!shape && (needsShape(rule) || !isName(token))) return undefined;
  const operation = anchorOfShape(token, shape?.root ?? token);
  const { name } = operation;
  const facts = factsOf(operation, { shape, typed: typedIn(rule, index) });
  const sameOrOpposite = name === oppositeOf(rule.anchor.name) ? "opposite" : "same";
  const kinship = shape && !standsIn ? sameOrOpposite : kinshipOf(rule, operation, () => facts);
  const use = kinship && { rule, name, kinship, facts, isFixed: false, hasOtherShape: !shape };
  return use && { node: shape?.root ?? operation.node, use };
}

/** Whether a call's result is taken by nothing, or is misused as the example's was. */
function losesResult(call: Node, { example }: Rule): boolean {
  const use = useOf(call);
  if (UNTAKEN.test(example.use ?? "")) return UNTAKEN.test(use);
  return use === example.use && (use !== "returned" || tryAround(call) !== undefined);
}

function useOfOperation(rule: Rule, operation: Operation, index: Index): Found["use"] | undefined {
  let known: Facts | undefined;
  const facts = (): Facts => (known ??= factsOf(operation, { ...askedBy(rule), typed: typedIn(rule, index) }));
  const kinship = kinshipOf(rule, operation, facts);
  if (!kinship) return undefined;
  const { name } = operation;
  if (!rule.dropped) {
    const use = { rule, name, kinship, facts: facts(), isFixed: isFixed(rule, facts()) };
    return use.isFixed || hasMistake(rule, use.facts) ? use : undefined;
  }
  if (!losesResult(operation.node, rule)) return undefined;
  const answer = index.results()?.answerFor(operation);
  if (answer === false && /^(then|catch)$/.test(name)) return "its failure is handled";
  if (answer === false) return `this \`${name}\` is declared to give no ${rule.dropped}`;
  // The fix itself shows what its own call gives.
  const likeTheFix = name === rule.anchor.name && facts().origin === rule.example.origin;
  const calledOn = facts()["called on"];
  const isSameCall =
    likeTheFix &&
    calledOn === rule.example["called on"] &&
    (calledOn ? !/^(self|this)$/.test(calledOn) : facts().origin !== "method");
  const reason = isSameCall && answer?.because !== "declared" ? undefined : answer;
  return answer || likeTheFix ? { rule, name, kinship, facts: facts(), isFixed: false, answer: reason } : undefined;
}

export function useAt(rule: Rule, leaf: Node, index: Index): Found | undefined {
  const token = textAround(leaf) ?? leaf;
  if (!leaf.isLeaf || (rule.anchor.sort === "name" && leaf.closest(isImport))) return undefined;
  const declared = isName(leaf) ? declaredBy(leaf) : undefined;
  if (Boolean(declared) !== "overrides" in rule.mistake) return undefined;
  if (rule.shape) return useOfShape(rule, rule.shape, token, index);
  const operation = leaf.named ? operationAround(leaf) : leaf.parent && operationOf(leaf.parent);
  const isIts = operation && (declared ?? slotOf(operation, leaf) === undefined);
  const use = isIts ? useOfOperation(rule, operation, index) : undefined;
  return operation && use !== undefined ? { node: operation.node, use } : undefined;
}
