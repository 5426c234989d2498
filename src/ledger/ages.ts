import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { tryBlame } from "../platform/git-history";
import { isShallow } from "../platform/git-log";
import { readTextFile } from "../platform/text-file";
import type { Entry, Ledger } from "./format/read";
import { distanceOf, type Row } from "./model";

const DAY_MS = 24 * 60 * 60 * 1000;

interface LastChange {
  time: number;
  /** A shallow clone's history ends there, so the line may be older. */
  isAtEdge: boolean;
}

/** By line number, from one run of git. Empty for a file that git does not track. */
async function lastChanges(link: string, text: string): Promise<(LastChange | undefined)[]> {
  if (!existsSync(link)) return [];
  const path = realpathSync(link);
  const input = readTextFile(path)?.text === text ? undefined : text;
  const args = ["--incremental", "-w", ...(input === undefined ? [] : ["--contents", "-"])];
  const outcome = await tryBlame(dirname(path), basename(path), args, input).catch(() => undefined);
  if (!outcome?.ok) return [];
  const isCut = await isShallow(dirname(path));
  const ofCommits = new Map<string, LastChange>();
  const ofLines: LastChange[] = [];
  let change: LastChange = { time: NaN, isAtEdge: false };
  for (const line of outcome.stdout.split("\n")) {
    const [, commit, first, count] = /^([\da-f]{40,64}) \d+ (\d+) (\d+)$/.exec(line) ?? [];
    if (commit) {
      // Only a commit's first hunk is followed by its facts.
      change = ofCommits.get(commit) ?? { time: NaN, isAtEdge: false };
      ofCommits.set(commit, change);
      for (let at = 0; at < Number(count); at++) ofLines[Number(first) + at] = change;
    } else if (line.startsWith("author-time ")) change.time = Number(line.slice(12)) * 1000;
    else if (line === "boundary") change.isAtEdge = isCut;
  }
  return ofLines;
}

function latestDateIn(detail: string, now: number): number | undefined {
  const times = (detail.match(/\b\d{4}-\d\d-\d\d\b/g) ?? []).map((date) => Date.parse(`${date}T00:00`));
  return times.filter((time) => time <= now).sort((a, b) => b - a)[0];
}

/** Days since each row last changed: by git or, where that cannot tell, by the latest date in its detail. */
export async function agesOf(path: string, ledger: Ledger, now = Date.now()): Promise<Map<Row, number>> {
  const changes = await lastChanges(path, ledger.text);
  const ages = new Map<Row, number>();
  for (const { row } of ledger.entries) {
    const change = changes[row.line];
    const noted = !change || change.isAtEdge ? latestDateIn(row.detail, now) : undefined;
    const time = change ? Math.min(change.time, noted ?? Infinity) : noted;
    if (time !== undefined) ages.set(row, Math.max(0, Math.floor((now - time) / DAY_MS)));
  }
  return ages;
}

const STALE_DAYS = { this: 30, next: 90, later: 180, someday: 365 };

/** The days after which a row is stale. unforget's registry, the README.md beside the ledger, can set them. */
export function staleLimits(ledgerPath: string): (entry: Entry) => number {
  const registry = readTextFile(join(dirname(ledgerPath), "README.md"))?.text ?? "";
  const limits = Object.entries(STALE_DAYS).map(([name, days]) =>
    Number(new RegExp(String.raw`^\W{0,20}stale_days_${name}\W+(\d+)\W*$`, "im").exec(registry)?.[1] ?? days),
  );
  return ({ row: { state, status, target, finished }, status: { hasToken } }) => {
    if (finished || status === "fixed") return Infinity;
    // Only deferred work may wait as long as its target allows. In v2, Deferred has become open or blocked.
    const waits = state === "blocked" || (state === "open" && hasToken);
    return limits[waits ? Math.max(0, distanceOf(target)) : 0] ?? Infinity;
  };
}
