import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { tryGit } from "../platform/git";
import { readTextFile } from "../platform/text-file";
import type { Entry, Ledger } from "./format/read";
import { distanceOf, type Row } from "./model";

const DAY_MS = 24 * 60 * 60 * 1000;

/** When each line was last changed, by line number, from one run of git. Empty for a file that git does not track. */
async function timesOfLines(link: string, text: string): Promise<number[]> {
  if (!existsSync(link)) return [];
  const path = realpathSync(link);
  const input = readTextFile(path)?.text === text ? undefined : text;
  const args = [
    "blame",
    "--incremental",
    "-w",
    ...(input === undefined ? [] : ["--contents", "-"]),
    "--",
    basename(path),
  ];
  const outcome = await tryGit(dirname(path), args, { input }).catch(() => undefined);
  const timesOfCommits = new Map<string, number>();
  const times: number[] = [];
  let hunk = { commit: "", first: 0, count: 0 };
  for (const line of outcome?.ok ? outcome.stdout.split("\n") : []) {
    const [, commit, first, count] = /^([\da-f]{40,64}) \d+ (\d+) (\d+)$/.exec(line) ?? [];
    if (commit) hunk = { commit, first: Number(first), count: Number(count) };
    else if (line.startsWith("author-time ")) timesOfCommits.set(hunk.commit, Number(line.slice(12)) * 1000);
    else if (line.startsWith("filename "))
      for (let at = 0; at < hunk.count; at++) times[hunk.first + at] = timesOfCommits.get(hunk.commit) ?? NaN;
  }
  return times;
}

function latestDateIn(detail: string, now: number): number | undefined {
  const times = (detail.match(/\b\d{4}-\d\d-\d\d\b/g) ?? []).map((date) => Date.parse(`${date}T00:00`));
  return times.filter((time) => time <= now).sort((a, b) => b - a)[0];
}

/** Days since each row last changed: by git or, outside git, by the latest date in its detail. */
export async function agesOf(path: string, ledger: Ledger, now = Date.now()): Promise<Map<Row, number>> {
  const times = await timesOfLines(path, ledger.text);
  const ages = new Map<Row, number>();
  for (const { row } of ledger.entries) {
    const time = times[row.line] ?? latestDateIn(row.detail, now);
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
