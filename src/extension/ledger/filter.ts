import { SECTION_TITLES, SECTIONS, STATES, type Preset, type Section } from "../../ledger/model";
import { RATING_SCALES } from "../../rating/rating";
import { type Choice, pick } from "../questions";
import type { Filter } from "./ledgers";
import { choicesOf, targetChoices } from "./pickers";

const AGES = [30, 90, 180, 365];

export function describeFilter({ section, target, urgency, status, age }: Filter): string | undefined {
  const limits = [
    section && SECTION_TITLES[section as Section],
    target,
    urgency,
    status,
    age && `unchanged for ${age} days`,
  ];
  const only = limits.filter(Boolean).join(", ");
  return only ? `Only: ${only}.` : undefined;
}

/** One more limit, on top of those that there are. */
export async function narrowed(filter: Filter, preset: Preset): Promise<Filter> {
  const values: Record<string, Choice<string | number>[]> = {
    section: SECTIONS.map((value) => ({ label: SECTION_TITLES[value], value })),
    target: targetChoices(preset),
    urgency: choicesOf(RATING_SCALES.urgency),
    status: choicesOf(STATES),
    age: AGES.map((value) => ({ label: `Unchanged for ${value} days`, value })),
  };
  const names = Object.keys(values).map((value) => ({ label: value.charAt(0).toUpperCase() + value.slice(1), value }));
  const name = await pick("Filter the ledger by", names);
  return { ...filter, [name]: await pick("Show only", values[name] ?? []) };
}
