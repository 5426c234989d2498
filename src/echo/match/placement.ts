// Finds where each change of a fix goes in a candidate.
import { contains } from "../../platform/positions";
import { insertsLines } from "../edits/edits";
import type { Template } from "../edits/template";
import type { Change } from "../edits/tree-diff";
import type { Probe } from "../pattern/probe";
import { isLocalAt } from "../semantics/variables";
import type { Node } from "../syntax/node";
import {
  blockOf,
  functionOf,
  headNodes,
  headText,
  isArgumentList,
  isBlock,
  isBraceless,
  isCalledName,
  isFunction,
  isMemberName,
  isName,
  isNull,
  isParenthesized,
  isStatement,
  isString,
  isVariable,
  macroHeadOf,
  scopeOf,
  statementOf,
  withoutParentheses,
} from "../syntax/roles";
import { hasToken } from "../syntax/tokens";
import type { Alignment } from "./alignment";

export type Site = { change: Change; replaces: Node[] } | { change: Change; beside: Node; side: "before" | "after" };

export const placeOf = (site: Site): Node => ("beside" in site ? site.beside : (site.replaces[0] as Node));

const significant = (nodes: readonly Node[]): Node[] =>
  nodes.filter((node, at) => node.text !== ";" && !(node.text === "," && /^[)\]}]$/.test(nodes[at + 1]?.text ?? "")));

/** Whether the candidate has what the fix removed, holes and the names of variables aside. Pins what it compares. */
function hasCore(
  example: Node,
  found: Node,
  template: Template,
  alignment: Alignment,
  seen: Map<string, string>,
): boolean {
  const candidate = isParenthesized(example) || template.holes.has(example) ? found : withoutParentheses(found);
  const isRenamable = isVariable(example) && template.locals.has(example.text) && !isWholeCore(example, template);
  if (template.holes.has(example) || isRenamable) {
    alignment.pin(example, candidate);
    const earlier = seen.get(example.key) ?? candidate.key;
    seen.set(example.key, candidate.key);
    const isNothing = isVariable(example) && isNull(candidate);
    return (
      !isNothing && candidate.named && earlier === candidate.key && standsAlone(example) === standsAlone(candidate)
    );
  }
  alignment.pin(example, candidate);
  if (example.isLeaf) return example.key === candidate.key && (!isName(example) || playsSamePart(example, candidate));
  if (example.kind !== candidate.kind) return false;
  // The wording of a message that goes with the removed code is no part of the mistake.
  if (isString(example))
    return example.key === candidate.key || (!isWholeCore(example, template) && example.text.includes(" "));
  const [left, right] = [significant(example.children), significant(candidate.children)];
  if (left.length !== right.length) return false;
  const fits = (others: Node[]): boolean => {
    const trial = new Map(seen);
    if (!left.every((child, at) => hasCore(child, others[at] as Node, template, alignment, trial))) return false;
    for (const [key, value] of trial) seen.set(key, value);
    return true;
  };
  return fits(right) || (left.length === 3 && /^[!=]==?$/.test(left[1]?.text ?? "") && fits(right.toReversed()));
}

const standsAlone = (node: Node): boolean => isStatement(node) || isBraceless(node);

const playsSamePart = (a: Node, b: Node): boolean =>
  isMemberName(a) === isMemberName(b) && isCalledName(a) === isCalledName(b);

const isWholeCore = (node: Node, template: Template): boolean =>
  template.changes.some((change) => change.removed.length === 1 && change.removed[0] === node);

function replacedRun(change: Change, template: Template, alignment: Alignment): Site | undefined {
  const lead = change.removed.find((node) => node.named) ?? change.removed[0];
  if (!lead) return undefined;
  const match = alignment.counterpart(lead);
  if (!match) return undefined;
  const run = change.removed.map((node) => (node === lead ? match : match.sibling(node.index - lead.index)));
  const seen = new Map<string, string>();
  const fits = run.every((node, at) => node && hasCore(change.removed[at] as Node, node, template, alignment, seen));
  return fits ? { change, replaces: run as Node[] } : undefined;
}

