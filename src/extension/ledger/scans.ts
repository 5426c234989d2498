import { resolve } from "node:path";
import * as vscode from "vscode";
import type { Scanned } from "../../actions/ledger/scan-result";
import { fieldOf } from "../../ledger/format/detail";
import { isLedgerDocument } from "../../ledger/locate";
import { isClosed, type Place, type Row } from "../../ledger/model";
import { countOf } from "../../platform/wording";
import type { Services } from "../services";
import { ledgerInput } from "./access";
import type { Ledgers } from "./ledgers";

/** What the last scan said of a row. */
export interface Mark {
  kind: "fixed" | "gone" | "stale";
  reason: string;
}

export const isDeferredEcho = (row: Row): boolean =>
  !isClosed(row.state) && fieldOf(row.detail, "Pattern") !== undefined;

/** Has the server check open ledgers, and the code of deferred echoes whenever that is saved. */
export class Scans implements vscode.Disposable {
  private readonly results = new Map<string, { scanned: Scanned; marks: Map<string, Mark & { row: Row }> }>();
  private readonly changes = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changes.event;
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly services: Services,
    private readonly ledgers: Ledgers,
  ) {
    this.listeners = vscode.Disposable.from(
      vscode.workspace.onDidOpenTextDocument((document) => this.opened(document)),
      vscode.workspace.onDidSaveTextDocument(({ uri }) => this.recheck(uri.fsPath)),
    );
    for (const document of vscode.workspace.textDocuments) this.opened(document);
  }

  async scan(root: string, token?: vscode.CancellationToken): Promise<Scanned> {
    const scanned = await this.services.server.request(
      "echofix/scanLedger",
      { cwd: root, ...ledgerInput(root) },
      token,
    );
    const marks = new Map<string, Mark & { row: Row }>();
    for (const row of scanned.stale)
      marks.set(row.id, { row, kind: "stale", reason: `Unchanged for ${countOf(row.ageDays, "day")}.` });
    for (const kind of ["fixed", "gone"] as const)
      for (const row of scanned[kind]) marks.set(row.id, { row, kind, reason: row.reason });
    this.results.set(root, { scanned, marks });
    this.changes.fire();
    return scanned;
  }

  /** Scans each ledger that has a deferred echo in this file or, without one, anywhere. */
  recheck(path?: string): void {
    for (const { root, rows } of this.ledgers.listings) {
      const isThere = (row: Row): boolean =>
        path === undefined || path === resolve(root, this.placeOf(root, row)?.path ?? "");
      if (rows.some((row) => isDeferredEcho(row) && isThere(row))) this.services.messages.quietly(this.scan(root));
    }
  }

  /** A row that was closed since needs no mark, and one that was changed is no longer stale. */
  markOf(root: string, row: Row): Mark | undefined {
    const mark =
      isClosed(row.state) && row.state !== "done-unverified" ? undefined : this.results.get(root)?.marks.get(row.id);
    if (mark && mark.kind !== "stale") return isClosed(row.state) ? undefined : mark;
    return mark?.row.status === row.status && mark.row.target === row.target ? mark : undefined;
  }

  /** Where the last scan found a row's code, or else where it was. */
  placeOf(root: string, row: Row): Place | undefined {
    const found = this.results.get(root)?.scanned.echoes.find(({ id }) => id === row.id)?.place;
    return found ? { line: row.place?.line, ...found } : row.place;
  }

  dispose(): void {
    vscode.Disposable.from(this.listeners, this.changes).dispose();
  }

  private opened(document: vscode.TextDocument): void {
    const { scheme, fsPath } = document.uri;
    if (scheme !== "file" || !isLedgerDocument(fsPath, document.getText(new vscode.Range(0, 0, 30, 0)))) return;
    this.services.messages.quietly(this.services.server.request("echofix/checkLedgers", {}));
    // One in an unusual place has not been looked for yet.
    if (this.ledgers.loaded.length === 0) this.services.messages.quietly(this.ledgers.refresh());
  }
}
