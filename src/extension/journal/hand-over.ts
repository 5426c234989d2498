import * as vscode from "vscode";
import { echoSourceFor, recordEchoAction } from "../../actions/journal/echo";
import { showAction } from "../../actions/journal/investigations";
import { draftsAction, handOffAction } from "../../actions/journal/knowledge";
import { asOnDisk, type EchoResult } from "../../echo";
import { currentFix } from "../../journal/machine/gates";
import { isOpen } from "../../journal/machine/progress";
import type { Subject } from "../../protocol/journal-sidebar";
import type { EchoFeature } from "../echo/feature";
import { gitExtension } from "../git-extension";
import type { Messages } from "../messages";
import type { Journals } from "./journals";
import type { JournalState } from "./state";
import { saveCode } from "./tools";

/** Passes an investigation's result on: to echo, to the next commit, to the knowledge base or to a colleague. */
export class HandOver {
  constructor(
    private readonly parts: { journals: Journals; state: JournalState; echo: EchoFeature; messages: Messages },
  ) {}

  /** What is then fixed or dismissed in the editor is recorded too, once it is saved. */
  async echo(subject: Subject): Promise<void> {
    const { journals, state, echo, messages } = this.parts;
    await saveCode(subject.root);
    const view = await journals.run(showAction, subject);
    const attempt = currentFix(view.investigation)?.id;
    let recorded: string | undefined;
    let turn = Promise.resolve();
    const target = { cwd: view.root, input: { source: await echoSourceFor(view) } };
    const record = (result: EchoResult): void => {
      const unsavedFixes = result.findings.filter(({ isUnsaved }) => isUnsaved).map(({ id }) => id);
      if (unsavedFixes.join() !== state.current.unsavedFixes.join()) state.update({ unsavedFixes });
      const standing = result.findings
        .map(asOnDisk)
        .map(({ id, verdict, status }) => `${id} ${verdict} ${status}`)
        .sort()
        .join();
      if (standing === recorded) return;
      recorded = standing;
      turn = turn.then(() =>
        messages.guard(async () => {
          const { investigation } = await journals.run(showAction, subject);
          if (standing !== recorded || !isOpen(investigation.stage) || currentFix(investigation)?.id !== attempt)
            return;
          await journals.show(await journals.run(recordEchoAction, subject, { result }));
        }),
      );
    };
    await echo.follow(target, record, () => state.update({ unsavedFixes: [] }));
  }

  async saveKnowledge(subject: Subject): Promise<void> {
    await this.parts.journals.run(draftsAction, subject, { save: true });
    await this.parts.journals.refresh();
  }

  /** A message that the user has begun stays, and the draft opens in an editor instead. */
  async draftCommitMessage(subject: Subject): Promise<void> {
    const { commitMessage } = await this.parts.journals.run(draftsAction, subject);
    const git = await gitExtension();
    const box = git?.enabled ? git.getAPI(1).getRepository(vscode.Uri.file(subject.root))?.inputBox : undefined;
    if (box?.value.trim() === "") {
      box.value = commitMessage;
      await vscode.commands.executeCommand("workbench.view.scm");
    } else {
      await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ content: commitMessage }));
    }
  }

  async copyHandOff(subject: Subject): Promise<void> {
    await vscode.env.clipboard.writeText((await this.parts.journals.run(handOffAction, subject)).text);
    this.parts.state.tell({ kind: "success", text: "The hand-off is on the clipboard." });
  }
}
