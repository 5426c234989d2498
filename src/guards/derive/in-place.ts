// The ladder for a fix that changes code where it stands.
import {
  insertsLines,
  isArgumentList,
  isBlock,
  isCall,
  isStatement,
  isValuePath,
  isWord,
  newSpan,
  oldSpan,
  outermost,
  readablePart,
  spanOfChanges,
  type Change,
  type Node,
  type Template,
} from "../../echo";
import { contains, type Span } from "../../platform/positions";
import { escapeRegExp } from "../../platform/regexp";
import type { Matcher, Rule } from "../model";
import { anyTestOf, matcherOf, ownTestsOf, testedAbove, type Exception } from "./absence";
import { patternOf } from "./pattern";
import { positionOf, spanAfter, spanAround, twinOf, type Rung } from "./rung";
import { Shape, type Looseness } from "./shape";

const WIDEST = 3;
const LONGEST_TARGET = 1500;

const hasBlock = (node: Node): boolean => node.descendants().some(isBlock);

/** The smallest readable node around the changes, and those around that, up to the statement. */
function targetsOf(changes: readonly Change[]): Node[] {
  const [{ removed, parent }] = changes as [Change];
  const first = (removed.length === 1 || isBlock(parent) ? removed[0] : undefined) ?? parent;
  const isWhole = (node: Node): boolean =>
    node.named &&
    changes.every((change) =>
      change.removed.length > 0 ? contains(node, oldSpan(change)) : contains(node, change.parent),
    );
  const inner = first.closest(isWhole);
  if (!inner || isBlock(inner)) return [];
  const readable = readablePart(inner);
  const targets = hasBlock(readable) && !hasBlock(inner) && !isCall(readable) ? [inner, readable] : [readable];
  for (let node = readable; targets.length < WIDEST && node.parent && !isStatement(node);) {
    node = readablePart(node.parent);
    if (isBlock(node)) break;
    if (!/^parenthesized|^condition_clause$/.test(node.kind)) targets.push(node);
  }
  return targets.filter((node) => node.end - node.start < LONGEST_TARGET);
}

/** What the fix put around the target, which the target must then not be in. */
function wrappersOf(target: Node, template: Template, shape: Shape): Rule[] {
  const holdsTarget = (added: Node): boolean =>
    added.key !== target.key && added.descendants().some((node) => node.key === target.key);
  return outermost(template.changes)
    .flatMap((change) => change.added.filter(holdsTarget))
    .flatMap((wrapper): Rule[] => {
      // Any lock, `try` or `with` will do; of an `if` it is the condition that counts.
      if (hasBlock(wrapper))
        return template.kind === "guard" ? [] : [{ inside: { kind: wrapper.kind, stopBy: "end" } }];
      const pattern = shape.recognise(wrapper);
      return pattern ? [{ inside: { ...pattern, stopBy: "end" } }] : [];
    });
}

function matchersOf(parts: Rule[], target: Node, template: Template, shape: Shape): Matcher[] {
  const { language } = target.tree;
  const wrappers = { rules: wrappersOf(target, template, shape) };
  const tests =
    template.kind === "guard" ? [anyTestOf(template, shape), ...ownTestsOf(template, shape).slice(0, 1)] : [];
  // Where the same test stood above the fixed place too, only a branch right around the code counts.
  const branches = template.changes.flatMap(({ added }) =>
    added.filter((node) => template.kind === "guard" && hasBlock(node)),
  );
  const enclosed = branches.flatMap(({ kind }): Exception[] => {
    const own = tests.at(-1);
    return [
      ...(own ? [{ rules: [{ inside: { kind, has: own, stopBy: "end" as const } }] }] : []),
      { rules: [{ inside: { kind, stopBy: "end" } }] },
    ];
  });
  const guards: Exception[] = [
    ...tests.flatMap((test) => (test ? testedAbove(test, language) : [])),
    ...enclosed,
    { rules: [] },
  ];
  // ast-grep lets a match have more keywords and a longer tail than its pattern, so the fixed form may match too.
  const twin = twinOf(target, template);
  const fixed = twin && shape.recognise(twin);
  const fresh = (template.fresh.find((leaf) => isWord(leaf.text)) ?? template.fresh[0])?.text;
  const selves: Rule[][] = [[], ...(fixed ? [[fixed]] : []), ...(fresh ? [[{ regex: escapeRegExp(fresh) }]] : [])];
  return guards.flatMap((guard) => selves.map((rules) => matcherOf(parts, wrappers, guard, { rules })));
}

