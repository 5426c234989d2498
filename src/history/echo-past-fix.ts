// Echoes one past fix against today's code, looking only where a sure sibling can be.
import { setImmediate as nextTurn } from "node:timers/promises";
import {
  languageOf,
  learnPatterns,
  newSpan,
  parseFile,
  parseInBackground,
  readEdits,
  Scan,
  spanOfChanges,
  type Edit,
  type FileChange,
  type Finder,
  type Hit,
  type Pattern,
  type Tree,
} from "../echo";
import { reasonOverLimit } from "../platform/limits";
import type { PastFix } from "./past-fixes";
import type { Present } from "./present";
import { stillStands } from "./second-thoughts";
import type { Candidate } from "./sift";
import { tellingEditsOf } from "./telling-edits";

/** A hit with less priority than this has too few of the fixed line's tokens to be a sure sibling. */
const LEAST_PRIORITY = 0.8;
const MOST_HITS = 30;
/** Places whose likeness is at most this much lower count as about as alike. */
const ALIKE = 0.1;

/** Searches by text at once, and keeps only the best hits: parsing the others is what an echo costs. */
function narrowed(finder: Finder, present: Present): Finder[] {
  const best = present
    .sourcesOf(finder.family ?? "")
    .flatMap((file) => finder.hits(file, present.codebase.sourceOf(file)).map((hit) => ({ file, hit })))
    .filter(({ hit }) => hit.priority >= LEAST_PRIORITY)
    .sort((a, b) => b.hit.priority - a.hit.priority)
    .slice(0, MOST_HITS);
  if (best.length === 0) return [];
  const hits = ({ path }: { path: string }): Hit[] => best.flatMap(({ file, hit }) => (file.path === path ? hit : []));
  return [{ pattern: finder.pattern, family: finder.family, hits, matches: finder.matches.bind(finder) }];
}

/** Parses both sides of every file on other cores. */
async function editsOf(files: readonly FileChange[]): Promise<{ edits: Edit[]; unusable: number }> {
  const trees = new Map<string, Tree>();
  const parses = files.flatMap(({ path, before, after }) =>
    [before, after].map(async (text) => trees.set(text, await parseInBackground(text, languageOf(path, after)))),
  );
  // A file that is past a limit is refused again at once, and set aside.
  await Promise.all(parses.map((parse) => parse.catch(reasonOverLimit)));
  return readEdits(files, (_, text, language) => trees.get(text) ?? parseFile(text, language));
}

function isFirstExample({ path, after, changes }: Edit, { origins: [origin] }: Pattern): boolean {
  return path === origin?.path && after.lines.spanOf(origin.range).start === spanOfChanges(changes, newSpan).start;
}

export async function echoPastFix(fix: PastFix, present: Present, signal?: AbortSignal): Promise<Candidate[]> {
  const { edits, unusable } = await editsOf(fix.files);
  const { templates, others } = tellingEditsOf(edits, unusable, fix.message);
  const finders: Finder[] = [];
  for (const finder of learnPatterns({ edits: templates, unusable: others, setAside: [] }, present.rarityIn).finders) {
    await nextTurn(undefined, { signal });
    if (stillStands(finder.pattern, fix.files, present)) finders.push(...narrowed(finder, present));
  }
  if (finders.length === 0) return [];
  const scan = new Scan({ finders }, present.codebase, { platforms: present.platforms, sparesTests: true });
  const { skipped } = await scan.run({ signal });
  for (const file of skipped) present.skipped.set(file.path, file);
  const { places } = scan.findings;
  return scan.echoes().flatMap((echo): Candidate[] => {
    const { evidence, doubt } = places.find((place) => place.echo.id === echo.id) ?? {};
    const pattern = scan.patterns.find(({ id }) => id === echo.patternId);
    const template = pattern && templates.find((each) => isFirstExample(each, pattern));
    if (!evidence || !pattern || !template || doubt || echo.verdict === "OK") return [];
    const alike = places.filter(
      (place) => place.echo.patternId === pattern.id && (place.evidence?.share ?? 0) >= evidence.share - ALIKE,
    );
    const fixed = alike.filter((place) => place.isFixed || place.cleared).length;
    return [{ echo, pattern, template, edits, evidence, alike: { fixed, unfixed: alike.length - fixed } }];
  });
}
