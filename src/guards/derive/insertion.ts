// The ladder for a fix that only adds lines: a statement beside them, without them.
import {
  addedNodes,
  headNodes,
  isBlock,
  isCall,
  isStatement,
  isValuePath,
  isVariable,
  newSpan,
  oldSpan,
  statementOf,
  type Change,
  type Node,
  type Template,
} from "../../echo";
import type { Rule } from "../model";
import {
  anyOf,
  anyTestOf,
  fixedNearby,
  handedOn,
  matcherOf,
  ownTestsOf,
  subjectsOf,
  testedAbove,
  type Exception,
  type Side,
} from "./absence";
import { spelledAs } from "./pattern";
import type { Rung } from "./rung";
import { Shape, type Looseness } from "./shape";

const PROTECTED_WITHIN = 6;

interface Anchor {
  target: Node;
  /** The statement just above it, which is the one that matters: the call whose error it checks. */
  source?: Node;
}

const isCheck = (node: Node): boolean => /^(if|guard|unless)\b/.test(node.text);

/** Where a later statement uses a value that the added lines are about. */
function protectedUse(template: Template, { parent, index }: Change): Node | undefined {
  const values = template.kind === "guard" ? subjectsOf(template) : addedNodes(template.changes).filter(isValuePath);
  const keys = new Set(values.map((value) => value.key));
  const later = parent.children.slice(index).filter((node) => node.named);
  return later
    .slice(0, PROTECTED_WITHIN)
    .flatMap((statement) => statement.descendants())
    .find((node) => keys.has(node.key) && isValuePath(node));
}

function anchorsOf(template: Template, change: Change, use: Node | undefined): Anchor[] {
  const { children } = change.parent;
  const isLine = (node: Node): boolean => isStatement(node) || (node.named && !node.isLeaf && !isBlock(node));
  const previous = children.slice(0, change.index).findLast(isLine);
  const next = children.slice(change.index).find(isLine);
  const source = template.source?.statement;
  const isCheckOfSource =
    previous && source && isCheck(previous) && children.slice(0, previous.index).findLast(isLine) === source;
  const targets = new Set([
    source,
    use && statementOf(use),
    ...(template.kind === "guard" ? [next, previous] : [previous, next]),
  ]);
  return [
    ...(isCheckOfSource ? [{ target: previous, source }] : []),
    ...[...targets].flatMap((target) => (target ? [{ target }] : [])),
  ];
}

/** The fields of what gives a variable its value, where one pattern for the whole statement would not do. */
const ASSIGNMENTS: Record<string, [name: string, value: string]> = {
  // It means the same with `let`, with `const` and with a type.
  "script variable_declarator": ["name", "value"],
  // A metavariable cannot stand on the left.
  "php assignment_expression": ["left", "right"],
};

function bindStatement(statement: Node, shape: Shape): Rule | undefined {
  const [assignment, ...others] = statement.children.filter((child) => child.named);
  const [nameField, valueField] = ASSIGNMENTS[`${statement.tree.language.family} ${assignment?.kind ?? ""}`] ?? [];
  const [name, value] = [assignment?.children[0], assignment?.children.at(-1)];
  if (!nameField || others.length > 0 || !name || !value || !isVariable(name) || name === value)
    return shape.bind(statement);
  const [left, right] = [shape.bind(name), shape.bind(value)];
  if (!left || !right) return undefined;
  const sides = [{ has: { field: nameField, ...left } }, { has: { field: valueField, ...right } }];
  return { kind: statement.kind, has: { kind: assignment?.kind, all: sides } };
}

/** What shows that the added lines are there: their call or, failing that, how they start. */
function signOf({ added: [added] }: Change, shape: Shape): Rule {
  const nodes = added ? (isStatement(added) ? added.descendants() : headNodes(added)) : [];
  const call = added && !isCheck(added) ? nodes.find(isCall) : undefined;
  const whole = isStatement(added as Node) && !nodes.some(isBlock) ? added : undefined;
  const [first] = [call, whole].flatMap((node) => (node && shape.recognise(node)) ?? []);
  return first ?? { kind: added?.kind, regex: spelledAs(added?.text.split("\n", 1)[0] ?? "") };
}

