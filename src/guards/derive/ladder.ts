// Every way to say a fix as a rule that passes the fix's own test, from the preferred to the strictest.
import { codeKey, insertsLines, keepsSyntax, newSpan, oldSpan, outermost, type Template, type Tree } from "../../echo";
import { applySplicesIn, overlaps, type Splice } from "../../platform/positions";
import { faultOf, hitsIn, replacementFor, type Hit } from "../matching";
import type { Matcher } from "../model";
import { inPlaceRungs } from "./in-place";
import { insertionRungs } from "./insertion";
import { spanAfter, spanAround, type Rung } from "./rung";
import type { Looseness } from "./shape";

// The loosest is not the first: it is taken only where it finds siblings that the others miss.
const LOOSENESSES: readonly Looseness[] = [
  { variables: true, values: true, objects: false },
  { variables: true, values: false, objects: false },
  { variables: true, values: true, objects: true },
  { variables: false, values: true, objects: false },
  { variables: false, values: false, objects: false },
];

export interface ValidRung extends Omit<Rung, "matchers"> {
  matcher: Matcher;
}

/** The fixed file as ast-grep reads it, before and after. */
export interface Sides {
  before: Tree;
  after: Tree;
}

function reproduces(hit: Hit, fix: string, template: Template, before: Tree): boolean {
  const ours = [{ start: hit.start, end: hit.end, text: replacementFor(hit, fix, before) }];
  const authors = outermost(template.changes).map((change) => {
    const { start, end } = newSpan(change);
    return { ...oldSpan(change), text: `${template.after.text.slice(start, end)}\n` };
  });
  const span = spanAround([...ours, ...authors]);
  const result = (splices: Splice[]): string =>
    codeKey(applySplicesIn(before.text, span, splices), before.language).replace(/[,;\s]/g, "");
  return result(ours) === result(authors) && keepsSyntax(before, ours);
}

function validated({ matchers, ...rung }: Rung, template: Template, sides: Sides): ValidRung[] {
  const { target, fix } = rung;
  const fixedPlace = spanAfter([target], template);
  for (const matcher of matchers) {
    if (faultOf(matcher, sides.before.language)) continue;
    const hit = hitsIn(sides.before, matcher).find(
      ({ start, node }) => start === target.start && node.kind() === target.kind,
    );
    if (!hit || hitsIn(sides.after, matcher).some((each) => overlaps(each, fixedPlace))) continue;
    return [
      { ...rung, matcher, fix: fix !== undefined && reproduces(hit, fix, template, sides.before) ? fix : undefined },
    ];
  }
  return [];
}

export function ladderOf(template: Template, sides: Sides): ValidRung[] {
  const rungsOf = template.changes.every(insertsLines) ? insertionRungs : inPlaceRungs;
  const distinct = new Map<string, Rung>();
  for (const rung of LOOSENESSES.flatMap((looseness) => rungsOf(template, looseness))) {
    const key = JSON.stringify(rung.matchers[0]);
    if (!distinct.has(key)) distinct.set(key, rung);
  }
  return [...distinct.values()].flatMap((rung) => validated(rung, template, sides));
}
