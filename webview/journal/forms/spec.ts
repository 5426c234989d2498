import type { Step } from "../../../src/journal/step";
import type { Shown, SidebarRequest, Subject } from "../../../src/protocol/journal-sidebar";
import { capitalised } from "../words";

export type Option = readonly [value: string, text: string];

export interface Field {
  name: string;
  label: string;
  /** A check is "yes" or "". Picks are values, one a line. By default it is text, or a choice if it has options. */
  type?: "code" | "command" | "check" | "picks";
  options?: readonly Option[];
  initial?: string;
  /** `initial` is not what the journal has, so a change to it is no conflict. */
  isSuggested?: boolean;
  placeholder?: string;
  isRequired?: boolean;
  /** Behind "More". */
  isExtra?: boolean;
}

/** Reads what was entered. `trimmed` and `optional` drop the space around it. */
export interface Values {
  raw: (name: string) => string;
  trimmed: (name: string) => string;
  optional: (name: string) => string | undefined;
  /** Undefined while the field is as the journal has it, so that the file's own wording stays. */
  changed: (name: string) => string | undefined;
  lines: (name: string) => string[];
  oneOf: <Choice extends string>(name: string, choices: readonly Choice[]) => Choice | undefined;
}

export interface FormSpec {
  title?: string;
  hint?: string;
  /** Text to read before submitting. */
  preview?: string;
  submit: string;
  fields: Field[];
  request: (values: Values) => SidebarRequest;
}

export type FormContext = Shown & { subject: Subject; target?: string };
export type FormMaker = (context: FormContext) => FormSpec;

export function valuesOf(fields: readonly Field[], edits: Record<string, string>): Values {
  const initial = (name: string): string => {
    const field = fields.find((each) => each.name === name);
    return field?.initial ?? (field?.type === "picks" ? undefined : field?.options?.[0]?.[0]) ?? "";
  };
  const raw = (name: string): string => edits[name] ?? initial(name);
  const trimmed = (name: string): string => raw(name).trim();
  return {
    raw,
    trimmed,
    optional: (name) => trimmed(name) || undefined,
    changed: (name) => (raw(name) === initial(name) ? undefined : trimmed(name)),
    lines: (name) =>
      raw(name)
        .split("\n")
        .flatMap((line) => line.trim() || []),
    oneOf: (name, choices) => choices.find((choice) => choice === raw(name)),
  };
}

export const optionsOf = (words: readonly string[], none?: string): Option[] => [
  ...(none === undefined ? [] : [["", none] as const]),
  ...words.map((word) => [word, capitalised(word)] as const),
];

export const stepsFor = (subject: Subject, ...steps: Step[]): SidebarRequest => ({ kind: "steps", subject, steps });

/** What an observation says about a hypothesis. Absent while there is none. */
export function bearingField({ investigation: { hypotheses } }: FormContext, initial = "", isExtra = false): Field[] {
  const options = hypotheses.flatMap(({ id, claim }): Option[] => [
    [`supports ${id}`, `For ${id}: ${claim}`],
    [`refutes ${id}`, `Against ${id}: ${claim}`],
  ]);
  if (options.length === 0) return [];
  return [{ name: "bearing", label: "Speaks", options: [["", "For no hypothesis"], ...options], initial, isExtra }];
}

export function bearingOf(values: Values): { supports?: string; refutes?: string } {
  const [way, id] = values.raw("bearing").split(" ");
  return way ? { [way]: id } : {};
}
