import { join } from "node:path";
import { shortHash } from "../../platform/git-objects";
import { relativePath } from "../../platform/paths";
import { countOf, visible } from "../../platform/wording";
import { statusInWords } from "../../triage/pulls/status";
import type { PullTriage, TriagedPull } from "../../triage/pulls/triage";
import { groupsOf, type Inspection, type Relapse, remarkOn, type Sibling } from "../../triage/review/model";
import type { BranchReview } from "../../triage/review/review";
import type { TextStyle } from "../action";
import { shown } from "../triage/render";

const MOST_SHARED_NAMED = 3;

const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);
const paragraphs = (blocks: readonly string[][]): string => `${blocks.map((lines) => lines.join("\n")).join("\n\n")}\n`;

const gapLines = (notChecked: readonly string[], { colors }: TextStyle): string[] =>
  notChecked.length === 0 ? [] : ["Not checked", ...indented(notChecked.map(shown))].map(colors.dim);

function placeLines(place: Sibling | Relapse, root: string | undefined, { cwd, colors }: TextStyle): string[] {
  const path = colors.magenta(visible(root ? relativePath(cwd, join(root, place.path)) : place.path));
  const verdict = colors.bold((place.verdict === "BUG" ? colors.red : colors.yellow)(place.verdict));
  const suggestion = "suggestion" in place && place.suggestion;
  const code = suggestion
    ? [colors.red(`- ${visible(place.code)}`), colors.green(`+ ${visible(suggestion)}`)]
    : [visible(place.code)];
  return [`${path}:${place.line}:${place.column}: ${verdict} ${shown(remarkOn(place))}`, ...indented(code)];
}

const findingLines = (inspection: Inspection, root: string | undefined, style: TextStyle): string[] =>
  groupsOf(inspection).flatMap(({ heading, places }) => [
    style.colors.bold(heading),
    ...indented(places.flatMap((place) => placeLines(place, root, style))),
  ]);

function checkedLines(inspection: Inspection, style: TextStyle): string[] {
  const { checked, notChecked } = inspection;
  const verdict = groupsOf(inspection).length === 0 ? ["Nothing found."] : [];
  const done = checked.length === 0 ? [] : [[...verdict, ...checked.map(style.colors.dim)].join(" ")];
  return [...done, ...gapLines(notChecked, style)];
}

export function renderReview(review: BranchReview, style: TextStyle): string {
  const { base, branch, head, commits, filesChanged, standards, spec, root } = review;
  const { bold } = style.colors;
  const size = `${countOf(commits, "commit")}, ${countOf(filesChanged, "file")}`;
  const checklists = spec.sources.flatMap(({ name, criteria }) => [
    shown(name),
    ...indented(criteria.map(({ text }) => `[ ] ${shown(text)}`)),
  ]);
  return paragraphs([
    [visible(`Review of ${branch ?? shortHash(head)} against ${base}: ${size}`)],
    [bold("Standards"), ...indented([...findingLines(standards, root, style), ...checkedLines(standards, style)])],
    [bold("Spec"), ...indented([...checklists, ...gapLines(spec.notChecked, style)])],
  ]);
}

export function pullLines(pull: TriagedPull, root: string | undefined, style: TextStyle): string[] {
  const { bold, dim } = style.colors;
  const facts = [pull.type, ...(pull.isDraft ? ["draft"] : []), ...Object.values(statusInWords(pull))];
  const shared = pull.sharedFiles.map(({ number, paths }) => {
    const more = paths.length > MOST_SHARED_NAMED ? ` and ${paths.length - MOST_SHARED_NAMED} more` : "";
    return shown(`Shares with #${number}: ${paths.slice(0, MOST_SHARED_NAMED).join(", ")}${more}`);
  });
  return [
    `${bold(`#${pull.number} ${shown(pull.title)}`)} ${dim(`by ${shown(pull.author ?? "a deleted account")}`)}`,
    ...indented([
      shown(facts.join(" · ")),
      ...shared,
      ...findingLines(pull, root, style),
      ...checkedLines(pull, style),
    ]),
  ];
}

export function renderPulls({ repo, pulls, root }: PullTriage, style: TextStyle): string {
  if (pulls.length === 0) return `${repo} has no open pull requests.\n`;
  const offer = ({ number, mergeBlockers }: TriagedPull): string[] =>
    mergeBlockers.length === 0 ? [style.colors.green(`  Can be merged: echofix triage merge ${number}`)] : [];
  return paragraphs(pulls.map((pull) => [...pullLines(pull, root, style), ...offer(pull)]));
}
