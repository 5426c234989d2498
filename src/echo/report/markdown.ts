import { shortHash } from "../../platform/git-objects";
import { codeBlock, codeSpan, plainText, prose, tableRow, withCell } from "../../platform/markdown";
import { lineIndexer, type LineIndex } from "../../platform/positions";
import { countOf } from "../../platform/wording";
import { withBadge } from "../../rating/badges";
import { AXES } from "../../rating/override";
import { AXIS_TITLES, type Rating, type Status } from "../../rating/rating";
import { diffOfEdits } from "../apply/diff-lines";
import { caveatOf, fileKey, type EchoResult, type Finding, type Pattern, type Verdict } from "../model";
import { countByReason } from "./summary";

export interface ReportContent {
  name: string;
  date: string;
  result: EchoResult;
  /** The text that a finding's range refers to. */
  textOf: (finding: Finding) => string | undefined;
  manifests: string[];
}

/** What the user did to a finding. An absent part is left as the report has it. */
export interface Decision {
  status?: Status;
  rating?: Partial<Rating>;
}

const COLUMNS = ["#", "Finding", ...AXES.map((axis) => AXIS_TITLES[axis]), "Status"];
const MANIFESTS_NAMED = 10;

export function reportAsMarkdown(content: ReportContent): string {
  const { result } = content;
  const having = (verdict: Verdict): Finding[] => result.findings.filter((finding) => finding.verdict === verdict);
  const linesOf = lineIndexer();
  const bugs = having("BUG");
  const table = [COLUMNS, COLUMNS.map(() => "---"), ...bugs.map(ratingCells)].map(tableRow).join("\n");
  const blocks = [
    `# bug-echo Report: ${plainText(content.name)}`,
    fields(content),
    "## Pattern",
    ...result.patterns.flatMap(patternBlocks),
    "## Summary",
    (["BUG", "OK", "REVIEW"] as const).map((verdict) => `- ${verdict} findings: ${having(verdict).length}`).join("\n"),
    ...recurrenceBlocks(result),
    "## BUG Findings",
    bugs.length > 0 ? table : "None.",
    ...bugs.flatMap((finding, index) => detailBlocks(finding, index, linesOf(content.textOf(finding) ?? ""), content)),
    "## OK Findings",
    having("OK").map(listItem).join("\n") || "None.",
    "## REVIEW Findings",
    having("REVIEW").map(listItem).join("\n") || "None.",
    "## Notes",
    notes(content),
  ];
  return `${blocks.join("\n\n")}\n`;
}

function fields({ date, result }: ReportContent): string {
  const isValidated = result.patterns.every((pattern) => pattern.validated);
  const values = {
    Date: date,
    "Pattern source": plainText(result.source.label),
    "Scan tool": [...new Set(result.patterns.map((pattern) => pattern.tool))].join(", "),
    "Files scanned": result.filesScanned,
    "Pattern validated against pre-fix file":
      isValidated && result.source.kind !== "described" ? "yes" : "no, it was described",
  };
  // Two spaces end a line in Markdown.
  return Object.entries(values)
    .map(([label, value]) => `**${label}:** ${value}`)
    .join("  \n");
}

function patternBlocks(pattern: Pattern): string[] {
  return [
    `### ${prose(pattern.name)}`,
    "**Anti-pattern:**",
    codeBlock(pattern.before, pattern.language),
    ...(pattern.after ? ["**Correct pattern:**", codeBlock(pattern.after, pattern.language)] : []),
    ...(pattern.searchedFor ? [`**Searched for:** ${prose(pattern.searchedFor.join(" "))}`] : []),
    `**Query** (${pattern.tool}):`,
    codeBlock(pattern.query),
    `**Validation:** ${prose(pattern.validation)}`,
  ];
}

