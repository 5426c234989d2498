import * as vscode from "vscode";
import type { Listing } from "../../actions/ledger/list";
import { editAction } from "../../actions/ledger/rows";
import { targetsOf, type Row } from "../../ledger/model";
import { errorsIn } from "../../ledger/verify/verify";
import { countOf } from "../../platform/wording";
import { focusView } from "../commands";
import type { Messages } from "../messages";
import { describeFilter } from "./filter";
import { lookOf, tooltipOf, type Node } from "./items";
import type { Ledgers, Loaded } from "./ledgers";
import type { Scans } from "./scans";

export const VIEW_ID = "echofix.ledger";
const DRAGGED = `application/vnd.code.tree.${VIEW_ID}`;
const MOST_PROBLEMS = 5;

function adopt(parent: Node, children: Node[]): Node {
  for (const child of children) child.parent = parent;
  return Object.assign(parent, { children });
}

function nodesOf(listing: Listing): Node[] {
  const { root, rows, preset } = listing;
  const problems = listing.problems
    .filter(({ severity, check }) => check === "newer-format" || (severity === "error" && check !== "this-blocker"))
    .slice(0, MOST_PROBLEMS)
    .map((problem, at): Node => ({
      kind: "problem",
      key: `${root} problem ${at}`,
      root,
      problem,
      listing,
      children: [],
    }));
  const seen = new Set<string>();
  const rowNode = (row: Row): Node => {
    // Two rows can share an id by mistake, and two items cannot.
    const key = `${root} row ${row.id}${seen.has(row.id) ? ` ${row.line}` : ""}`;
    seen.add(row.id);
    return { kind: "row", key, root, id: row.id, row, listing, children: [] };
  };
  const targets = new Set([null, ...targetsOf(preset), ...rows.map((row) => row.target)]);
  const groups = [
    ...[...targets].map((target) => ({
      target,
      isFinished: false,
      rows: rows.filter((row) => row.target === target && !row.finished),
    })),
    { target: null, isFinished: true, rows: rows.filter((row) => row.finished) },
  ]
    .filter((group) => group.rows.length > 0)
    .map((group) =>
      adopt(
        { kind: "group", key: `${root} group ${group.target} ${group.isFinished}`, root, ...group, children: [] },
        group.rows.map(rowNode),
      ),
    );
  return [...problems, ...groups];
}

function topNodes(loaded: readonly Loaded[]): Node[] {
  return loaded.flatMap((each): Node[] => {
    const own = { key: each.root, root: each.root, children: [] };
    if ("failure" in each) return [{ kind: "failure", ...own, failure: each.failure }];
    const nodes = nodesOf(each.listing);
    return loaded.length === 1 ? nodes : [adopt({ kind: "ledger", ...own, listing: each.listing }, nodes)];
  });
}

const flattened = (nodes: readonly Node[]): Node[] => nodes.flatMap((node) => [node, ...flattened(node.children)]);

/** The rows by target, with the count of blockers on the view and on the activity bar. */
export class LedgerView
  implements vscode.TreeDataProvider<Node>, vscode.TreeDragAndDropController<Node>, vscode.Disposable
{
  readonly dragMimeTypes = [DRAGGED];
  readonly dropMimeTypes = [DRAGGED];
  private readonly changes = new vscode.EventEmitter<void>();
  readonly onDidChangeTreeData = this.changes.event;
  private readonly view: vscode.TreeView<Node>;
  private readonly listeners: vscode.Disposable;
  private nodes?: Node[];

  constructor(
    private readonly ledgers: Ledgers,
    private readonly scans: Scans,
    private readonly messages: Messages,
  ) {
    this.view = vscode.window.createTreeView(VIEW_ID, { treeDataProvider: this, dragAndDropController: this });
    this.listeners = vscode.Disposable.from(
      ledgers.onDidChange(() => this.update()),
      scans.onDidChange(() => this.changes.fire()),
      this.view.onDidChangeVisibility(({ visible }) => visible && ledgers.refresh().then(() => scans.recheck())),
    );
  }

  async getChildren(node?: Node): Promise<Node[]> {
    if (!this.nodes) await this.ledgers.refresh();
    return node?.children ?? this.nodes ?? [];
  }

  getParent({ parent }: Node): Node | undefined {
    return parent;
  }

  getTreeItem(node: Node): vscode.TreeItem {
    const mark = node.kind === "row" ? this.scans.markOf(node.root, node.row) : undefined;
    return Object.assign(new vscode.TreeItem(""), { id: node.key }, lookOf(node, mark));
  }

  resolveTreeItem(item: vscode.TreeItem, node: Node): vscode.TreeItem {
    if (node.kind === "row") item.tooltip = tooltipOf(node.row, this.scans.markOf(node.root, node.row));
    return item;
  }

  handleDrag(nodes: readonly Node[], transfer: vscode.DataTransfer): void {
    transfer.set(DRAGGED, new vscode.DataTransferItem(nodes.find(({ kind }) => kind === "row")?.key));
  }

  /** A row that is dropped on a group, or on one of its rows, gets that group's target. */
  async handleDrop(onto: Node | undefined, transfer: vscode.DataTransfer): Promise<void> {
    const group = onto?.kind === "row" ? onto.parent : onto;
    const dragged = flattened(this.nodes ?? []).find(({ key }) => key === transfer.get(DRAGGED)?.value);
    if (group?.kind !== "group" || !group.target || dragged?.kind !== "row" || dragged.root !== group.root) return;
    await this.messages.guard(() =>
      this.ledgers.write(editAction, dragged.root, { id: dragged.id, target: group.target }),
    );
  }

  async show(root: string, id: string): Promise<void> {
    await focusView(VIEW_ID);
    await this.ledgers.refresh(root);
    const node = flattened(this.nodes ?? []).find(
      (each) => each.kind === "row" && each.root === root && each.id === id,
    );
    // It fails if the file changes just then, and the row is in the view either way.
    if (node) await this.view.reveal(node, { focus: true }).then(undefined, () => undefined);
  }

  dispose(): void {
    vscode.Disposable.from(this.listeners, this.view, this.changes).dispose();
  }

  private update(): void {
    const { loaded, listings, filter } = this.ledgers;
    const blockers = listings.reduce((sum, listing) => sum + listing.blockers, 0);
    const isSound =
      listings.length === loaded.length && listings.every(({ problems }) => errorsIn(problems).length === 0);
    const isClear = isSound && listings.some(({ preset }) => preset !== "continuous");
    this.nodes = topNodes(loaded);
    this.view.badge = { value: blockers, tooltip: `${countOf(blockers, "row blocks", "rows block")} the release` };
    this.view.description = blockers > 0 ? countOf(blockers, "blocker") : isClear ? "no blockers" : "";
    this.view.message = this.nodes.length > 0 ? describeFilter(filter) : undefined;
    this.changes.fire();
  }
}
