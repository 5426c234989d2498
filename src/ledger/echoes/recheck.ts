// Tells whether the bug of a deferred echo is still there. In doubt it is: a wrong "fixed" would bury it.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { Codebase, type Place as Match, type Scan, type SourceCache } from "../../echo";
import { pathInside } from "../../platform/paths";
import { overlaps, type Span } from "../../platform/positions";
import { UserError } from "../../platform/user-error";
import { occurrencesOf } from "./occurrences";
import { lineKey, type DeferredEcho, type EchoRecord } from "./record";
import { relearn } from "./relearn";
import type { Standing } from "./standing";
import { Whereabouts, type Site } from "./whereabouts";

export interface RecheckOptions {
  root: string;
  /** The editor's text of unsaved files, by absolute path. */
  unsaved?: ReadonlyMap<string, string>;
  cache?: SourceCache;
  signal?: AbortSignal;
}

type Verdict = Omit<Standing, "id">;

const isSettled = ({ isFixed, cleared }: Match): boolean => isFixed || cleared !== undefined;

/** Code that only resembles the mistake, or calls another function, does not keep a row open. */
function isSameMistake({ use, evidence }: Match): boolean {
  if (use) return use.kinship === "same" || use.kinship === "result";
  return !evidence || (evidence.rung !== "core" && !evidence.lacks);
}

function judge(echo: EchoRecord, { path, tree, symbol, spans }: Site, scans: readonly Scan[]): Verdict {
  const { alike = 1, copies } = echo;
  const spanOf = (match: Match): Span => tree.lines.spanOf(match.echo.range);
  const at = (span?: Span): Standing["place"] => ({ path, line: span && tree.lines.lineAt(span.start) });
  const searches = scans.map((scan) => {
    scan.refresh({ path }, tree.fileText);
    const matches = scan.findings.places.filter((match) => match.echo.symbol === symbol);
    scan.findings.set(path, []);
    return matches.filter((match) => isSettled(match) || isSameMistake(match));
  });
  const remedies = searches.flat().filter(isSettled);
  const settled = remedies.map(spanOf);
  const added = occurrencesOf(echo.remedy ?? "", tree.text, tree.language);
  const adjoins = (a: Span, b: Span): boolean =>
    overlaps(a, b) || /^[\s;]*$/.test(tree.text.slice(Math.min(a.end, b.end), Math.max(a.start, b.start)));
  const isOpen = (span: Span): boolean =>
    !settled.some((each) => overlaps(each, span)) && !added.some((each) => adjoins(each, span));

  const open = spans.filter(isOpen);
  const own = open.find((span) => lineKey(tree.lines.lines(tree.lines.lineAt(span.start))) === copies?.line);
  // Where only other copies of the code are left, this one must have gone or have the fix.
  const isOthers =
    copies &&
    !own &&
    (open.length < spans.length || occurrencesOf(echo.code, tree.text, tree.language).length < copies.count);
  if (open.length > 0 && !isOthers)
    return { code: "present", reason: "The code is as it was.", place: at(own ?? open[0]) };
  if (open.length > 0)
    return { code: "fixed", reason: "Its line has changed; only other copies of the code are left.", place: at() };
  if (spans.length > 0) {
    const cleared = remedies.find((match) => spans.some((span) => overlaps(span, spanOf(match))))?.cleared;
    return {
      code: "fixed",
      reason: cleared ? `The code is fine: ${cleared}.` : "The code now has the fix.",
      place: at(spans[0]),
    };
  }
  // Its neighbours match too, so the count tells whether this one has only changed its names.
  const [matching = []] = searches.map((each) => each.map(spanOf).filter(isOpen)).sort((a, b) => b.length - a.length);
  if (matching.length >= alike)
    return { code: "present", reason: "The code has changed, but still matches the pattern.", place: at(matching[0]) };
  if (scans.length === 0)
    return { code: "unknown", reason: "The code has changed, and its pattern cannot be run.", place: at() };
  return { code: "fixed", reason: "The code no longer matches the pattern.", place: at(settled[0]) };
}

/** Loads the native parsers, so it must not run in the extension host. */
export async function recheck(deferred: readonly DeferredEcho[], options: RecheckOptions): Promise<Standing[]> {
  const { root, unsaved, cache, signal } = options;
  const codebase = new Codebase({ root, unsaved, cache });
  // A scan pins each text that it is given, so the one that tells where code is today must be another.
  const workbench = new Codebase({ root, unsaved, cache: codebase.cache });
  const whereabouts = new Whereabouts(root, codebase);
  const lessons = new Map<string, Scan[]>();

  async function check(echo: EchoRecord): Promise<Verdict> {
    if (pathInside(root, resolve(root, echo.path)) === undefined)
      return { code: "unknown", reason: "It is in another repository." };
    if (codebase.textOf(echo.path) === undefined && existsSync(resolve(root, echo.path)))
      return { code: "unknown", reason: `${echo.path} cannot be read as source code.` };
    const site = await whereabouts.find(echo);
    const gone: Verdict = { code: "gone", reason: `${echo.path} is gone, and its code is in no other file.` };
    if (!site) return gone;
    const key = JSON.stringify(echo.pattern);
    const scans = lessons.get(key) ?? (await relearn(echo, workbench));
    lessons.set(key, scans);
    const verdict = judge(echo, site, scans);
    // A function of the same name that shows neither the bug nor its fix may be any other.
    if (site.isGuess && verdict.code === "fixed" && verdict.place?.line === undefined) return gone;
    if (verdict.code !== "fixed" || site.spans.length === 0) return verdict;
    // A pattern that is learnt again from less may clear what the echo did not, and then its word counts for nothing.
    const original = await whereabouts.original(echo);
    const isVoid = original && original.spans.length > 0 && judge(echo, original, scans).code === "fixed";
    return isVoid ? { ...verdict, code: "present", reason: "The code is as it was." } : verdict;
  }

  const standings: Standing[] = [];
  for (const { row, echo } of deferred) {
    signal?.throwIfAborted();
    const verdict = await check(echo).catch((error: unknown): Verdict => {
      if (error instanceof UserError) return { code: "unknown", reason: error.message };
      throw error;
    });
    standings.push({ id: row.id, ...verdict });
  }
  return standings;
}