function exceptionsOf(template: Template, change: Change, side: Side, shape: Shape): Exception[] {
  const { language } = template.before;
  const sign = signOf(change, shape);
  const adjacent = { rules: [{ [side]: { ...sign, stopBy: "end" } }, { [side]: { has: { ...sign, stopBy: "end" } } }] };
  if (template.kind === "guard") {
    const tests = [anyTestOf(template, shape), ...ownTestsOf(template, shape).slice(0, 1)].flatMap(
      (test) => test ?? [],
    );
    const placed = (test: Rule): Exception =>
      side === "follows" ? testedAbove(test, language) : fixedNearby(test, [side], language);
    return [...tests.map(placed), fixedNearby(sign, [side], language), adjacent];
  }
  const variable = template.kind === "cleanup" ? template.source?.variable : undefined;
  const value = variable && shape.mentions(variable) && shape.recognise(variable);
  const owned = value ? fixedNearby(anyOf([sign, handedOn(value)]), ["precedes"], language) : undefined;
  // C# lets go of what is declared with `using`.
  if (language.name === "csharp") owned?.rules.push({ regex: String.raw`^(await\s+)?using\b` });
  const isJump = /^(break|continue|return|goto)\b/.test(change.added[0]?.text ?? "");
  if (isJump)
    return [
      { rules: [{ [side]: { regex: String.raw`^(break|continue|return|goto|throw|raise)\b`, stopBy: "end" } }] },
      adjacent,
    ];
  return [
    ...(owned ? [owned] : []),
    fixedNearby(sign, ["follows", "precedes"], language),
    fixedNearby(sign, [side], language),
    adjacent,
  ];
}

function fixOf(target: Node, template: Template, shape: Shape): string | undefined {
  const lines = template.changes.map((change) => ({ ...shape.spell(newSpan(change)), at: oldSpan(change).start }));
  const all = [...lines, { code: "$STATEMENT", isComplete: true, at: target.start + 1 }].sort((a, b) => a.at - b.at);
  return all.every(({ isComplete }) => isComplete) ? all.map(({ code }) => code).join("\n") : undefined;
}

function rungAt({ target, source }: Anchor, use: Node | undefined, template: Template, looseness: Looseness): Rung[] {
  const [change] = template.changes as [Change];
  const shape = new Shape(template, looseness);
  const pattern = bindStatement(source ?? target, shape);
  if (!pattern) return [];
  const parts: Rule[] = source ? [{ kind: target.kind, follows: pattern }] : [pattern];
  // Whether a value needs a check or a release depends on where it came from, not on what is done with it.
  const earlier = template.source?.statement;
  const origin = !source && earlier && earlier.end <= target.start ? earlier : undefined;
  const given = origin && bindStatement(origin, shape);
  if (given) {
    const below: Rule = { follows: { ...given, stopBy: "end" } };
    parts.push(origin.parent === target.parent ? below : { inside: { ...below, stopBy: "end" } });
  }
  const side = target.start < oldSpan(change).start ? "precedes" : "follows";
  // A value that is only handed on needs no check.
  const used = side === "precedes" && template.kind === "guard" && use && shape.mentions(use) ? use : undefined;
  const value = used && shape.bind(used);
  if (value)
    parts.push({ precedes: { stopBy: "end", has: { ...value, inside: { kind: used.parent?.kind }, stopBy: "end" } } });

  const isIncidental = !addedNodes(template.changes).some(
    (node) => (isValuePath(node) || isVariable(node)) && node.descendants().some((part) => shape.mentions(part)),
  );
  if (isIncidental && target.parent) parts.push({ inside: { kind: target.parent.kind } });
  const fix = fixOf(target, template, shape);
  if (fix !== undefined) parts.push({ pattern: "$STATEMENT" });
  const matchers = exceptionsOf(template, change, side, shape).map((exception) => matcherOf(parts, exception));
  return [
    { target, context: [source, origin, used].flatMap((node) => node ?? []), matchers, fix, shape, isIncidental },
  ];
}

export function insertionRungs(template: Template, looseness: Looseness): Rung[] {
  const [change] = template.changes as [Change];
  const use = protectedUse(template, change);
  return anchorsOf(template, change, use).flatMap((anchor) => rungAt(anchor, use, template, looseness));
}
