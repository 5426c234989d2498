import { dirname } from "node:path";
import * as vscode from "vscode";
import { runAction } from "../../actions/action";
import { reviewActionWith } from "../../actions/review/branch";
import { findRoot } from "../../platform/git";
import { shortHash } from "../../platform/git-objects";
import { countOf } from "../../platform/wording";
import { likelyBases } from "../../triage/review/bases";
import type { Inspect } from "../../triage/review/model";
import type { BranchReview } from "../../triage/review/review";
import { focusView, setContext } from "../commands";
import { withoutIcons } from "../plain-text";
import { editorAccess } from "../triage/access";
import { requireFolder } from "../triage/run";
import { isInWorkspace } from "../workspace";
import { icon } from "../theme-icon";
import { cleanRows, findingRows, gapRows, openLine, openPage, type Row, row, RowView } from "./rows";

const VIEW = "echofix.branchReview";

function rowsOf({ root, standards, spec }: BranchReview): Row[] {
  const sources = spec.sources.map(({ name, path, url, criteria }) =>
    row(name, {
      iconPath: icon(path === undefined ? "issues" : "file"),
      children: criteria.map(({ text, line }) =>
        row(text, {
          checkboxState: vscode.TreeItemCheckboxState.Unchecked,
          command: path === undefined ? openPage(url) : openLine(root, path, line),
        }),
      ),
    }),
  );
  const findings = findingRows(standards, ({ path, line }) => openLine(root, path, line));
  const unfolded = (rows: Row[]): Row[] =>
    rows.map((each) => ({ ...each, collapsibleState: vscode.TreeItemCollapsibleState.Expanded }));
  return [
    row("Standards", { children: [...findings, ...cleanRows(standards), ...unfolded(gapRows(standards.notChecked))] }),
    row("Spec", { contextValue: "spec", children: [...sources, ...unfolded(gapRows(spec.notChecked))] }),
  ];
}

/** The repository of the current file, which may be a submodule, or else of the folder whose pull requests are shown. */
function currentRoot(): Promise<string> {
  const file = vscode.window.activeTextEditor?.document.uri;
  return findRoot(file && isInWorkspace(file) ? dirname(file.fsPath) : requireFolder());
}

async function askForBase(root: string): Promise<string | undefined> {
  const other = { label: "Another commit or tag…", alwaysShow: true, rev: undefined };
  const branches = (await likelyBases(root)).map(({ name, subject }) => ({
    label: `$(git-branch) ${withoutIcons(name)}`,
    description: withoutIcons(subject),
    rev: name,
  }));
  const title = "Review this branch";
  const chosen = await vscode.window.showQuickPick([...branches, other], {
    title,
    placeHolder: "Where did its work start?",
    ignoreFocusOut: true,
  });
  if (chosen !== other) return chosen?.rev;
  return vscode.window.showInputBox({
    title,
    prompt: "The commit or tag that the work started from",
    placeHolder: "HEAD~3",
    ignoreFocusOut: true,
  });
}

/** The Branch Review view, which appears with the first review. */
export class BranchReviews implements vscode.Disposable {
  private readonly tree: RowView = new RowView(VIEW, () => this.rows);
  private rows: Row[] = [];
  shown?: BranchReview;

  constructor(private readonly inspectUntil: (token: vscode.CancellationToken) => Inspect) {}

  async review(rev: unknown): Promise<void> {
    const root = await currentRoot();
    const base = typeof rev === "string" ? rev : await askForBase(root);
    if (base?.trim()) await this.run(root, base.trim());
  }

  async chooseSpec(): Promise<void> {
    if (!this.shown) return;
    const { root, base } = this.shown;
    const options = {
      title: "Choose the spec",
      defaultUri: vscode.Uri.file(root),
      filters: { Markdown: ["md", "markdown", "txt"] },
    };
    const [file] = (await vscode.window.showOpenDialog(options)) ?? [];
    if (file) await this.run(root, base, file.fsPath);
  }

  dispose(): void {
    this.tree.dispose();
  }

  private async run(root: string, rev: string, spec?: string): Promise<void> {
    const progress = { location: vscode.ProgressLocation.Window, title: "Reviewing the branch", cancellable: true };
    const review = await vscode.window.withProgress(progress, (_, token) =>
      runAction(
        reviewActionWith(() => this.inspectUntil(token)),
        { rev, spec },
        { cwd: root, github: editorAccess("silent") },
      ),
    );
    this.shown = review;
    this.rows = rowsOf(review);
    this.tree.view.description = `${review.base}...${review.branch ?? shortHash(review.head)}, ${countOf(review.commits, "commit")}`;
    this.tree.refresh();
    setContext("echofix.hasBranchReview", true);
    await focusView(VIEW);
  }
}
