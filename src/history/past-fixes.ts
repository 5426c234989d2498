// Finds the fixes in a repository's history, and reads those that could teach a pattern.
import { isTestPath, languageOf, reasonToSkipPath, withLineEndsOf, type FileChange } from "../echo";
import type { ChangedFile } from "../platform/git-changes";
import { storedSide } from "../platform/git-conversions";
import { changesOfCommits, walkCommits, type LoggedCommit } from "../platform/git-log";
import { readObjects } from "../platform/git-objects";
import { LARGEST_SOURCE } from "../platform/limits";
import { looksLikeFix, subjectOf } from "./fix-message";

export interface PastFix extends LoggedCommit {
  /** Its edits to source code. Empty where it has none, or too many. */
  files: FileChange[];
  /** The clone lacks the text of one of them. */
  isIncomplete: boolean;
}

export interface FixLog {
  /** Newest first, without those that were reverted. */
  fixes: LoggedCommit[];
  reverted: number;
  /** Whether history ended before the limit was reached. */
  ranOut: boolean;
}

/** Past these, a commit is a piece of work with a fix somewhere in it. */
const MOST_FILES = 12;
const MOST_CHANGED_LINES = { thorough: 120, quick: 30 };
const FIXES_PER_READ = 25;

/** What later commits say that they took back. A revert that was itself reverted takes nothing back. */
class Reverts {
  private readonly hashes: string[] = [];
  private readonly subjects = new Set<string>();

  has({ hash, message }: LoggedCommit): boolean {
    return this.subjects.has(bareSubject(subjectOf(message))) || this.hashes.some((start) => hash.startsWith(start));
  }

  note({ message }: LoggedCommit): void {
    this.hashes.push(...(message.match(/(?<=\breverts? (?:commit )?)[0-9a-f]{7,64}\b/gi) ?? []));
    const subject = /^revert:? +"?(.+?)"?$/i.exec(bareSubject(subjectOf(message)))?.[1];
    if (subject) this.subjects.add(bareSubject(subject));
  }
}

/** A squashed pull request gets its number on the way, so a revert may name it with or without. */
const bareSubject = (subject: string): string => subject.replace(/( \(#\d+\))+$/, "");

export async function findFixes(root: string, head: string, limit: number, since?: Date): Promise<FixLog> {
  const log: FixLog = { fixes: [], reverted: 0, ranOut: true };
  const reverts = new Reverts();
  for await (const commit of walkCommits(root, head, since)) {
    const isFix = commit.parent !== undefined && looksLikeFix(commit.message);
    if (reverts.has(commit)) log.reverted += Number(isFix);
    else if (!isFix) reverts.note(commit);
    else if (log.fixes.push(commit) === limit) return { ...log, ranOut: false };
  }
  return log;
}

const isSourceEdit = ({ path, beforeBlob, afterBlob }: ChangedFile): boolean =>
  beforeBlob !== undefined &&
  afterBlob !== undefined &&
  languageOf(path).grammar !== undefined &&
  !isTestPath(path) &&
  !reasonToSkipPath(path);

/** The lines that only one side has, wherever they stand: a diff's size, without the cost of a diff. */
function countChangedLines({ before, after }: FileChange): number {
  const surplus = new Map<string, number>();
  const count = (text: string, step: number): void => {
    for (const line of text.split("\n")) surplus.set(line.trim(), (surplus.get(line.trim()) ?? 0) + step);
  };
  count(before, -1);
  count(after, 1);
  let changed = 0;
  for (const [line, times] of surplus)
    if (/\w/.test(line) && !/^(\/\/|\/?\*|# )/.test(line)) changed += Math.abs(times);
  return changed;
}

/** Gives each commit with its texts, a few at a time so that memory does not grow with their number. */
export async function* readFixes(
  root: string,
  commits: readonly LoggedCommit[],
  isThorough: boolean,
): AsyncGenerator<PastFix> {
  const mostLines = MOST_CHANGED_LINES[isThorough ? "thorough" : "quick"];
  const changes = await changesOfCommits(
    root,
    commits.map(({ hash }) => hash),
  );
  const editsOf = ({ hash }: LoggedCommit): ChangedFile[] => {
    const edits = (changes.get(hash) ?? []).filter(isSourceEdit);
    return edits.length > MOST_FILES ? [] : edits;
  };
  const blobsOf = (some: readonly LoggedCommit[]): string[] => [
    ...new Set(some.flatMap(editsOf).flatMap((edit) => [edit.beforeBlob ?? "", edit.afterBlob ?? ""])),
  ];
  const all = blobsOf(commits);
  for (let at = 0; at < commits.length; at += FIXES_PER_READ) {
    const batch = commits.slice(at, at + FIXES_PER_READ);
    const names = blobsOf(batch);
    const objects = await readObjects(root, names, LARGEST_SOURCE, all);
    const blobs = new Map<string | undefined, (typeof objects)[number]>(names.map((name, n) => [name, objects[n]]));
    for (const commit of batch) {
      const edits = editsOf(commit);
      const files: FileChange[] = [];
      for (const { path, beforeBlob, afterBlob } of edits) {
        const [before, after] = await Promise.all(
          [beforeBlob, afterBlob].map((blob) => storedSide(root, path, blobs.get(blob), LARGEST_SOURCE)),
        );
        if (typeof before === "string" && typeof after === "string")
          files.push({ path, before: withLineEndsOf(after, before), after });
      }
      const size = files.reduce((sum, file) => sum + countChangedLines(file), 0);
      const isIncomplete = edits.some((edit) => !blobs.get(edit.beforeBlob) || !blobs.get(edit.afterBlob));
      yield { ...commit, files: size > mostLines || isIncomplete ? [] : files, isIncomplete };
    }
  }
}
