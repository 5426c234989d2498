import { groupBy } from "../../platform/group-by";
import type { ReadFix } from "../edits/read-edits";
import { templateOf, type Template } from "../edits/template";
import { WrittenLines } from "../edits/written-lines";
import type { Skipped } from "../model";
import { copySearchOf } from "../pattern/copy-search";
import { describePattern } from "../pattern/describe";
import { focusesOf } from "../pattern/focus";
import { learnRules } from "../pattern/learn-rule";
import { needsOf } from "../pattern/needs";
import type { Probe } from "../pattern/probe";
import type { Rule } from "../pattern/rule";
import type { Rarity } from "../workspace/rarity";
import { CopyFinder } from "./copy-finder";
import { replaysTheFix, tellsBeforeFromAfter } from "./validate";

const MOST_PATTERNS = 30;
const MOST_EXAMPLES = 4;

function validProbesOf(template: Template, rarity: Rarity, otherEdits: number): Probe[] {
  const needs = needsOf(template);
  return focusesOf(template, rarity)
    .map((focus) => ({ ...focus, search: copySearchOf(focus, rarity), needs, rarity, otherEdits, rewrites: true }))
    .map((probe) => ({ ...probe, rewrites: replaysTheFix(probe) }))
    .filter(tellsBeforeFromAfter);
}

function groupByShape(templates: readonly Template[]): Template[][] {
  const groups = groupBy(templates, ({ shape }) => shape);
  // An edit that was made several times, or a small one, is the likeliest to be needed again.
  const size = (group: Template[]): number => (group[0]?.fresh.length ?? 0) / group.length;
  return [...groups.values()].sort((a, b) => size(a) - size(b));
}

export const rulesOf = (copies: CopyFinder): Rule[] =>
  learnRules(copies.examples.map((example) => copies.probeOf(example)));

export interface Lesson {
  finders: CopyFinder[];
  setAside: Skipped[];
  notes: string[];
}

/** Turns edits into validated patterns. Edits of one shape are examples of one pattern. */
export function learnPatterns({ edits, unusable, setAside }: ReadFix, rarityIn: (family: string) => Rarity): Lesson {
  const lesson: Lesson = { finders: [], setAside: [...setAside], notes: [] };
  const groups = groupByShape(edits.map(templateOf));
  const rarities = new Map<string, Rarity>();
  const written = new WrittenLines(edits);
  // The same edit in another language is no other edit.
  const kinds = new Set(groups.map(([first]) => first?.shape.replace(/^\S+/, ""))).size;
  for (const examples of groups.slice(0, MOST_PATTERNS)) {
    const [first] = examples as [Template];
    const { family } = first.before.language;
    const rarity = rarities.get(family) ?? rarityIn(family);
    rarities.set(family, rarity);
    const probes = examples
      .slice(0, MOST_EXAMPLES)
      .flatMap((example) => validProbesOf(example, rarity, kinds - 1 + unusable));
    if (probes[0])
      lesson.finders.push(new CopyFinder(describePattern(probes[0], examples), family, examples, probes, written));
    else
      lesson.setAside.push({
        path: first.path,
        reason: "no pattern tells the code before this edit from the code after it",
      });
  }
  if (groups.length > MOST_PATTERNS) {
    lesson.notes.push(
      `The fix has ${groups.length} different edits; the ${MOST_PATTERNS} smallest were echoed. Echo a hunk or a selection for the others.`,
    );
  }
  return lesson;
}
