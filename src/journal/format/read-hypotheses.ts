import { parseLocation } from "../location";
import { CATEGORIES, LEVELS, type Hypothesis } from "../model";
import { entriesOf } from "./entries";
import { identify, valueIn, type Entry, type Identified } from "./entry";
import type { Outline } from "./outline";
import { splitTables } from "./table";
import { isPlaceholder } from "./value";
import { LABELS } from "./vocabulary";
import { countIn, hypothesisStatusOf, oneOf } from "./words";

/** How Current Focus and Eliminated point to a listed hypothesis. */
export const referenceTo = ({ id, claim }: Hypothesis): string => `${id}: ${claim}`;

export const nextId = (prefix: string, taken: readonly { id: string }[]): string =>
  `${prefix}${taken.reduce((most, { id }) => (id.startsWith(prefix) ? Math.max(most, Number(id.slice(1))) : most), 0) + 1}`;

export const CONTINUED = "continued from above";

/** Where a hypothesis is written. A row or a heading has no room for more fields, so an item can continue it. */
export interface HypothesisEntries {
  id: string;
  origin: Entry;
  continuation?: Entry;
}

export function hypothesisEntries(outline: Outline): HypothesisEntries[] {
  const hasColumn = (row: Entry, key: string): boolean => row.fields.some(({ lead }) => lead.key === key);
  const strayRows = outline.sections
    .filter(({ name }) => !name)
    .flatMap(({ lines }) => splitTables(lines, LABELS.Hypotheses).rows)
    .filter((row) => hasColumn(row, "claim") && hasColumn(row, "status"));
  const listed = entriesOf(outline, "Hypotheses").filter(
    (entry) => entry.form !== "prose" || entry.label !== undefined || hasColumn(entry, "claim"),
  );
  const entries = [...strayRows, ...listed];
  const opening = entries.filter(({ title }) => title !== CONTINUED);
  const closedIds = new Set(identify(opening, "H").flatMap(({ id, entry }) => (entry.form === "item" ? [] : [id])));
  const isContinuation = ({ label = "", title }: Entry): boolean => title === CONTINUED && closedIds.has(label);
  const continuations = new Map(entries.filter(isContinuation).map((entry) => [entry.label, entry]));
  const origins = entries.filter((entry) => !isContinuation(entry));
  return identify(origins, "H").map(({ id, entry }) => ({ id, origin: entry, continuation: continuations.get(id) }));
}

export const eliminatedEntries = (outline: Outline): Identified[] => identify(entriesOf(outline, "Eliminated"), "X");

export function hypothesisFrom({ id, origin, continuation }: HypothesisEntries): Hypothesis {
  const value = (key: string): string => (continuation && valueIn(continuation, key)) || valueIn(origin, key);
  const { path, line } = parseLocation(value("at"));
  const expression = value("expression");
  return {
    id,
    claim: value("claim") || origin.title || origin.remainder,
    status: hypothesisStatusOf(value("status")),
    prediction: value("prediction"),
    test: value("test"),
    likelihood: oneOf(LEVELS, value("likelihood")),
    category: oneOf(CATEGORIES, value("category")),
    probe: expression && line ? { expression, path, line } : undefined,
    round: countIn(value("round")),
    note: isPlaceholder(value("evidence").replace("—", "")) ? "" : value("evidence"),
  };
}

interface Focus {
  hypothesis: string;
  test: string;
  expecting: string;
}

/** Whether a text is the claim of one of these, or starts with its id. */
export function refersToAny(hypotheses: readonly Hypothesis[]): (text: string) => boolean {
  const claims = new Set(hypotheses.map(({ claim }) => claim));
  const ids = new Set(hypotheses.map(({ id }) => id));
  return (text) => claims.has(text) || ids.has(/^\W*(H\d+)\b/.exec(text)?.[1] ?? "");
}

/** Those that are listed, and those that another tool left only under Eliminated or in Current Focus. */
export function readHypotheses(outline: Outline, focus: Focus): Hypothesis[] {
  const listed = hypothesisEntries(outline).map(hypothesisFrom);
  const rejected = listed.filter(({ status }) => status === "rejected");
  // Another tool's H1 under Eliminated need not be the H1 that Echofix gave its verdict, and its round, later.
  const references = new Set(rejected.filter(({ round }) => round).map(referenceTo));
  const refersToOthers = refersToAny(rejected.filter(({ round }) => !round));
  const isListed = (text: string): boolean => references.has(text) || refersToOthers(text);

  const eliminated = eliminatedEntries(outline)
    .map(({ id, entry }): Hypothesis => {
      const claim = valueIn(entry, "hypothesis") || entry.title || entry.remainder;
      const note = valueIn(entry, "evidence") || (claim === entry.remainder ? "" : entry.remainder);
      return { id, claim, status: "rejected", prediction: "", test: "", note };
    })
    .filter(({ claim }) => claim !== "" && !isListed(claim));

  const claim = focus.hypothesis;
  if (isPlaceholder(claim) || refersToAny([...listed, ...eliminated])(claim)) {
    return [...eliminated, ...listed];
  }
  const isBusy = listed.some(({ status }) => status === "testing");
  const status = /^\W*(root cause )?confirmed\b/i.test(claim) ? "confirmed" : isBusy ? "pending" : "testing";
  const id = nextId("H", listed);
  return [...eliminated, ...listed, { id, claim, status, prediction: focus.expecting, test: focus.test, note: "" }];
}
