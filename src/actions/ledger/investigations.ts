import { join } from "node:path";
import * as z from "zod/mini";
import { formatLocation } from "../../journal/location";
import type { Investigation } from "../../journal/model";
import { readInvestigation } from "../../journal/store/investigations";
import { editRow } from "../../ledger/edit";
import { fieldLine, pathValue, withLine, withoutField } from "../../ledger/format/detail";
import { Draft } from "../../ledger/format/draft";
import type { Ledger } from "../../ledger/format/read";
import { requireEntry } from "../../ledger/lookup";
import { isClosed, type Row } from "../../ledger/model";
import type { LedgerFile } from "../../ledger/store";
import { UserError } from "../../platform/user-error";
import { visible } from "../../platform/wording";
import { readRating } from "../../rating/spelling";
import { runAction } from "../action";
import { newAction } from "../journal/investigations";
import {
  described,
  filled,
  located,
  openLedger,
  rowId,
  today,
  whichFile,
  type LedgerAction,
  type LedgerContext,
} from "./context";
import { lines, rowLines, shown } from "./render";
import type { RowOutcome } from "./rows";

export interface Linked extends RowOutcome {
  investigation: { slug: string; path: string };
  /** False where the two were linked already. */
  created: boolean;
}

const linkTo = (path: string): string => fieldLine("Investigation", pathValue(path));

/** A journal moves to another folder when it ends, and keeps its name. */
const nameOf = (path: string | undefined): string | undefined => path?.split("/").at(-1)?.replace(/\.md$/i, "");

const openRowIn = ({ entries }: Ledger, slug: string): Row | undefined =>
  entries.find(({ row }) => nameOf(row.investigation) === slug && !isClosed(row.state))?.row;

/** The row that waits for an investigation. A ledger that is missing or cannot be read has none. */
export async function openRowOf(slug: string, context: LedgerContext): Promise<Row | undefined> {
  try {
    return openRowIn((await openLedger({}, context)).read(), slug);
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

function investigationOf({ root, files }: LedgerFile, { investigation: path }: Row): Investigation | undefined {
  if (path === undefined) return undefined;
  try {
    return readInvestigation(
      { root, files },
      files.read(join(root, path)) === undefined ? (nameOf(path) ?? path) : path,
    );
  } catch (error) {
    if (error instanceof UserError && error.code === "journal-not-found") return undefined;
    throw error;
  }
}

export const investigateAction: LedgerAction<{ id: string; file?: string }, Linked> = {
  name: "ledger_investigate",
  description: "Start an investigation from a row and mark the row as in progress, or give the one that it has.",
  input: z.object({ id: rowId, ...whichFile }),
  async run(input, context) {
    const file = await openLedger(input, context);
    const { row } = requireEntry(file.read(), input.id);
    const known = investigationOf(file, row);
    if (known) return { ...located(file), row, investigation: { slug: known.slug, path: known.path }, created: false };

    file.readWritable();
    const origin = `Row ${row.id} of ${file.name}${row.place ? `, at ${formatLocation(row.place)}` : ""}.`;
    const start = { trigger: row.finding || origin, severity: row.rating.urgency?.toLowerCase(), started: origin };
    const { slug, path } = (await runAction(newAction, start, context)).investigation;
    let rival: Investigation | undefined;
    const link = (ledger: Ledger): string => {
      const [entry, draft] = [requireEntry(ledger, row.id), new Draft(ledger)];
      // Another process may have started one meanwhile.
      rival = entry.row.investigation === row.investigation ? undefined : investigationOf(file, entry.row);
      if (rival) return ledger.text;
      editRow(draft, entry, { status: "in-progress" }, today());
      draft.changeDetail(row, entry.table, (body) => withLine(withoutField(body, "Investigation"), linkTo(path)));
      return draft.text();
    };
    // The journal's name is known only once it is written, so it goes again if the row does not come to name it.
    const removeJournal = (): Promise<unknown> => file.files.update(join(file.root, path), () => null);
    const after = await file.change(link).catch(async (error: unknown) => {
      await removeJournal();
      throw error;
    });
    if (rival) await removeJournal();
    const investigation = { slug: rival?.slug ?? slug, path: rival?.path ?? path };
    return { ...located(file), row: requireEntry(after, row.id).row, investigation, created: !rival };
  },
  render: ({ root, row, investigation: { slug, path }, created }, style) =>
    lines(
      `${created ? `Started an investigation of ${row.id}:` : `${row.id} is investigated in`} ${shown(root, path, style)}`,
      `Go on with \`echofix journal show ${visible(slug)}\`.`,
    ),
};

const ParkInput = z.object({
  slug: filled.check(z.describe("The blocked investigation.")),
  target: described(filled, "THIS (blocks the release), NEXT, LATER or SOMEDAY."),
  ...whichFile,
});

export const parkAction: LedgerAction<z.infer<typeof ParkInput>, Linked> = {
  name: "ledger_park",
  description: "Make a blocked investigation a row of the paused plans, or mark the row that started it as blocked.",
  input: ParkInput,
  async run(input, context) {
    const file = await openLedger(input, context);
    const { slug, path, stage, title, trigger, severity, decisions, focus } = readInvestigation(file, input.slug);
    if (stage !== "blocked") {
      throw new UserError("not-blocked", {
        message: `The investigation ${slug} is ${stage}, not blocked.`,
        nextStep: `Hand it off first, with \`echofix journal hand-off ${slug}\`.`,
      });
    }
    const reason =
      decisions.findLast(({ kind }) => kind === "hand-off")?.reason.trim() || "The investigation was handed off.";
    const addRows = await file.adder();
    let created = false;
    const park = (ledger: Ledger): string => {
      const known = openRowIn(ledger, slug);
      created = !known;
      if (known) {
        const draft = new Draft(ledger);
        const status = known.state === "blocked" ? {} : { status: "blocked", note: reason };
        editRow(draft, requireEntry(ledger, known.id), { ...status, target: input.target }, today());
        return draft.text();
      }
      const note = [reason, focus.nextAction && `Next: ${focus.nextAction}`].filter(Boolean).join("\n");
      const rating = { urgency: readRating("urgency", severity) };
      const row = {
        finding: title || trigger || slug,
        target: input.target,
        rating,
        blockedBy: reason,
        note,
        fields: [linkTo(path)],
      };
      return addRows(ledger, [{ section: 1, ...row }]).text;
    };
    const after = await file.change(park, { creates: true });
    return {
      ...located(file),
      row: requireEntry(after, openRowIn(after, slug)?.id ?? "").row,
      investigation: { slug, path },
      created,
    };
  },
  render: ({ root, file, row, created }, style) =>
    lines(
      `${created ? `Added ${row.id} to` : `It is ${row.id} in`} ${shown(root, file, style)}:${row.line}`,
      rowLines([row], style),
    ),
};
