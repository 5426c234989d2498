// Says what a scan made of one line: its verdict and facts, or the step at which it was dropped.
import { slotsOf } from "../evidence/part-differences";
import type { Place } from "../evidence/place";
import { fileKey, type Explanation, type FileRef, type Finding } from "../model";
import type { Facts } from "../pattern/facts";
import { asFolded } from "../rank/listing";
import { toEcho } from "../rank/verdicts";
import type { Codebase } from "../workspace/codebase";
import { isTestPath } from "../workspace/file-kinds";
import type { Scan, ScanOutcome } from "./scan";

export interface Scanned {
  scan: Scan;
  codebase: Codebase;
  skipped: ScanOutcome["skipped"];
  /** As the user sees them, with dismissals. */
  findings: readonly Finding[];
}

const isOn = ({ range }: Pick<Finding, "range">, line: number): boolean =>
  range.start.line <= line && line <= range.end.line;

/** Leaves out the words of strings, and `last`, which repeats a position. */
function factsInWords(facts: Facts): string[] {
  const slots = slotsOf(facts);
  return Object.entries(facts)
    .filter(([key]) => !key.startsWith("last ") && !slots.some((slot) => key.startsWith(`${slot} has `)))
    .map(([key, value]) => `${key.replace(/^\d+/, "part $&")}: ${value}`);
}

function factsOf({ use, evidence }: Place): string[] {
  const percent = (share: number): string => `${Math.round(100 * share)}%`;
  const likeness =
    evidence &&
    `like the fixed code: ${percent(evidence.line)} by its line, ${percent(evidence.context)} by the lines around`;
  return [...(use ? factsInWords(use.facts) : []), ...(likeness ? [likeness] : [])];
}

type Step = Pick<Explanation, "step" | "reason">;

function whyNoPlace({ scan, codebase, skipped }: Scanned, file: FileRef | undefined, line: number): Step {
  const unsearched = (reason: string): Step => ({ step: "not-searched", reason });
  if (!file) return unsearched("Git does not list this file: it is ignored, in a submodule, or not there.");
  const skip = skipped.find(({ path }) => path === fileKey(file));
  if (skip) return unsearched(`The file was skipped as ${skip.reason}.`);
  if (!codebase.isInScope(file)) return unsearched("The file is excluded, or outside the paths that were searched.");
  const isOrigin = scan.patterns.some(({ origins }) =>
    origins.some((each) => each.path === fileKey(file) && isOn(each, line)),
  );
  if (isOrigin) return { step: "fixed", reason: "This is the fix itself." };
  const fileHits = scan.hitsOn(file, line);
  if (!fileHits) return unsearched("The file is not in the language of the fix.");
  if (fileHits.found === 0) {
    const inTest = isTestPath(file.path) ? " In a test file, only a few copies of the fixed code are looked for." : "";
    return { step: "no-anchor", reason: `The line has none of the names that the pattern is searched by.${inTest}` };
  }
  if (fileHits.followed === 0)
    return {
      step: "over-limit",
      reason: "Too many lines were likelier, so it was not parsed. Name its folder to search.",
    };
  return { step: "no-match", reason: "It has a name of the pattern, but not what the fix took away." };
}

export function explain(scanned: Scanned, key: string, file: FileRef | undefined, line: number): Explanation {
  const { scan, findings } = scanned;
  const at = { path: key, line };
  const places = scan.findings.places.filter(({ echo }) => fileKey(echo) === key && isOn(echo, line));
  const said = ({ echo }: Place): string[] => scan.refinements.get(echo.id)?.said ?? [];
  for (const place of places) {
    const finding = findings.find(({ id }) => id === place.echo.id);
    if (!finding) continue;
    const { verdict, reason, group, confidence } = finding;
    return { ...at, step: "listed", verdict, reason, group, confidence, facts: [...factsOf(place), ...said(place)] };
  }
  const { all, population } = scan.findings.judged;
  const judged = all.find(({ place }) => places.includes(place));
  if (judged) {
    const { verdict, reason, group, confidence } = toEcho(asFolded(judged), population);
    const facts = [...factsOf(judged.place), ...said(judged.place)];
    return { ...at, step: "not-listed", verdict, reason, group, confidence, facts };
  }
  const [place] = places;
  if (!place) return { ...at, ...whyNoPlace(scanned, file, line), facts: [] };
  return place.isFixed
    ? { ...at, step: "fixed", reason: "It has the fixed form already.", facts: factsOf(place) }
    : { ...at, step: "no-match", reason: "It is too unlike the fixed code.", facts: factsOf(place) };
}
