// Weighs the tokens around an edit by how much they say about the mistake.
import { contains, type Span } from "../../platform/positions";
import { freshNodes } from "../edits/edits";
import type { Template } from "../edits/template";
import { importsOf } from "../languages/imports";
import { isLocalAt } from "../semantics/variables";
import type { Node } from "../syntax/node";
import {
  calledNameIn,
  headNodes,
  isArgumentList,
  isAttribute,
  isBlock,
  isCall,
  isLiteral,
  isName,
  isReceiver,
  isStatement,
  isString,
  isVariable,
  readablePart,
  statementOf,
} from "../syntax/roles";
import { isWord } from "../syntax/tokens";
import type { Rarity } from "../workspace/rarity";

/** A token near the fix, and how much it counts towards likeness. */
export interface Clue {
  leaf: Node;
  role: "api" | "variable" | "literal" | "syntax";
  weight: number;
  /** A sibling has one clue of each such group: the call that the fix is about, its module, the names beside the edit. */
  essential?: string;
}

/** The group of the names beside the edit. */
export const FLANK = " flank";

const ROLE_WEIGHT = { api: 1, variable: 0.6, literal: 0.5, syntax: 0.15 };
/** A token this many names away from the edit counts half. */
const HALF_DISTANCE = 3;
const TELLING = 1.5;
const INCIDENTAL = 0.4;
const NUMBER_RARITY = 0.7;
const TALLEST_STATEMENT = 3;
const FARTHEST_LEAF = 300;
const MOST_CLUES = 40;
const BRACKET = /^[()[\]{},;:."'`]?$/;

export const isBracket = (leaf: Node): boolean => BRACKET.test(leaf.text);

/** An object that is called on and that the function does not own, such as `yaml` in `yaml.load(…)`. */
const isModule = (name: Node): boolean => isReceiver(name) && !isLocalAt(name.text, name);

const isImported = (name: Node): boolean =>
  isVariable(name) && importsOf(name.tree).some((each) => each.name === name.text);

function roleOf(leaf: Node): Clue["role"] {
  if (isVariable(leaf)) return isModule(leaf) ? "api" : "variable";
  if (leaf.parent?.kind === "sized_type_specifier") return "api";
  if (isLiteral(leaf) || (leaf.closest(isString) && !leaf.kind.includes("identifier"))) return "literal";
  return leaf.named && isWord(leaf.text.replace(/^[@#:]+|[?!]$/g, "")) && !/^\$?(this|self)$/.test(leaf.text)
    ? "api"
    : "syntax";
}

/** The name of the call that takes this node as an argument: it says what the argument means, however far away. */
function calleeOf(node: Node): Node | undefined {
  const list = node.closest((ancestor) => isArgumentList(ancestor) || isStatement(ancestor));
  const call = list && isArgumentList(list) ? list.parent?.closest((n) => isCall(n) || isStatement(n)) : undefined;
  return call && list && headNodes(call).findLast((leaf) => leaf.end <= list.start && isName(leaf));
}

/** The calls that the edit is about. The one around it counts only where the edited code names no API of its own. */
function callsOf(nodes: readonly [Node, ...Node[]], template: Template): Set<Node | undefined> {
  const [first] = nodes;
  const own = nodes.filter((node) => template.holes.has(node) || isStatement(node)).map(calledNameIn);
  const outer = calleeOf(first);
  const part = readablePart(first);
  const speaksForItself =
    outer && !contains(part, outer) && headNodes(part).some((node) => node.isLeaf && roleOf(node) === "api");
  return new Set(speaksForItself ? own : [outer, ...own]);
}

/**
 * The leaves of the statements at an edit. A tall statement, such as a chain of `else if`, a table or a long signature,
 * is mostly about other things, so of that only the edited lines count.
 */
function leavesAround(nodes: readonly [Node, ...Node[]], edit: Span): Node[] {
  const { lines } = nodes[0].tree;
  const leavesOf = (node: Node): Node[] => headNodes(node).filter((each) => each.isLeaf);
  const isShort = (leaves: readonly Node[]): boolean =>
    new Set(leaves.filter((leaf) => leaf.named).map((leaf) => leaf.line)).size <= TALLEST_STATEMENT;
  // An attribute says the same of whatever it stands on.
  const attribute = nodes[0].closest(isAttribute);
  if (attribute) return leavesOf(attribute);
  const leaves = [...new Set(nodes.map(statementOf))].flatMap(leavesOf);
  const isChain =
    nodes[0].tree.language.grammar !== undefined &&
    leaves.some((leaf) => /^(else|elif|elsif|elseif)$/.test(leaf.kind) && leaf.line !== leaves[0]?.line);
  if (isShort(leaves) && !isChain) return leaves;
  const part = readablePart(nodes[0]);
  const isWhole = isShort(leavesOf(part));
  const [first, last] = [
    lines.lineAt(Math.min(edit.start, isWhole ? part.start : edit.start)),
    lines.lineAt(Math.max(edit.end, edit.start + 1) - 1),
  ];
  const own = leaves.filter((leaf) => leaf.line >= first && leaf.line <= last && leaf.kind !== "else");
  return own.some((leaf) => leaf.named) ? own : leaves;
}

/** Weighing takes quadratic time, and one line of a table can have thousands of leaves. */
function nearest(leaves: readonly Node[], edit: Span): Node[] {
  const before = leaves.filter((leaf) => leaf.end <= edit.start).length;
  return leaves.slice(Math.max(0, before - FARTHEST_LEAF), before + FARTHEST_LEAF);
}

/** The clues in the statements of `nodes`, weightiest first. `edit` is where the fix changes them. */
export function cluesAround(nodes: readonly [Node, ...Node[]], edit: Span, template: Template, rarity: Rarity): Clue[] {
  const calls = callsOf(nodes, template);
  const leaves = nearest(leavesAround(nodes, edit), edit).filter((leaf) => !isBracket(leaf));
  for (const call of calls) if (call && !leaves.includes(call)) leaves.unshift(call);
  const editedText = nodes[0].closest((node) => node.isLiteralText);
  const names = leaves.filter((leaf) => leaf.named && (!leaf.parent?.isLiteralText || leaf.parent === editedText));
  const mentioned = new Set(
    template.changes
      .flatMap(freshNodes)
      .filter(isName)
      .map((name) => name.text),
  );
  const replacesApi =
    template.fresh.length > 0 &&
    [...template.core.values()].flat().some((leaf) => isWord(leaf.text) && !isVariable(leaf) && !isLiteral(leaf));
  const addsOptionalAccess = template.kind === "guard" && template.fresh.length === 1;
  const receiver = addsOptionalAccess ? names.findLast((name) => name.end <= edit.start) : undefined;

  const distanceOf = (leaf: Node): number =>
    names.filter(
      ({ start, end }) => (start >= leaf.end && end <= edit.start) || (start >= edit.end && end <= leaf.start),
    ).length;
  const hasOwnEdits = (node: Node): boolean =>
    template.changes.some((change) => change.parent.closest((each) => each === node));
  const isKeptValue = (node: Node): boolean =>
    template.holes.has(node) && !isStatement(node) && !isBlock(node) && !hasOwnEdits(node);
  const keptWords = new Set([...template.holes].filter(isKeptValue).flatMap((node) => node.tokens));
  const isArgument = (leaf: Node): boolean =>
    nodes.some((node) => leaf.closest((list) => isArgumentList(list) && list !== node && contains(node, list)));

  function emphasisOn(leaf: Node, role: Clue["role"]): number {
    const nearness = 1 / (1 + distanceOf(leaf) / HALF_DISTANCE);
    if (leaf.parent?.isLiteralText && leaf.parent !== editedText) return nearness / leaf.parent.children.length;
    // Where the fix replaces an API, what it passes along says little; so does what is read from a guarded value.
    if (
      (replacesApi &&
        !calls.has(leaf) &&
        (leaf.closest(isKeptValue) ?? (role !== "syntax" && keptWords.has(leaf.text)))) ||
      (receiver && leaf.start >= edit.end)
    )
      return INCIDENTAL * nearness;
    if (calls.has(leaf) || leaf === receiver || (role !== "syntax" && mentioned.has(leaf.text))) return TELLING;
    return isArgument(leaf) ? INCIDENTAL * nearness : nearness;
  }

  function groupOf(leaf: Node): string | undefined {
    const isAdjacent = distanceOf(leaf) === 0;
    if (leaf === receiver || (isAdjacent && leaf.parent === editedText)) return FLANK;
    return calls.has(leaf) || (isAdjacent && isImported(leaf)) ? leaf.text : undefined;
  }

  const clues = leaves.map((leaf): Clue => {
    const role = leaf.parent === editedText && leaf.named ? "api" : roleOf(leaf);
    const information = role === "syntax" ? 1 : isWord(leaf.text) ? rarity(leaf.text) : NUMBER_RARITY;
    return {
      leaf,
      role,
      weight: ROLE_WEIGHT[role] * information * emphasisOn(leaf, role),
      essential: role === "api" ? groupOf(leaf) : undefined,
    };
  });
  clues.sort((a, b) => b.weight - a.weight);
  // A name that comes again adds little.
  const seen = new Set<string>();
  for (const clue of clues) if (seen.size === seen.add(clue.leaf.text).size) clue.weight *= INCIDENTAL;
  return clues.sort((a, b) => b.weight - a.weight).slice(0, MOST_CLUES);
}