const isCloser = (node: Node | undefined): boolean => node === undefined || /^[)\]};]$/.test(node.text);

function gapInList(change: Change, alignment: Alignment): Site | undefined {
  const list = alignment.counterpart(change.parent);
  const [left, right] = [change.parent.children[change.index - 1], change.parent.children[change.index]];
  if (list?.kind !== change.parent.kind) return undefined;
  const afterNode = (beside: Node | undefined): Site | undefined => beside && { change, beside, side: "after" };
  if (!left) return list.children[0] && { change, beside: list.children[0], side: "before" };
  if (isArgumentList(list)) {
    // An argument with a comma needs a neighbour, and one without must be alone.
    if (list.children.length > 2 !== change.parent.children.length > 2) return undefined;
    if (isCloser(right))
      return afterNode(list.children.findLast((node) => !isCloser(node) && (node.text !== "," || left.text === ",")));
  }
  const neighbour = alignment.counterpart(left);
  // Where the example had nothing between two tokens, the candidate must have nothing there either.
  const isSameGap =
    !right ||
    right.named ||
    isArgumentList(list) ||
    list.children.length > 6 ||
    neighbour?.sibling(1)?.kind === right.kind;
  return afterNode(neighbour?.parent === list && isSameGap ? neighbour : undefined);
}

