// Makes the small examples of a saved pattern, and tests the pattern on them.
import { spanOfChanges, type Edit } from "../edits/edits";
import { newSpan, oldSpan } from "../edits/tree-diff";
import { labelOf, type Rule } from "../pattern/rule";
import type { Example, LearntPattern } from "../pattern/value";
import type { CopyFinder } from "../scan/copy-finder";
import { rulesOf } from "../scan/learn";
import { languageOf } from "../syntax/languages";
import { parseFile } from "../syntax/parser";
import { wordsOf } from "../syntax/tokens";
import type { Rarity } from "../workspace/rarity";
import { excerptOf, REACHES, wordsOnLinesOf } from "./excerpt";
import { Indexes } from "./indexes";
import { COPY_GROUPS, PatternFault, SavedMatcher, type Marked } from "./matcher";
import { lineOfEdit, relearn } from "./relearn";
import type { SavedExample, SavedPattern, SavedRule } from "./saved-pattern";

const MOST_EXAMPLES = 4;
/** A longer file is no example that a person would review. */
const LONGEST_WHOLE_FILE = 12_000;

export const EMPTY: SavedPattern = {
  ...{ accepted: [], review: [], rejected: [], examples: [], counterexamples: [] },
  ...{ unless: [], places: [], rules: [], otherEdits: 0, rarity: {} },
};

const countBugs = (marks: readonly Marked[]): number => marks.filter(({ verdict }) => verdict === "BUG").length;

/** Throws a `PatternFault` unless the matcher marks each example before its fix and not after, and no counterexample. */
export function requireOwnExamples(matcher: SavedMatcher): void {
  const { rules, counterexamples } = matcher.pattern;
  for (const [at, { copies }] of matcher.searches.entries()) {
    for (const { path, before, after } of copies.examples) {
      const marks = matcher.marks(path, before);
      const fault = (what: string): PatternFault => new PatternFault(["examples", at], what);
      if (countBugs(marks) === 0) throw fault("it does not match its own `before`");
      if (countBugs(matcher.marks(path, after)) >= countBugs(marks)) throw fault("it matches its own `after`");
      const own = rules.find(({ from }) => from === at);
      if (own && !marks.some(({ asUse }) => asUse))
        throw new PatternFault(
          ["rules", rules.indexOf(own)],
          `its rule for ${labelOf(own.anchor)} does not match its own \`before\``,
        );
    }
  }
  for (const [at, { path, line, code }] of counterexamples.entries()) {
    const marks = matcher.marks(path, parseFile(code, languageOf(path, code)));
    if (marks.some(({ verdict, place }) => verdict !== "OK" && place.echo.range.start.line === line))
      throw new PatternFault(["counterexamples", at], "it matches its own counterexample");
  }
}

export function holds(pattern: SavedPattern): boolean {
  try {
    requireOwnExamples(new SavedMatcher(pattern, "", new Indexes().of));
    return true;
  } catch (error) {
    if (error instanceof PatternFault) return false;
    throw error;
  }
}

/** What must be the same in an excerpt for it to teach what the whole file does. */
const lessonOf = (copies: CopyFinder): string =>
  JSON.stringify([
    copies.examples[0]?.shape,
    copies.probes.map(({ focus, needs }) => [focus.kind, needs.definedInFile, needs.imports.map(({ name }) => name)]),
    rulesOf(copies).map(({ anchor, remedy }) => [anchor, remedy]),
  ]);

function excerptsOf(whole: CopyFinder, edit: Edit): SavedExample[] {
  const { path, before, after, changes } = edit;
  const [old, fixed] = [spanOfChanges(changes, oldSpan), spanOfChanges(changes, newSpan)];
  const words = new Set([
    ...[old, ...rulesOf(whole).map(({ source }) => source.root)].flatMap((span) => wordsOnLinesOf(before, span)),
    ...wordsOnLinesOf(after, fixed),
    ...whole.probes.flatMap(({ needs }) => needs.imports.flatMap(({ name, node }) => name ?? wordsOf(node.text))),
  ]);
  const excerpts = REACHES.map((reach) => {
    const { code, line } = excerptOf(after, fixed, { words, reach });
    return { path, line, before: excerptOf(before, old, { words, reach }).code, after: code };
  });
  const [first, second] = [before, after].map(({ text }) => text.replaceAll("\r\n", "\n")) as [string, string];
  const file = { path, line: lineOfEdit(edit), before: first, after: second };
  return after.text.length <= LONGEST_WHOLE_FILE ? [...excerpts, file] : excerpts;
}

