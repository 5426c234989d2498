// What saved reports and guards say about the patterns of an echo.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod/mini";
import {
  isReportName,
  kindOfSnippet,
  languageOf,
  REPORT_FOLDER,
  SCHEMA_VERSION,
  type FileChange,
  type Pattern,
} from "../echo";
import { GuardChecker } from "../guards/checker";
import type { Guard } from "../guards/model";
import { loadGuards } from "../guards/store";
import { readTextFile } from "../platform/text-file";

/** A fix of the same bug, as a report or a guard has it. It may be the very fix that is being echoed. */
export interface RecordedFix {
  /** The report or the guard, from the root. */
  record: string;
  date?: string;
  commit?: string;
  /** For a fix that was not yet committed: the commit that it was made on. */
  base?: string;
  path?: string;
  before: string;
  after: string;
  /** The files in which its echoes were fixed. */
  swept: string[];
}

const text = z.string();
const Report = z.object({
  schemaVersion: z.literal(SCHEMA_VERSION),
  date: z.optional(text),
  base: z.optional(text),
  source: z.object({ commit: z.optional(text) }),
  patterns: z.array(
    z.object({
      ...{ id: text, language: text, tool: text, before: text, after: text, query: text },
      rewrite: z.optional(text),
      origins: z.array(z.object({ path: text })),
    }),
  ),
  findings: z.array(z.object({ patternId: text, path: text, status: text })),
});
export type SavedReport = z.infer<typeof Report> & { record: string };

/** A report that cannot be read is only a gap in the memory, and must not stop an echo. */
function orNothing<Item>(read: () => Item[]): Item[] {
  try {
    return read();
  } catch {
    return [];
  }
}

export function readReports(root: string): SavedReport[] {
  const names = orNothing(() => readdirSync(join(root, REPORT_FOLDER)));
  return names
    .filter((name) => isReportName(name) && name.endsWith(".json"))
    .sort()
    .flatMap((name) =>
      orNothing(() => {
        const report = Report.parse(JSON.parse(readTextFile(join(root, REPORT_FOLDER, name))?.text ?? ""));
        return [{ ...report, record: `${REPORT_FOLDER}/${name.replace(/json$/, "md")}` }];
      }),
    );
}

export function fixesInReports(reports: readonly SavedReport[], pattern: Pattern): RecordedFix[] {
  const path = pattern.origins[0]?.path ?? "";
  const kind = kindOfSnippet(pattern, path);
  const isSameBug = (saved: SavedReport["patterns"][number]): boolean => {
    const own = saved.origins[0]?.path ?? path;
    return languageOf(own).family === languageOf(path).family && kindOfSnippet(saved, own) === kind;
  };
  return reports.flatMap(({ record, date, base, source, patterns, findings }) =>
    patterns.filter(isSameBug).map(({ id, before, after, origins }) => {
      const swept = findings.filter((each) => each.patternId === id && each.status === "Fixed").map(({ path }) => path);
      return { record, date, base, commit: source.commit, path: origins[0]?.path, before, after, swept };
    }),
  );
}

export const fixInGuard = ({ path, origin, before, after }: Guard): RecordedFix => ({
  ...origin,
  record: path,
  before,
  after,
  swept: [],
});

const withoutLayout = (code: string): string => code.replace(/\s+/g, "");

/** For each pattern, the guards that mark its place before the fix and not after it. */
export async function guardsFor(
  root: string,
  patterns: readonly Pattern[],
  fixFiles: readonly FileChange[],
): Promise<Guard[][]> {
  const loaded = loadGuards(root);
  if (loaded.guards.length === 0) return [];
  const checker = await GuardChecker.open(root, loaded);
  const taught = new Set(patterns.flatMap(({ origins }) => origins.map(({ path }) => path)));
  const ended = fixFiles
    .filter(({ path }) => taught.has(path))
    .flatMap(({ path, before, after }) => {
      const relapses = checker.check(path, before);
      const left = relapses.length > 0 ? checker.check(path, after) : [];
      const count = (all: typeof relapses, guard: Guard): number => all.filter((each) => each.guard === guard).length;
      return relapses.filter(({ guard }) => count(left, guard) < count(relapses, guard));
    });
  return patterns.map(({ name, before, origins }) => {
    // A description has no fix to try a guard on.
    if (origins.length === 0) return checker.guards.filter((guard) => guard.name === name);
    const own = withoutLayout(before);
    const here = ended.filter(({ path, code }) => {
      const marked = withoutLayout(code);
      return origins.some((origin) => origin.path === path) && (own.includes(marked) || marked.includes(own));
    });
    return [...new Set(here.map(({ guard }) => guard))];
  });
}
