import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { isDocumentPath, reasonToSkipPath } from "../../echo/search/file-kinds";
import { loadConfig } from "../../platform/config";
import { listFiles } from "../../platform/git-listing";
import { pathInside } from "../../platform/paths";
import { readTextFile } from "../../platform/text-file";
import { UserError } from "../../platform/user-error";
import { countOf } from "../../platform/wording";
import { entriesIn } from "../../platform/folders";
import type { Found } from "./candidate";
import { itemsOf, sectionOf, surfaceNamed } from "./surfaces";

export interface SurveyOptions {
  root: string;
  /** Absolute files and folders to survey in place of the repository. */
  sources?: string[];
  comments?: boolean;
  signal?: AbortSignal;
}

const SLICE_MS = 20;
const LARGEST_FILE = 1024 * 1024;
const RETIRED = /(?:^|\/)(?:archive|node_modules|vendor|pods|\.git)\/|(?:archive|unforget)[^/]*\.md$/i;
/** Assistants' folders are often ignored by git. */
const PRIVATE_FOLDERS = [".claude/plans", ".claude/memory", ".agents/plans", ".audit", "scratch"];

/** Follows no symbolic link below the folder: one may loop, or lead anywhere. */
function filesUnder(folder: string, depth = 6): string[] {
  return (depth === 0 ? [] : entriesIn(folder)).flatMap((entry) => {
    if (entry.isFile()) return [join(folder, entry.name)];
    return entry.isDirectory() && !RETIRED.test(`${entry.name}/`)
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

/** Reads only. A file that cannot be read is named in the notes. */
export async function surveyFiles(options: SurveyOptions): Promise<{ found: Found[]; notes: string[] }> {
  const { root, sources = [], signal } = options;
  const { excludes } = await loadConfig(root);
  const found: Found[] = [];
  const notes: string[] = [];
  let archived = 0;
  let sliceEnd = 0;
  for (const file of new Set(await filesToSurvey(options))) {
    // An editor's other extensions share this thread.
    if (performance.now() > sliceEnd) sliceEnd = await nextTurn(performance.now() + SLICE_MS);
    signal?.throwIfAborted();
    const inside = pathInside(root, file);
    // The user's home folder has no place in a shared file.
    const source = inside ?? basename(file);
    const isNamed = sources.includes(file);
    const isCode = !isDocumentPath(source) && !reasonToSkipPath(source) && (options.comments || isNamed);
    const surface = surfaceNamed(source) ?? (isCode ? "comment" : isNamed ? "backlog" : undefined);
    if (!surface || (!isNamed && excludes(source))) continue;
    if (!isNamed && RETIRED.test(source)) {
      archived += Number(surface !== "comment" && /archive/i.test(source) && !/unforget/i.test(source));
      continue;
    }
    try {
      const section = sectionOf(surface, source);
      for (const item of itemsOf(surface, source, readTextFile(file, LARGEST_FILE)?.text ?? ""))
        if (/[\p{L}\p{N}]/u.test(item.title))
          found.push({ ...item, line: inside ? item.line : undefined, surface, section, source });
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      if (surface !== "comment") notes.push(error.message);
    }
  }
  if (archived > 0) notes.push(`Left out ${countOf(archived, "archived file")}.`);
  return { found, notes };
}
