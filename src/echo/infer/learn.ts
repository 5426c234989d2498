import { groupBy } from "../../platform/group-by";
import { InferredSeeker } from "../match/inferred-seeker";
import type { Seeker } from "../match/match";
import type { Skipped } from "../model";
import { needsOf } from "../rewrite/imports";
import type { Rarity } from "../search/rarity";
import { scentOf } from "../search/spots";
import { describePattern } from "./describe";
import { probesOf } from "./probe";
import type { ReadFix } from "./read-edits";
import { templateOf, type Template } from "./template";
import type { Lure } from "./lure";
import { replaysTheFix, tellsBeforeFromAfter } from "./validate";
import { WrittenLines } from "./written-lines";

const MOST_PATTERNS = 30;
const MOST_EXAMPLES = 4;

function luresOf(template: Template, rarity: Rarity, otherEdits: number): Lure[] {
  const needs = needsOf(template);
  return probesOf(template, rarity)
    .map((probe) => ({
      ...probe,
      scent: scentOf(probe, rarity),
      needs,
      rarity,
      otherEdits,
      rewrites: replaysTheFix(probe),
    }))
    .filter(tellsBeforeFromAfter);
}

function groupByShape(templates: readonly Template[]): Template[][] {
  const groups = groupBy(templates, ({ shape }) => shape);
  // An edit that was made several times, or a small one, is the likeliest to be needed again.
  const size = (group: Template[]): number => (group[0]?.fresh.length ?? 0) / group.length;
  return [...groups.values()].sort((a, b) => size(a) - size(b));
}

export interface Lesson<Kind extends Seeker = Seeker> {
  seekers: Kind[];
  setAside: Skipped[];
  notes: string[];
}

/** Turns edits into validated patterns. Edits of one shape are examples of one pattern. */
export function learnPatterns(
  { edits, unusable, setAside }: ReadFix,
  rarityIn: (family: string) => Rarity,
): Lesson<InferredSeeker> {
  const lesson: Lesson<InferredSeeker> = { seekers: [], setAside: [...setAside], notes: [] };
  const groups = groupByShape(edits.map(templateOf));
  const rarities = new Map<string, Rarity>();
  const written = new WrittenLines(edits);
  for (const examples of groups.slice(0, MOST_PATTERNS)) {
    const [first] = examples as [Template];
    const { family } = first.before.language;
    const rarity = rarities.get(family) ?? rarityIn(family);
    rarities.set(family, rarity);
    const lures = examples
      .slice(0, MOST_EXAMPLES)
      .flatMap((example) => luresOf(example, rarity, groups.length - 1 + unusable));
    if (lures[0]) lesson.seekers.push(new InferredSeeker(describePattern(lures[0], examples), family, lures, written));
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
