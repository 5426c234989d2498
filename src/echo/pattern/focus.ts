import { contains } from "../../platform/positions";
import { addedNodes, freshNodes, insertsLines } from "../edits/edits";
import type { Template } from "../edits/template";
import { oldSpan, type Change } from "../edits/tree-diff";
import { isBinding } from "../semantics/variables";
import type { Node } from "../syntax/node";
import {
  blockOf,
  headNodes,
  isArgumentList,
  isBlock,
  isFunction,
  isName,
  isStatement,
  isString,
  isValuePath,
  isVariable,
  macroHeadOf,
  readablePart,
  statementOf,
} from "../syntax/roles";
import { isWord } from "../syntax/tokens";
import type { Rarity } from "../workspace/rarity";
import { cluesAround, isBracket, type Clue } from "./clues";

/** A node of the pre-fix code to look for, and the tokens around it. */
export interface Focus {
  template: Template;
  /** The change that a match of `focus` places. The template's other changes are placed from there. */
  change: Change;
  focus: Node;
  /** For inserted lines: where they go, seen from the statement of the focus. */
  placement?: "before" | "after" | "inside" | "later";
  clues: Clue[];
  /** The clues within the smallest expression around the edit, if that is distinctive by itself; else none. */
  innerClues: Clue[];
  /** Tokens without which a place cannot match. */
  required: string[];
  /** Below 1 for an anchor that shares no variable with the inserted lines while another anchor does. */
  relevance: number;
}

const SUBJECT_WEIGHT = 2.5;
const BODY_WEIGHT = 0.6;
/** A name on fewer than about 1 line in 300. */
const DISTINCTIVE = 0.68;
/** How many statements below inserted lines are searched for the use that they protect. */
const PROTECTED_WITHIN = 6;

function bodyClues(statement: Node, template: Template, rarity: Rarity): Clue[] {
  const first = /^(for|while)/.test(statement.kind) ? blockOf(statement)?.children.find(isStatement) : undefined;
  const clues = first ? cluesAround([first], first, template, rarity) : [];
  return clues
    .filter(({ role }) => role === "api")
    .map((clue) => ({ ...clue, weight: BODY_WEIGHT * clue.weight, essential: undefined }));
}

function focusOfChange(change: Change, template: Template, rarity: Rarity): Focus {
  const focus = change.removed.find((node) => node.named) ?? change.removed[0] ?? change.parent;
  const core = template.core.get(change) ?? [];
  const exact = core.filter(
    (leaf) => !isVariable(leaf) && !isBracket(leaf) && !leaf.closest(isString) && !/^[!=]==?$/.test(leaf.text),
  );
  const [first = focus, ...rest] = change.removed;
  const clues = cluesAround([first, ...rest], oldSpan(change), template, rarity);
  // A head that names no API, such as `for (x of xs)`, is told from others by what its body does.
  if (!clues.some(({ role }) => role === "api")) clues.push(...bodyClues(statementOf(focus), template, rarity));
  // What the fix removes is the mistake itself, even where it is only an operator.
  for (const clue of clues) if (core.includes(clue.leaf)) clue.weight = Math.max(clue.weight * 1.5, 0.4);
  // Where one variable is replaced by another, the siblings are that very variable's other uses.
  const wrongVariable =
    core.length === 1 && clues.find(({ leaf }) => leaf === core[0] && leaf === focus && isVariable(leaf));
  if (wrongVariable) Object.assign(wrongVariable, { role: "api", weight: SUBJECT_WEIGHT * rarity(focus.text) });
  const expression = readablePart(focus);
  const inner = clues.filter(({ leaf }) => contains(expression, leaf));
  const isDistinctive = inner.some(
    ({ leaf, role, essential }) =>
      role === "api" && (essential ?? core.includes(leaf)) && rarity(leaf.text) >= DISTINCTIVE,
  );
  return {
    template,
    change,
    focus,
    clues,
    innerClues: isDistinctive ? inner : [],
    required: [...new Set(exact.map((leaf) => leaf.text))],
    relevance: 1,
  };
}

/** Where a statement uses a value that the inserted lines use too. The longest is the most telling. */
function sharedUse(nodes: readonly Node[], change: Change): Node | undefined {
  const shared = new Set(
    addedNodes([change])
      .filter(isValuePath)
      .map((node) => node.key),
  );
  return nodes
    .filter((node) => isValuePath(node) && shared.has(node.key))
    .sort((a, b) => b.key.length - a.key.length)[0];
}

/** The operation that a guard protects: the call, access or comparison around the value. */
function operationOn(use: Node): Node {
  const holder = use.parent?.closest(
    (node) => node.key !== use.key && !isArgumentList(node) && !/argument$|suffix$|^parenthesized/.test(node.kind),
  );
  return holder && !isBlock(holder) ? holder : use;
}

