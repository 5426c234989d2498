import * as vscode from "vscode";
import * as z from "zod/mini";
import { runAction } from "../../actions/action";
import { describeMerge, mergeAction, pullsActionWith } from "../../actions/review/pulls";
import type { TriageContext } from "../../actions/triage/context";
import { AFFIRMATION } from "../../triage/pulls/merge";
import type { PullTriage, TriagedPull } from "../../triage/pulls/triage";
import { groupsOf, type Inspect } from "../../triage/review/model";
import { focusView } from "../commands";
import { inPlainText } from "../next-steps";
import type { Services } from "../services";
import { editorAccess, githubFolder, onDidChangeGitHub } from "../triage/access";
import { openDrafts } from "../triage/drafts";
import { pullRows } from "./pull-rows";
import { openPage, type Row, RowView } from "./rows";

const VIEW = "echofix.pulls";
const PullRow = z.object({ pull: z.number() });

/** The Pull Requests view. It reads GitHub when it is first shown, and never asks to sign in by itself. */
export class Pulls implements vscode.Disposable {
  private readonly tree = new RowView(VIEW, () => this.rows());
  private readonly listeners = vscode.Disposable.from(
    onDidChangeGitHub(() => this.forget()),
    vscode.authentication.onDidChangeSessions(() => this.shown ?? this.forget()),
  );
  private loading?: Promise<PullTriage>;
  private shown?: PullTriage;

  constructor(
    private readonly services: Services,
    private readonly inspect: Inspect,
  ) {}

  async refresh(): Promise<void> {
    this.loading = this.load("ask");
    // The view reports a failure.
    this.loading.catch(() => undefined);
    this.tree.refresh();
    await focusView(VIEW);
  }

  async draftReview(target: unknown): Promise<void> {
    const { triage, pull } = this.find(target);
    const drafts = triage.drafts.filter(({ number }) => number === pull.number);
    await openDrafts(this.services.context, { repo: triage.repo, drafts });
  }

  async showOnGitHub(target: unknown): Promise<void> {
    const open = openPage(this.find(target).pull.url);
    if (open) await vscode.commands.executeCommand(open.command, open.arguments?.[0]);
  }

  async merge(target: unknown): Promise<void> {
    const { triage, pull } = this.find(target);
    const { number, head, base, title } = pull;
    const findings = groupsOf(pull).map(({ heading }) => `${heading}.`);
    const detail = [title, ...findings, `By merging you affirm that ${AFFIRMATION}.`].join("\n\n");
    if (
      !(await vscode.window.showWarningMessage(
        `Merge #${number} into ${base}?`,
        { modal: true, detail },
        "Affirm and Merge",
      ))
    )
      return;
    const input = { repo: triage.repo, number, head, affirmed: true };
    const outcome = await vscode.window.withProgress({ location: { viewId: VIEW } }, () =>
      runAction(mergeAction, input, this.context("ask")),
    );
    this.services.messages[outcome.merged ? "inform" : "warn"](describeMerge(outcome));
    this.forget();
  }

  dispose(): void {
    this.listeners.dispose();
    this.tree.dispose();
  }

  private forget(): void {
    this.loading = undefined;
    this.tree.refresh();
  }

  private context(mode: "ask" | "silent"): TriageContext {
    const cwd = githubFolder();
    if (cwd === undefined) throw new vscode.CancellationError();
    return { cwd, github: editorAccess(mode) };
  }

  private async load(mode: "ask" | "silent"): Promise<PullTriage> {
    return runAction(
      pullsActionWith(() => this.inspect),
      {},
      this.context(mode),
    );
  }

  private async rows(): Promise<Row[]> {
    const { view } = this.tree;
    const loading = (this.loading ??= this.load("silent"));
    const result = await loading.catch((error: unknown) =>
      error instanceof vscode.CancellationError ? undefined : this.services.messages.explain(error),
    );
    if (loading !== this.loading) return this.rows();
    this.shown = result && "pulls" in result ? result : undefined;
    view.description = this.shown?.repo;
    if (!result || "pulls" in result)
      view.message = result?.pulls.length === 0 ? "There are no open pull requests." : undefined;
    // Without a message, the welcome text offers to sign in.
    else view.message = result.code === "no-token" ? undefined : inPlainText(result);
    return this.shown ? pullRows(this.shown) : [];
  }

  private find(target: unknown): { triage: PullTriage; pull: TriagedPull } {
    const number = PullRow.safeParse(target).data?.pull;
    const pull = this.shown?.pulls.find((each) => each.number === number);
    if (!this.shown || !pull) throw new vscode.CancellationError();
    return { triage: this.shown, pull };
  }
}
