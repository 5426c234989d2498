import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod/mini";
import { tryGit } from "../../platform/git";
import { lineEndOf, withLineEnds } from "../../platform/line-ends";
import { readTextFile, updateTextFiles } from "../../platform/text-file";
import { UserError } from "../../platform/user-error";
import { slugOf } from "../../platform/wording";
import { AXES } from "../../rating/override";
import { resultAsJson, SCHEMA_VERSION } from "./json";
import { isReportName, REPORT_FOLDER } from "./location";
import { reportAsMarkdown, withDecisions, type Decision, type ReportContent } from "./markdown";

const MANIFEST =
  /(^|\/)(package\.json|pyproject\.toml|setup\.py|go\.mod|Cargo\.toml|pom\.xml|build\.gradle(\.kts)?|CMakeLists\.txt|Makefile|Package\.swift|Gemfile|composer\.json|[^/]+\.(csproj|sln|pbxproj))$/;

/** Nearest the root first. */
export const findManifests = (paths: readonly string[]): string[] =>
  paths.filter((path) => MANIFEST.test(path)).sort((a, b) => a.split("/").length - b.split("/").length);

const asJsonText = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

/** Writes the Markdown and its JSON under a name that no report has yet. Gives the Markdown's absolute path. */
export async function saveReport(root: string, content: ReportContent): Promise<string> {
  const { name, date, result } = content;
  const markdown = reportAsMarkdown(content);
  // The commit of an uncommitted fix can later be looked for from here.
  const head = result.source.commit ? undefined : await tryGit(root, ["rev-parse", "--verify", "--quiet", "HEAD"]);
  const saved = { ...resultAsJson(result), name, date, base: head?.stdout.trim() || undefined };
  const stem = join(root, REPORT_FOLDER, `${date}-bug-echo-${slugOf(name, "fix")}`);
  for (let copy = 1; ; copy++) {
    const base = copy === 1 ? stem : `${stem}-${copy}`;
    const isFree = (): boolean => !existsSync(`${base}.md`) && !existsSync(`${base}.json`);
    // Asked again under the lock, since another process may be taking the name.
    const ifFree = (text: string) => (): string | undefined => (isFree() ? text : undefined);
    const updates = [
      { path: `${base}.md`, change: ifFree(markdown) },
      { path: `${base}.json`, change: ifFree(asJsonText(saved)) },
    ];
    if (isFree() && (await updateTextFiles(updates))) return `${base}.md`;
  }
}

const Words = z.optional(z.record(z.string(), z.string()));
const SavedReport = z.object({
  schemaVersion: z.literal(SCHEMA_VERSION),
  findings: z.array(z.object({ id: z.string(), status: z.string(), rating: Words, ratingEvidence: Words })),
});
type SavedReport = z.infer<typeof SavedReport>;

/** Records decisions in every saved report that lists those findings, whichever run saved it. */
export async function recordDecisions(root: string, decisions: ReadonlyMap<string, Decision>): Promise<void> {
  const folder = join(root, REPORT_FOLDER);
  if (!existsSync(folder)) return;
  const names = readdirSync(folder).filter((name) => isReportName(name) && name.endsWith(".json"));
  for (const path of names.map((name) => join(folder, name))) {
    const saved = readTextFile(path)?.text;
    if (!saved?.match(/(?<=")\w+(?=")/g)?.some((word) => decisions.has(word))) continue;
    const markdownPath = path.replace(/json$/, "md");
    await updateTextFiles([
      { path, change: (text) => text && jsonWithDecisions(path, text, decisions) },
      { path: markdownPath, change: (text) => text && markdownWithDecisions(markdownPath, text, decisions) },
    ]);
  }
}

function markdownWithDecisions(path: string, text: string, decisions: ReadonlyMap<string, Decision>): string {
  if (/^<{7} /m.test(text)) throw notUpdated(path, "it has a merge conflict");
  return withDecisions(text, decisions);
}

function jsonWithDecisions(path: string, text: string, decisions: ReadonlyMap<string, Decision>): string {
  const report = parseSaved(path, text);
  for (const finding of report.findings) {
    const { status, rating = {} } = decisions.get(finding.id) ?? {};
    finding.status = status ?? finding.status;
    for (const axis of AXES) {
      const value = rating[axis];
      if (!value || !finding.rating || finding.rating[axis] === value) continue;
      finding.rating[axis] = value;
      if (finding.ratingEvidence) finding.ratingEvidence[axis] = "Set by hand.";
    }
  }
  return withLineEnds(asJsonText(report), lineEndOf(text));
}

function parseSaved(path: string, text: string): SavedReport {
  let report: unknown;
  try {
    report = JSON.parse(text);
  } catch {
    throw notUpdated(path, "it is not valid JSON");
  }
  if (!SavedReport.safeParse(report).success) throw notUpdated(path, "it has another format, perhaps a newer one");
  // The parsed copy would lack the fields that the schema does not name.
  return report as SavedReport;
}

const notUpdated = (path: string, why: string): UserError =>
  new UserError("bad-report", {
    message: `The statuses in ${path} were not updated: ${why}.`,
    nextStep: "Repair or delete that report.",
  });
