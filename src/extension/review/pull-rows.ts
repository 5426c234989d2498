import * as vscode from "vscode";
import { countOf } from "../../platform/wording";
import { type PullStatus, statusInWords } from "../../triage/pulls/status";
import type { PullTriage, TriagedPull } from "../../triage/pulls/triage";
import { groupsOf } from "../../triage/review/model";
import { icon } from "../theme-icon";
import {
  BAD,
  capitalised,
  cleanRows,
  DOUBTFUL,
  findingRows,
  gapRows,
  GOOD,
  openLine,
  openPage,
  type Row,
  row,
} from "./rows";

const OPEN = icon("circle-large-outline");
const CHECK_ICONS: Record<PullStatus["checks"], vscode.ThemeIcon> = {
  passing: GOOD,
  failing: BAD,
  pending: icon("clock"),
  none: OPEN,
  unknown: icon("question"),
};
const REVIEW_ICONS: Record<PullStatus["reviews"], vscode.ThemeIcon> = {
  approved: GOOD,
  "changes-requested": BAD,
  none: OPEN,
};

function statusRows(pull: TriagedPull): Row[] {
  const words = statusInWords(pull);
  const conflictIcon = pull.conflicts === null ? icon("question") : pull.conflicts ? BAD : GOOD;
  return [
    row(capitalised(words.checks), { iconPath: CHECK_ICONS[pull.checks] }),
    row(capitalised(words.reviews), { iconPath: REVIEW_ICONS[pull.reviews] }),
    row(capitalised(words.conflicts), { iconPath: conflictIcon }),
    ...pull.sharedFiles.map(({ number, paths }) =>
      row(`Shares ${countOf(paths.length, "file")} with #${number}`, {
        description: paths.join(", "),
        tooltip: paths.join("\n"),
        iconPath: icon("files"),
      }),
    ),
  ];
}

function pullRow(pull: TriagedPull, { root, drafts }: PullTriage): Row {
  const [worst] = groupsOf(pull);
  const canMerge = pull.mergeBlockers.length === 0;
  const hasDraft = drafts.some(({ number }) => number === pull.number);
  const color = worst ? DOUBTFUL.color?.id : canMerge ? GOOD.color?.id : undefined;
  const merging = canMerge ? "Can be merged" : `Merging is not offered: ${pull.mergeBlockers.join(", ")}`;
  const { Expanded, Collapsed } = vscode.TreeItemCollapsibleState;
  return row(`#${pull.number} ${pull.title}`, {
    pull: pull.number,
    description: [pull.type, worst?.heading.toLowerCase() ?? (canMerge && "can be merged")].filter(Boolean).join(" · "),
    tooltip: `${pull.title}\nBy ${pull.author ?? "a deleted account"}, into ${pull.base}\n${merging}`,
    iconPath: icon(pull.isDraft ? "git-pull-request-draft" : "git-pull-request", color),
    contextValue: ["pull", hasDraft && "drafted", canMerge && "mergeable"].filter(Boolean).join(" "),
    collapsibleState: worst ? Expanded : Collapsed,
    children: [
      // The pull request's own text of a file is not on this disk.
      ...findingRows(pull, ({ path, line, url }) =>
        root && !pull.files.includes(path) ? openLine(root, path, line) : openPage(url),
      ),
      ...cleanRows(pull),
      ...statusRows(pull),
      ...gapRows(pull.notChecked),
    ],
  });
}

export const pullRows = (triage: PullTriage): Row[] => triage.pulls.map((pull) => pullRow(pull, triage));
