import { join } from "node:path";
import { caveatOf, diffOfEdits, type Finding } from "../../echo";
import type { EchoedFix, HistoryResult, PastPattern } from "../../history/model";
import { summarise } from "../../history/summary";
import { shortHash } from "../../platform/git-objects";
import { relativePath } from "../../platform/paths";
import { LineIndex } from "../../platform/positions";
import { oneLine, visible } from "../../platform/wording";
import type { TextStyle } from "../action";
import { renderCaveat, renderDiff } from "../echo/render-diff";

function patternLine(pattern: PastPattern, root: string, { cwd, colors }: TextStyle): string {
  const { name, origins, alsoFixedIn } = pattern;
  const others = alsoFixedIn.map(({ commit }) => shortHash(commit)).join(", ");
  const fixed = `Fixed in ${relativePath(cwd, join(root, origins[0]?.path ?? ""))}: ${oneLine(name)}`;
  return colors.dim(visible(others ? `${fixed} (also fixed in ${others})` : fixed));
}

function findingLines(finding: Finding, text: string, root: string, style: TextStyle): string[] {
  const { id, path, range, verdict, reason, fix } = finding;
  const { bold, dim, magenta, red, yellow } = style.colors;
  const { line, column } = range.start;
  const lines = new LineIndex(text);
  const place = `${magenta(visible(relativePath(style.cwd, join(root, path))))}:${line}:${column}:`;
  return [
    `${place} ${bold((verdict === "BUG" ? red : yellow)(verdict))} ${visible(oneLine(reason))} ${dim(`[${id}]`)}`,
    ...renderDiff(
      fix ? diffOfEdits(lines, fix.edits, 1) : [[{ sign: " ", line, text: lines.lines(line).trimEnd() }]],
      style,
    ),
    ...renderCaveat(caveatOf(finding), style),
  ];
}

export function renderHistory(result: HistoryResult, textOf: (finding: Finding) => string, style: TextStyle): string {
  const { bold, dim } = style.colors;
  const { root, fixes } = result;
  const block = ({ commit, subject, date, patterns, findings }: EchoedFix): string[] => [
    `${bold(visible(`${shortHash(commit)} ${subject}`))} ${dim(`(${date})`)}`,
    ...patterns.map((pattern) => patternLine(pattern, root, style)),
    ...findings.flatMap((finding) => findingLines(finding, textOf(finding), root, style)),
  ];
  const [next] = fixes.flatMap(({ commit, findings }) =>
    findings.filter(({ fix }) => fix).map(({ id }) => `echofix echo --commit ${shortHash(commit)} --apply ${id}`),
  );
  const advice = next
    ? `To fix one, name its commit and its id: ${next}`
    : result.hasOlder && `To look further back: echofix history --limit ${result.fixesEchoed * 5}`;
  const rest = !result.hasEveryBug && "Only the surest are listed. For every BUG of each fix: echofix history --all";
  const ending = [bold(summarise(result)), ...[advice, rest].flatMap((line) => (line ? dim(line) : []))];
  return `${[...fixes.map(block), ending].map((lines) => lines.join("\n")).join("\n\n")}\n`;
}
