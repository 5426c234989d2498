import { resolve } from "node:path";
import {
  caveatOf,
  countByReason,
  diffOfEdits,
  type DiffLine,
  type EchoResult,
  type Finding,
  type Pattern,
  type Recurrence,
  type Verdict,
} from "../../echo";
import { shortHash } from "../../platform/git-objects";
import { relativePath } from "../../platform/paths";
import { LineIndex, lineIndexer } from "../../platform/positions";
import { countOf, oneLine, visible } from "../../platform/wording";
import { AXES } from "../../rating/override";
import { AXIS_TITLES } from "../../rating/rating";
import type { TextStyle } from "../action";
import type { SkippedFix } from "./fix-model";
import type { FixPlan } from "./fix-plan";
import { renderCaveat, renderDiff } from "./render-diff";
import { groupLines } from "./render-groups";
import type { EchoSession } from "./session";

const CODE_LINES_SHOWN = 6;
const ITEMS_LISTED = 5;
const FEW_PATTERNS = 2;

const paragraphs = (blocks: readonly string[][]): string =>
  `${blocks.flatMap((lines) => (lines.length > 0 ? [lines.join("\n")] : [])).join("\n\n")}\n`;

/** The first items of a list that is only for information. */
function shortList(lines: readonly string[], what: string): string[] {
  const more = lines.length - ITEMS_LISTED;
  return more > 1 ? [...lines.slice(0, ITEMS_LISTED), `… and ${more} more ${what}; --json lists all`] : [...lines];
}

export function renderEcho(session: EchoSession, style: TextStyle): string {
  const result = session.result();
  const { dim } = style.colors;
  const setAside = result.setAside.map(({ path, reason }) => visible(`Set aside ${path}: ${reason}`));
  const harmless = result.findings.filter(({ verdict }) => verdict === "OK");
  const linesOf = lineIndexer();
  const suspects = result.findings.filter(({ verdict }) => verdict !== "OK");
  // A large commit has many patterns, and those that found nothing would bury the findings.
  const fruitful = new Set(suspects.map(({ patternId }) => patternId));
  const shown = result.patterns.filter(({ id }) => fruitful.has(id) || result.patterns.length <= FEW_PATTERNS);
  const fruitless = result.patterns.filter((pattern) => !shown.includes(pattern));
  const named = fruitless.map(({ name }) => visible(`No echo of pattern: ${oneLine(name)}`));
  return paragraphs([
    [sourceLine(result), ...[...shortList(setAside, "set aside"), ...shortList(named, "with no echo")].map(dim)],
    ...shown.map((pattern) => patternLines(pattern, style)),
    ...suspects.map((finding) => findingLines(finding, linesOf(session.textOf(finding) ?? ""), session, style)),
    shortList(
      harmless.map((finding) => headline(finding, session, style)),
      "OK",
    ),
    groupLines(result, style),
    ...(result.recurrences ?? []).map((recurrence) => recurrenceLines(recurrence, result, style)),
    summaryLines(result, style),
  ]);
}

/** What applying would change, file by file. */
export function renderPlan(session: EchoSession, plan: FixPlan, style: TextStyle): string {
  const { magenta, yellow } = style.colors;
  return paragraphs([
    [sourceLine(session.result())],
    ...plan.files.map((file) => [
      magenta(visible(relativePath(style.cwd, file.absolutePath))) +
        (file.hasOwnChanges ? yellow(" (has uncommitted changes of its own)") : ""),
      ...renderDiff(diffOfEdits(new LineIndex(file.before), file.edits, 2), style),
      ...file.fixes.flatMap(({ range, caveat }) => renderCaveat(caveat, style, range.start.line)),
    ]),
    leftUnsafeLines(session, plan, style),
  ]);
}

function skippedLines({ root }: EchoSession, skipped: readonly SkippedFix[], { cwd, colors }: TextStyle): string[] {
  return skipped.map(({ id, path, line = 1, reason }) => {
    const place = `${colors.magenta(visible(relativePath(cwd, resolve(root, path))))}:${line}:`;
    return `  ${place} ${visible(oneLine(reason))} ${colors.dim(`[${id}]`)}`;
  });
}

function leftUnsafeLines(session: EchoSession, { skipped }: FixPlan, style: TextStyle): string[] {
  const left = skipped.filter(({ unsafe }) => unsafe);
  if (left.length === 0) return [];
  return [
    style.colors.yellow(`Left ${countOf(left.length, "unsafe edit")}:`),
    ...skippedLines(session, left, style),
    `Add --unsafe to make ${left.length === 1 ? "it" : "them"} too, or go edit by edit with --interactive.`,
  ];
}

/** The edits that made the check worse, each with what it said. Empty if there are none. */
export function renderTakenBack(session: EchoSession, { skipped }: FixPlan, style: TextStyle): string {
  const culprits = skipped.filter(({ takenBack }) => takenBack);
  if (culprits.length === 0) return "";
  const heading = style.colors.yellow(`Took back ${countOf(culprits.length, "edit")} that made the check worse:`);
  return `\n${paragraphs([[heading, ...skippedLines(session, culprits, style)]])}`;
}

