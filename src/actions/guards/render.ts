import { join } from "node:path";
import { countByReason, diffOfEdits, type DiffLine, type Finding } from "../../echo";
import { describeOrigin, type Guard } from "../../guards/model";
import { relativePath } from "../../platform/paths";
import { LineIndex } from "../../platform/positions";
import { countOf, oneLine, visible } from "../../platform/wording";
import type { TextStyle } from "../action";
import { renderDiff } from "../echo/render-diff";
import type { Added, CheckResult, GuardList } from "./results";

const CODE_LINES_SHOWN = 14;
const PLACES_SHOWN = 5;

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

export function renderAdded({ root, guards, refused, label }: Added, style: TextStyle): string {
  const { bold, dim, magenta } = style.colors;
  const blocks = guards.map(({ guard, matches, isNew, patternId }) => {
    const state =
      isNew === undefined
        ? `Not saved yet [${patternId}]`
        : `${isNew ? "Saved" : "Already guarded by"} ${shownPath(root, guard.path, style)}`;
    const places = matches
      .slice(0, PLACES_SHOWN)
      .map(({ path, line, verdict }) => `    ${magenta(shownPath(root, path, style))}:${line} ${verdict}`);
    const today =
      matches.length === 0 ? "It matches nothing today." : `It matches ${countOf(matches.length, "place")} today:`;
    return [
      bold(`Guard: ${visible(oneLine(guard.name))}`),
      ...exampleLines(guard, style),
      `  ${state}. ${today}`,
      ...places,
      ...(matches.length > places.length ? [`    and ${matches.length - places.length} more`] : []),
      ...limitLines(guard, style),
    ];
  });
  const unguarded = refused.map(({ name, reason }) => dim(visible(`No guard for "${oneLine(name)}": ${reason}.`)));
  const next = guards.some(({ isNew }) => isNew)
    ? ["Commit .echofix/guards. `echofix check` fails wherever a guard finds a BUG."]
    : [];
  return joined([[visible(`Guards from ${label}`)], ...blocks, unguarded, next]);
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
      ...limitLines(guard, style),
      ...(guard.failure ? [`  ${red(guard.failure)}`] : []),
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
  // The reason starts with the guard's name, and both on one line are too long to read.
  const name = guard?.name.replace(/[.;]$/, "") ?? "";
  const remarks = [reason.slice(`${name}. `.length), guard?.origin.url].flatMap((each) => each ?? []);
  const example = guard?.after && !fix ? [dim("The fix was:"), ...exampleLines(guard, style)] : [];
  return [
    `${magenta(shownPath(result.root, path, style))}:${line}:${column}: ${label} ${visible(oneLine(name))} ${dim(visible(`[${patternId}]`))}`,
    ...renderDiff(runs ?? marked, style),
    ...[...remarks.map((each) => dim(visible(oneLine(each)))), ...example].map((each) => `      ${each}`),
  ];
}

export function renderCheck(result: CheckResult, style: TextStyle): string {
  const { findings, guards, problems, filesScanned, skipped } = result;
  if (guards.length + problems.length === 0) return `${NO_GUARDS}\n`;
  const having = (wanted: Finding["status"]): Finding[] => findings.filter(({ status }) => status === wanted);
  const [open, deferred, cleared] = [having("Open"), having("Deferred"), having("Skipped")];
  const where = `${countOf(filesScanned, "file")}${result.source.kind === "all" ? "" : ` with ${visible(result.source.label)}`}`;
  const summary = [
    `${open.length === 0 ? "No relapse" : countOf(open.length, "relapse")} in ${where}, against ${countOf(guards.length, "guard")}.`,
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
    deferred.map(({ path, range, ledgerRow = "" }) =>
      style.colors.dim(`${shownPath(result.root, path, style)}:${range.start.line}: deferred as ${visible(ledgerRow)}`),
    ),
    [style.colors.bold(summary.join(" ")), ...notSearched],
  ]);
}
