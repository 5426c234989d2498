import { join } from "node:path";
import * as vscode from "vscode";
import { oneLine, visible } from "../../platform/wording";
import { groupsOf, type Inspection, type Relapse, remarkOn, type Sibling } from "../../triage/review/model";
import { icon } from "../theme-icon";

export interface Row extends Omit<vscode.TreeItem, "id"> {
  children?: Row[];
  /** The pull request that the row's commands act on. */
  pull?: number;
}

export const GOOD = icon("pass", "testing.iconPassed");
export const BAD = icon("error", "problemsErrorIcon.foreground");
export const DOUBTFUL = icon("warning", "problemsWarningIcon.foreground");

/** Other people's text goes into plain labels and tooltips only. */
export function row(label: string, parts: Row = {}): Row {
  const text = visible(oneLine(label));
  const { Expanded, None } = vscode.TreeItemCollapsibleState;
  return { label: text, tooltip: text, collapsibleState: parts.children?.length ? Expanded : None, ...parts };
}

export const capitalised = (text: string): string => text.replace(/^./, (first) => first.toUpperCase());

export function openLine(root: string, path: string, line: number): vscode.Command {
  const selection = new vscode.Range(line - 1, 0, line - 1, 0);
  return { title: "Open", command: "vscode.open", arguments: [vscode.Uri.file(join(root, path)), { selection }] };
}

/** An address comes from a server's reply, and only a web page may be opened. */
export const openPage = (url = ""): vscode.Command | undefined =>
  /^https?:\/\//.test(url) ? { title: "Open on GitHub", command: "vscode.open", arguments: [url] } : undefined;

function tooltipOf(place: Sibling | Relapse): vscode.MarkdownString {
  const suggestion = "suggestion" in place && place.suggestion;
  return new vscode.MarkdownString()
    .appendText(`${place.path}:${place.line}\n${capitalised(remarkOn(place))}`)
    .appendCodeblock(suggestion ? `- ${place.code}\n+ ${suggestion}` : `  ${place.code}`, "diff");
}

export function findingRows(
  inspection: Inspection,
  open: (place: Sibling | Relapse) => vscode.Command | undefined,
): Row[] {
  return groupsOf(inspection).map(({ heading, places }) =>
    row(heading, {
      iconPath: places.some(({ verdict }) => verdict === "BUG") ? BAD : DOUBTFUL,
      children: places.map((place) =>
        row(`${place.path}:${place.line}`, {
          description: visible(place.code),
          tooltip: tooltipOf(place),
          iconPath: vscode.ThemeIcon.File,
          resourceUri: vscode.Uri.from({ scheme: "echofix-review", path: `/${place.path}` }),
          command: open(place),
        }),
      ),
    }),
  );
}

export function gapRows(notChecked: readonly string[]): Row[] {
  if (notChecked.length === 0) return [];
  const children = notChecked.map((gap) => row(gap));
  const collapsibleState = vscode.TreeItemCollapsibleState.Collapsed;
  return [
    row("Not checked", { description: String(children.length), iconPath: icon("info"), collapsibleState, children }),
  ];
}

export function cleanRows(inspection: Inspection): Row[] {
  const done = inspection.checked.join(" ");
  if (done === "" || groupsOf(inspection).length > 0) return [];
  return [row("Nothing found", { description: done, tooltip: done, iconPath: GOOD })];
}

/** A tree view of rows, which asks for them when it is shown and after `refresh`. */
export class RowView implements vscode.Disposable {
  readonly view: vscode.TreeView<Row>;
  private readonly changes = new vscode.EventEmitter<undefined>();
  private wasAsked = false;

  constructor(id: string, rows: () => Row[] | Promise<Row[]>) {
    const treeDataProvider: vscode.TreeDataProvider<Row> = {
      onDidChangeTreeData: this.changes.event,
      getChildren: (parent) => {
        this.wasAsked = true;
        return parent ? parent.children : rows();
      },
      getTreeItem: (parts) => Object.assign(new vscode.TreeItem(""), parts),
    };
    this.view = vscode.window.createTreeView(id, { treeDataProvider });
  }

  refresh(): void {
    // A view reads its rows when it is first shown, and a refresh would race with that.
    if (this.wasAsked) this.changes.fire(undefined);
  }

  dispose(): void {
    this.view.dispose();
    this.changes.dispose();
  }
}
