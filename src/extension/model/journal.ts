import * as vscode from "vscode";
import { runAction } from "../../actions/action";
import { showAction, stepAction } from "../../actions/journal/investigations";
import type { JournalView } from "../../actions/journal/view";
import { credited, lastWhy, reviewFixPlan, suggestHypotheses, suggestWhys } from "../../actions/model/journal";
import type { Step } from "../../journal/step";
import { UserError } from "../../platform/user-error";
import { oneLine } from "../../platform/wording";
import { editorFiles } from "../editor-files";
import { withoutIcons } from "../plain-text";
import { ask, pickItem } from "../questions";
import type { Services } from "../services";
import { consult, type Models } from "./models";
import type { Pages } from "./pages";

/** What a model does for the investigation that is open. */
export class JournalHelp {
  constructor(
    private readonly services: Services,
    private readonly models: Models,
    private readonly pages: Pages,
  ) {}

  async suggestHypotheses(): Promise<void> {
    const view = await this.read();
    const model = await this.models.current();
    const items = (await consult(model, (asker) => suggestHypotheses(view, asker))).map((step) => ({
      label: withoutIcons(step.claim),
      description: `${step.likelihood ?? ""} likelihood`,
      detail: withoutIcons(`Predicts: ${step.prediction ?? ""} · Test: ${step.test ?? ""}`),
      step: { ...step, claim: credited(step.claim) },
    }));
    const chosen = await vscode.window.showQuickPick(items, {
      placeHolder: `Tick the hypotheses to add. A language model (${model.name}) suggested them.`,
      canPickMany: true,
      ignoreFocusOut: true,
    });
    const steps = chosen?.map(({ step }) => step) ?? [];
    if (steps.length > 0) await this.take(view, steps);
  }

  async suggestWhy(): Promise<void> {
    const view = await this.read();
    const parent = lastWhy(view.investigation);
    const model = await this.models.current();
    const answers = await consult(model, (asker) => suggestWhys(view, asker));
    const items = answers.map((answer) => ({ label: withoutIcons(answer), answer }));
    const { answer } = await pickItem(
      items,
      `Which is the next why? A language model (${model.name}) suggested these.`,
    );
    const effect = oneLine(parent?.answer ?? view.investigation.trigger);
    const edited = await ask({
      prompt: "Edit the answer, or accept it",
      title: withoutIcons(`Why: ${effect}`),
      value: credited(answer),
    });
    await this.take(view, [{ kind: "add-why", parent: parent?.id, answer: edited }]);
  }

  async reviewFixPlan(): Promise<void> {
    const view = await this.read();
    const report = await consult(await this.models.current(), (asker) => reviewFixPlan(view, asker));
    await this.pages.showReport("Review of the fix plan", report);
  }

  private read(): Promise<JournalView> {
    const { chosen } = this.services.journal;
    if (chosen) return runAction(showAction, { slug: chosen.path }, { cwd: chosen.root, files: editorFiles });
    throw new UserError("no-investigation", {
      message: "No investigation is open.",
      nextStep: "Start or choose one in the Debug Journal, in Run and Debug.",
    });
  }

  /** By the action that records a person's steps, so the same gates apply. */
  private async take({ root, investigation: { path } }: JournalView, steps: Step[]): Promise<void> {
    const { warnings } = await runAction(stepAction, { slug: path, steps }, { cwd: root, files: editorFiles });
    await this.services.journal.open({ root, path });
    if (warnings.length > 0) this.services.messages.warn(warnings.join(" "));
  }
}
