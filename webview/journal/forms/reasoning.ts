import { formatLocation, parseLocation } from "../../../src/journal/location";
import { flattenWhys } from "../../../src/journal/machine/whys";
import { CATEGORIES, type Hypothesis, type Journal, LEVELS, STRENGTHS } from "../../../src/journal/model";
import type { StepOf } from "../../../src/journal/step";
import { oneLine } from "../../../src/platform/wording";
import { asSeen } from "./tools";
import { bearingField, bearingOf, type Field, type FormMaker, type FormSpec, optionsOf, stepsFor } from "./spec";

export const isConcluded = ({ status }: Hypothesis): boolean => status === "confirmed" || status === "rejected";

export const symptoms: FormMaker = ({ subject, investigation: { symptoms: stated, stage } }) => {
  const all: (Field & { name: keyof Journal["symptoms"] })[] = [
    { name: "expected", label: "Expected" },
    { name: "actual", label: "Actual" },
    { name: "errors", label: "Errors", type: "code", isExtra: true },
    { name: "reproduction", label: "Steps to reproduce", isExtra: true },
    { name: "started", label: "Since when", isExtra: true },
    { name: "command", label: "Command that reproduces it", type: "code", isExtra: true },
  ];
  const fields = all
    .filter(({ name }) => stage === "gathering" || name === "command" || stated[name] === "")
    .map((field) => ({ ...field, initial: stated[field.name], isExtra: field.isExtra && stage === "gathering" }));
  return {
    hint: stage === "gathering" ? undefined : "Stated symptoms are fixed once gathering ends.",
    submit: "Save",
    fields,
    request: (values) =>
      stepsFor(subject, {
        kind: "symptoms",
        ...Object.fromEntries(fields.map(({ name }) => [name, values.changed(name)])),
      }),
  };
};

/** `target` is a hypothesis to edit, or the category of a new one. */
export const hypothesis: FormMaker = ({ subject, investigation, target }) => {
  const known = investigation.hypotheses.find(({ id }) => id === target);
  const category = known?.category ?? CATEGORIES.find((each) => each === target);
  const wording: Field[] = [
    { name: "claim", label: "What might cause it?", initial: known?.claim, isRequired: true },
    { name: "prediction", label: "If so, what would you see?", initial: known?.prediction, isExtra: !known },
    { name: "test", label: "How to test it", initial: known?.test, isExtra: true },
  ];
  const sorting: Field[] = [
    { name: "category", label: "Category", options: optionsOf(CATEGORIES, "None"), initial: category },
    { name: "likelihood", label: "Likelihood", options: optionsOf(LEVELS, "Unknown"), initial: known?.likelihood },
  ];
  return {
    submit: known ? "Save" : "Add",
    fields: [...(known && isConcluded(known) ? [] : wording), ...sorting.map((each) => ({ ...each, isExtra: !known }))],
    request(values) {
      const details = {
        prediction: values.changed("prediction"),
        test: values.changed("test"),
        category: values.oneOf("category", CATEGORIES),
        likelihood: values.oneOf("likelihood", LEVELS),
      };
      return known
        ? stepsFor(subject, { kind: "edit-hypothesis", id: known.id, claim: values.changed("claim"), ...details })
        : stepsFor(subject, { kind: "add-hypothesis", claim: values.trimmed("claim"), ...details });
    },
  };
};

export const predict: FormMaker = ({ subject, investigation: { hypotheses }, target }) => {
  const open = hypotheses.filter((each) => !isConcluded(each));
  const chosen = open.find(({ id }) => id === target) ?? open.find(({ status }) => status === "testing") ?? open[0];
  const { probe } = chosen ?? {};
  const options = open.map(({ id, claim }) => [id, `${id}: ${claim}`] as const);
  const which: Field[] = target
    ? []
    : [{ name: "id", label: "Hypothesis", options, initial: chosen?.id, isSuggested: true }];
  return {
    title: "Test a prediction in the debugger",
    submit: "Watch",
    fields: [
      ...which,
      {
        name: "expression",
        label: "True if the hypothesis holds",
        type: "command",
        placeholder: "cart.total < 0",
        initial: asSeen(probe?.expression ?? ""),
        isRequired: true,
      },
      {
        name: "at",
        label: "At",
        placeholder: "file:line, or the cursor's line",
        initial: probe && formatLocation(probe),
      },
    ],
    request: (values) => ({
      kind: "predict",
      subject,
      id: target ?? values.raw("id"),
      expression: values.trimmed("expression"),
      at: values.trimmed("at"),
    }),
  };
};

export const conclude =
  (verdict: StepOf<"conclude">["verdict"], submit: string): FormMaker =>
  ({ subject, target = "" }) => ({
    submit,
    fields: [{ name: "found", label: "What did you find?", isRequired: true }],
    request: (values) => stepsFor(subject, { kind: "conclude", id: target, verdict, found: values.trimmed("found") }),
  });

