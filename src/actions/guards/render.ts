import { join } from "node:path";
import { countByReason, diffOfEdits, type DiffLine, type Finding } from "../../echo";
import { describeOrigin, type Guard } from "../../guards/model";
import { relativePath } from "../../platform/paths";
import { LineIndex } from "../../platform/positions";
import { countOf, oneLine, visible } from "../../platform/wording";
import type { TextStyle } from "../action";
import { renderDiff } from "../echo/render-diff";
import type { Added, CheckResult, Draft, GuardFinding, GuardList } from "./results";

const CODE_LINES_SHOWN = 14;
const PLACES_SHOWN = 10;
const LONGEST_CODE = 70;

const joined = (blocks: readonly string[][]): string =>
  `${blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n")}\n`;

const shownPath = (root: string, path: string, { cwd }: TextStyle): string =>
  visible(relativePath(cwd, join(root, path)));

/** The example is often a whole function, so only what the fix changes in it is shown. */
function exampleLines({ before, after }: Guard, { colors }: TextStyle): string[] {
  const lines = new LineIndex(before && `${before}\n`);
  const whole = { range: lines.rangeOf({ start: 0, end: lines.text.length }), text: after && `${after}\n` };
  const paints = { "-": colors.red, "+": colors.green, " ": colors.dim };
  const diff = diffOfEdits(lines, [whole], 1).flat();
  const shown = diff.slice(0, CODE_LINES_SHOWN).map(({ sign, text }) => paints[sign](`  ${sign} ${visible(text)}`));
  return diff.length > shown.length ? [...shown, "    …"] : shown;
}

const limitLines = ({ limits }: Guard, { colors }: TextStyle): string[] =>
  limits.map((limit) => `  ${colors.yellow(visible(oneLine(limit)))}`);

function groupLines({ pattern }: Guard, { colors }: TextStyle): string[] {
  const { accepted = [], review = [] } = pattern ?? {};
  return [
    ...accepted.map((group) => `  ${colors.red("BUG")}     ${visible(oneLine(group))}`),
    ...review.map((group) => `  ${colors.yellow("REVIEW")}  ${visible(oneLine(group))}`),
  ];
}

function stateOf({ guard, isNew, change, patternId }: Added["guards"][number], file: string): string {
  if (guard.path !== "" && !isNew && !change) return `Already guarded by ${file}`;
  if (isNew !== undefined)
    return `${{ widened: "Widened", decided: "Changed the groups of", none: "Saved" }[change ?? "none"]} ${file}`;
  return `${change ? `It would ${change === "widened" ? "widen" : "change"} ${file}. ` : ""}Not saved yet [${patternId}]`;
}

function placeLines(root: string, matches: Draft["matches"], style: TextStyle): string[] {
  const { dim, magenta } = style.colors;
  const bugsFirst = matches.toSorted((a, b) => a.verdict.localeCompare(b.verdict));
  const shown = bugsFirst.slice(0, PLACES_SHOWN).map(({ path, line, verdict, code }) => {
    return `    ${magenta(shownPath(root, path, style))}:${line} ${verdict} ${dim(visible(oneLine(code).slice(0, LONGEST_CODE)))}`;
  });
  return matches.length > shown.length ? [...shown, `    and ${matches.length - shown.length} more`] : shown;
}

function nextSteps(guards: Added["guards"]): string[] {
  const written = guards.filter(({ isNew, change }) => isNew === true || (isNew === false && change));
  if (written.length === 0) return [];
  const left = written.flatMap((each) => each.left);
  if (left.length === 0) return ["Commit .echofix/guards. `echofix check` fails wherever a guard finds a BUG."];
  const isKnown = written.every((each) => each.left.every((place) => each.guard.baseline.includes(place)));
  return [
    isKnown
      ? `Commit .echofix/guards. \`echofix check\` fails on a new BUG, and counts the ${countOf(left.length, "known place")}.`
      : "Commit .echofix/guards. `echofix check` fails on each BUG, today's too. `echofix guard baseline` lets those pass.",
  ];
}

export function renderAdded({ root, guards, refused, label }: Added, style: TextStyle): string {
  const { bold, dim } = style.colors;
  const blocks = guards.map((draft) => {
    const { guard, matches } = draft;
    const today =
      matches.length === 0 ? "It matches nothing today." : `It matches ${countOf(matches.length, "place")} today:`;
    return [
      bold(`Guard: ${visible(oneLine(guard.name))}`),
      ...exampleLines(guard, style),
      ...groupLines(guard, style),
      `  ${stateOf(draft, shownPath(root, guard.path, style))}. ${today}`,
      ...placeLines(root, matches, style),
      ...limitLines(guard, style),
    ];
  });
  const unguarded = refused.map(({ name, reason }) => dim(visible(`No guard for "${oneLine(name)}": ${reason}.`)));
  return joined([[visible(`Guards from ${label}`)], ...blocks, unguarded, nextSteps(guards)]);
}

const NO_GUARDS = "There are no guards. After a fix, `echofix guard add` saves one.";

