import {
  noteOnLimits,
  prepareScan,
  type Codebase,
  type CodebaseOptions,
  type Echo,
  type FileChange,
  type Pattern,
  type Skipped,
} from "../../echo";
import { broughtIn } from "../../guards/brought-in";
import { GuardChecker } from "../../guards/checker";
import { describeOrigin, type Relapse as Hit } from "../../guards/model";
import { traceOrigins } from "../../guards/origin";
import { loadGuards } from "../../guards/store";
import { applyEdits, LineIndex, type Range } from "../../platform/positions";
import { UserError } from "../../platform/user-error";
import { countOf, oneLine } from "../../platform/wording";
import { ChangedCodebase, type Snapshot, snapshotOf } from "./changed-codebase";
import type { Change, Inspection, Place, Sibling } from "./model";

export interface InspectorOptions extends CodebaseOptions {
  platforms: string[];
  /** The ledger's row for each echo that has one, by its id. */
  deferredAmong: (echoes: readonly Echo[]) => Promise<ReadonlyMap<string, string>>;
  signal?: AbortSignal;
}

type Located = { path: string; range: Range };

interface Search {
  patterns: Pattern[];
  echoes: Echo[];
  filesScanned: number;
  skipped: Skipped[];
}

const LONGEST_LINE = 200;
const UNREAD_NAMED = 10;

const shareLines = (a: Located, b: Located): boolean =>
  a.path === b.path && a.range.start.line <= b.range.end.line && b.range.start.line <= a.range.end.line;

const lineOf = (text: string, line: number): string => new LineIndex(text).lines(line).trim().slice(0, LONGEST_LINE);

function placeOf({ id, path, range, symbol, verdict, reason }: Echo, text: string): Place {
  const { line, column } = range.start;
  const code = lineOf(text, line);
  return {
    id,
    path,
    line,
    column,
    symbol,
    code,
    verdict: verdict === "BUG" ? "BUG" : "REVIEW",
    reason: oneLine(reason),
  };
}

function siblingOf(echo: Echo, text: string, pattern: Pattern | undefined): Sibling {
  const { line } = echo.range.start;
  const origin = pattern?.origins[0];
  // A suggestion has no room for a caveat.
  const edits = echo.fix?.safety === "safe" ? echo.fix.edits : [];
  const staysOnLine = edits.every(
    ({ range, text }) => range.start.line === line && range.end.line === line && !text.includes("\n"),
  );
  return {
    ...placeOf(echo, text),
    fixedAt: origin && { path: origin.path, line: origin.range.start.line },
    suggestion: edits.length > 0 && staysOnLine ? lineOf(applyEdits(text, edits), line) : undefined,
  };
}

/** BUG first. A line that several searches find is listed by the first of those with the worst verdict. */
function bestOfEachLine(searches: readonly Search[]): Echo[] {
  const finders = new Map<string, Search>();
  return ["BUG", "REVIEW"].flatMap((verdict) =>
    searches.flatMap((search) =>
      search.echoes.filter((echo) => {
        const line = `${echo.path}:${echo.range.start.line}`;
        if (echo.verdict === verdict && !finders.has(line)) finders.set(line, search);
        return echo.verdict === verdict && finders.get(line) === search;
      }),
    ),
  );
}

/** Finds what changes miss and what they bring back. Guards, settings and dismissals are the working tree's. */
export class Inspector {
  private readonly snapshots = new Map<string, Promise<Snapshot>>();

  private constructor(
    private readonly options: InspectorOptions,
    private readonly checker: GuardChecker,
  ) {}

  static async open(options: InspectorOptions): Promise<Inspector> {
    const { guards, problems } = loadGuards(options.root);
    const loaded = { guards: await traceOrigins(options.root, guards), problems };
    return new Inspector(options, await GuardChecker.open(options.root, loaded));
  }

