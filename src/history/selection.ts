// An echo judges for someone who has the fix in mind. Of hundreds of old fixes, only the surest places are worth a look.
import type { Echo, Evidence, Scan } from "../echo";

export interface Selection {
  /** The score from which a finding is listed. */
  bar: number;
  /** A BUG is listed whatever its score. */
  hasEveryBug: boolean;
}

/** The BUGs of so few fixes can all be read. */
const FEW_FIXES = 10;
/** The more fixes are echoed, the more places look like one of them by chance, so the bar rises with their number. */
const BAR = { least: 0.8, fromFixes: 20, perDoubling: 0.4, most: 2.2 };
/** Nobody has said that the fix is a general rule, so it counts where a line and those around it are a copy. */
const CONTEXT_WEIGHT = 2;
const SAME_LINE = 0.8;
/** The weight of about one rare name. */
const LEAST_INFORMATION = 1;
/** What many places do alike may be the project's habit. */
const CROWD_WEIGHT = 0.5;
/** Places whose log-odds are at most this much lower count as about as likely. */
const ALIKE = 1;

export function selectionFor(fixes: number, all: boolean): Selection {
  const doublings = Math.max(0, Math.log2(fixes / BAR.fromFixes));
  return { bar: Math.min(BAR.most, BAR.least + BAR.perDoubling * doublings), hasEveryBug: all || fixes <= FEW_FIXES };
}

/** Any line beside the fix has the fix's surroundings, so they count only for a line that is alike itself. */
const contextOf = (evidence?: Evidence): number => (evidence && evidence.line >= SAME_LINE ? evidence.context : 0);

/** It shares no rare name with the fixed code, or has another in the place of one. */
const isVague = (evidence?: Evidence): boolean =>
  evidence !== undefined && (evidence.lacks !== undefined || evidence.information < LEAST_INFORMATION);

/** The findings of a scan that the selection takes, as the scan has them, each with a score that holds across fixes. */
export function siblingsIn(scan: Scan, { bar, hasEveryBug }: Selection): { echo: Echo; score: number }[] {
  const open = scan.findings.judged.all.filter(({ verdict }) => verdict !== "OK");
  const scores = new Map<string, number>();
  for (const { place, verdict, score: logOdds } of open) {
    const isTaken = hasEveryBug && verdict === "BUG";
    const alone = logOdds + CONTEXT_WEIGHT * contextOf(place.evidence);
    if (!isTaken && (alone < bar || isVague(place.evidence))) continue;
    const alike = open.filter(
      (other) => other.place.echo.patternId === place.echo.patternId && other.score >= logOdds - ALIKE,
    );
    const score = alone - CROWD_WEIGHT * Math.log(alike.length);
    if (isTaken || score >= bar) scores.set(place.echo.id, score);
  }
  // Listing writes the edit of each finding, which takes a parse.
  if (scores.size === 0) return [];
  return scan.echoes().flatMap((echo) => {
    const score = scores.get(echo.id);
    // A place that the fix's edit does not fit is seldom a sibling.
    const fits = echo.fix !== undefined || (hasEveryBug && echo.verdict === "BUG");
    return score !== undefined && fits ? { echo, score } : [];
  });
}
