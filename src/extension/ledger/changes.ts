// Asks what is to change in a row.
import type { Listing } from "../../actions/ledger/list";
import type { Changes } from "../../ledger/edit";
import { headline } from "../../ledger/format/text";
import type { Row } from "../../ledger/model";
import { AXES } from "../../rating/override";
import { AXIS_TITLES, RATING_SCALES, type Axis } from "../../rating/rating";
import { withoutIcons } from "../plain-text";
import { ask, type Choice, pick } from "../questions";
import { choicesOf, targetChoices } from "./pickers";

const V2_CLOSURES: Choice<Changes>[] = [
  { label: "Fixed, and I checked it", description: "verified by a user", value: { status: "done", verified: "user" } },
  {
    label: "Fixed, and run on the real system",
    description: "verified on a device",
    value: { status: "done", verified: "device" },
  },
  {
    label: "Fixed, and tests are enough",
    description: "verified by code",
    value: { status: "done", verified: "code" },
  },
  { label: "Fixed, but not checked yet", description: "a blocker stays one", value: { status: "done-unverified" } },
  { label: "Withdrawn", description: "not a bug, or superseded", value: { status: "withdrawn" } },
];

const V1_CLOSURES: Choice<Changes>[] = ["Fixed", "Skipped"].map((status) => ({ label: status, value: { status } }));

const closuresOf = ({ version }: Listing): Choice<Changes>[] => (version === 1 ? V1_CLOSURES : V2_CLOSURES);

async function withNote({ id }: Row, changes: Changes): Promise<Changes> {
  if (changes.status === "open" || changes.status === "in-progress") return changes;
  const question = changes.status === "blocked" ? `What does ${id} wait for?` : `How was ${id} closed?`;
  const note = await ask(
    changes.verified === "code"
      ? { prompt: "Why are tests enough here?" }
      : { prompt: `${question} You can leave this empty.`, isOptional: true },
  );
  return { ...changes, note: note || undefined };
}

export const askClosure = async (row: Row, listing: Listing): Promise<Changes> =>
  withNote(row, await pick(`Close ${row.id} as`, closuresOf(listing)));

async function askStatus(row: Row, listing: Listing): Promise<Changes> {
  const unfinished: Choice<Changes>[] = [
    { label: "Open", value: { status: "open" } },
    { label: "In progress", value: { status: "in-progress" } },
    { label: listing.version === 1 ? "Deferred" : "Blocked", value: { status: "blocked" } },
  ];
  return withNote(row, await pick(`The status of ${row.id}`, [...unfinished, ...closuresOf(listing)]));
}

export async function askChange(row: Row, listing: Listing): Promise<Changes> {
  const { id, rating } = row;
  const column = (label: string, current: string, value: () => Promise<Changes>): Choice<() => Promise<Changes>> => ({
    label: withoutIcons(label),
    description: withoutIcons(headline(current, 80)),
    value,
  });
  // An input box holds one line, so a text that comes back unchanged must not lose its line ends.
  const askText = async (prompt: string, text: string, isOptional = false): Promise<string> => {
    const value = text.replace(/\s+/g, " ").trim();
    const answer = await ask({ prompt, value, isOptional });
    return answer === value ? text : answer;
  };
  const axes: Axis[] = listing.preset === "lean" ? ["urgency", "fixEffort"] : AXES;
  const askNext = await pick(`What changes in ${id}?`, [
    column("Target", row.target ?? "", async () => ({
      target: await pick(`When is ${id} due?`, targetChoices(listing.preset, row.target)),
    })),
    column("Status", row.status, () => askStatus(row, listing)),
    column("Finding", row.finding, async () => ({ finding: await askText(`What is ${id} about?`, row.finding) })),
    ...axes.map((axis) =>
      column(AXIS_TITLES[axis], rating[axis] ?? "", async () => ({
        [axis]: await pick(AXIS_TITLES[axis], choicesOf(RATING_SCALES[axis], rating[axis])),
      })),
    ),
    ...Object.entries(row.extra).map(([title, text]) =>
      column(title, text, async () => ({ extra: { [title]: await askText("The new value", text, true) } })),
    ),
    column("Add a note", "", async () => ({ note: await ask({ prompt: `A dated line for the detail of ${id}` }) })),
  ]);
  return askNext();
}
