import * as z from "zod/mini";
import { agesOf } from "../../ledger/ages";
import { withArchived } from "../../ledger/archive";
import { backupOf, removeOldBackups } from "../../ledger/backup";
import { Draft } from "../../ledger/format/draft";
import type { Entry, Ledger } from "../../ledger/format/read";
import type { Problem, Row } from "../../ledger/model";
import { promotion, type Move } from "../../ledger/promote";
import type { LedgerFile } from "../../ledger/store";
import { errorsIn, problemsOf } from "../../ledger/verify/verify";
import type { FileUpdate } from "../../platform/file-access";
import { relativePath } from "../../platform/paths";
import { UserError } from "../../platform/user-error";
import { countOf } from "../../platform/wording";
import type { TextStyle } from "../action";
import { described, filled, located, openLedger, today, whichFile, type LedgerAction, type Located } from "./context";
import { applyInput, basisOf, requireBasis, type Previewed } from "./preview";
import { aligned, blockersOf, findingOf, lines, problemLines, rowLines, shown } from "./render";

const OLD_SOMEDAY_DAYS = 180;

interface Gated extends Located, Previewed {
  /** False where the gate said no. */
  ok: boolean;
  /** The errors that stand in the way. */
  problems: Problem[];
  archived: Row[];
  /** The archive's path from the root. */
  archive: string;
}

/** Gives the ledger this text and the archive these rows, as one step. */
async function moveOut(
  file: LedgerFile,
  ledger: Ledger,
  entries: readonly Entry[],
  text: string,
  backup?: FileUpdate,
): Promise<void> {
  const archive: FileUpdate = { path: file.archivePath, change: (old) => withArchived(old, ledger, entries, today()) };
  const alongside = [backup ?? [], entries.length > 0 ? archive : []].flat();
  await file.change((fresh) => requireBasis(fresh, basisOf(ledger)) && text, { alongside });
  if (backup) removeOldBackups(file.path, backup.path);
}

const refusalLines = (outcome: Gated, style: TextStyle): string[] =>
  outcome.problems.length === 0
    ? []
    : [
        ...problemLines(outcome, outcome.problems, style),
        `Correct ${outcome.problems.length === 1 ? "this error" : "these errors"} first.`,
      ];

const ArchiveInput = z.object({ ...applyInput, ...whichFile });

export interface Archived extends Gated {
  /** Done, with a check still owed. */
  held: Row[];
}

export const archiveAction: LedgerAction<z.infer<typeof ArchiveInput>, Archived> = {
  name: "ledger_archive",
  description: "Move finished rows to the archive beside the ledger. A row that still owes a check stays.",
  input: ArchiveInput,
  async run(input, context) {
    const file = await openLedger(input, context);
    const ledger = file.readWritable();
    const basis = requireBasis(ledger, input.basis);
    const problems = errorsIn(problemsOf(ledger));
    const ok = problems.length === 0;
    const entries = ledger.entries.filter(({ row }) => ok && row.finished);
    const applied = Boolean(input.apply) && entries.length > 0;
    if (applied) {
      const draft = new Draft(ledger);
      for (const entry of entries) draft.remove(entry);
      await moveOut(file, ledger, entries, draft.text());
    }
    const held = ledger.entries.flatMap(({ row }) => (row.state === "done-unverified" ? [row] : []));
    const archive = relativePath(file.root, file.archivePath);
    return { ...located(file), ok, problems, archived: entries.map(({ row }) => row), held, archive, applied, basis };
  },
  render(outcome, style) {
    const { root, archive, archived, held, applied, ok } = outcome;
    if (!ok) return lines(refusalLines(outcome, style), "Nothing was archived.");
    if (applied) return lines(`Moved ${countOf(archived.length, "row")} to ${shown(root, archive, style)}`);
    return lines(
      archived.length === 0 ? "No row is finished." : ["To archive:", ...rowLines(archived, style)],
      held.length > 0 && ["", "Kept, since a check is owed:", ...rowLines(held, style)],
    );
  },
};

const PromoteInput = z.object({
  release: described(filled, "The name of the release that has shipped, such as 2.4.0."),
  ...applyInput,
  ...whichFile,
});

export interface Promoted extends Gated {
  blockers: Row[];
  moves: Move[];
  /** SOMEDAY rows that are due for a second look. */
  old: (Row & { ageDays?: number })[];
  backup?: string;
}

export const promoteAction: LedgerAction<z.infer<typeof PromoteInput>, Promoted> = {
  name: "ledger_promote",
  description: "At a release: name the rows that block it or, if none does, move NEXT to THIS and LATER to NEXT.",
  input: PromoteInput,
  async run(input, context) {
    const file = await openLedger(input, context);
    const ledger = input.apply ? file.readWritable() : file.read();
    if (ledger.preset === "continuous") {
      throw new UserError("no-releases", {
        message: "A Continuous ledger has no releases, so nothing is promoted.",
        nextStep: "Change a row's window with `echofix ledger edit ID --target WINDOW`.",
      });
    }
    const basis = requireBasis(ledger, input.basis);
    const rows = ledger.entries.map(({ row }) => row);
    const blockers = rows.filter((row) => row.blocksRelease);
    const problems = errorsIn(problemsOf(ledger)).filter(({ check }) => check !== "this-blocker");
    const gate = { ...located(file), blockers, problems, archive: relativePath(file.root, file.archivePath), basis };
    if (blockers.length + problems.length > 0)
      return { ...gate, ok: false, moves: [], archived: [], old: [], applied: false };

    const ages = await agesOf(file.path, ledger);
    const old = rows
      .filter((row) => row.target === "SOMEDAY" && !row.finished && (ages.get(row) ?? 0) >= OLD_SOMEDAY_DAYS)
      .map((row) => ({ ...row, ageDays: ages.get(row) }));
    const { text, moves, shipped } = promotion(ledger, today(), input.release);
    const backup = input.apply ? backupOf(file, ledger.text) : undefined;
    if (backup) await moveOut(file, ledger, shipped, text, backup);
    return {
      ...gate,
      ok: true,
      moves,
      archived: shipped.map(({ row }) => row),
      old,
      applied: Boolean(input.apply),
      backup: backup && relativePath(file.root, backup.path),
    };
  },
  render(outcome, style) {
    const { root, ok, blockers, moves, archived, old, backup } = outcome;
    if (!ok) {
      const advice = "Close each, or give it a later target with `echofix ledger edit ID --target NEXT --note WHY`.";
      const blocking = blockers.length > 0 && [
        style.colors.bold(blockersOf(blockers.length)),
        ...rowLines(blockers, style),
        advice,
      ];
      return lines(blocking, refusalLines(outcome, style), "Nothing was promoted.");
    }
    if (backup) {
      const done = `Promoted ${countOf(moves.length, "row")}${archived.length > 0 ? ` and archived ${archived.length}` : ""}.`;
      return lines(`${done} The backup is ${shown(root, backup, style)}`);
    }
    return lines(
      blockersOf(0),
      moves.length > 0 && [
        "",
        "To move:",
        ...aligned(moves.map((move) => [move.id, `${move.from} → ${move.to}`, findingOf(move)])),
      ],
      archived.length > 0 && ["", "To archive:", ...rowLines(archived, style)],
      old.length > 0 && ["", "Still wanted? These stay as they are:", ...rowLines(old, style)],
    );
  },
};
