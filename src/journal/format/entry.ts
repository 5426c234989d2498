import { findField, type Field } from "./fields";
import type { Line } from "./lines";

/** One hypothesis, piece of evidence or other member of a section that is a list. */
export interface Entry {
  /** Only an item can be given more fields. */
  form: "item" | "row" | "heading" | "prose";
  first: Line;
  last: Line;
  /** The id that it starts with, as in `- H1: text`. */
  label?: string;
  /** The text that it starts with, where that has no label or only an id. */
  head?: Field;
  title: string;
  fields: Field[];
  /** The text that no known field holds. */
  remainder: string;
}

export const valueIn = (entry: Entry, key: string): string => findField(entry.fields, key)?.value ?? "";

export interface Identified {
  id: string;
  entry: Entry;
}

/** The id that the file gives an entry. An `id` in Echofix's own form goes before a label, which a merge may repeat. */
export function writtenId(entry: Entry, prefix: string): string | undefined {
  const field = valueIn(entry, "id");
  if (new RegExp(`^${prefix}[1-9]\\d{0,8}$`).test(field)) return field;
  // Under Eliminated, another tool's number is that of its own hypothesis.
  if (prefix === "X") return undefined;
  const number = new RegExp(`^[*\\s]*${prefix}?(\\d{1,9})\\b`, "i").exec(entry.label ?? field)?.[1];
  return number === undefined ? undefined : `${prefix}${Number(number)}`;
}

/**
 * An entry without an id takes the lowest free number. New entries take a higher one than all, so it keeps that id.
 * Entries that have the same id, as after a merge, are told apart in the same way.
 */
export function identify(entries: readonly Entry[], prefix: string): Identified[] {
  const written = entries.map((entry) => writtenId(entry, prefix));
  const reserved = new Set(written);
  const used = new Set<string>();
  let free = 1;
  return entries.map((entry, index) => {
    let id = written[index];
    while (id === undefined || used.has(id)) {
      const candidate = `${prefix}${free++}`;
      if (!reserved.has(candidate)) id = candidate;
    }
    used.add(id);
    return { id, entry };
  });
}