function fixOf(target: Node, template: Template, shape: Shape): string | undefined {
  const written = template.changes.filter(insertsLines).map(newSpan);
  const span: Span = spanAround([spanAfter([target], template), ...written]);
  const { code, isComplete } = span.start < span.end ? shape.spell(span) : { code: "", isComplete: true };
  return isComplete ? code : undefined;
}

/** A missing keyword argument is missing whatever the other arguments are. */
function keywordRung(template: Template, looseness: Looseness): Rung[] {
  const [change, ...others] = template.changes;
  const [added, ...more] = change?.added.filter((node) => node.named) ?? [];
  const call = change?.parent.parent;
  const keyword = /^(\w+) ?[:=](?![=:>])/.exec(added?.text ?? "")?.[1];
  const isAlone = others.length + more.length + (change?.removed.length ?? 0) === 0;
  if (!change || !added || !call || !keyword || !isAlone || !isCall(call) || !isArgumentList(change.parent)) return [];
  const shape = new Shape(template, looseness);
  const head = call.children
    .slice(0, change.parent.index)
    .map((part) => shape.bindCode(part))
    .join("");
  const pattern = patternOf(`${head}($$$ARGUMENTS)`, call);
  if (!pattern) return [];
  const given = { has: { kind: change.parent.kind, has: { regex: String.raw`^(${keyword}\s*[:=]|\*\*)` } } };
  const { code, isComplete } = shape.spell(added);
  const fix = isComplete ? `${head}($$$ARGUMENTS, ${code})` : undefined;
  return [{ target: call, context: [], matchers: [matcherOf([pattern], { rules: [given] })], fix, shape }];
}

function rungsAt(target: Node, template: Template, looseness: Looseness): Rung[] {
  const shape = new Shape(template, looseness);
  const pattern = shape.bind(target);
  if (!pattern) return [];
  const parts = [
    typeof pattern.pattern === "string" && /^\$\w+$/.test(pattern.pattern)
      ? { kind: target.kind, ...pattern }
      : pattern,
  ];
  // Statements that were replaced together are wrong together.
  const run = template.changes.find(({ removed }) => removed[0] === target && isStatement(target))?.removed ?? [];
  const context = run.filter((node) => node.named).slice(1, 2);
  const next = context[0] && shape.bind(context[0]);
  if (next) parts.push({ precedes: next });

  const isBare =
    target.isLeaf ||
    (isValuePath(target) &&
      (template.holes.has(target) || template.changes.some(({ removed }) => removed[0] === target)));
  const position = positionOf(target);
  const needsPosition = template.kind === "await" || isBare || position.nthChild !== undefined;
  const choices =
    isStatement(target) && !needsPosition ? [parts] : [...(needsPosition ? [] : [parts]), [...parts, position]];
  const fix = fixOf(target, template, shape);
  // That a common expression stands in such a place only once may be chance.
  const isIncidental = (all: Rule[]): boolean =>
    all.includes(position) && template.kind !== "await" && !position.nthChild;
  return choices.map((all) => ({
    target,
    context,
    matchers: matchersOf(all, target, template, shape),
    fix,
    shape,
    isIncidental: isIncidental(all),
  }));
}

export function inPlaceRungs(template: Template, looseness: Looseness): Rung[] {
  const changes = outermost(template.changes).filter((change) => !insertsLines(change));
  const whole = targetsOf(changes);
  const size = (change: Change): number => template.core.get(change)?.length ?? 0;
  // Where no one node holds all the changes, the one that removes most stands for them.
  const [main] = changes.toSorted((a, b) => size(b) - size(a));
  const isCompact =
    whole.length > 0 && spanOfChanges(changes, oldSpan).end - spanOfChanges(changes, oldSpan).start < 200;
  const own =
    !main || (isCompact && changes.length === 1)
      ? []
      : isBlock(main.parent)
        ? main.removed.filter((node) => node.named).slice(0, 1)
        : targetsOf([main]);
  const targets = [...new Set([...whole, ...own])];
  return [...keywordRung(template, looseness), ...targets.flatMap((target) => rungsAt(target, template, looseness))];
}