/** One finding with its edit, for the user to decide on. */
export function renderOffer(session: EchoSession, finding: Finding, style: TextStyle): string {
  const lines = new LineIndex(session.textOf(finding) ?? "");
  return paragraphs([
    [
      headline(finding, session, style),
      ...renderDiff(diffOfEdits(lines, finding.fix?.edits ?? [], 3), style),
      ...renderCaveat(caveatOf(finding), style),
    ],
  ]);
}

/** "3 places in 2 files". */
export function sizeOfPlan({ files }: FixPlan): string {
  const places = files.reduce((sum, file) => sum + file.findingIds.length, 0);
  return `${countOf(places, "place")} in ${countOf(files.length, "file")}`;
}

function sourceLine({ source }: EchoResult): string {
  const subject = source.kind === "range" ? undefined : source.message?.split(/\r?\n/, 1)[0];
  return visible(`Echo of ${source.label}${subject ? `: ${subject}` : ""}`);
}

function patternLines(pattern: Pattern, { colors }: TextStyle): string[] {
  const code = (sign: string, text: string): string[] => {
    const lines = text === "" ? [] : text.trimEnd().split(/\r?\n/);
    const shown = lines.length > CODE_LINES_SHOWN ? [...lines.slice(0, CODE_LINES_SHOWN - 1), "…"] : lines;
    return shown.map((line) => `  ${sign} ${visible(line)}`);
  };
  const checks = `(${pattern.language}, ${pattern.tool}, ${pattern.validated ? "validated" : "no example to validate on"})`;
  return [
    `${colors.bold(`Pattern: ${visible(oneLine(pattern.name))}`)} ${colors.dim(visible(checks))}`,
    ...code("-", pattern.before).map(colors.red),
    ...code("+", pattern.after).map(colors.green),
    ...(pattern.searchedFor ? [colors.dim(`  Searched for: ${visible(oneLine(pattern.searchedFor.join(" ")))}`)] : []),
  ];
}

function headline(finding: Finding, session: EchoSession, { cwd, colors }: TextStyle): string {
  const { line, column } = finding.range.start;
  const paint = { BUG: colors.red, REVIEW: colors.yellow, OK: colors.green }[finding.verdict];
  const place = `${colors.magenta(visible(relativePath(cwd, session.absolutePath(finding))))}:${line}:${column}:`;
  const deferral = finding.status === "Deferred" ? ` (deferred as ${visible(finding.ledgerRow ?? "")})` : "";
  return `${place} ${colors.bold(paint(finding.verdict))}${deferral} ${visible(oneLine(finding.reason))} ${colors.dim(`[${finding.id}]`)}`;
}

function findingLines(finding: Finding, lines: LineIndex, session: EchoSession, style: TextStyle): string[] {
  const { fix, range, rating, verdict } = finding;
  const matched = Array.from(
    { length: Math.min(CODE_LINES_SHOWN, range.end.line - range.start.line + 1) },
    (_, index) => {
      const line = range.start.line + index;
      return { sign: " ", line, text: lines.lines(line).trimEnd() } satisfies DiffLine;
    },
  );
  let runs = fix ? diffOfEdits(lines, fix.edits, 0) : [matched];
  // Added lines alone do not show where they go.
  if (fix && runs.flat().every(({ sign }) => sign === "+")) runs = diffOfEdits(lines, fix.edits, 1);

  const ratings =
    rating && verdict === "BUG"
      ? AXES.map((axis) => `${AXIS_TITLES[axis].replace(":", "").toLowerCase()}: ${rating[axis]}`)
      : [];
  const remarks = [fix ? "" : "No edit is ready for this place.", ratings.join(" · ")].filter(Boolean);
  return [
    headline(finding, session, style),
    ...renderDiff(runs, style),
    ...renderCaveat(caveatOf(finding), style),
    ...remarks.map((remark) => `      ${style.colors.dim(remark)}`),
  ];
}

function recurrenceLines(recurrence: Recurrence, { patterns }: EchoResult, { colors }: TextStyle): string[] {
  const name = patterns.length > 1 ? patterns.find(({ id }) => id === recurrence.patternId)?.name : undefined;
  return [
    `${colors.yellow(visible(name ? `Recurrence of ${oneLine(name)}:` : "Recurrence:"))} ${recurrence.message}`,
    ...recurrence.earlier.map(({ date, commit, subject }) => visible(`  ${date} ${shortHash(commit)} ${subject}`)),
  ];
}

function summaryLines({ findings, filesScanned, skipped }: EchoResult, { colors }: TextStyle): string[] {
  const count = (verdict: Verdict): number => findings.filter((finding) => finding.verdict === verdict).length;
  const files = countOf(filesScanned, "file");
  const alike = count("OK") > 0 ? ` ${countOf(count("OK"), "similar place is", "similar places are")} OK.` : "";
  const deferred = findings.filter(({ status }) => status === "Deferred").length;
  const putOff = deferred > 0 ? ` ${countOf(deferred, "finding is", "findings are")} deferred.` : "";
  const summary =
    count("BUG") + count("REVIEW") === 0
      ? `No echoes in ${files}.${alike}`
      : `${count("BUG")} BUG, ${count("REVIEW")} REVIEW and ${count("OK")} OK in ${files} searched.${putOff}`;
  const notSearched = `${countOf(skipped.length, "file")} not searched: ${countByReason(skipped)}.`;
  return [colors.bold(summary), ...(skipped.length > 0 ? [colors.dim(visible(notSearched))] : [])];
}
