import * as vscode from "vscode";
import { type Failure, isLogged, toFailure } from "../protocol/failure";
import { forTheEditor, inPlainText } from "./next-steps";
import { withoutLinks } from "./plain-text";

const SHOW_LOG = { title: "Show log", command: "echofix.showLog" };

/** By the failure's code: the button that takes its next step. */
const REMEDIES: Partial<Record<string, vscode.Command>> = {
  "not-trusted": { title: "Manage Workspace Trust", command: "workbench.trust.manage" },
  "no-folder": { title: "Open a folder…", command: "vscode.openFolder" },
};

/** Notifications and the log. Every failure ends here, so none reaches the user as a stack trace. */
export class Messages implements vscode.Disposable {
  readonly log = vscode.window.createOutputChannel("Echofix", { log: true });

  explain(error: unknown): Failure {
    return forTheEditor(toFailure(error, (details) => this.log.error(details)));
  }

  /** Runs what the user asked for, and tells them if it fails. */
  async guard(work: () => unknown): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (!(error instanceof vscode.CancellationError)) this.showFailure(this.explain(error));
    }
  }

  /** For work that nobody asked for: its failure only goes to the log. */
  quietly(work: Promise<unknown>): void {
    work.catch((error: unknown) => this.log.info(this.explain(error).message));
  }

  showFailure(failure: Failure): void {
    const remedy = isLogged(failure) ? SHOW_LOG : REMEDIES[failure.code];
    void vscode.window
      .showErrorMessage(withoutLinks(inPlainText(failure)), ...(remedy ? [remedy.title] : []))
      .then((choice) => choice && remedy && vscode.commands.executeCommand(remedy.command));
  }

  inform(text: string): void {
    void vscode.window.showInformationMessage(withoutLinks(text));
  }

  /** Informs, with a button. The command that offers it ends without waiting for an answer. */
  offer(text: string, button: string, then: () => unknown): void {
    void vscode.window
      .showInformationMessage(withoutLinks(text), button)
      .then((choice) => (choice ? this.guard(then) : undefined));
  }

  warn(text: string): void {
    void vscode.window.showWarningMessage(withoutLinks(text));
  }

  dispose(): void {
    this.log.dispose();
  }
}
