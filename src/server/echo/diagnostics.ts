import { CodeLensRefreshRequest } from "vscode-languageserver";
import type { Snapshot } from "../../protocol/requests/echo";
import type { Channel } from "../channel";
import type { Marks } from "../marks";
import { allLenses, diagnosticFor, openFindingsByUri } from "./annotations";

/** Keeps the editor's diagnostics and code lenses in step with the findings. */
export class DiagnosticPublisher {
  private marked = new Set<string>();
  private lenses: string | undefined = "[]";

  constructor(
    private readonly channel: Channel,
    private readonly marks: Marks,
  ) {}

  publish(snapshot: Snapshot | undefined): void {
    const previous = this.marked;
    this.marked = new Set();
    if (snapshot) {
      for (const [uri, findings] of openFindingsByUri(snapshot)) {
        this.marked.add(uri);
        this.marks.setDiagnostics(
          "echo",
          uri,
          findings.map((finding) => diagnosticFor(finding, snapshot)),
        );
      }
    }
    for (const uri of previous) if (!this.marked.has(uri)) this.marks.setDiagnostics("echo", uri, []);
    // A refresh withdraws the lenses' commands for a moment, and a click in that moment is lost.
    const lenses = JSON.stringify(snapshot ? allLenses(snapshot) : []);
    if (lenses === this.lenses) return;
    this.lenses = lenses;
    this.channel.inBackground(() => this.channel.connection.sendRequest(CodeLensRefreshRequest.type));
  }

  /** The editor was given no lenses for a file that has some, so it must ask again even if they stay the same. */
  oweLenses(): void {
    this.lenses = undefined;
  }
}
