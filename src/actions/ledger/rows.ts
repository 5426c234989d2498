import * as z from "zod/mini";
import { editRow } from "../../ledger/edit";
import { Draft } from "../../ledger/format/draft";
import { requireEntry, requireRating } from "../../ledger/lookup";
import { isClosed, SECTIONS, TIERS, type Place, type Row } from "../../ledger/model";
import { pathInside } from "../../platform/paths";
import { resolveTyped } from "../../platform/typed-path";
import { UserError } from "../../platform/user-error";
import { AXES } from "../../rating/override";
import { AXIS_TITLES, RATING_SCALES, type Axis } from "../../rating/rating";
import {
  described,
  filled,
  located,
  openLedger,
  rowId,
  today,
  whichFile,
  type LedgerAction,
  type Located,
} from "./context";
import { lines, rowLines, shown } from "./render";

export const section = z.literal(SECTIONS);
const target = described(
  filled,
  "THIS (blocks the release), NEXT, LATER or SOMEDAY; in a Continuous ledger, a window.",
);
const ratings = Object.fromEntries(
  AXES.map((axis) => [axis, described(filled, `${AXIS_TITLES[axis]}: ${RATING_SCALES[axis].join(", ")}.`)]),
) as Record<Axis, typeof target>;

export interface RowOutcome extends Located {
  row: Row;
}

const AddInput = z.object({
  finding: filled.check(z.describe("What is put off, in one clause.")),
  section: described(section, "1 paused plans, 2 session spillover (the default), 3 audit findings, 4 user-reported."),
  target,
  ...ratings,
  note: described(filled, "Context for the row's detail."),
  place: described(
    z.object({ path: filled, line: z.optional(z.int().check(z.minimum(1))) }),
    "The code that it is about.",
  ),
  spawnedFrom: described(filled, "The id of the row that this one follows from."),
  ...whichFile,
});

function placeFromRoot(root: string, cwd: string, place: Place): Place {
  const path = pathInside(root, resolveTyped(root, cwd, place.path));
  if (path) return { ...place, path };
  throw new UserError("path-outside-repository", {
    message: `"${place.path}" is not a file of this repository.`,
    nextStep: "Check the path, or leave out the place.",
  });
}

export const addAction: LedgerAction<z.infer<typeof AddInput>, RowOutcome> = {
  name: "ledger_add",
  description: "Add a row of deferred work, with cautious ratings. Creates the ledger if there is none.",
  input: AddInput,
  async run(input, context) {
    const file = await openLedger(input, context);
    const rated = AXES.flatMap((axis) => (input[axis] ? [[axis, requireRating(axis, input[axis])] as const] : []));
    const place = input.place && placeFromRoot(file.root, context.cwd, input.place);
    const row = { ...input, section: input.section ?? 2, rating: Object.fromEntries(rated), place };
    const addRows = await file.adder();
    let ids: string[] = [];
    const after = await file.change(
      (ledger) => {
        const added = addRows(ledger, [row]);
        ids = added.ids;
        return added.text;
      },
      { creates: true },
    );
    return { ...located(file), row: requireEntry(after, ids[0] ?? "").row };
  },
  render: ({ root, file, row }, style) =>
    lines(`Added ${row.id} to ${shown(root, file, style)}:${row.line}`, rowLines([row], style)),
};

const EditInput = z.object({
  id: rowId,
  target,
  finding: described(filled, "Its new text."),
  status: described(
    filled,
    "open, in-progress, blocked, done, done-unverified, done-verified or withdrawn, or a v1 word.",
  ),
  verified: described(z.enum(TIERS), "How a done row was checked. Only device, user, or code with a note, verify it."),
  note: described(filled, "Why, or how it was closed. It goes into the row's detail."),
  ...ratings,
  extra: described(z.record(z.string(), z.string()), "Values for extra columns, by their titles."),
  ...whichFile,
});

export interface Edited extends RowOutcome {
  changed: boolean;
  /** This edit closed it as fixed, so the fix is worth an echo. */
  wasFixed: boolean;
}

export const editAction: LedgerAction<z.infer<typeof EditInput>, Edited> = {
  name: "ledger_edit",
  description: "Change any columns of a row. Closing it dates its detail.",
  input: EditInput,
  async run(input, context) {
    const file = await openLedger(input, context);
    let before = { text: "", wasClosed: false };
    const after = await file.change((ledger) => {
      const entry = requireEntry(ledger, input.id);
      const draft = new Draft(ledger);
      before = { text: ledger.text, wasClosed: isClosed(entry.row.state) };
      editRow(draft, entry, input, today());
      return draft.text();
    });
    const { row } = requireEntry(after, input.id);
    const wasFixed = !before.wasClosed && isClosed(row.state) && row.state !== "withdrawn";
    return { ...located(file), row, changed: after.text !== before.text, wasFixed };
  },
  render: ({ root, file, row, changed }, style) =>
    lines(
      changed ? `Changed ${row.id} in ${shown(root, file, style)}:${row.line}` : `${row.id} is like that already.`,
      rowLines([row], style),
      row.status === "done-unverified" &&
        `It ${row.blocksRelease ? "blocks the release" : "stays"} until it is verified: echofix ledger edit ${row.id} --verified user`,
    ),
};
