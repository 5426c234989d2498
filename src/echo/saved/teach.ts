// Narrows a saved pattern by a match that is wrong, and widens it by a later fix. Its own examples must still hold.
import { placeKey } from "../intentional/entry";
import type { Facts } from "../pattern/facts";
import type { Tree } from "../syntax/node";
import { parseFile } from "../syntax/parser";
import { holds, joined } from "./examples";
import { excerptOf, REACHES, wordsOnLinesOf } from "./excerpt";
import { Indexes } from "./indexes";
import { SavedMatcher, verdictOf, type Marked, type Sighting } from "./matcher";
import { withGroup, type Counterexample, type SavedPattern } from "./saved-pattern";

/** The facts that may make a use another case, those of its meaning before those of its spelling. */
const TELLING = [
  /^origin$/,
  /^receiver type$/,
  /^in (try|handler|callback)$/,
  /^(receiver|\d+|[A-Z]) head$/,
  /^called on$/,
  / type$/,
  /^(receiver|\d+|[A-Z]) word$/,
];

export interface Narrowed {
  pattern: SavedPattern;
  /** What it no longer marks, in words. */
  left: string;
}

const alone = (pattern: SavedPattern): SavedMatcher => new SavedMatcher(pattern, "", new Indexes().of);

/** What the examples were before their fix. */
const fixedPlacesOf = (matcher: SavedMatcher): Sighting[] =>
  matcher.searches
    .flatMap(({ copies }) => copies.examples)
    .flatMap(({ path, before }) => matcher.sightings(path, before))
    .filter(({ isRevert }) => isRevert);

function* waysToNarrow(pattern: SavedPattern, wrong: Marked): Generator<Narrowed> {
  const own = fixedPlacesOf(alone(pattern));
  const places = pattern.places.filter((each) => placeKey(each) !== placeKey(wrong.place.echo));
  if (verdictOf(pattern, wrong) === undefined) yield { pattern: { ...pattern, places }, left: "this one place" };
  const { description } = wrong.asUse ?? wrong.asCopy ?? {};
  if (description && !own.some(({ asUse }) => asUse?.description === description))
    yield {
      pattern: { ...pattern, ...withGroup(pattern, description, "rejected"), places },
      left: `the group "${description}"`,
    };
  const { facts = {} } = wrong.place.use ?? {};
  const examples: Facts[] = [
    ...pattern.rules.flatMap(({ example, moreExamples }) => [example, ...moreExamples]),
    ...own.flatMap(({ place }) => (place.use ? [place.use.facts] : [])),
  ];
  for (const telling of TELLING)
    for (const [key, value] of Object.entries(facts))
      if (telling.test(key) && examples.every((example) => example[key] !== value))
        yield {
          pattern: { ...pattern, places, unless: [...pattern.unless, { [key]: value }] },
          left: `uses with "${key}: ${value}"`,
        };
}

function counterexamplesOf({ place: { echo } }: Marked, tree: Tree): Counterexample[] {
  const span = tree.lines.spanOf(echo.range);
  const words = new Set(wordsOnLinesOf(tree, span));
  return REACHES.map((reach) => ({ path: echo.path, ...excerptOf(tree, span, { words, reach }) }));
}

/** Undefined where nothing that the pattern can say tells the place from its examples. */
export function narrowed(pattern: SavedPattern, wrong: Marked, tree: Tree): Narrowed | undefined {
  const excerpts = counterexamplesOf(wrong, tree);
  const matcher = alone(pattern);
  // An excerpt that was never marked would test nothing. That happens where the fact comes from another file.
  const tests = excerpts.filter(({ path, code, line }) =>
    matcher.marks(path, parseFile(code, tree.language)).some(({ place }) => place.echo.range.start.line === line),
  );
  for (const way of waysToNarrow(pattern, wrong)) {
    if (verdictOf(way.pattern, wrong) !== undefined || !holds(way.pattern)) continue;
    const tested = tests
      .map((each) => ({ ...way.pattern, counterexamples: [...pattern.counterexamples, each] }))
      .find(holds);
    return { ...way, pattern: tested ?? way.pattern };
  }
  return undefined;
}

/** The pattern that also marks what `later` was learnt from. Undefined unless that is a fix of one of its rules. */
export function widened(pattern: SavedPattern, later: SavedPattern): SavedPattern | undefined {
  const [matcher, laterMatcher] = [alone(pattern), alone(later)];
  const [example] = laterMatcher.searches[0]?.copies.examples ?? [];
  if (!example || matcher.family !== laterMatcher.family) return undefined;
  const usesIn = (tree: Tree): Sighting[] =>
    matcher.sightings(example.path, tree).filter(({ asUse, place }) => asUse && !place.cleared);
  const fixed = fixedPlacesOf(laterMatcher).find(({ asUse }) => asUse);
  const uses = usesIn(example.before);
  const use = uses.find(({ place }) => place.echo.range.start.line === fixed?.place.echo.range.start.line);
  const isSameRemedy = use?.place.use?.rule.remedy === fixed?.place.use?.rule.remedy;
  if (!use?.asUse || !isSameRemedy || usesIn(example.after).length >= uses.length) return undefined;
  if (verdictOf(pattern, { ...use, asCopy: undefined }) === "BUG") return pattern;
  // Two fixes of one kind prove what one only suggested.
  const groups = withGroup(pattern, use.asUse.description, "accepted");
  const wider = { ...joined(pattern, { ...later, examples: later.examples.slice(0, 1), rules: [] }), ...groups };
  return holds(wider) ? wider : undefined;
}
