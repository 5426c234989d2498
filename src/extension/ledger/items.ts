import { basename, resolve } from "node:path";
import * as vscode from "vscode";
import type { Listing } from "../../actions/ledger/list";
import { headline } from "../../ledger/format/text";
import { isClosed, SECTION_TITLES, type Problem, type Row, type State, type Target } from "../../ledger/model";
import { plainText, prose } from "../../platform/markdown";
import { countOf } from "../../platform/wording";
import type { Failure } from "../../protocol/failure";
import { AXES } from "../../rating/override";
import { AXIS_TITLES } from "../../rating/rating";
import { inPlainText } from "../next-steps";
import { icon } from "../theme-icon";
import type { Mark } from "./scans";

/** A row's node has `root` and `id`, which is all that the commands on a row take. */
export type Node = { key: string; root: string; parent?: Node; children: Node[] } & (
  | { kind: "ledger"; listing: Listing }
  | { kind: "group"; target: Target | null; isFinished: boolean; rows: Row[] }
  | { kind: "row"; id: string; row: Row; listing: Listing }
  | { kind: "problem"; problem: Problem; listing: Listing }
  | { kind: "failure"; failure: Failure }
);
type NodeOf<Kind> = Extract<Node, { kind: Kind }>;

/** The properties of a tree item. */
type Look = { [Key in keyof vscode.TreeItem]: vscode.TreeItem[Key] };

const { Collapsed, Expanded } = vscode.TreeItemCollapsibleState;

export const TARGET_NAMES: Record<Target, string> = {
  THIS: "This release",
  NEXT: "Next release",
  LATER: "Later",
  SOMEDAY: "Someday",
  NOW: "Now",
  "THIS WEEK": "This week",
  "THIS MONTH": "This month",
};

const STATE_ICONS: Record<State, string> = {
  open: "circle-large-outline",
  "in-progress": "play-circle",
  blocked: "debug-pause",
  "done-unverified": "unverified",
  "done-verified": "pass",
  withdrawn: "circle-slash",
};

export const iconNameOf = ({ state }: Row): string => (state ? STATE_ICONS[state] : "question");

function openAt({ root, file }: Listing, line: number): vscode.Command {
  const selection = new vscode.Range(line - 1, 0, line - 1, 0);
  return { title: "Open", command: "vscode.open", arguments: [vscode.Uri.file(resolve(root, file)), { selection }] };
}

function rowItem({ row, listing }: NodeOf<"row">, mark: Mark | undefined): Look {
  const said = mark && { fixed: "fixed in the code", gone: "its file is gone", stale: "stale" }[mark.kind];
  const status = row.state === "open" ? undefined : headline(row.status, 20);
  const label = `${row.id} ${headline(row.finding, 150)}`;
  const facts = [row.blocksRelease && "blocks the release", status, said].filter(Boolean);
  return {
    label,
    description: [said, status, row.rating.urgency?.toLowerCase()].filter(Boolean).join(" · "),
    iconPath:
      mark?.kind === "fixed"
        ? icon("check", "testing.iconPassed")
        : icon(
            mark && row.state === "open" ? "history" : iconNameOf(row),
            row.blocksRelease ? "list.errorForeground" : undefined,
          ),
    contextValue: ["row", !row.finished && "unfinished", !isClosed(row.state) && "open", row.place && "placed"]
      .filter(Boolean)
      .join(" "),
    accessibilityInformation: { label: [label, ...facts].join(", ") },
    command: openAt(listing, row.line),
  };
}

function groupItem({ target, isFinished, rows }: NodeOf<"group">): Look {
  const blockers = rows.filter((row) => row.blocksRelease).length;
  return {
    label: isFinished ? "Finished" : target ? TARGET_NAMES[target] : "No target",
    description: blockers > 0 ? countOf(blockers, "blocker") : String(rows.length),
    collapsibleState: isFinished ? Collapsed : Expanded,
    contextValue: isFinished ? "finished" : "group",
  };
}

export function lookOf(node: Node, mark?: Mark): Look {
  switch (node.kind) {
    case "ledger":
      return {
        label: basename(node.root),
        description: node.listing.file,
        iconPath: icon("repo"),
        collapsibleState: Expanded,
      };
    case "group":
      return groupItem(node);
    case "row":
      return rowItem(node, mark);
    case "problem": {
      const { line, message, severity } = node.problem;
      const iconPath = icon(severity, `list.${severity}Foreground`);
      return {
        label: `Line ${line}`,
        description: message,
        tooltip: message,
        iconPath,
        command: openAt(node.listing, line),
      };
    }
    case "failure":
      return {
        label: node.failure.message,
        tooltip: inPlainText(node.failure),
        iconPath: icon("error", "list.errorForeground"),
      };
  }
}

export function tooltipOf(row: Row, mark: Mark | undefined): vscode.MarkdownString {
  const ratings = AXES.flatMap((axis) => (row.rating[axis] ? [`${AXIS_TITLES[axis]} ${row.rating[axis]}`] : []));
  const standing = [SECTION_TITLES[row.section], row.status, row.blocksRelease && "blocks the release"].filter(Boolean);
  const facts = [mark?.reason, standing.join(" · "), ratings.join(" · ")].flatMap((text) =>
    text ? plainText(text) : [],
  );
  // An image would be fetched as soon as the pointer rests on the row.
  const detail = row.detail.slice(0, 2000).replaceAll("![", "!\u200B[").replaceAll("<br>", " ");
  const title = `**${row.id}** ${prose(headline(row.finding, 600))}`;
  return new vscode.MarkdownString([title, ...facts, ...(detail ? ["---", detail] : [])].join("\n\n"));
}
