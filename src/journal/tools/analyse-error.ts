import { listFiles } from "../../platform/git-listing";
import { UserError } from "../../platform/user-error";
import { countOf } from "../../platform/wording";
import { findSuspects, type Suspect } from "./suspects";
import { shorten } from "./tool-run";
import { describeFailure, primaryFailure } from "./traces/describe";
import { shownLines } from "./traces/lines";
import { groupLog, templateOf } from "./traces/log-groups";
import type { Failure, LogGroup } from "./traces/model";
import { FrameResolver } from "./traces/own-frames";
import { parseFailures } from "./traces/parse";

export interface OwnFrame {
  path: string;
  line: number;
  column?: number;
  function?: string;
}

export interface ErrorAnalysis {
  summary: string;
  primary?: Failure;
  /** Each only once, however often it occurs. */
  otherFailures: Failure[];
  /** Of the primary failure, its root cause's first. */
  ownFrames: OwnFrame[];
  /** Only for a long log. */
  groups: LogGroup[];
  lineCount: number;
  suspects: Suspect[];
}

const LONG_LOG_MESSAGES = 30;
const MOST_LISTED = 20;
const MOST_OWN_FRAMES = 10;

function firstOfEach<Item>(items: readonly Item[], keyOf: (item: Item) => unknown[]): Item[] {
  const seen = new Set<string>();
  return items.filter((item) => seen.size < seen.add(JSON.stringify(keyOf(item))).size);
}

const resolved = (failure: Failure, resolver: FrameResolver): Failure => ({
  ...failure,
  frames: failure.frames.map((frame) => ({ ...frame, path: resolver.resolve(frame, failure.runtime) })),
  causes: failure.causes.map((cause) => resolved(cause, resolver)),
});

function ownFramesOf(failure: Failure): OwnFrame[] {
  const frames = [failure, ...failure.causes].reverse().flatMap((link) => link.frames);
  const own = frames.flatMap(({ path, line, column, function: name }) =>
    path ? [{ path, line, column, function: name }] : [],
  );
  return firstOfEach(own, ({ path, line }) => [path, line]).slice(0, MOST_OWN_FRAMES);
}

function summarise(primary: Failure | undefined, ownFrames: OwnFrame[], groups: LogGroup[], lines: string[]): string {
  const [[frame], [group]] = [ownFrames, groups];
  if (primary) return `${describeFailure(primary)}${frame ? ` (${frame.path}:${frame.line})` : ""}`;
  if (lines.length === 1) return shorten(lines.join());
  if (!group || group.level === "other") return `No error was recognised in ${countOf(lines.length, "line")}`;
  return `${shorten(group.message)} (${group.count > 1 ? `${countOf(group.count, "time")}, first ` : ""}at line ${group.firstLine})`;
}

/** Reads a pasted stack trace, test run or log. */
export async function analyseError(root: string, text: string): Promise<ErrorAnalysis> {
  if (text.trim() === "") {
    throw new UserError("empty-log", { message: "There is no text to read.", nextStep: "Paste an error or a log." });
  }
  const all = parseFailures(text);
  const first = primaryFailure(all);
  const distinct = firstOfEach(first ? [first, ...all] : [], ({ test, type, message, frames: [top] }) => [
    ...[test, type, templateOf(message)],
    ...[top?.file, top?.line],
  ]);
  const resolver = new FrameResolver(root, first ? await listFiles(root) : []);
  const [primary, ...otherFailures] = distinct.slice(0, 1 + MOST_LISTED).map((failure) => resolved(failure, resolver));
  const ownFrames = primary ? ownFramesOf(primary) : [];

  const lines = shownLines(text.trimEnd());
  const groups = groupLog(lines);
  const isLong = groups.reduce((messages, { count }) => messages + count, 0) >= LONG_LOG_MESSAGES;
  return {
    summary: summarise(primary, ownFrames, groups, lines),
    primary,
    otherFailures,
    ownFrames,
    groups: isLong ? groups.slice(0, MOST_LISTED) : [],
    lineCount: lines.length,
    suspects: await findSuspects(root, ownFrames),
  };
}
