import path from "node:path";
import * as vscode from "vscode";
import * as z from "zod/mini";
import { findGuardFile, removeGuardFile } from "../../guards/location";
import { UserError } from "../../platform/user-error";
import { countOf, oneLine } from "../../platform/wording";
import type { GuardsCommandId } from "../../protocol/commands/guards";
import type { CommandHandlers } from "../commands";
import { Comparison } from "../echo/comparison";
import { withoutIcons } from "../plain-text";
import { askWhyIntentional, pickItem } from "../questions";
import type { Services } from "../services";
import { saveGuards } from "./saving";
import { GuardsView } from "./view";

const GuardFile = z.object({ root: z.string(), path: z.string() });
const WrongMatch = z.object({ uri: z.string(), line: z.int(), guard: z.string() });
const PLACES_SHOWN = 8;

export class GuardsFeature implements vscode.Disposable {
  private readonly view: GuardsView;
  private readonly comparison = new Comparison();

  readonly commands: CommandHandlers<GuardsCommandId> = {
    "echofix.guard": (menuSubject) => this.save(menuSubject),
    "echofix.showGuardedFix": (row) => this.showFix(row),
    "echofix.removeGuard": (row) => this.remove(row),
    "_echofix.dismissRelapse": (uri, id) => this.dismiss(z.string().parse(uri), z.string().parse(id)),
    "_echofix.narrowGuard": (match) => this.narrow(WrongMatch.parse(match)),
  };

  constructor(private readonly services: Services) {
    this.view = new GuardsView(services);
  }

  dispose(): void {
    vscode.Disposable.from(this.view, this.comparison).dispose();
  }

  private async save(menuSubject: unknown): Promise<void> {
    const { server, messages, echo } = this.services;
    const report = await saveGuards(server, menuSubject);
    if (!report) return;
    await this.view.refresh();
    // The editor's watcher can miss a file in a folder that is new.
    if (echo.shown) await server.request("echofix/reread", { what: "guards" });
    void messages.guard(report);
  }

  /** The guard that a row or a quick fix names; from the palette, the one that the user picks. */
  private async guardOf(subject: unknown): Promise<z.infer<typeof GuardFile>> {
    const given = GuardFile.safeParse(subject).data;
    if (given) return given;
    const items = this.view.guards.map((row) => ({
      label: withoutIcons(oneLine(row.guard.name)),
      description: row.guard.id,
      row,
    }));
    if (items.length > 0) return (await pickItem(items, "Which guard?")).row;
    throw new UserError("no-guards", {
      message: "There is no guard yet.",
      nextStep: 'Run "Echofix: Guard against this fix".',
    });
  }

  private async showFix(subject: unknown): Promise<void> {
    const file = await this.guardOf(subject);
    const fix = await this.services.server.request("echofix/guardedFix", { root: file.root, path: file.path });
    await this.comparison.show(fix, vscode.ViewColumn.Active);
  }

  private async remove(subject: unknown): Promise<void> {
    const file = await this.guardOf(subject);
    const question = `Remove the guard ${path.posix.parse(file.path).name}?`;
    const choice = await vscode.window.showWarningMessage(
      question,
      { modal: true, detail: `This deletes ${file.path}.` },
      "Remove",
    );
    if (!choice) return;
    removeGuardFile(file.root, findGuardFile(file.root, file.path));
    await this.view.refresh();
  }

  private async narrow(match: z.infer<typeof WrongMatch>): Promise<void> {
    const { server } = this.services;
    const { id, leaves, dropped } = await server.request("echofix/narrowGuard", { ...match, dryRun: true });
    const places = dropped.slice(0, PLACES_SHOWN).map((place) => `${place.path}:${place.line}`);
    const detail = [
      `It would leave out ${oneLine(leaves)}. That is ${countOf(dropped.length, "place")} today:`,
      ...places,
    ];
    const options = { modal: true, detail: detail.join("\n") };
    if (!(await vscode.window.showInformationMessage(`Narrow the guard ${id}?`, options, "Narrow"))) return;
    await server.request("echofix/narrowGuard", { ...match, dryRun: false });
    await this.view.refresh();
  }

  private async dismiss(uri: string, id: string): Promise<void> {
    const reason = await askWhyIntentional("Why is this no relapse?");
    await this.services.server.request("echofix/dismissRelapse", { uri, id, reason });
  }
}