function recurrenceBlocks({ recurrences = [], patterns }: EchoResult): string[] {
  const blocks = recurrences.flatMap(({ patternId, message, earlier }) => [
    `**${prose(patterns.find(({ id }) => id === patternId)?.name ?? "")}:** ${message}`,
    earlier
      .map(({ date, commit, subject, records }) => {
        return `- ${date} ${codeSpan(shortHash(commit))} ${plainText(subject)} (${records.map(codeSpan).join(", ")})`;
      })
      .join("\n"),
  ]);
  return blocks.length > 0 ? ["## Recurrence", ...blocks] : [];
}

const placeOf = (finding: Finding): string => codeSpan(`${fileKey(finding)}:${finding.range.start.line}`);

/** Invisible on the page. It finds a finding's line again after people have edited the report. */
const markerOf = (id: string): string => `<!-- ${id} -->`;

function ratingCells(finding: Finding, index: number): string[] {
  const { rating, symbol, id, status } = finding;
  const place = `${placeOf(finding)}${symbol ? ` in ${codeSpan(symbol)}` : ""} ${markerOf(id)}`;
  return [String(index + 1), place, ...AXES.map((axis) => (rating ? withBadge(axis, rating[axis]) : "")), status];
}

function listItem(finding: Finding): string {
  const status = finding.verdict === "REVIEW" ? ` (${finding.status})` : "";
  return `- ${placeOf(finding)}: ${prose(finding.reason)}${status} ${markerOf(finding.id)}`;
}

function detailBlocks(finding: Finding, index: number, lines: LineIndex, { result }: ReportContent): string[] {
  const first = Math.max(1, Math.min(finding.range.start.line - 3, lines.lineCount - 7));
  const last = Math.max(first + 6, Math.min(finding.range.end.line + 1, first + 9));
  const language = result.patterns.find((pattern) => pattern.id === finding.patternId)?.language;
  const caveat = caveatOf(finding);
  const diff = diffOfEdits(lines, finding.fix?.edits ?? [], 0).flat();
  return [
    `### ${index + 1}. ${placeOf(finding)}`,
    codeBlock(lines.lines(first, last), language),
    `**Why this is a bug:** ${prose(finding.reason)}`,
    ...(diff.length > 0
      ? ["**Suggested fix:**", codeBlock(diff.map(({ sign, text }) => sign + text).join("\n"), "diff")]
      : ["**Suggested fix:** no edit is ready; change it by hand."]),
    ...(caveat ? [`**This edit is unsafe:** ${prose(caveat)}`] : []),
  ];
}

function notes({ result, manifests }: ReportContent): string {
  const more = manifests.length > MANIFESTS_NAMED ? ` and ${manifests.length - MANIFESTS_NAMED} more` : "";
  const found = manifests.slice(0, MANIFESTS_NAMED).map(codeSpan).join(", ") || "none";
  const { skipped } = result;
  const items = [
    `Build manifests found: ${found}${more}. Echofix built nothing and ran no tests.`,
    ...(skipped.length > 0
      ? [prose(`${countOf(skipped.length, "file")} not searched: ${countByReason(skipped)}.`)]
      : []),
    ...result.setAside.map(({ path, reason }) => `Set aside from the fix: ${codeSpan(path)}, ${prose(reason)}`),
    ...result.notes.map(prose),
  ];
  return items.map((item) => `- ${item}`).join("\n");
}

/** Changes only the cells that a decision is about, so that what people wrote in the report stays. */
export function withDecisions(markdown: string, decisions: ReadonlyMap<string, Decision>): string {
  return markdown.replace(/^[|*-].*<!-- .*/gm, (line) => {
    const decision = line
      .match(/(?<=<!-- )\w+(?= -->)/g)
      ?.map((id) => decisions.get(id))
      .find(Boolean);
    if (!decision) return line;
    const { status, rating = {} } = decision;
    if (!line.startsWith("|"))
      return status ? line.replace(/\((Open|Fixed|Deferred|Skipped|Gone)\)(?= <!--)/, `(${status})`) : line;
    const cells = [...AXES.map((axis) => rating[axis] && withBadge(axis, rating[axis])), status];
    const firstColumn = COLUMNS.length - cells.length;
    return cells.reduce<string>((row, cell, index) => (cell ? withCell(row, firstColumn + index, cell) : row), line);
  });
}