  async inspect(change: Change): Promise<Inspection> {
    this.options.signal?.throwIfAborted();
    const { guards, problems } = this.checker;
    const found: Inspection = { missedSiblings: [], relapses: [], checked: [], notChecked: [] };
    const hits = change.files.flatMap((file) => {
      const matches = this.checker.check(file.path, file.after).filter(({ verdict }) => verdict !== "OK");
      const reason = this.checker.overLimit.get(file.path);
      if (reason) found.notChecked.push(`Guards in ${file.path}: ${reason}.`);
      const own = broughtIn(matches, file, this.checker);
      for (const hit of own) {
        const guard = { id: hit.guard.id, name: hit.guard.name, origin: describeOrigin(hit.guard.origin) };
        found.relapses.push({ ...placeOf(hit, file.after), guard });
      }
      return own;
    });
    await this.findSiblings(change, hits, found);

    if (guards.length + problems.length === 0) found.notChecked.push("Guards: this repository has none.");
    if (guards.length > 0)
      found.checked.push(`Ran ${countOf(guards.length, "guard")} on ${countOf(change.files.length, "changed file")}.`);
    found.notChecked.push(...problems.map(({ message }) => message));
    found.notChecked.push(...change.unread.slice(0, UNREAD_NAMED).map(({ path, reason }) => `${path}: ${reason}.`));
    const unnamed = change.unread.length - UNREAD_NAMED;
    if (unnamed > 0) found.notChecked.push(`${countOf(unnamed, "more changed file")} could not be read.`);
    return found;
  }

  private async findSiblings(change: Change, relapses: readonly Hit[], found: Inspection): Promise<void> {
    const { root } = this.options;
    const snapshot = this.snapshots.get(change.commit) ?? snapshotOf(root, change.commit);
    this.snapshots.set(change.commit, snapshot);
    const codebase = new ChangedCodebase(this.options, await snapshot, change);
    const searches: Search[] = [];
    let obstacle = "the change has no edit to code.";
    for (const paths of change.parts) {
      const files = change.files.filter(({ path }) => paths.includes(path));
      const outcome = files.length > 0 ? await this.search(files, codebase, relapses) : obstacle;
      if (typeof outcome === "string") obstacle = outcome;
      else searches.push(outcome);
    }
    if (searches.length === 0) return void found.notChecked.push(`Siblings: ${obstacle}`);

    const patterns = new Map(searches.flatMap((search) => search.patterns).map((pattern) => [pattern.id, pattern]));
    const filesScanned = Math.max(...searches.map((search) => search.filesScanned));
    const skipped = new Map(searches.flatMap((search) => search.skipped).map((file) => [file.path, file]));
    found.checked.push(`Searched ${countOf(filesScanned, "file")} for siblings of ${countOf(patterns.size, "edit")}.`);
    found.notChecked.push(...codebase.notes, ...noteOnLimits([...skipped.values()]));
    const left = bestOfEachLine(searches).filter(
      (echo) =>
        this.checker.intentional.reasonFor(echo) === undefined &&
        !relapses.some((relapse) => shareLines(echo, relapse)),
    );
    const rows = await this.options.deferredAmong(left);
    if (rows.size > 0)
      found.checked.push(`The ledger defers ${countOf(rows.size, "sibling")}: ${[...rows.values()].join(", ")}.`);
    found.missedSiblings = left
      .filter(({ id }) => !rows.has(id))
      .map((echo) => siblingOf(echo, codebase.textOf(echo.path) ?? "", patterns.get(echo.patternId)));
  }

  /** Echoes one part of a change, or says why it cannot. */
  private async search(files: FileChange[], codebase: Codebase, relapses: readonly Hit[]): Promise<Search | string> {
    const { platforms, signal } = this.options;
    const scan = await prepareScan({ kind: "fix", files }, codebase, { platforms }).catch((error: unknown) => {
      if (!(error instanceof UserError) || !["no-code-change", "no-valid-pattern"].includes(error.code)) throw error;
      return error.message.replace(/^./, (first) => first.toLowerCase());
    });
    if (typeof scan === "string") return scan;

    // An edit that brings a bug back is no fix, and its "siblings" are the places that are right.
    const patterns = scan.patterns.filter(
      ({ origins }) => !origins.some((origin) => relapses.some((relapse) => shareLines(origin, relapse))),
    );
    if (patterns.length === 0) return "the change's edits are not a fix.";
    const { filesScanned, skipped } = await scan.run({ signal });
    const echoes = scan.echoes().filter(({ patternId }) => patterns.some(({ id }) => id === patternId));
    return { patterns, echoes, filesScanned, skipped };
  }
}
