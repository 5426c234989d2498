import * as vscode from "vscode";
import type { PanelState } from "../../protocol/echo-panel";
import { fixableBugs } from "../../protocol/findings";
import { hasSearched, isRunning } from "../../protocol/phase";
import { setContext } from "../commands";

export const NOTHING_SHOWN: PanelState = {
  phase: { kind: "idle" },
  result: null,
  patternProblem: null,
  form: null,
  liveCount: { kind: "incomplete" },
  preview: null,
  applied: null,
};

/** What the panel shows. It lives here, so the panel can be hidden or closed at any time. */
export class EchoState implements vscode.Disposable {
  current = NOTHING_SHOWN;
  private readonly updates = new vscode.EventEmitter<Partial<PanelState>>();
  readonly onDidUpdate = this.updates.event;

  update(changes: Partial<PanelState>): void {
    this.current = { ...this.current, ...changes };
    const { phase, result } = this.current;
    const hasResult = result !== null && hasSearched(phase);
    setContext("echofix.echoRunning", isRunning(phase));
    setContext("echofix.hasEchoResult", hasResult);
    setContext("echofix.hasEchoFixes", hasResult && fixableBugs(result.findings).length > 0);
    setContext("echofix.hasFixedEcho", hasResult && result.findings.some(({ status }) => status === "Fixed"));
    this.updates.fire(changes);
  }

  dispose(): void {
    this.updates.dispose();
  }
}
