import * as vscode from "vscode";
import { currentFix } from "../../journal/machine/gates";
import type { Notice, Running, SidebarState } from "../../protocol/journal-sidebar";
import { setContext } from "../commands";

/** What the sidebar shows. It lives here, so the view can be hidden at any time. */
export class JournalState implements vscode.Disposable {
  current: SidebarState = {
    repositories: [],
    shown: null,
    problem: null,
    notices: [],
    running: [],
    isPaused: false,
    unsavedFixes: [],
  };
  private readonly stops = new Map<string, () => void>();
  private readonly updates = new vscode.EventEmitter<Partial<SidebarState>>();
  readonly onDidUpdate = this.updates.event;

  update(changes: Partial<SidebarState>): void {
    this.current = { ...this.current, ...changes };
    if ("shown" in changes) {
      const { shown } = this.current;
      setContext("echofix.hasInvestigation", shown !== null);
      setContext("echofix.hasFix", shown !== null && currentFix(shown.investigation) !== undefined);
      setContext("echofix.investigationIsBlocked", shown?.investigation.stage === "blocked");
      setContext("echofix.hasRootCause", shown?.knowledge !== undefined);
    }
    this.updates.fire(changes);
  }

  tell(...notices: Notice[]): void {
    this.update({ notices });
  }

  /** Shows work in progress, with a button that calls `onStop`. */
  async track<Result>(
    { title, detail, stop }: Omit<Running, "id">,
    onStop: () => void,
    work: (report: (detail: string) => void) => Promise<Result>,
  ): Promise<Result> {
    const id = crypto.randomUUID();
    const report = (text: string): void =>
      this.update({ running: this.current.running.map((each) => (each.id === id ? { ...each, detail: text } : each)) });
    this.stops.set(id, onStop);
    this.update({ notices: [], running: [...this.current.running, { id, title, detail, stop }] });
    try {
      return await work(report);
    } finally {
      this.stops.delete(id);
      this.update({ running: this.current.running.filter((each) => each.id !== id) });
    }
  }

  stop(id: string): void {
    this.stops.get(id)?.();
  }

  /** No command outlives the window. */
  dispose(): void {
    for (const stop of this.stops.values()) stop();
    this.updates.dispose();
  }
}
