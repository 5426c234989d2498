import * as vscode from "vscode";
import * as z from "zod/mini";
import { investigateAction, parkAction } from "../../actions/ledger/investigations";
import { listAction, type Listing } from "../../actions/ledger/list";
import { addAction, editAction } from "../../actions/ledger/rows";
import type { Changes } from "../../ledger/edit";
import { headline } from "../../ledger/format/text";
import { isClosed, type Row } from "../../ledger/model";
import { pathInside } from "../../platform/paths";
import { UserError } from "../../platform/user-error";
import { Subject } from "../../protocol/journal-sidebar";
import { reveal } from "../journal/reveal";
import { ask, pick } from "../questions";
import type { Services } from "../services";
import { askChange, askClosure } from "./changes";
import type { Ledgers } from "./ledgers";
import { rowChoice, targetChoices } from "./pickers";
import { isDeferredEcho, type Scans } from "./scans";
import type { LedgerView } from "./view";

export const RowRef = z.object({ root: z.string(), id: z.string() });

export interface Parts {
  services: Services;
  ledgers: Ledgers;
  scans: Scans;
  view: LedgerView;
}

interface Chosen {
  root: string;
  listing: Listing;
  row: Row;
}

/** The rows that a command can act on. */
interface Offered {
  called: string;
  has: (row: Row) => boolean;
}

const ANY: Offered = { called: "row", has: () => true };
const UNFINISHED: Offered = { called: "unfinished row", has: ({ finished }) => !finished };
const OPEN: Offered = { called: "open row", has: ({ state }) => !isClosed(state) };
const PLACED: Offered = { called: "row that points to code", has: ({ place }) => place !== undefined };

/** The commands on one row, which is a tree item's or else is picked. */
export class RowCommands {
  constructor(private readonly parts: Parts) {}

  /** A key binding may pass the text. */
  async add(text?: unknown): Promise<void> {
    const { ledgers, services } = this.parts;
    const editor = vscode.window.activeTextEditor;
    const root = await ledgers.chooseRoot({ mayBeNew: true });
    const path = editor?.document.uri.scheme === "file" ? pathInside(root, editor.document.uri.fsPath) : undefined;
    const isLedger = ledgers.listings.some((listing) => listing.root === root && listing.file === path);
    const place = editor && path && !isLedger ? { path, line: editor.selection.start.line + 1 } : undefined;
    const prompt = `What is put off?${place ? ` The row will point to line ${place.line} of this file.` : ""}`;
    const finding = typeof text === "string" ? text : await ask({ title: "Add to the ledger", prompt });
    const { row } = await ledgers.write(addAction, root, { finding, place });
    services.messages.offer(`Added ${row.id} to the ledger.`, "Set its target…", () =>
      this.setTarget({ root, id: row.id }),
    );
  }

  async setTarget(subject: unknown): Promise<void> {
    const chosen = await this.choose(subject, "Which row gets a new target?", UNFINISHED);
    const { row, listing } = chosen;
    await this.change(chosen, {
      target: await pick(`When is ${row.id} due?`, targetChoices(listing.preset, row.target)),
    });
  }

  async edit(subject: unknown): Promise<void> {
    const chosen = await this.choose(subject, "Which row do you want to change?", ANY);
    await this.change(chosen, await askChange(chosen.row, chosen.listing));
  }

  async close(subject: unknown): Promise<void> {
    const chosen = await this.choose(subject, "Which row do you want to close?", UNFINISHED);
    await this.change(chosen, await askClosure(chosen.row, chosen.listing));
  }

  async goToCode(subject: unknown): Promise<void> {
    const { scans } = this.parts;
    const { root, row } = await this.choose(subject, "Whose code do you want to see?", PLACED);
    // Its lines may have moved since.
    if (isDeferredEcho(row)) await scans.scan(root);
    const place = scans.placeOf(root, row);
    if (place) await reveal(root, place);
  }

  async investigate(subject: unknown): Promise<void> {
    const { ledgers, services } = this.parts;
    const { root, row } = await this.choose(subject, "Which row do you want to investigate?", OPEN);
    const { investigation } = await ledgers.write(investigateAction, root, { id: row.id });
    await services.journal.open({ root, path: investigation.path });
  }

  async park(given: unknown): Promise<void> {
    const { ledgers, services, view } = this.parts;
    const subject = Subject.safeParse(given).data ?? services.journal.chosen;
    if (!subject) {
      throw new UserError("no-investigation", {
        message: "No investigation is open.",
        nextStep: "Choose a blocked one in the Debug Journal.",
      });
    }
    const { row } = await ledgers.write(parkAction, subject.root, { slug: subject.path });
    await view.show(subject.root, row.id);
  }

  private async change({ root, row }: Chosen, changes: Changes): Promise<void> {
    const { ledgers, services } = this.parts;
    const { wasFixed } = await ledgers.write(editAction, root, { id: row.id, ...changes });
    if (!wasFixed) return;
    const echo = (): Promise<void> => services.echo.follow({ cwd: root, input: {} }, () => undefined);
    services.messages.offer(`Closed ${row.id}. The same bug may live elsewhere.`, "Echo its fix", echo);
  }

  private async choose(subject: unknown, question: string, offered: Offered): Promise<Chosen> {
    const { ledgers } = this.parts;
    const given = RowRef.safeParse(subject).data;
    const root = given?.root ?? (await ledgers.chooseRoot());
    const listing = await ledgers.read(listAction, root);
    const rows = listing.rows.filter((row) => (given ? row.id === given.id : offered.has(row)));
    if (!rows[0]) {
      const message = `The ledger has no ${given ? `row ${headline(given.id, 20)}` : offered.called}.`;
      throw new UserError("unknown-row", { message, nextStep: "See the Ledger view for the rows that it has." });
    }
    // The row under the cursor comes first.
    const editor = vscode.window.activeTextEditor;
    const cursor =
      editor && pathInside(root, editor.document.uri.fsPath) === listing.file ? editor.selection.active.line + 1 : 0;
    rows.sort((a, b) => Number(b.line === cursor) - Number(a.line === cursor));
    return { root, listing, row: given ? rows[0] : await pick(question, rows.map(rowChoice)) };
  }
}
