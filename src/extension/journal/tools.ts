import * as vscode from "vscode";
import type { JournalAction } from "../../actions/journal/context";
import {
  analyseErrorAction,
  bisectAction,
  compareAction,
  minimiseAction,
  reproduceAction,
} from "../../actions/journal/evidence-tools";
import { loggingAction, recordFixAction, redGreenAction, suiteAction } from "../../actions/journal/verification";
import type { StepOutcome } from "../../actions/journal/view";
import { pathInside } from "../../platform/paths";
import type { Notice, Subject, Tool } from "../../protocol/journal-sidebar";
import type { Journals } from "./journals";
import { isJournalFile } from "./shelves";
import type { JournalState } from "./state";

type Outcome = StepOutcome & { summary?: string; passed?: boolean };

const TOOLS: Record<Tool, { title: string; action: JournalAction<unknown, Outcome>; readsOnlyText?: true }> = {
  "analyse-error": { title: "Reading the error", action: analyseErrorAction, readsOnlyText: true },
  compare: { title: "Comparing environments", action: compareAction, readsOnlyText: true },
  reproduce: { title: "Reproducing", action: reproduceAction },
  bisect: { title: "Bisecting", action: bisectAction },
  minimise: { title: "Minimising", action: minimiseAction },
  "record-fix": { title: "Recording the fix", action: recordFixAction },
  "red-green": { title: "Running red, then green", action: redGreenAction },
  suite: { title: "Running the test suite", action: suiteAction },
  logging: { title: "Looking for temporary logging", action: loggingAction },
};

/** As before a task: a command sees only what is on disk. */
export async function saveCode(root: string): Promise<void> {
  const unsaved = vscode.workspace.textDocuments.filter(
    ({ isDirty, uri }) => isDirty && uri.scheme === "file" && pathInside(root, uri.fsPath) && !isJournalFile(root, uri),
  );
  await Promise.all(unsaved.map(async (document) => document.save()));
}

/** A command in `input` is the text of a field that the user has just submitted. */
export async function runTool(
  { journals, state }: { journals: Journals; state: JournalState },
  { tool, subject, input }: { tool: Tool; subject: Subject; input: object },
): Promise<void> {
  const { title, action, readsOnlyText } = TOOLS[tool];
  if (!readsOnlyText) await saveCode(subject.root);
  const controller = new AbortController();
  const outcome = await state.track(
    { title, detail: "", stop: "Cancel" },
    () => controller.abort(),
    (report) =>
      journals.run(action, subject, input, {
        signal: controller.signal,
        onProgress: (done, total) => report(total > 1 ? `${done} of ${total}` : ""),
      }),
  );
  const notice: Notice = { kind: outcome.passed ? "success" : "warning", text: outcome.summary ?? "" };
  await journals.show(outcome, outcome.summary ? notice : undefined);
}