/** Inserted lines are anchored on the statements beside them, the one they protect, and the head of their block. */
function focusesOfInsertion(change: Change, template: Template, rarity: Rarity): Focus[] {
  const { parent, index } = change;
  const previous = parent.children
    .slice(0, index)
    .findLast((node) => isStatement(node) || (node.named && !node.isLeaf));
  const later = parent.children.slice(index).filter((node) => node.named);
  const following = isBlock(parent) ? later.slice(0, PROTECTED_WITHIN) : [];
  const use = following.map((statement) => sharedUse(statement.descendants(), change)).find(Boolean);
  // A function with a like signature is no sibling unless it also does what the guard protects.
  const isHeadTelling =
    isBlock(parent) && !previous && !(use && template.kind === "guard" && isFunction(statementOf(parent)));
  const owner = isHeadTelling && parent.parent ? (macroHeadOf(parent) ?? statementOf(parent)) : undefined;
  const beside: [Node | undefined, Focus["placement"]][] = [
    [later[0], "before"],
    [previous, "after"],
    [owner, "inside"],
  ];
  const anchors = beside.flatMap(([focus, placement]) =>
    focus ? [{ focus, placement, use: sharedUse(headNodes(focus), change) }] : [],
  );

  if (use && (template.kind === "guard" || statementOf(use) !== later[0])) {
    anchors.unshift({
      focus: template.kind === "guard" ? operationOn(use) : statementOf(use),
      placement: "before",
      use,
    });
  }
  // What is checked or released came from somewhere, and so does the sibling's.
  const source = template.source?.statement;
  if (source?.parent === parent && source !== previous)
    anchors.push({ focus: source, placement: "later", use: sharedUse(headNodes(source), change) });
  const anyShares = anchors.some((anchor) => anchor.use);
  // A check of `job.dir` belongs to that field, and not to a line that has another of `job`.
  const checked = template.kind === "guard" && previous ? sharedUse(headNodes(previous), change) : undefined;
  const related = anchors.filter(
    (anchor) =>
      !checked?.key.startsWith(`${anchor.use?.key ?? ""}->`) && !checked?.key.startsWith(`${anchor.use?.key ?? ""}.`),
  );
  return related.map(({ focus, placement, use: shared }) => {
    const clues = cluesAround([focus], shared ?? focus, template, rarity).filter(
      (clue) => isBlock(parent) || contains(focus, clue.leaf),
    );
    if (!isBlock(parent)) clues.push(...clauseClues(focus, template, rarity));
    // A neighbour that shares nothing with the inserted lines only marks the hit.
    if (!shared) for (const clue of clues) clue.essential = undefined;
    // A field or a global means the same everywhere, so a sibling has the very same one.
    const fixed = clues.filter(
      ({ leaf }) => shared && contains(shared, leaf) && isName(leaf) && !template.locals.has(leaf.text),
    );
    for (const clue of fixed)
      if (clue.role !== "syntax") Object.assign(clue, { role: "api", weight: SUBJECT_WEIGHT * rarity(clue.leaf.text) });
    return {
      template,
      change,
      focus,
      placement,
      clues,
      innerClues: [],
      required: [],
      relevance: shared || !anyShares ? 1 : 0.8,
    };
  });
}

/** A clause such as `catch (e)` says little by its head, so its first statement speaks for it too. */
function clauseClues(clause: Node, template: Template, rarity: Rarity): Clue[] {
  const body = clause
    .descendants((node) => !node.parent || !isStatement(node.parent) || node.parent === clause)
    .filter(isStatement);
  return body.slice(0, 2).flatMap((statement) => cluesAround([statement], statement, template, rarity));
}

export function focusesOf(template: Template, rarity: Rarity): Focus[] {
  const edited = template.changes.filter((change) => !insertsLines(change));
  // A variable that is only declared, as by `as error`, is there for the change that uses it.
  const onlyDeclares = (change: Change): boolean =>
    template.core.get(change)?.length === 0 &&
    freshNodes(change).some(
      (node) =>
        isVariable(node) &&
        (isBinding(node) || /^(as|=>)$/.test((node.sibling(-1) ?? node.parent?.sibling(-1))?.text ?? "")),
    );
  const inPlace = edited.some((change) => !onlyDeclares(change))
    ? edited.filter((change) => !onlyDeclares(change))
    : edited;
  const [insertion] = template.changes;
  if (inPlace.length === 0 && insertion)
    return focusesOfInsertion(insertion, template, rarity).filter((each) => each.clues.length > 0);
  const strength = (each: Focus): number =>
    (template.core.get(each.change) ?? []).reduce(
      (sum, leaf) => sum + (isWord(leaf.text) ? rarity(leaf.text) : 0.2),
      Math.min(0.15, (oldSpan(each.change).end - oldSpan(each.change).start) / 200),
    );
  const focuses = inPlace.map((change) => focusOfChange(change, template, rarity));
  return focuses.sort((a, b) => strength(b) - strength(a)).slice(0, 1);
}
