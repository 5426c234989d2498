import { resolve } from "node:path";
import * as vscode from "vscode";
import type { Located } from "../../actions/ledger/context";
import { initAction } from "../../actions/ledger/init";
import { listAction } from "../../actions/ledger/list";
import { archiveAction, promoteAction } from "../../actions/ledger/release";
import { blockersOf } from "../../actions/ledger/render";
import { verifyAction } from "../../actions/ledger/verify";
import type { Preset, Problem } from "../../ledger/model";
import { errorsIn } from "../../ledger/verify/verify";
import { countOf } from "../../platform/wording";
import { withoutIcons } from "../plain-text";
import { approve, ask, type Choice, pick } from "../questions";
import { importDeferred } from "./import";
import { listed, rowChoice } from "./pickers";
import type { Parts } from "./row-commands";
import { VIEW_ID } from "./view";

const PRESET_CHOICES: Choice<Preset>[] = [
  { label: "Standard", detail: "Releases, with six ratings for each row", value: "standard" },
  { label: "Compact", detail: "The same in a narrower table: the target is part of the finding", value: "compact" },
  { label: "Lean", detail: "Releases, with only urgency and effort", value: "lean" },
  { label: "Continuous", detail: "No releases: now, this week, this month or someday", value: "continuous" },
];

async function open({ root, file }: Located, line?: number): Promise<void> {
  const selection = line === undefined ? undefined : new vscode.Range(line - 1, 0, line - 1, 0);
  await vscode.window.showTextDocument(vscode.Uri.file(resolve(root, file)), { selection });
}

/** The commands on a whole ledger. What moves rows in bulk shows its plan first. */
export class FileCommands {
  constructor(private readonly parts: Parts) {}

  async create(): Promise<void> {
    const { ledgers, services } = this.parts;
    const root = await ledgers.chooseRoot({ mayBeNew: true, offersAll: true });
    const exists = ledgers.loaded.some((each) => each.root === root);
    const outcome = await ledgers.write(
      initAction,
      root,
      exists ? {} : { preset: await pick("Which columns?", PRESET_CHOICES) },
    );
    await open(outcome);
    const [survey, point] = ["Import deferred work…", `Point to it in ${outcome.pointer.file}`];
    const offer = async (text: string, buttons: string[]): Promise<void> => {
      const choice = await vscode.window.showInformationMessage(text, ...buttons);
      if (choice === survey) await importDeferred(ledgers, services.messages, root);
      if (choice !== point) return;
      await ledgers.write(initAction, root, { pointer: true });
      await offer(`${outcome.pointer.file} points to the ledger.`, [survey]);
    };
    const text = outcome.created ? "Created the ledger." : "This repository has a ledger already.";
    void services.messages.guard(() => offer(text, outcome.pointer.exists ? [survey] : [survey, point]));
  }

  async open(): Promise<void> {
    const { ledgers } = this.parts;
    await open(await ledgers.read(listAction, await ledgers.chooseRoot()));
  }

  async scan(): Promise<void> {
    const { ledgers, scans, services, view } = this.parts;
    const root = await ledgers.chooseRoot();
    const { fixed, gone, stale, echoes, undated } = await vscode.window.withProgress(
      { location: { viewId: VIEW_ID } },
      () => scans.scan(root),
    );
    const unchecked = echoes.filter(({ code }) => code === "unknown").map(({ id }) => id);
    const caveat = [
      unchecked.length > 0 && ` The code of ${unchecked.join(", ")} could not be checked.`,
      undated.length > 0 && ` ${countOf(undated.length, "row has", "rows have")} no age until the ledger is committed.`,
    ];
    const doubts = caveat.filter(Boolean).join("");
    if (fixed.length + gone.length + stale.length === 0) {
      services.messages.inform(`No row is stale or already fixed.${doubts}`);
      return;
    }
    const deleted = gone.length > 0 ? ` ${gone.length} whose file is gone,` : "";
    const row = await pick(`${fixed.length} already fixed in the code,${deleted} ${stale.length} stale.${doubts}`, [
      ...[...fixed, ...gone].map((each) => ({ ...rowChoice(each), detail: withoutIcons(each.reason) })),
      ...stale.map((each) => ({ ...rowChoice(each), detail: `Unchanged for ${countOf(each.ageDays, "day")}.` })),
    ]);
    await view.show(root, row.id);
  }

