import { contains } from "../../platform/positions";
import type { EditKind } from "../model";
import { isLocalAt, sourceOf } from "../semantics/variables";
import type { Node } from "../syntax/node";
import {
  isArgumentList,
  isCalledName,
  isCleanupWord,
  isMemberName,
  isName,
  isOperation,
  isString,
  isVariable,
  withoutParentheses,
} from "../syntax/roles";
import { isWord } from "../syntax/tokens";
import { addedNodes, declaredBy, freshNodes, insertsLines, type Edit } from "./edits";
import type { Change } from "./tree-diff";

/** An edit with its constant and its variable parts told apart. */
export interface Template extends Edit {
  kind: EditKind;
  /** Removed nodes that the fix keeps somewhere. A sibling may have anything in their place. */
  holes: Set<Node>;
  /** The leaves that the fix really removes, which a sibling must have too. */
  core: Map<Change, Node[]>;
  /** The leaves that the fix really adds. */
  fresh: Node[];
  /** Variables of the fixed function that the edit mentions, and those that it declares. */
  locals: Set<string>;
  declared: Set<string>;
  /** For a guard or a clean-up: the variable that it is about, and the call that gave it its value. */
  source?: { variable: Node; statement: Node; call: Node };
  /** Equal for edits that are examples of one pattern. */
  shape: string;
}

const CONDITIONAL = /^(if|unless|guard|ternary|conditional|elvis|nil_coalescing|conjunction|disjunction|assert)/;
const CHECKING_OPERATOR = /^(\?\.|&\.|\?->|\?\?|&&|and|\|\||or)$/;

/** Whether added code makes something conditional: by a branch, a logical operator or an optional access. */
function isCheck(added: Node): boolean {
  const node = added.kind === "expression_statement" ? (added.children[0] ?? added) : withoutParentheses(added);
  if (node.isLeaf)
    return CHECKING_OPERATOR.test(node.text) || (node.text === "?" && node.tree.language.name !== "rust");
  return (
    CONDITIONAL.test(node.kind) ||
    (isOperation(node) && node.children.some((child) => CHECKING_OPERATOR.test(child.text)))
  );
}

/** A number that both sides have may well mean two things, as in `length - 1` and `at(-1)`. */
const isConstant = (node: Node): boolean => isString(node) || (isName(node) && !isVariable(node));

function holesOf(changes: readonly Change[], isLoose: boolean): Set<Node> {
  const holes = new Set(changes.flatMap((change) => [...change.moved.values()]));
  const reused = new Set(
    addedNodes(changes)
      .filter((node) => node.named && (!node.isLeaf || isVariable(node) || (isLoose && isConstant(node))))
      .map((node) => node.key),
  );
  const visit = (node: Node): void => {
    if (holes.has(node) || !node.named || (isString(node) && !isLoose)) return;
    if (reused.has(node.key) && !isMemberName(node) && !isCalledName(node)) holes.add(node);
    else if (!isString(node)) node.children.forEach(visit);
  };
  for (const change of changes) change.removed.forEach(visit);
  return holes;
}

function kindOf(changes: readonly Change[], fresh: readonly Node[], core: readonly Node[]): EditKind {
  const tokens = fresh.map((leaf) => leaf.text);
  const dropsCode = core.some((leaf) => isWord(leaf.text) || /^[<>=!]/.test(leaf.text));
  if (tokens.includes("await") && tokens.filter(isWord).every((word) => word === "await" || word === "async"))
    return "await";
  if (fresh.length === 0) return dropsCode || changes.every((change) => change.moved.size < 2) ? "delete" : "reorder";
  if (!dropsCode && changes.some((change) => change.added.some(isCheck))) return "guard";
  if (!dropsCode && tokens.some(isCleanupWord)) return "cleanup";
  if (changes.every(insertsLines)) return "insert";
  if (changes.every((change) => change.removed.length === 0 && isArgumentList(change.parent))) return "argument";
  if (tokens.every((token) => token === ",") && changes.some((change) => change.moved.size > 1)) return "reorder";
  return dropsCode || core.length > 0 ? "replace" : "wrap";
}

export const templateOf = (edit: Edit): Template => templateWith(edit, holesOf(edit.changes, false));

/** Here the strings and the names of types that the fix keeps are holes too. */
export const looseTemplateOf = (edit: Edit): Template => templateWith(edit, holesOf(edit.changes, true));

function templateWith(edit: Edit, holes: Set<Node>): Template {
  const { changes } = edit;
  const leavesOutsideHoles = (node: Node): Node[] =>
    holes.has(node) ? [] : node.isLeaf ? [node] : node.children.flatMap(leavesOutsideHoles);
  const core = new Map(
    changes.map((change) => [change, change.removed.flatMap(leavesOutsideHoles).filter((leaf) => leaf.text !== ";")]),
  );
  const holeKeys = new Set([...holes].map((hole) => withoutParentheses(hole).key));
  const isCopy = (leaf: Node, change: Change): boolean =>
    leaf.closest((node) => holeKeys.has(node.key) && change.added.some((added) => contains(added, node))) !== undefined;
  const fresh = changes.flatMap((change) =>
    freshNodes(change).filter((node) => node.isLeaf && node.text !== ";" && !isCopy(node, change)),
  );

  const declared = new Set(changes.flatMap(declaredBy));
  const variables = [...addedNodes(changes), ...[...core.values()].flat()].filter(
    (node) => isName(node) && !isMemberName(node),
  );
  const locals = new Set(
    variables.filter((node) => !declared.has(node.text) && isLocalAt(node.text, node)).map((node) => node.text),
  );
  const blurred = (leaf: Node): string => (locals.has(leaf.text) || leaf.closest(isString) ? "_" : leaf.text);
  const spelled = (leaves: Node[]): string =>
    leaves
      .map(blurred)
      .join(" ")
      .replace(/_( _)+/g, "_");
  const removed = [...core.values()].flat();
  const kind = kindOf(changes, fresh, removed);
  const shape = `${edit.before.language.family} ${kind} ${spelled(removed)} > ${spelled(fresh)}`;
  return {
    ...edit,
    kind,
    holes,
    core,
    fresh,
    locals,
    declared,
    shape,
    source: kind === "guard" || kind === "cleanup" ? subjectSource(changes, locals) : undefined,
  };
}

function subjectSource(changes: readonly Change[], locals: ReadonlySet<string>): Template["source"] {
  const [change] = changes.filter(insertsLines);
  const variable = change && addedNodes([change]).find((node) => isVariable(node) && locals.has(node.text));
  const place = change?.parent.children[change.index] ?? change?.parent.children.at(-1);
  const source = variable && place && sourceOf(variable.text, place);
  return source && { ...source, variable };
}
