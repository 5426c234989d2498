import path from "node:path";
import * as vscode from "vscode";
import type { GuardList } from "../../actions/guards/results";
import { guardedRootOf, guardedRootsAround } from "../../guards/location";
import { describeOrigin, GUARD_FOLDER, type GuardProblem } from "../../guards/model";
import { codeBlock, plainText, prose } from "../../platform/markdown";
import { countOf, oneLine } from "../../platform/wording";
import { setContext } from "../commands";
import { PathWatcher } from "../path-watcher";
import type { Services } from "../services";
import { isInWorkspace, likelyRoots, workspaceFolders } from "../workspace";

interface GuardRow {
  root: string;
  path: string;
  guard: GuardList["guards"][number];
}

type Row = GuardRow | { root: string; path: string; problem: GuardProblem } | { list: GuardList };

const rowsOf = ({ root, guards, problems }: GuardList): Row[] => [
  ...problems.map((problem) => ({ root, path: problem.path, problem })),
  ...guards.map((guard) => ({ root, path: guard.path, guard })),
];

const itemOf = (fields: Partial<vscode.TreeItem>): vscode.TreeItem => Object.assign(new vscode.TreeItem(""), fields);

function opening(root: string, file: string, line = 1): vscode.Command {
  const selection = new vscode.Range(line - 1, 0, line - 1, 0);
  return { title: "Open", command: "vscode.open", arguments: [vscode.Uri.file(path.join(root, file)), { selection }] };
}

function tooltipOf({
  name,
  origin,
  before,
  after,
  language,
  limits,
  failure,
  stale,
  pattern,
  baseline,
}: GuardRow["guard"]): vscode.MarkdownString {
  const source = plainText(describeOrigin(origin));
  const paragraphs = [
    `**${plainText(name)}**`,
    origin.url ? `[${source}](<${encodeURI(origin.url)}>)` : source,
    before && `Before:\n${codeBlock(before, language)}`,
    after && `After:\n${codeBlock(after, language)}`,
    ...(pattern?.accepted ?? []).map((group) => prose(`BUG: ${group}.`)),
    ...(pattern?.review ?? []).map((group) => prose(`REVIEW: ${group}.`)),
    baseline.length > 0 && `Its baseline has ${countOf(baseline.length, "place")}.`,
    ...[failure ?? "", stale ?? "", ...limits].map(prose),
  ];
  return new vscode.MarkdownString(paragraphs.filter(Boolean).join("\n\n"));
}

/** A submodule, or another repository deep in a folder, is found when one of its files is opened. */
function guardedRootsOf({ uri }: vscode.TextDocument): string[] {
  const root = isInWorkspace(uri) ? guardedRootOf(path.dirname(uri.fsPath)) : undefined;
  return root === undefined ? [] : [root];
}

/** The Guards view. The language server is started for it only where a repository has guards. */
export class GuardsView implements vscode.TreeDataProvider<Row>, vscode.Disposable {
  private lists: GuardList[] = [];
  private latest = 0;
  private roots = new Set<string>();
  private readonly watcher = new PathWatcher(() => void this.refresh());
  private readonly changes = new vscode.EventEmitter<void>();
  readonly onDidChangeTreeData = this.changes.event;
  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly services: Pick<Services, "server" | "messages">) {
    const view = vscode.window.createTreeView("echofix.guards", { treeDataProvider: this });
    this.subscriptions = vscode.Disposable.from(
      view.onDidChangeVisibility(this.watcher.soon),
      vscode.workspace.onDidOpenTextDocument((document) => {
        if (guardedRootsOf(document).some((root) => !this.roots.has(root))) this.watcher.soon();
      }),
      this.watcher,
      view,
      this.changes,
    );
    void this.refresh();
  }

  get guards(): GuardRow[] {
    return this.lists.flatMap(rowsOf).filter((row) => "guard" in row);
  }

  refresh(): Promise<void> {
    const { server, messages } = this.services;
    const ticket = ++this.latest;
    return messages.guard(async () => {
      const ofDocuments = vscode.workspace.textDocuments.flatMap(guardedRootsOf);
      const roots = (this.roots = new Set([...workspaceFolders().flatMap(guardedRootsAround), ...ofDocuments]));
      this.watcher.watch([...likelyRoots(), ...roots].map((root) => path.join(root, GUARD_FOLDER)));
      const lists = await Promise.all([...roots].map((root) => server.request("echofix/listGuards", { root })));
      if (ticket !== this.latest) return;
      this.lists = lists.filter((list) => rowsOf(list).length > 0);
      setContext("echofix.hasGuards", this.guards.length > 0);
      this.changes.fire();
    });
  }

  getChildren(row?: Row): Row[] {
    if (row) return "list" in row ? rowsOf(row.list) : [];
    return this.lists.length === 1 ? this.lists.flatMap(rowsOf) : this.lists.map((list) => ({ list }));
  }

  getTreeItem(row: Row): vscode.TreeItem {
    if ("list" in row) {
      const collapsibleState = vscode.TreeItemCollapsibleState.Expanded;
      return itemOf({ label: path.basename(row.list.root), iconPath: new vscode.ThemeIcon("repo"), collapsibleState });
    }
    if ("problem" in row) {
      const { line, message } = row.problem;
      return itemOf({
        label: path.posix.basename(row.path),
        description: `line ${line} cannot be used`,
        tooltip: message,
        iconPath: new vscode.ThemeIcon("error", new vscode.ThemeColor("problemsErrorIcon.foreground")),
        command: opening(row.root, row.path, line),
      });
    }
    const { name, origin, failure, stale, after, baseline } = row.guard;
    const warning = failure ? "fails its test" : stale && "may watch nothing";
    const facts = [origin.commit?.slice(0, 7) ?? origin.date, baseline.length > 0 && `${baseline.length} known`];
    return itemOf({
      label: oneLine(name),
      description: warning ?? facts.filter(Boolean).join(", "),
      tooltip: tooltipOf(row.guard),
      iconPath: warning
        ? new vscode.ThemeIcon("warning", new vscode.ThemeColor("problemsWarningIcon.foreground"))
        : new vscode.ThemeIcon("shield"),
      contextValue: origin.commit !== undefined || after !== "" ? "guardWithFix" : "guard",
      command: opening(row.root, row.path),
    });
  }

  dispose(): void {
    this.subscriptions.dispose();
  }
}