  async verify(): Promise<void> {
    const { ledgers, services } = this.parts;
    const root = await ledgers.chooseRoot();
    const checked = await ledgers.read(verifyAction, root);
    const { problems, rowsChecked } = checked;
    if (problems.length === 0) {
      services.messages.inform(`Checked ${countOf(rowsChecked, "row")}: no problems.`);
      return;
    }
    await this.showProblems(checked, errorsIn(problems)[0] ?? problems[0]);
    if (problems.some(({ check }) => check === "merge-conflict" || check === "newer-format")) return;
    const { repairs, basis } = await ledgers.read(verifyAction, root, { repair: true });
    if (repairs.length === 0) return;
    const plan = repairs.map(({ id, line, repair }) => ({ id: `${id ?? `Line ${line}`}:`, finding: repair }));
    await approve(`Make ${countOf(repairs.length, "repair")}?`, [listed("Each has one right answer.", plan)], "Repair");
    await ledgers.write(verifyAction, root, { repair: true, apply: true, basis });
  }

  async archive(): Promise<void> {
    const { ledgers, services } = this.parts;
    const root = await ledgers.chooseRoot();
    const preview = await ledgers.read(archiveAction, root);
    const { archived, held, problems, basis, archive } = preview;
    if (problems[0]) return this.refuse("archived", preview, problems[0]);
    if (archived.length === 0) {
      services.messages.inform("No row is finished.");
      return;
    }
    const plan = [listed(`To ${archive}:`, archived), listed("Kept, since a check is owed:", held)];
    await approve(`Archive ${countOf(archived.length, "finished row")}?`, plan, "Archive");
    await ledgers.write(archiveAction, root, { apply: true, basis });
  }

  async promote(): Promise<void> {
    const { ledgers, services, view } = this.parts;
    const root = await ledgers.chooseRoot();
    const preview = await ledgers.read(promoteAction, root);
    const { blockers, problems, moves, archived, old, basis } = preview;
    if (blockers[0]) {
      const ids = blockers
        .slice(0, 10)
        .map(({ id }) => id)
        .join(", ");
      services.messages.warn(
        `${blockersOf(blockers.length)} Close ${ids}${blockers.length > 10 ? " and the others" : ""}, or set a later target.`,
      );
      return view.show(root, blockers[0].id);
    }
    if (problems[0]) return this.refuse("promoted", preview, problems[0]);
    const release = await ask({
      title: "Promote",
      prompt: "Which release has shipped? You can leave this empty.",
      placeHolder: "2.4.0",
      isOptional: true,
    });
    const plan = [
      listed(
        "Will block the coming release:",
        moves.filter(({ to }) => to === "THIS"),
      ),
      listed(
        "From LATER to NEXT:",
        moves.filter(({ to }) => to === "NEXT"),
      ),
      listed("Finished, to the archive:", archived),
      listed("Old SOMEDAY rows, which stay:", old),
    ];
    await approve("Nothing blocks the release. Promote the ledger?", plan, "Promote");
    const { backup = "" } = await ledgers.write(promoteAction, root, {
      release: release || undefined,
      apply: true,
      basis,
    });
    services.messages.inform(`Promoted ${countOf(moves.length, "row")}. The backup is ${backup}.`);
  }

  private async refuse(deed: string, where: Located, problem: Problem): Promise<void> {
    this.parts.services.messages.warn(
      `Nothing can be ${deed} until line ${problem.line} is corrected. ${problem.message}`,
    );
    await this.showProblems(where, problem);
  }

  private async showProblems(where: Located, first: Problem | undefined): Promise<void> {
    await vscode.commands.executeCommand("workbench.panel.markers.view.focus");
    await open(where, first?.line);
  }
}
