import * as vscode from "vscode";
import { showAction } from "../../actions/journal/investigations";
import type { ExceptionReport, Observation, PredictionResult, Probe, Variable } from "../../journal/debug/model";
import { formatLocation, parseLocation } from "../../journal/location";
import { isOpen } from "../../journal/machine/progress";
import type { Investigation } from "../../journal/model";
import type { Step } from "../../journal/step";
import { pathInside } from "../../platform/paths";
import { UserError } from "../../platform/user-error";
import { countOf, oneLine } from "../../platform/wording";
import type { Notice, Subject } from "../../protocol/journal-sidebar";
import type { DebugLink } from "../debug/link";
import { fileEditor } from "../echo/sources";
import type { Messages } from "../messages";
import { withoutIcons, withoutLinks } from "../plain-text";
import type { Journals } from "./journals";
import type { JournalState } from "./state";

const OFFER_SETTING = "journal.offerOnException";
const PICKED_AT_FIRST = 8;

interface Parts {
  link: DebugLink;
  journals: Journals;
  state: JournalState;
  messages: Messages;
  showSidebar: () => Promise<void>;
}

function probeAt(root: string, expression: string, at: string): Probe {
  const editor = fileEditor();
  const cursor = {
    path: editor && pathInside(root, editor.document.uri.fsPath),
    line: editor && editor.selection.active.line + 1,
  };
  const { path, line } = at === "" ? cursor : parseLocation(at);
  if (path && line) return { expression, path, line };
  throw new UserError("bad-input", {
    message: "The prediction needs a line of this repository.",
    nextStep: "Give it as file:line, or put the cursor on it.",
  });
}

export function offerNewInvestigation(
  messages: Messages,
  { title, slug, stage }: Investigation,
  start: () => unknown,
): void {
  messages.offer(
    `"${oneLine(title || slug)}" is ${stage}, so nothing is added to it.`,
    "Start a new investigation",
    start,
  );
}

/** What the user does with the debugger: start from an exception, record a frame, test a prediction. */
export class DebuggerActions {
  private readonly offered = new Set<string>();

  constructor(private readonly parts: Parts) {
    const { link, state, messages } = parts;
    link.onUncaughtException((report) => void messages.guard(() => this.offer(report)));
    link.onDidChange(() => {
      if (link.isPaused !== state.current.isPaused) state.update({ isPaused: link.isPaused });
    });
  }

  async startFrom({ root, trigger, symptoms, location }: ExceptionReport): Promise<void> {
    const seen: Step = {
      kind: "check",
      check: "reproduction",
      result: "PASS",
      found: trigger,
      location,
      strength: "real-run",
    };
    await this.parts.journals.start(root, { trigger, ...symptoms }, [seen]);
    await this.parts.showSidebar();
  }

  async recordFrame(subject: Subject): Promise<void> {
    const frame = await this.parts.link.pausedFrame(subject.root);
    const place = frame.location ? formatLocation(frame.location) : "the paused frame";
    const items: (vscode.QuickPickItem & { variable?: Variable })[] = frame.variables.map((variable, index) => ({
      label: withoutIcons(variable.name),
      description: withoutIcons(oneLine(variable.value)),
      picked: index < PICKED_AT_FIRST && variable.scope === frame.variables[0]?.scope,
      variable,
    }));
    const watch = { label: "$(eye) An expression…", alwaysShow: true };
    const options = {
      title: `Record ${place}`,
      placeHolder: "What to record, besides the stack",
      canPickMany: true,
      // The debugger moves the focus to the paused line in its own time.
      ignoreFocusOut: true,
    } as const;
    const picked = await vscode.window.showQuickPick<(typeof items)[number]>([...items, watch], options);
    if (!picked) return;
    const expression = picked.includes(watch)
      ? await vscode.window.showInputBox({ prompt: "The expression to record" })
      : "";
    if (expression === undefined) return;
    const variables = picked.flatMap(({ variable }) => variable ?? []);
    const observation = await frame.record({ variables, watches: expression.trim() ? [expression] : [] });
    await this.record(subject, observation, {}, { kind: "success", text: `Recorded ${place} as evidence.` });
  }

