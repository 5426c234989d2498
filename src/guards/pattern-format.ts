// The learnt pattern in a guard's file.
import * as z from "zod/mini";
import type { SavedPattern } from "../echo";

const text = z.string();
const texts = z.array(text);
const count = z.int().check(z.minimum(0));
const line = z.int().check(z.minimum(1));
const Facts = z.record(text, text);
const filled = <Item extends z.ZodMiniType>(item: Item): z.ZodMiniDefault<z.ZodMiniArray<Item>> =>
  z._default(z.array(item), () => []);

export const Place = z.object({ path: text, symbol: text, code: text });

const ShapeTree: z.ZodMiniType = z.union([
  text,
  z.looseObject({ hole: text }),
  z.looseObject({ kind: text, parts: z.array(z.lazy(() => ShapeTree)), count: z.optional(count) }),
]);

function isSearch(source: string): boolean {
  try {
    return !new RegExp(source).test("");
  } catch {
    return false;
  }
}

// Loose, since a rule has optional fields for each thing that the engine can learn.
const Rule = z.looseObject({
  from: count,
  anchor: z.object({ sort: z.enum(["call", "member", "operator", "construct", "name"]), name: text }),
  remedy: text,
  shape: z.optional(z.looseObject({ tree: ShapeTree, before: text, after: text, size: count })),
  mistake: Facts,
  fixedForm: Facts,
  example: Facts,
  moreExamples: z.array(Facts),
  search: z.looseObject({
    words: texts,
    regex: text.check(z.refine(isSearch, "it must be a regular expression that matches at least one character")),
    near: z.optional(texts),
  }),
  lack: text,
  edit: z.looseObject({ otherEdits: count, addedTokens: count, addedNames: texts, removedNames: texts }),
});

// Strict, since a misspelt `rejected` or `unless` would silently widen the guard.
const Pattern = z.strictObject({
  accepted: filled(text),
  review: filled(text),
  rejected: filled(text),
  unless: filled(Facts.check(z.refine((facts) => Object.keys(facts).length > 0, "it must name a fact"))),
  examples: z.array(z.strictObject({ path: text, line, before: text, after: text })).check(z.minLength(1)),
  counterexamples: filled(z.strictObject({ path: text, line, code: text })),
  places: filled(z.extend(Place, { verdict: z.enum(["BUG", "REVIEW", "OK"]) })),
  rules: filled(Rule),
  otherEdits: z._default(count, 0),
  rarity: z._default(z.record(text, z.number().check(z.minimum(0.01), z.maximum(1))), () => ({})),
});

export const StoredPattern = Pattern as z.ZodMiniType as z.ZodMiniType<SavedPattern>;

/** In the order in which a reviewer wants it, and without its empty lists. */
export function patternAsStored(pattern: SavedPattern): Record<string, unknown> {
  const fields = Object.keys(Pattern.shape).map((key) => [key, pattern[key as keyof SavedPattern]] as const);
  return Object.fromEntries(fields.filter(([, value]) => !Array.isArray(value) || value.length > 0));
}

/** The lines that the first example changes, with their neighbours where one side has none. */
export function changedLinesOf({ examples: [example] }: SavedPattern): { before: string; after: string } {
  const [old = [], fixed = []] = [example?.before, example?.after].map((code = "") => code.trimEnd().split("\n"));
  // Imports and other edits may differ too, so this spreads out from the line of the edit.
  let first = Math.min((example?.line ?? 1) - 1, fixed.length);
  while (first > 0 && !old.includes(fixed[first - 1] ?? "")) first -= 1;
  const nearest = (wanted: string | undefined, from: number): number | undefined =>
    old.flatMap((each, at) => (each === wanted ? at : [])).sort((a, b) => Math.abs(a - from) - Math.abs(b - from))[0];
  const start = (nearest(fixed[first - 1], first - 1) ?? -1) + 1;
  const [oldRest, fixedRest] = [old.slice(start), fixed.slice(first)];
  let same = 0;
  while (same < Math.min(oldRest.length, fixedRest.length) && oldRest.at(-1 - same) === fixedRest.at(-1 - same))
    same += 1;
  const context = Number(same === oldRest.length || same === fixedRest.length);
  const sides = [
    old.slice(Math.max(0, start - context), old.length - same + context),
    fixed.slice(Math.max(0, first - context), fixed.length - same + context),
  ];
  const indent = Math.min(...sides.flat().map((each) => Math.max(0, each.search(/\S/))));
  const [before = "", after = ""] = sides.map((lines) => lines.map((each) => each.slice(indent)).join("\n"));
  return { before, after };
}
