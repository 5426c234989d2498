// Echoes one past fix against today's code, looking only where a sure sibling can be.
import { setImmediate as nextTurn } from "node:timers/promises";
import { reasonOverLimit } from "../../platform/limits";
import { spanOfChanges, type Edit } from "../infer/edits";
import { learnPatterns } from "../infer/learn";
import { readEdits } from "../infer/read-edits";
import { newSpan } from "../infer/tree-diff";
import type { Seeker, Spot } from "../match/match";
import type { FileChange, Pattern } from "../model";
import { Scan } from "../search/scan";
import { languageOf } from "../syntax/languages";
import type { Tree } from "../syntax/node";
import { parseFile, parseInBackground } from "../syntax/parser";
import { heartOf } from "./heart";
import type { PastFix } from "./past-fixes";
import type { Present } from "./present";
import { stillStands } from "./second-thoughts";
import type { Candidate } from "./sift";

/** A spot with less promise than this has too few of the fixed line's tokens to be a sure sibling. */
const LEAST_PROMISE = 0.8;
const MOST_SPOTS = 30;
/** Places whose likeness is at most this much lower count as about as alike. */
const ALIKE = 0.1;

/** Searches by text at once, and keeps only the best spots: parsing the others is what an echo costs. */
function narrowed(seeker: Seeker, present: Present): Seeker[] {
  const best = present
    .sourcesOf(seeker.family ?? "")
    .flatMap((file) => seeker.spots(file, present.codebase.sourceOf(file)).map((spot) => ({ file, spot })))
    .filter(({ spot }) => spot.promise >= LEAST_PROMISE)
    .sort((a, b) => b.spot.promise - a.spot.promise)
    .slice(0, MOST_SPOTS);
  if (best.length === 0) return [];
  const spots = ({ path }: { path: string }): Spot[] =>
    best.flatMap(({ file, spot }) => (file.path === path ? spot : []));
  return [{ pattern: seeker.pattern, family: seeker.family, spots, matches: seeker.matches.bind(seeker) }];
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
  const { templates, others } = heartOf(edits, unusable, fix.message);
  const seekers: Seeker[] = [];
  for (const seeker of learnPatterns({ edits: templates, unusable: others, setAside: [] }, present.rarityIn).seekers) {
    await nextTurn(undefined, { signal });
    if (stillStands(seeker.pattern, fix.files, present)) seekers.push(...narrowed(seeker, present));
  }
  if (seekers.length === 0) return [];
  const scan = new Scan(seekers, [], [], present.codebase, { platforms: present.platforms, sparesTests: true });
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