function raritiesOf({ before, after }: SavedExample, rarity: Rarity): SavedPattern["rarity"] {
  const rounded = [...new Set(wordsOf(`${before} ${after}`))].map(
    (word) => [word, Number(rarity(word).toFixed(2))] as const,
  );
  return Object.fromEntries(rounded.filter(([, value]) => value < 1));
}

function savedRule(rule: Rule): SavedRule {
  const saved: SavedRule & Partial<Rule> = { ...rule, from: 0 };
  delete saved.source;
  // Without the fields that are undefined, it is what a file would give back.
  return JSON.parse(JSON.stringify(saved)) as SavedRule;
}

/** The smallest excerpt on which the rules hold, or else the copies. Where fixed copies look alike, there is the place itself. */
function patternOfExample(
  example: Example,
  rules: readonly Rule[],
  otherEdits: number,
  rarity: Rarity,
): SavedPattern | undefined {
  const isOwn = ({ changes, after }: Edit): boolean =>
    after.text !== example.after || spanOfChanges(changes, newSpan).start === example.at;
  const line = example.after.slice(0, example.at).split("\n").length;
  const whole = relearn({ ...example, line }, { otherEdits, rarity }, isOwn);
  if (!whole?.examples[0]) return undefined;
  const excerpts = excerptsOf(whole, whole.examples[0]).flatMap((excerpt) => {
    const copies = relearn(excerpt, { otherEdits, rarity });
    const isSameEdit = copies && copies.examples[0]?.shape === whole.examples[0]?.shape;
    return isSameEdit ? { excerpt, isFaithful: lessonOf(copies) === lessonOf(whole) } : [];
  });
  const smallest = excerpts[0]?.excerpt.before.length ?? 0;
  // Where only far more code is faithful, the little that it adds is not worth reading.
  const rank = ({ excerpt, isFaithful }: (typeof excerpts)[number]): number =>
    Number(!isFaithful || excerpt.before.length > 4 * smallest + 1000);
  excerpts.sort((a, b) => rank(a) - rank(b));
  const variants = [{ rules: rules.map(savedRule) }, {}, { rejected: COPY_GROUPS }];
  return variants
    .flatMap((variant) =>
      excerpts.map(({ excerpt }) => ({
        ...EMPTY,
        ...variant,
        examples: [excerpt],
        otherEdits,
        rarity: raritiesOf(excerpt, rarity),
      })),
    )
    .find(holds);
}

/** `second` gives its examples and rules. */
export const joined = (first: SavedPattern, second: SavedPattern): SavedPattern => ({
  ...first,
  examples: [...first.examples, ...second.examples],
  rules: [...first.rules, ...second.rules.map((rule) => ({ ...rule, from: rule.from + first.examples.length }))],
  rarity: { ...second.rarity, ...first.rarity },
});

/** A pattern with these of its rules and no groups yet. Undefined if no small example holds. */
export function withSmallExamples(
  learnt: LearntPattern,
  rules: readonly Rule[],
  rarity: Rarity,
): SavedPattern | undefined {
  const parts = learnt.examples.slice(0, MOST_EXAMPLES).flatMap((example, at) => {
    const own = rules.filter(({ source }) => source.example === at);
    return patternOfExample(example, own, learnt.otherEdits, rarity) ?? [];
  });
  const [first, ...others] = parts;
  return first && others.reduce((all, next) => (holds(joined(all, next)) ? joined(all, next) : all), first);
}
