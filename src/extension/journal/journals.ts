import { join } from "node:path";
import * as vscode from "vscode";
import { runAction } from "../../actions/action";
import type { JournalAction, JournalContext } from "../../actions/journal/context";
import { listAction, newAction, showAction, stepAction } from "../../actions/journal/investigations";
import { draftsAction, recallAction } from "../../actions/journal/knowledge";
import type { StepOutcome } from "../../actions/journal/view";
import { Step } from "../../journal/step";
import { JOURNAL_FOLDER } from "../../journal/store/shelf";
import { detectTestCommands } from "../../journal/tools/test-command";
import { UserError } from "../../platform/user-error";
import { type Notice, type Shown, type SidebarState, Subject } from "../../protocol/journal-sidebar";
import { unsavedTexts } from "../documents";
import { editorFiles } from "../editor-files";
import type { Messages } from "../messages";
import { PathWatcher } from "../path-watcher";
import { findRepositories } from "./shelves";
import type { JournalState } from "./state";
import { isRemoval, UndoableFiles } from "./undo";

const CHOSEN = "journal.chosen";

/** Reads and writes the workspace's journals, and keeps the sidebar's state in step with the files. */
export class Journals implements vscode.Disposable {
  private readonly watcher = new PathWatcher(() => this.isWatching && void this.refresh());
  // The code that the evidence is about may have changed.
  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.onDidSaveTextDocument(this.watcher.soon),
    vscode.window.onDidChangeWindowState(({ focused }) => focused && this.watcher.soon()),
  );
  /** From the first reading on. */
  private isWatching = false;
  private reading: Promise<void> = Promise.resolve();
  private undoRemoval?: () => Promise<unknown>;

  constructor(
    private readonly memory: vscode.Memento,
    private readonly state: JournalState,
    private readonly messages: Messages,
  ) {}

  get chosen(): Subject | undefined {
    return Subject.safeParse(this.memory.get(CHOSEN)).data;
  }

  requireChosen(): Subject {
    if (this.chosen) return this.chosen;
    throw new UserError("no-investigation", {
      message: "No investigation is open.",
      nextStep: "Start or choose one in the Debug Journal, in Run and Debug.",
    });
  }

  /** There is no `approve`, so no action can run a command but the one that it is given. */
  run<Input, Output>(
    action: JournalAction<Input, Output>,
    { root, path }: Subject,
    input: object = {},
    context?: Pick<JournalContext, "signal" | "onProgress" | "files">,
  ): Promise<Output> {
    return runAction(action, { ...input, slug: path }, { files: editorFiles, ...context, cwd: root });
  }

  async choose(subject: Subject | undefined): Promise<void> {
    await this.memory.update(CHOSEN, subject);
    this.state.tell();
    await this.refresh();
  }

  async start(root: string, input: object, steps: unknown[] = []): Promise<void> {
    const { investigation } = await runAction(newAction, input, { cwd: root, files: editorFiles });
    const subject = { root, path: investigation.path };
    if (steps.length > 0) await this.run(stepAction, subject, { steps });
    await this.choose(subject);
  }

  async take(subject: Subject, steps: unknown[], notice?: Notice): Promise<void> {
    const written = new UndoableFiles(editorFiles);
    const outcome = await this.run(stepAction, subject, { steps }, { files: written.files }).catch(
      async (error: unknown) => {
        // The step may have been refused for an edit that the page does not show yet.
        await this.refresh();
        throw error;
      },
    );
    const removals = steps.map((step) => Step.parse(step)).filter(isRemoval);
    if (removals.length === 0) return this.show(outcome, notice);
    this.undoRemoval = written.undoer();
    const whys = removals.flatMap((step) => (step.kind === "remove-why" ? [step.id] : [])).reverse();
    const text = `Removed ${whys.join(", ") || "the text"}. The file keeps it under "Earlier text".`;
    // Each why has a warning of its own that says the same.
    await this.show(
      { ...outcome, warnings: outcome.warnings.slice(whys.length) },
      { kind: "info", text, canUndo: true },
    );
  }

  async undo(): Promise<void> {
    const undo = this.undoRemoval;
    this.undoRemoval = undefined;
    this.state.tell();
    await undo?.();
    await this.refresh();
  }

  async show({ warnings }: StepOutcome, notice?: Notice): Promise<void> {
    await this.refresh();
    this.state.tell(...(notice ? [notice] : []), ...warnings.map((text): Notice => ({ kind: "warning", text })));
  }

  /** Readings take turns, so that an older one never replaces a newer. */
  refresh(): Promise<void> {
    this.isWatching = true;
    return (this.reading = this.reading.then(async () => this.state.update(await this.read())));
  }

  dispose(): void {
    vscode.Disposable.from(this.listeners, this.watcher).dispose();
  }

  /** A file that is written in place does not change its folder, and the editor may not be watching a new folder. */
  private watch(roots: readonly string[], ...files: string[]): void {
    this.watcher.watch([...roots.map((root) => join(root, JOURNAL_FOLDER)), ...files]);
  }

  /** An investigation that cannot be read stays chosen, since a checkout may bring its file back. */
  private async read(): Promise<Partial<SidebarState>> {
    const { chosen } = this;
    const listed: Pick<SidebarState, "repositories" | "problem" | "shown"> = {
      repositories: [],
      problem: null,
      shown: null,
    };
    try {
      if (chosen) return { shown: await this.readOne(chosen), problem: null };
    } catch (error) {
      const failure = this.messages.explain(error);
      const gone = {
        ...failure,
        message: `${chosen?.path ?? ""} is gone.`,
        nextStep: "Restore it, or choose another.",
      };
      listed.problem = failure.code === "journal-not-found" ? gone : failure;
    }
    try {
      const repositories = await findRepositories();
      this.watch(repositories.map(({ root }) => root));
      for (const { root, name } of repositories) {
        const { investigations } = await runAction(listAction, { all: true }, { cwd: root, files: editorFiles });
        listed.repositories.push({ root, name, investigations });
      }
    } catch (error) {
      listed.problem = this.messages.explain(error);
    }
    return listed;
  }

  private async readOne(subject: Subject): Promise<Shown> {
    this.watch([subject.root], join(subject.root, subject.path));
    const view = await this.run(showAction, subject);
    const { stage, path, resolution } = view.investigation;
    const known = this.state.current.shown;
    const isSame =
      known?.root === view.root && known.investigation.path === path && known.investigation.stage === stage;
    // Recall reads every past journal, which is too much for each change to this one.
    const { similar } = isSame ? known : await this.run(recallAction, subject);
    const testCommand = isSame ? known.testCommand : ((await detectTestCommands(view.root))[0]?.command ?? "");
    const hasLesson = (stage === "resolved" || stage === "diagnosed") && resolution.rootCause.trim() !== "";
    const drafts = hasLesson ? await this.run(draftsAction, subject) : undefined;
    const isUnsaved = vscode.Uri.file(join(view.root, path)).toString() in unsavedTexts();
    return { ...view, isUnsaved, similar, testCommand, knowledge: drafts?.knowledge };
  }
}
