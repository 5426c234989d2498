import { headline } from "../../ledger/format/text";
import { targetsOf, type Preset, type Row } from "../../ledger/model";
import { withoutIcons } from "../plain-text";
import type { Choice } from "../questions";
import { iconNameOf, TARGET_NAMES } from "./items";

const MOST_LISTED = 8;

/** The first few rows under a title, for a dialog; false where there are none. */
export function listed(title: string, rows: readonly { id: string; finding: string }[]): string | false {
  const shown = rows.slice(0, MOST_LISTED).map(({ id, finding }) => `${id} ${headline(finding, 56)}`);
  const more = rows.length > shown.length ? [`and ${rows.length - shown.length} more`] : [];
  return rows.length > 0 && [title, ...shown, ...more].join("\n");
}

export const choicesOf = (values: readonly string[], current?: string): Choice<string>[] =>
  values.map((value) => ({ label: value, description: value === current ? "current" : undefined, value }));

export const targetChoices = (preset: Preset, current?: string | null): Choice<string>[] =>
  targetsOf(preset).map((value) => ({
    label: TARGET_NAMES[value],
    description: [value, value === "THIS" && "blocks the release", value === current && "current"]
      .filter(Boolean)
      .join(" · "),
    value,
  }));

export const rowChoice = (row: Row): Choice<Row> => ({
  label: `$(${iconNameOf(row)}) ${row.id} ${withoutIcons(headline(row.finding, 100))}`,
  description: withoutIcons([row.target, headline(row.status, 20)].filter(Boolean).join(" · ")),
  value: row,
});
