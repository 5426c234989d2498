import { join } from "node:path";
import { pathsLeftOut } from "../../platform/sparse-checkout";
import { readTextFile, type Change } from "../../platform/text-file";
import { UserError } from "../../platform/user-error";
import { slugOf } from "../../platform/wording";
import { JournalEditor, type Values } from "../format/editor";
import { metaField, outlineOf } from "../format/outline";
import { readHeadline, readJournal, type Headline } from "../format/read";
import { newJournalText } from "../format/template";
import { applySteps, type Applied } from "../machine/apply";
import { isOpen } from "../machine/progress";
import type { Investigation, InvestigationSummary, Journal, Problem, Stage } from "../model";
import type { Step } from "../step";
import { JOURNAL_FOLDER, textOrEmpty, type Shelf } from "./shelf";
import { markChanges } from "./changed-before";
import { markStale } from "./fingerprint";
import { findJournal, freeSlug, journalPaths, RESOLVED_FOLDER, slugAt } from "./paths";
import { stampOf } from "./stamp";

const IDLE_DAYS = 7;
const DAY = 24 * 60 * 60 * 1000;
const SLUG_WORDS = 6;

const isFiled = (path: string): boolean => path.startsWith(`${RESOLVED_FOLDER}/`);

function investigationAt(shelf: Shelf, path: string, journal: Journal): Investigation {
  const problems = [...journal.problems, ...encodingProblems(join(shelf.root, path))];
  return { slug: slugAt(path), path, ...journal, evidence: markStale(shelf, journal.evidence), problems };
}

const vanished = (path: string): UserError =>
  new UserError("journal-not-found", { message: `${path} has just been moved or deleted.`, nextStep: "Try again." });

function withMeta(text: string, values: Values): string {
  const editor = new JournalEditor(text);
  editor.setMeta(values);
  return editor.text;
}

/** A name follows its journal into resolved/, also where an older one there made it take another. */
function locate(shelf: Shelf, name: string): string {
  const path = findJournal(shelf.root, name);
  if (!isFiled(path) || /(^|[\\/])resolved[\\/]/.test(name)) return path;
  const slug = slugAt(path).toLowerCase();
  const isRenamed = (each: string): boolean =>
    slugAt(each).toLowerCase().startsWith(`${slug}-`) &&
    metaField(outlineOf(textOrEmpty(shelf, each) ?? ""), "filed_from")?.value.toLowerCase() === slug;
  const renamed = journalPaths(shelf.root, false, RESOLVED_FOLDER).filter(isRenamed);
  return renamed.sort((a, b) => a.localeCompare(b, "en", { numeric: true })).at(-1) ?? path;
}

export function readInvestigation(shelf: Shelf, name: string): Investigation {
  const path = locate(shelf, name);
  const text = shelf.files.read(join(shelf.root, path));
  if (text === undefined) throw vanished(path);
  return investigationAt(shelf, path, readJournal(text));
}

/** A code page cannot be told from the bytes, so the reader is warned that it was guessed. */
function encodingProblems(file: string): Problem[] {
  const { text = "", encoding } = readTextFile(file) ?? {};
  if (encoding?.charset !== "windows-1252") return [];
  const line = text.split("\n").findIndex((each) => /\P{ASCII}/u.test(each)) + 1;
  return [
    { line, message: "The file is not UTF-8 and is read as Windows-1252. If it looks garbled, save it as UTF-8." },
  ];
}

function summaryOf(path: string, headline: Headline, now: number): InvestigationSummary {
  const { status, stage, title, severity } = headline;
  const updated = headline.updated || headline.created;
  const days = Math.floor((now - Date.parse(updated)) / DAY);
  const isEnded = (each: Stage): boolean => !isOpen(each) || each === "diagnosed" || isFiled(path);
  const idleDays = days >= IDLE_DAYS && !isEnded(stage) ? days : undefined;
  return { slug: slugAt(path), path, status, stage, title, updated, severity, idleDays };
}