export const evidence: FormMaker = (context) => ({
  submit: "Add",
  fields: [
    { name: "checked", label: "What did you check?", isRequired: true },
    { name: "found", label: "What did you find?", isRequired: true },
    ...bearingField(context, context.target ? `supports ${context.target}` : ""),
    { name: "implication", label: "What follows from it?", isExtra: true },
    { name: "location", label: "Location", placeholder: "file:line", isExtra: true },
    { name: "strength", label: "Kind", options: optionsOf(STRENGTHS, "Not stated"), isExtra: true },
  ],
  request: (values) =>
    stepsFor(context.subject, {
      kind: "evidence",
      checked: values.trimmed("checked"),
      found: values.trimmed("found"),
      implication: values.optional("implication"),
      location: values.optional("location") ? parseLocation(values.trimmed("location")) : undefined,
      strength: values.oneOf("strength", STRENGTHS),
      ...bearingOf(values),
    }),
});

/** `target` is the why to edit or, for a new one, its parent. */
export const why =
  (kind: "add-why" | "edit-why"): FormMaker =>
  ({ subject, investigation, target }): FormSpec => {
    const edited = kind === "edit-why" ? target : undefined;
    const known = flattenWhys(investigation.whys).find((each) => each.why.id === edited)?.why;
    const options = investigation.evidence.map(({ id, found }) => [id, `${id} ${oneLine(found)}`] as const).reverse();
    const picks: Field = { name: "evidence", label: "Evidence", type: "picks", options };
    return {
      submit: edited ? "Save" : "Add",
      fields: [
        { name: "answer", label: "Why?", placeholder: "Because…", initial: known?.answer, isRequired: true },
        ...(options.length > 0 ? [{ ...picks, initial: known?.evidence.join("\n") }] : []),
        {
          name: "necessary",
          label: "Would the bug be gone without this?",
          options: optionsOf(["yes", "no"], "Not sure"),
          initial: known?.necessary === undefined ? "" : known.necessary ? "yes" : "no",
        },
      ],
      request(values) {
        const necessary = values.optional("necessary") ? values.raw("necessary") === "yes" : undefined;
        const link = { answer: values.trimmed("answer"), evidence: values.lines("evidence"), necessary };
        return stepsFor(
          subject,
          edited ? { kind: "edit-why", id: edited, ...link } : { kind: "add-why", parent: target, ...link },
        );
      },
    };
  };

export const removeWhy: FormMaker = ({ subject, investigation, target = "" }) => {
  const known = flattenWhys(investigation.whys).find((each) => each.why.id === target)?.why;
  const branch = flattenWhys(known ? [known] : []);
  const lines = branch.flatMap(({ why: { id, answer, notes = [] }, depth }) =>
    [`${id}: ${answer}`, ...notes.map((note) => `  ${note}`)].map((line) => "  ".repeat(depth - 1) + line),
  );
  const lowestFirst = branch.map(({ why: { id } }) => ({ kind: "remove-why", id }) as const).reverse();
  return {
    title: `Remove ${target}, with all that is below it?`,
    preview: lines.join("\n"),
    hint: 'The text stays in the file, under "Earlier text".',
    submit: "Remove",
    fields: [],
    request: () => stepsFor(subject, ...lowestFirst),
  };
};

export const REFLECTIONS: Record<keyof Journal["reflection"], string> = {
  invariant: "Broken invariant",
  sideEffect: "First unintended side effect",
  triggerOrCause: "Symptom, trigger and cause",
  correctionOrWorkaround: "Correction or workaround",
};

export const reflect: FormMaker = ({ subject, investigation: { reflection, resolution } }) => {
  const answers: Record<string, string> = { ...reflection, prevention: resolution.prevention };
  const labels = Object.entries({ ...REFLECTIONS, prevention: "How to prevent it" });
  return {
    submit: "Save",
    fields: labels.map(([name, label]) => ({ name, label, initial: answers[name] })),
    request: (values) =>
      stepsFor(subject, {
        kind: "reflect",
        ...Object.fromEntries(labels.map(([name]) => [name, values.changed(name)])),
      }),
  };
};

export const rootCause: FormMaker = ({ subject, investigation: { resolution } }) => ({
  submit: "Save",
  fields: [
    {
      name: "text",
      label: "Root cause",
      placeholder: "X, at file:line, because Y",
      initial: resolution.rootCause,
      isRequired: true,
    },
    {
      name: "explains",
      label: "It explains every symptom",
      type: "check",
      initial: resolution.explainsSymptoms ? "yes" : "",
    },
  ],
  request: (values) =>
    stepsFor(subject, {
      kind: "root-cause",
      text: values.trimmed("text"),
      explainsSymptoms: values.raw("explains") !== "",
    }),
});

export const plan: FormMaker = ({ subject, investigation: { plan: planned, resolution } }) => {
  const files = planned.files.join("\n") || /([\w@./-]+\.\w+):\d+/.exec(resolution.rootCause)?.[1];
  return {
    submit: "Save",
    fields: [
      { name: "files", label: "Files to change, one a line", type: "code", initial: files, isRequired: true },
      { name: "confidence", label: "Confidence", options: optionsOf(LEVELS), initial: planned.confidence ?? "medium" },
    ],
    request: (values) =>
      stepsFor(subject, {
        kind: "plan",
        files: values.lines("files"),
        confidence: values.oneOf("confidence", LEVELS) ?? "medium",
      }),
  };
};