function firstStatementOf(block: Node): Node | undefined {
  const inner = block.children.find((node) => node.named);
  if (inner && isBlock(inner) && inner.kind !== block.kind) return firstStatementOf(inner);
  const colon = block.children.findIndex((node) => node.text === ":");
  const statements = block.children.slice(colon + 1).filter((node) => node.named);
  return statements.find((node) => !/^[rR]?("""|''')/.test(node.text));
}

function bodyOf(owner: Node): Node | undefined {
  const next = owner.sibling(1);
  return next && macroHeadOf(next) ? next : blockOf(owner);
}

const changesHead = ({ changes }: Template, routine: Node): boolean =>
  changes.some(({ parent }) => functionOf(parent) === routine && parent.end <= (bodyOf(routine)?.start ?? 0));

function gapBetweenLines(change: Change, template: Template, alignment: Alignment): Site | undefined {
  const [left, right] = [change.parent.children[change.index - 1], change.parent.children[change.index]];
  // Lines that make up for a changed parameter must run before its first use.
  const routine = change.parent.parent;
  const makesUp = routine !== undefined && isFunction(routine) && changesHead(template, routine);
  const own = makesUp ? alignment.counterpart(routine) : undefined;
  const top = own && own !== routine && isFunction(own) ? topOf(own) : undefined;
  const next = top ?? (right?.named ? alignment.counterpart(right) : undefined);
  if (next) return { change, beside: next, side: "before" };
  const previous = left?.named ? alignment.counterpart(left) : undefined;
  return previous && { change, beside: previous, side: "after" };
}

const tops = new WeakMap<Node, Node | undefined>();

/** Remembered, since it takes a pass over a function that may hold many places. */
function topOf(routine: Node): Node | undefined {
  if (!tops.has(routine)) tops.set(routine, firstStatementOf(bodyOf(routine) ?? routine));
  return tops.get(routine);
}

/** Lines that the author put well above their anchor go as far up here, unless they need a variable that comes later. */
function hoisted(statement: Node, probe: Probe, alignment: Alignment): Node {
  const { change, template } = probe;
  const [from, to] = [functionOf(probe.focus), functionOf(statement)];
  const isFirst = from && topOf(from) === change.parent.children[change.index];
  const top = to && topOf(to);
  const next = change.parent.children[change.index];
  const wasAbove = next !== undefined && next !== statementOf(probe.focus);
  const sameNext = wasAbove ? alignment.counterpart(next) : undefined;
  if (next && sameNext && sameNext.start < statement.start && headText(sameNext) === headText(next)) return sameNext;
  // Taking a check out of a branch changes the other branches, unless the author did just that.
  if (!isFirst || !top || (top.parent !== statement.parent && !wasAbove)) return statement;
  const names = probe.clues
    .filter((clue) => template.locals.has(clue.leaf.text))
    .map((clue) => alignment.counterpart(clue.leaf)?.text ?? clue.leaf.text);
  const signature = statement.tree.text.slice(to.start, top.start);
  return names.some((name) => isLocalAt(name, statement) && !signature.includes(name)) ? statement : top;
}

/** A release goes after the last use of the variable; a check or a `defer` as soon as the value is known to be good. */
function gapAfterSource({ change, template, focus }: Probe, source: Node, alignment: Alignment): Site | undefined {
  const name = template.source?.variable.text ?? "";
  const own = headNodes(focus).find((node) => node.text === name);
  const variable = own && alignment.counterpart(own)?.text;
  const later = source.parent?.children.slice(source.index + 1).filter((node) => node.named) ?? [];
  const between = change.parent.children.slice(focus.index + 1, change.index).filter((node) => node.named);
  if (!variable) return undefined;
  if (!between.some((node) => hasToken(node.text, name))) {
    const passed = later
      .slice(0, between.length)
      .filter((_node, at) =>
        later.slice(0, at + 1).every((node, i) => node.kind === between[i]?.kind && !hasToken(node.text, variable)),
      );
    return { change, beside: passed.at(-1) ?? source, side: "after" };
  }
  const lastUse = later.findLast((node) => hasToken(node.text, variable)) ?? source;
  return template.kind !== "cleanup" || /^return\b/.test(lastUse.text)
    ? undefined
    : { change, beside: lastUse, side: "after" };
}

function anchoredGap(probe: Probe, candidate: Node, alignment: Alignment): Site | undefined {
  const { change, placement } = probe;
  if (placement === "inside") {
    const block = alignment.counterpart(change.parent) ?? bodyOf(candidate);
    const first = block && isBlock(block) ? firstStatementOf(block) : undefined;
    if (change.parent.children.some(isStatement)) return first && { change, beside: first, side: "before" };
    // The fix filled an empty block, and so is for empty ones.
    const brace = first ? undefined : block?.children[0];
    return brace?.text === "{" ? { change, beside: brace, side: "after" } : undefined;
  }
  const anchor = isBlock(change.parent) ? statementOf(candidate) : candidate;
  if (isBlock(change.parent) && !isStatement(anchor)) return undefined;
  // Statements go among statements, and members among members.
  if ((anchor.parent?.closest(isFunction) === undefined) !== (change.parent.closest(isFunction) === undefined))
    return undefined;
  if (placement === "later") return gapAfterSource(probe, anchor, alignment);
  if (placement === "after") return { change, beside: anchor, side: "after" };
  return { change, beside: isBlock(change.parent) ? hoisted(anchor, probe, alignment) : anchor, side: "before" };
}

function siteOf(change: Change, template: Template, alignment: Alignment): Site | undefined {
  if (change.removed.length > 0) return replacedRun(change, template, alignment);
  return insertsLines(change) ? gapBetweenLines(change, template, alignment) : gapInList(change, alignment);
}

/** The probe's own site first, then those of the other changes that have one. Empty if the candidate lacks the core. */
export function placeChanges(probe: Probe, candidate: Node, alignment: Alignment): Site[] {
  const { template, change } = probe;
  const own = probe.placement ? anchoredGap(probe, candidate, alignment) : siteOf(change, template, alignment);
  if (!own) return [];
  const others = template.changes.flatMap((other) =>
    other === change ? [] : (siteOf(other, template, alignment) ?? []),
  );
  // Aligning upwards can leave the function, where the candidate is nested less deeply than the example.
  const [from, to] = [scopeOf(probe.focus), scopeOf(candidate)];
  const staysInside = (site: Site): boolean =>
    !contains(from, site.change.parent) ||
    ("beside" in site ? [site.beside] : site.replaces).every((node) => contains(to, node) && node !== to);
  return [own, ...others.filter(staysInside)];
}
