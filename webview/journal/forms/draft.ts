import { seenFor } from "../../../src/journal/machine/conflict";
import type { Journal } from "../../../src/journal/model";
import type { Step } from "../../../src/journal/step";
import { type Field, valuesOf } from "./spec";

/** By field: what was entered, and what the file had there when the user began. */
export interface Draft {
  edits: Record<string, string>;
  bases: Record<string, string>;
}

export interface Conflict {
  name: string;
  /** Missing where the file's change has taken the field out of the form. */
  field?: Field;
  mine: string;
  theirs: string;
}

const inFile = (fields: readonly Field[], name: string): string => valuesOf(fields, {}).raw(name);

const without = (values: Record<string, string>, name: string): Record<string, string> =>
  Object.fromEntries(Object.entries(values).filter(([key]) => key !== name));

export const withEdit = ({ edits, bases }: Draft, fields: readonly Field[], name: string, value: string): Draft => ({
  edits: { ...edits, [name]: value },
  bases: { [name]: inFile(fields, name), ...bases },
});

/** The user has seen what the file has now. Without a value, the field follows the file again. */
export function settled({ edits, bases }: Draft, fields: readonly Field[], name: string, value?: string): Draft {
  const rest = { edits: without(edits, name), bases: without(bases, name) };
  return value === undefined ? rest : withEdit(rest, fields, name, value);
}

export function conflictsIn({ edits, bases }: Draft, fields: readonly Field[]): Conflict[] {
  return Object.entries(edits).flatMap(([name, mine]): Conflict[] => {
    const [field, theirs, base] = [fields.find((each) => each.name === name), inFile(fields, name), bases[name]];
    if (base === undefined || field?.isSuggested) return [];
    if (!field) return mine === base ? [] : [{ name, mine, theirs }];
    return theirs === base || theirs === mine.trim() ? [] : [{ name, field, mine, theirs }];
  });
}

/** The page lags behind the file, so a step says what the page showed, and is refused if that has changed. */
export const asShown = (journal: Journal, step: Step): Step => ({ ...step, seen: seenFor(journal, step) }) as Step;