  /** Resolves once it is armed. The expression is the text of a field that the user has just submitted. */
  async predict({
    subject,
    id,
    expression,
    at,
  }: {
    subject: Subject;
    id: string;
    expression: string;
    at: string;
  }): Promise<void> {
    const { link, journals, messages } = this.parts;
    if (id === "") {
      throw new UserError("no-hypothesis", {
        message: "No hypothesis is open.",
        nextStep: "Add the one that this would test.",
      });
    }
    const probe = probeAt(subject.root, expression, at);
    const { result } = await link.predict(subject.root, probe);
    try {
      await journals.take(subject, [
        { kind: "edit-hypothesis", id, probe },
        { kind: "test-hypothesis", id },
      ]);
    } catch (error) {
      link.cancelPrediction();
      throw error;
    }
    void messages.guard(() => this.recordOutcome(subject, id, probe, result));
  }

  /** The verdict is left to the user: it is final, and a wrong expression is easily written. */
  private async recordOutcome(
    subject: Subject,
    id: string,
    probe: Probe,
    pending: Promise<PredictionResult>,
  ): Promise<void> {
    const { link, state } = this.parts;
    const detail = (): string =>
      link.isDebugging
        ? `Reached ${countOf(link.prediction?.hits.length ?? 0, "time")}.`
        : "Start debugging to test it.";
    const { end, bearing, observation, gaps, summary } = await state.track(
      { title: `Watching ${formatLocation(probe)} for ${id}`, detail: detail(), stop: "Finish" },
      () => link.stopPrediction(),
      (report) => {
        const listener = link.onDidChange(() => report(detail()));
        return pending.finally(() => void listener.dispose());
      },
    );
    if (end === "cancelled") return;
    if (gaps.includes("no-run")) {
      state.tell({ kind: "warning", text: "Not reached: no program was debugged, so nothing is recorded." });
      return;
    }
    const notice: Notice = bearing
      ? { kind: "info", text: `${summary} That speaks ${bearing === "supports" ? "for" : "against"} ${id}.` }
      : { kind: "warning", text: `${oneLine(observation.found)} That is no verdict on ${id}.` };
    await this.record(subject, observation, bearing ? { [bearing]: id } : {}, notice);
  }

  /** The investigation may have ended since it was chosen. What was seen then waits for a new one. */
  private async record(subject: Subject, observation: Observation, bearing: object, notice: Notice): Promise<void> {
    const { journals, messages } = this.parts;
    const { investigation } = await journals.run(showAction, subject);
    if (isOpen(investigation.stage))
      return journals.take(subject, [{ kind: "evidence", ...observation, ...bearing }], notice);
    offerNewInvestigation(messages, investigation, async () => {
      const trigger = await vscode.window.showInputBox({
        title: "What went wrong?",
        prompt: "The new investigation starts with what the debugger saw.",
        value: observation.location && `Unexpected state at ${formatLocation(observation.location)}`,
        validateInput: (text) => (text.trim() === "" ? "Describe the bug in one line." : undefined),
        ignoreFocusOut: true,
      });
      if (trigger === undefined) return;
      await journals.start(subject.root, { trigger }, [{ kind: "evidence", ...observation }]);
      await this.parts.showSidebar();
    });
  }

  /** Once for each exception, and never for the one under investigation, which is thrown again and again. */
  private async offer(report: ExceptionReport): Promise<void> {
    const { link, journals, state } = this.parts;
    const settings = vscode.workspace.getConfiguration("echofix");
    if (!settings.get<boolean>(OFFER_SETTING) || link.prediction || this.offered.has(report.trigger)) return;
    this.offered.add(report.trigger);
    if (journals.chosen) await journals.refresh();
    const { trigger, stage } = state.current.shown?.investigation ?? {};
    if (trigger === report.trigger && stage && isOpen(stage)) return;
    const [start, never] = ["Start an investigation", "Do not show again"];
    const choice = await vscode.window.showInformationMessage(withoutLinks(report.trigger), start, never);
    if (choice === start) await this.startFrom(report);
    if (choice === never) await settings.update(OFFER_SETTING, false, vscode.ConfigurationTarget.Global);
  }
}
