import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { isDocumentPath, reasonToSkipPath, reasonToSkipText } from "../../echo";
import { loadConfig } from "../../platform/config";
import { entriesIn } from "../../platform/folders";
import { listFiles } from "../../platform/git-listing";
import { LARGEST_SOURCE } from "../../platform/limits";
import { pathInside } from "../../platform/paths";
import { readTextFile } from "../../platform/text-file";
import { UserError } from "../../platform/user-error";
import { countOf } from "../../platform/wording";
import type { Survey } from "./candidate";
import { DEFAULT_TAGS, tagPattern } from "./comments";
import type { Reading, Surface } from "./item";
import { readSurface, sectionOf, skippedFile, surfaceNamed, unreadFile } from "./surfaces";

export interface SurveyOptions {
  root: string;
  /** Absolute files and folders to survey in place of the repository. */
  sources?: string[];
  comments?: boolean;
  /** The absolute path of the ledger, which is no source. */
  ledger: string;
  signal?: AbortSignal;
}

const SLICE_MS = 20;
const LARGEST_DOCUMENT = 1024 * 1024;
const ARCHIVED = /(?:^|\/)archive\/|archive[^/]*\.md$/i;
const LEDGER = /unforget[^/]*\.md(?:\.bak-[^/]*)?$/i;
/** Assistants' folders are often ignored by git. */
const PRIVATE_FOLDERS = [".claude/plans", ".claude/memory", ".agents/plans", ".audit", "scratch"];

/** Follows no symbolic link below the folder: one may loop, or lead anywhere. */
function filesUnder(folder: string, depth = 32): string[] {
  return (depth === 0 ? [] : entriesIn(folder)).flatMap((entry) => {
    if (entry.isFile()) return [join(folder, entry.name)];
    return entry.isDirectory() && !/^(?:node_modules|\.git)$/.test(entry.name)
      ? filesUnder(join(folder, entry.name), depth - 1)
      : [];
  });
}

function privateFiles(root: string): string[] {
  const isInside = (folder: string): boolean =>
    existsSync(folder) && pathInside(realpathSync.native(root), realpathSync.native(folder)) !== undefined;
  return PRIVATE_FOLDERS.map((each) => join(root, each))
    .filter(isInside)
    .flatMap((folder) => filesUnder(folder));
}

async function filesToSurvey({ root, sources }: SurveyOptions): Promise<string[]> {
  if (!sources?.length) {
    const listed = await listFiles(root).catch(() => filesUnder(root));
    return [...listed.map((path) => resolve(root, path)), ...privateFiles(root)];
  }
  return sources.flatMap((source) => {
    if (existsSync(source)) return statSync(source).isDirectory() ? filesUnder(source) : [source];
    throw new UserError("path-not-found", {
      message: `There is no file or folder ${source}.`,
      nextStep: "Check the path.",
    });
  });
}

function readFile(file: string, source: string, surface: Surface, isNamed: boolean, tags: RegExp): Reading {
  const isCode = surface === "comment";
  const nothing = { items: [], skipped: [] };
  let text: string;
  try {
    // A submodule is listed like a file.
    if (statSync(file, { throwIfNoEntry: false })?.isDirectory()) return nothing;
    text = readTextFile(file, isCode ? LARGEST_SOURCE : LARGEST_DOCUMENT)?.text ?? "";
  } catch (error) {
    const code = error instanceof UserError ? error.code : "cannot-read";
    if (code === "binary-file") return isCode ? nothing : unreadFile("not text");
    return unreadFile(code === "file-too-large" ? "too large to read" : "it cannot be read");
  }
  if (isCode && text.search(tags) === -1) return nothing;
  const foreign = isNamed
    ? undefined
    : (reasonToSkipPath(source) ?? (isCode ? reasonToSkipText(text.replace(/\r\n?/g, "\n")) : undefined));
  if (!isCode && !isNamed && (foreign || ARCHIVED.test(source))) return skippedFile(foreign ?? "archived");
  const reading = readSurface(surface, source, text, tags);
  if (!foreign) return reading;
  const lines = [...reading.items.map(({ line, finding }) => ({ line, text: finding })), ...reading.skipped];
  return { items: [], skipped: lines.map((each) => ({ ...each, reason: foreign })) };
}

/** Reads only. `surveyed` has the paths of the files whose items are all in `found`. */
export async function surveyFiles(options: SurveyOptions): Promise<Survey & { surveyed: Set<string> }> {
  const { root, sources = [], signal } = options;
  const { excludes, ledger } = await loadConfig(root);
  const tags = tagPattern(ledger.tags ?? DEFAULT_TAGS);
  const survey: Survey = { found: [], skipped: [], notes: [] };
  const surveyed = new Set<string>();
  let excluded = 0;
  let sliceEnd = 0;
  for (const file of new Set(await filesToSurvey(options))) {
    // An editor's other extensions share this thread.
    if (performance.now() > sliceEnd) sliceEnd = await nextTurn(performance.now() + SLICE_MS);
    signal?.throwIfAborted();
    const inside = pathInside(root, file);
    // The user's home folder has no place in a shared file.
    const source = inside ?? basename(file);
    const isNamed = sources.includes(file);
    const unnamed = isNamed && isDocumentPath(source) ? "backlog" : options.comments || isNamed ? "comment" : undefined;
    const surface = surfaceNamed(source) ?? unnamed;
    if (!surface || file === options.ledger || (!isNamed && LEDGER.test(source))) continue;
    if (!isNamed && excludes(source)) {
      excluded += 1;
      continue;
    }
    const { items, skipped, fault } = readFile(file, source, surface, isNamed, tags);
    if (fault && surface !== "comment") survey.notes.push(`${source} was left out: ${fault}.`);
    const section = sectionOf(surface, source);
    for (const item of items)
      survey.found.push({ ...item, line: inside ? item.line : undefined, surface, section, source });
    for (const each of skipped) survey.skipped.push({ source, ...each });
    if (skipped.every(({ line }) => line !== undefined)) surveyed.add(source);
  }
  if (excluded > 0) survey.notes.push(`Left out ${countOf(excluded, "file")} that .echofix/config.yaml excludes.`);
  return { ...survey, surveyed };
}