/** Newest first. A file that cannot be read is listed with its problem. */
export function listInvestigations({ root, files }: Shelf, all: boolean, now = Date.now()): InvestigationSummary[] {
  const summaries = journalPaths(root, all).map((path) => {
    const summarise = (text = ""): InvestigationSummary => summaryOf(path, readHeadline(outlineOf(text)), now);
    try {
      return summarise(files.read(join(root, path)));
    } catch (error) {
      if (error instanceof UserError) return { ...summarise(), problem: error.message };
      throw error;
    }
  });
  const timeOf = ({ updated }: InvestigationSummary): number => Date.parse(updated) || 0;
  return summaries.sort((a, b) => timeOf(b) - timeOf(a));
}

export interface NewInvestigation {
  trigger: string;
  slug?: string;
  environment: string;
  steps: Step[];
}

export async function createInvestigation(shelf: Shelf, start: NewInvestigation): Promise<Investigation> {
  const stamp = await stampOf(shelf);
  const marks = await markChanges(shelf.root);
  const blank = withMeta(newJournalText(start.trigger, start.environment, stamp.now), {
    changed_before: marks.join(" ") || undefined,
  });
  const { text, journal } = applySteps(blank, start.steps, stamp);
  const words = slugOf(start.trigger, "bug").split("-").slice(0, SLUG_WORDS).join("-");
  // Windows has devices by these names.
  const wanted = (start.slug ?? words).replace(/^(con|prn|aux|nul|com\d|lpt\d)$/i, "$1-bug");
  const taken = [...journalPaths(shelf.root, true), ...(await pathsLeftOut(shelf.root, [JOURNAL_FOLDER]))].map(slugAt);
  for (;;) {
    const slug = freeSlug(wanted, taken);
    const path = `${JOURNAL_FOLDER}/${slug}.md`;
    const attempt = { isFree: false };
    await shelf.files.update(join(shelf.root, path), (existing) => {
      attempt.isFree = existing === undefined;
      return attempt.isFree ? text : undefined;
    });
    if (attempt.isFree) return investigationAt(shelf, path, journal);
    taken.push(slug);
  }
}

export interface Changed extends Pick<Applied, "added" | "warnings"> {
  investigation: Investigation;
  justResolved: boolean;
}

/** Applies steps to the journal as it is when the lock is held, and files it once it is resolved. */
export async function changeInvestigation(shelf: Shelf, name: string, steps: readonly Step[]): Promise<Changed> {
  const stamp = await stampOf(shelf);
  const resolves = ({ journal }: Applied): boolean =>
    journal.stage === "resolved" && steps.some(({ kind }) => kind === "confirm" || kind === "move");
  const applyAt = async (path: string): Promise<{ path: string; applied?: Applied }> => {
    let applied: Applied | undefined;
    const apply = (text: string | undefined): string | undefined =>
      (applied = text === undefined ? undefined : applySteps(text, steps, stamp))?.text;
    const isToBeFiled = (): boolean => applied !== undefined && resolves(applied) && !isFiled(path);
    await shelf.files.update(join(shelf.root, path), (text) => {
      const changed = apply(text);
      return isToBeFiled() ? undefined : changed;
    });
    const finalPath = isToBeFiled() ? await fileAsResolved(shelf, path, apply) : path;
    return { path: finalPath, applied };
  };
  const first = await applyAt(locate(shelf, name));
  // Someone else may have filed it while this writer waited for the lock.
  const { path, applied } = first.applied ? first : await applyAt(locate(shelf, name));
  if (!applied) throw vanished(path);

  const { journal, added, warnings } = applied;
  return { investigation: investigationAt(shelf, path, journal), added, warnings, justResolved: resolves(applied) };
}

/** Resolves it and moves it as one step. */
async function fileAsResolved({ root, files }: Shelf, path: string, resolve: Change): Promise<string> {
  const slug = freeSlug(slugAt(path), journalPaths(root, false, RESOLVED_FOLDER).map(slugAt));
  const filed = `${RESOLVED_FOLDER}/${slug}.md`;
  const change: Change = (old) => {
    const text = resolve(old);
    return text && slug !== slugAt(path) ? withMeta(text, { filed_from: slugAt(path) }) : text;
  };
  await files.updateAll([{ path: join(root, path), change, moveTo: join(root, filed) }]);
  return filed;
}