export function renderList({ guards, problems }: GuardList, style: TextStyle): string {
  const { bold, dim, red } = style.colors;
  if (guards.length === 0) return problems.length === 0 ? `${NO_GUARDS}\n` : "";
  return joined(
    guards.map((guard) => [
      `${bold(visible(guard.id))} ${dim(`(${guard.language})`)}`,
      `  ${visible(oneLine(guard.name))}`,
      `  ${dim(visible([`${describeOrigin(guard.origin)}.`, guard.origin.url ?? ""].join(" ").trim()))}`,
      ...groupLines(guard, style),
      ...(guard.baseline.length > 0 ? [`  Its baseline has ${countOf(guard.baseline.length, "place")}.`] : []),
      ...limitLines(guard, style),
      ...[guard.failure, guard.stale].flatMap((warning) => (warning ? `  ${red(visible(warning))}` : [])),
    ]),
  );
}

function findingLines(
  { path, range, verdict, reason, fix, patternId }: Finding,
  result: CheckResult,
  style: TextStyle,
): string[] {
  const { bold, dim, magenta, red, yellow } = style.colors;
  const { line, column } = range.start;
  const lines = new LineIndex(result.texts.get(path) ?? "");
  const marked: DiffLine[][] = [[{ sign: " ", line, text: lines.lines(line).trimEnd() }]];
  const edit = fix && diffOfEdits(lines, fix.edits, 0);
  const runs = edit?.flat().every(({ sign }) => sign === "+") ? diffOfEdits(lines, fix?.edits ?? [], 1) : edit;
  const label = bold((verdict === "BUG" ? red : yellow)(verdict));
  const guard = result.guards.find(({ id }) => id === patternId);
  // The reason may start with the guard's name, and both on one line are too long to read.
  const name = guard?.name.replace(/[.;]$/, "") ?? "";
  const remarks = [
    reason.startsWith(`${name}. `) ? reason.slice(`${name}. `.length) : reason,
    guard?.origin.url,
  ].flatMap((each) => each ?? []);
  if (fix?.caveat) remarks.push(`The edit is unsafe: ${fix.caveat}`);
  const example = guard?.after && !fix ? [dim("The fix was:"), ...exampleLines(guard, style)] : [];
  return [
    `${magenta(shownPath(result.root, path, style))}:${line}:${column}: ${label} ${visible(oneLine(name))} ${dim(visible(`[${patternId}]`))}`,
    ...renderDiff(runs ?? marked, style),
    ...[...remarks.map((each) => dim(visible(oneLine(each)))), ...example].map((each) => `      ${each}`),
  ];
}

const isKnown = ({ baseline, status }: GuardFinding): boolean => baseline === true && status === "Open";

/** How many places of the baselines remain, as a sentence; none if none do. */
export function knownInWords(findings: readonly GuardFinding[]): string[] {
  const known = findings.filter(isKnown);
  const unsure = known.filter(({ verdict }) => verdict === "REVIEW").length;
  const remain = countOf(known.length, "known place remains", "known places remain");
  return known.length === 0 ? [] : [`${remain}${unsure > 0 ? `, ${unsure} of them REVIEW` : ""}.`];
}

export function renderCheck(result: CheckResult, style: TextStyle): string {
  const { findings, guards, problems, filesScanned, skipped } = result;
  if (guards.length + problems.length === 0) return `${NO_GUARDS}\n`;
  const having = (wanted: Finding["status"]): Finding[] =>
    findings.filter((each) => each.status === wanted && !isKnown(each));
  const known = findings
    .filter(isKnown)
    .map(({ path, range, verdict, code }) => ({ path, line: range.start.line, verdict, code }));
  const stale = guards.filter((guard) => guard.stale).length;
  const [open, deferred, cleared] = [having("Open"), having("Deferred"), having("Skipped")];
  const where = `${countOf(filesScanned, "file")}${result.source.kind === "all" ? "" : ` with ${visible(result.source.label)}`}`;
  const summary = [
    `${open.length === 0 ? "No relapse" : countOf(open.length, "relapse")} in ${where}, against ${countOf(guards.length, "guard")}.`,
    ...knownInWords(findings),
    ...(stale > 0 ? [`${countOf(stale, "guard")} may watch nothing.`] : []),
    ...(deferred.length > 0 ? [`${countOf(deferred.length, "match is", "matches are")} deferred.`] : []),
    ...(cleared.length > 0 ? [`${countOf(cleared.length, "match is", "matches are")} OK.`] : []),
    ...(problems.length > 0 ? ["The check is incomplete."] : []),
  ];
  const notSearched =
    skipped.length > 0
      ? [style.colors.dim(visible(`${countOf(skipped.length, "file")} not searched: ${countByReason(skipped)}.`))]
      : [];
  return joined([
    ...open.map((finding) => findingLines(finding, result, style)),
    known.length > 0 ? ["Known:", ...placeLines(result.root, known, style)] : [],
    deferred.map(({ path, range, ledgerRow = "" }) =>
      style.colors.dim(`${shownPath(result.root, path, style)}:${range.start.line}: deferred as ${visible(ledgerRow)}`),
    ),
    [style.colors.bold(summary.join(" ")), ...notSearched],
  ]);
}
