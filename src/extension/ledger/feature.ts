import * as vscode from "vscode";
import type { LedgerCommandId } from "../../protocol/commands/ledger";
import { type CommandHandlers, focusView } from "../commands";
import type { Services } from "../services";
import { FileCommands } from "./file-commands";
import { narrowed } from "./filter";
import { importDeferred } from "./import";
import { Ledgers, type Filter } from "./ledgers";
import { RowCommands, RowRef, type Parts } from "./row-commands";
import { Scans } from "./scans";
import { LedgerView, VIEW_ID } from "./view";

/** Connects the parts of the ledger to its commands and to its view. */
export class LedgerFeature implements vscode.Disposable {
  private readonly parts: Parts;
  private readonly rows: RowCommands;
  private readonly file: FileCommands;

  readonly commands: CommandHandlers<LedgerCommandId> = {
    "echofix.createLedger": () => this.file.create(),
    "echofix.openLedger": () => this.file.open(),
    "echofix.addToLedger": (text) => this.rows.add(text),
    "echofix.editRow": (row) => this.rows.edit(row),
    "echofix.setRowTarget": (row) => this.rows.setTarget(row),
    "echofix.closeRow": (row) => this.rows.close(row),
    "echofix.goToRowCode": (row) => this.rows.goToCode(row),
    "echofix.investigateRow": (row) => this.rows.investigate(row),
    "echofix.deferInvestigation": (subject) => this.rows.park(subject),
    "echofix.filterLedger": () => this.narrow(),
    "echofix.clearLedgerFilter": () => this.setFilter({}),
    "echofix.importToLedger": () => this.import(),
    "echofix.scanLedger": () => this.file.scan(),
    "echofix.verifyLedger": () => this.file.verify(),
    "echofix.archiveLedger": () => this.file.archive(),
    "echofix.promoteLedger": () => this.file.promote(),
    "_echofix.showRow": (row) => this.parts.view.show(RowRef.parse(row).root, RowRef.parse(row).id),
  };

  constructor(services: Services) {
    const ledgers = new Ledgers(services.context.workspaceState, services.messages);
    const scans = new Scans(services, ledgers);
    this.parts = { services, ledgers, scans, view: new LedgerView(ledgers, scans, services.messages) };
    this.rows = new RowCommands(this.parts);
    this.file = new FileCommands(this.parts);
    // The count of blockers shows before the view is opened.
    void services.messages.guard(() => ledgers.refreshIfPresent());
  }

  dispose(): void {
    const { view, scans, ledgers } = this.parts;
    vscode.Disposable.from(view, scans, ledgers).dispose();
  }

  private async import(): Promise<void> {
    const { ledgers, services } = this.parts;
    await importDeferred(ledgers, services.messages, await ledgers.chooseRoot({ mayBeNew: true }));
  }

  private async narrow(): Promise<void> {
    const { filter, listings } = this.parts.ledgers;
    await this.setFilter(await narrowed(filter, listings[0]?.preset ?? "standard"));
  }

  private async setFilter(filter: Filter): Promise<void> {
    this.parts.ledgers.filter = filter;
    await this.parts.ledgers.refresh();
    await focusView(VIEW_ID);
  }
}
