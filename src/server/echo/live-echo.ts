import { existsSync } from "node:fs";
import { join } from "node:path";
import type { EchoSession } from "../../actions/echo/session";
import { fileKey, type FileRef, type Finding } from "../../echo";
import { GUARD_FOLDER } from "../../guards/model";
import { pathInside } from "../../platform/paths";
import type { TypeServers } from "../../platform/type-servers/type-server";
import { UserError } from "../../platform/user-error";
import type { Snapshot } from "../../protocol/requests/echo";
import type { Channel } from "../channel";
import { type Editor, pathOf, uriOf } from "../editor";
import { Throttle } from "../throttle";
import type { DiagnosticPublisher } from "./diagnostics";

const UPDATE_INTERVAL_MS = 150;

type Records = "ledger" | "guards";

export interface Opened {
  session: EchoSession;
  /** About the workspace, of which the session knows nothing. */
  notes: string[];
}

interface Surroundings {
  channel: Channel;
  editor: Editor;
  diagnostics: DiagnosticPublisher;
}

/** One echo, kept in step with the user's typing and shown in the editor until it is closed. */
export class LiveEcho {
  readonly session: EchoSession;
  snapshot: Snapshot;
  private state: "opened" | "scanning" | "scanned" | "closed" = "opened";
  private progress = { done: 0, total: 0 };
  private hasNewFindings = false;
  private mayHaveMoved = false;
  private reportedStatuses = "";
  private readonly closing = new AbortController();
  private readonly changedUris = new Set<string>();
  private readonly staleRecords = new Set<Records>();
  private readonly updates = new Throttle(UPDATE_INTERVAL_MS, () =>
    this.around.channel.inBackground(() => this.tick()),
  );

  constructor(
    private readonly id: number,
    private readonly opened: Opened,
    private readonly around: Surroundings,
  ) {
    this.session = opened.session;
    this.snapshot = this.takeSnapshot();
  }

  async scan(signal: AbortSignal): Promise<void> {
    this.state = "scanning";
    let isFirst = true;
    try {
      await this.session.scan({
        signal,
        onProgress: (done, total) => {
          this.progress = { done, total };
          this.updates.schedule();
        },
        onPartial: ({ findings }) => {
          this.hasNewFindings = true;
          this.updates.schedule();
          if (!isFirst || findings.length === 0) return;
          isFirst = false;
          this.publish();
        },
      });
    } finally {
      this.finishScan();
    }
  }

  /** Verdicts change as the answers come, until the echo is closed. */
  async refine(servers: TypeServers): Promise<void> {
    const { signal } = this.closing;
    try {
      await this.session.refine(servers, { signal, onChange: () => this.publish() });
    } catch (error) {
      if (!signal.aborted) throw error;
    }
  }

  fileChanged(uri: string): void {
    this.rereadIfRecord(uri);
    // A folder that is moved, deleted or restored is reported without its files.
    const concerned = Object.values(this.snapshot.uris).filter((each) => each === uri || each.startsWith(`${uri}/`));
    const isOpen = this.around.editor.document(uri) !== undefined;
    // The new path of a move can be reported long after the old one.
    const mayBeFound = !isOpen && this.snapshot.result.findings.some(({ status }) => status === "Gone");
    // A checkout or a build can touch thousands of files; only open ones and those with findings matter.
    if (!isOpen && concerned.length === 0 && !mayBeFound) return;
    for (const each of isOpen ? [uri] : concerned) this.changedUris.add(each);
    this.mayHaveMoved ||= mayBeFound || concerned.some((each) => !existsSync(pathOf(each)));
    this.updates.schedule();
  }

  /** Call before using ranges, so that they refer to the editor's current text. False while a scan prevents that. */
  catchUp(uri?: string): boolean {
    if (this.state === "scanned" && this.matchChangedFiles()) this.publish();
    return uri === undefined || !this.changedUris.has(uri);
  }

  finding(id: string): Finding {
    this.catchUp();
    const finding = this.snapshot.result.findings.find((candidate) => candidate.id === id);
    if (finding) return finding;
    throw new UserError("finding-gone", { message: "That finding is gone.", nextStep: "Echo the fix again." });
  }

  async reread(what: Records): Promise<void> {
    this.staleRecords.delete(what);
    await (what === "ledger" ? this.session.readLedger() : this.session.recall());
    this.publish();
  }

  publish(): void {
    if (this.state === "closed") return;
    this.hasNewFindings = false;
    this.snapshot = this.takeSnapshot();
    this.around.diagnostics.publish(this.snapshot);
    this.around.channel.notify("echofix/changed", this.snapshot);
    if (this.state === "scanned") this.syncReport();
  }

  close(): void {
    this.state = "closed";
    this.closing.abort();
    this.updates.cancel();
    this.around.diagnostics.publish(undefined);
  }

  private finishScan(): void {
    if (this.state === "closed") return;
    this.state = "scanned";
    if (this.staleRecords.size === 0 && !this.mayHaveMoved) this.updates.cancel();
    else this.updates.schedule();
    this.matchChangedFiles();
    this.publish();
  }

  private async tick(): Promise<void> {
    if (this.state === "scanning")
      this.around.channel.notify("echofix/progress", { sessionId: this.id, ...this.progress });
    if (this.hasNewFindings) this.publish();
    this.catchUp();
    if (this.mayHaveMoved && this.state === "scanned") await this.followMoves();
    for (const what of [...this.staleRecords]) await this.reread(what);
  }

  private rereadIfRecord(uri: string): void {
    const path = pathOf(uri);
    if (this.session.isLedger(path)) this.staleRecords.add("ledger");
    else if (pathInside(join(this.session.root, GUARD_FOLDER), path) !== undefined) this.staleRecords.add("guards");
    else return;
    this.updates.schedule();
  }

  private async followMoves(): Promise<void> {
    this.mayHaveMoved = false;
    await this.session.followMoves((path) => this.around.editor.document(uriOf(path))?.getText());
    this.publish();
  }

  private matchChangedFiles(): boolean {
    const uris = [...this.changedUris];
    this.changedUris.clear();
    const { editor } = this.around;
    return uris.map((uri) => this.session.refresh(pathOf(uri), editor.document(uri)?.getText())).includes(true);
  }

  /** Typing moves findings all the time; a saved report is rewritten only when a status or a rating changes. */
  private syncReport(): void {
    const statuses = JSON.stringify(
      this.snapshot.result.findings.map(({ id, status, isUnsaved, rating }) => [id, status, isUnsaved, rating]),
    );
    if (statuses === this.reportedStatuses) return;
    this.reportedStatuses = statuses;
    this.around.channel.inBackground(() => this.session.syncReport());
  }

  private takeSnapshot(): Snapshot {
    const result = this.session.result();
    const files: FileRef[] = [...result.findings, ...result.patterns.flatMap(({ origins }) => origins)];
    const uris = Object.fromEntries(files.map((file) => [fileKey(file), uriOf(this.session.absolutePath(file))]));
    return {
      sessionId: this.id,
      root: this.session.root,
      result: { ...result, notes: [...this.opened.notes, ...result.notes] },
      uris,
    };
  }
}
