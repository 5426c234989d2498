import * as z from "zod/mini";
import {
  CATEGORIES,
  CHECK_RESULTS,
  DEPTHS,
  LEVELS,
  PRIORITIES,
  SEVERITIES,
  STAGES,
  STRENGTHS,
  TRACKS,
  VERDICTS,
} from "./model";

export const filled = z.string().check(z.regex(/\S/, "It must not be empty"));
const optionalText = z.optional(z.string());
const id = z.string().check(z.regex(/^[\w.-]+$/, "It must be an id such as H1"));
const line = z.int().check(z.minimum(1));
const path = z.string().check(z.regex(/^[^\p{Cc}]+$/u, "It must be the path of a file"));

export const Settings = z.object({
  track: z.optional(z.enum(TRACKS)),
  depth: z.optional(z.enum(DEPTHS)),
  diagnoseOnly: z.optional(z.boolean()),
  severity: z.optional(z.enum(SEVERITIES)),
  priority: z.optional(z.enum(PRIORITIES)),
});

export const Symptoms = z.object({
  expected: optionalText,
  actual: optionalText,
  errors: optionalText,
  reproduction: optionalText,
  started: optionalText,
  /** The shell command that reproduces the bug. Unlike the others, it can change at any stage. */
  command: optionalText,
});

const hypothesisDetails = {
  prediction: optionalText,
  test: optionalText,
  likelihood: z.optional(z.enum(LEVELS)),
  category: z.optional(z.enum(CATEGORIES)),
  probe: z.optional(z.object({ expression: filled, path, line })),
};

/** What an observation says about a hypothesis. */
export const Bearing = z.object({ supports: z.optional(id), refutes: z.optional(id) });

const observation = {
  checked: filled,
  found: filled,
  implication: optionalText,
  ...Bearing.shape,
  strength: z.optional(z.enum(STRENGTHS)),
  location: z.optional(z.object({ path, line: z.optional(line) })),
};

const link = { evidence: z.optional(z.array(id)), necessary: z.optional(z.boolean()) };

/** What the user saw of the values that a step replaces, by the step's own field names. See `seenFor`. */
const Seen = z.record(z.string(), z.union([z.string(), z.boolean(), z.array(z.string())]));
export type Seen = z.infer<typeof Seen>;
const seen = z.optional(Seen);

/** Every change that can be made to a journal. A field that is left out stays as it is. */
export const Step = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("settings"), ...Settings.shape, seen }),
  z.object({ kind: z.literal("symptoms"), ...Symptoms.shape, seen }),
  z.object({ kind: z.literal("next-action"), text: z.string(), seen }),
  z.object({ kind: z.literal("evidence"), ...observation }),
  z.object({
    kind: z.literal("check"),
    check: z.enum(["reproduction", "red-green", "suite", "logging", "echo"]),
    result: z.enum(CHECK_RESULTS),
    ...observation,
    checked: z.optional(filled),
  }),

  z.object({ kind: z.literal("add-hypothesis"), claim: filled, ...hypothesisDetails }),
  z.object({ kind: z.literal("edit-hypothesis"), id, claim: z.optional(filled), ...hypothesisDetails, seen }),
  z.object({ kind: z.literal("test-hypothesis"), id }),
  // `found` is recorded as evidence. It can be left out where evidence for this verdict exists.
  z.object({ kind: z.literal("conclude"), id, verdict: z.enum(VERDICTS), found: z.optional(filled) }),

  z.object({ kind: z.literal("add-why"), parent: z.optional(id), answer: filled, ...link }),
  z.object({ kind: z.literal("edit-why"), id, answer: z.optional(filled), ...link, seen }),
  z.object({ kind: z.literal("remove-why"), id, seen }),
  z.object({
    kind: z.literal("reflect"),
    invariant: optionalText,
    sideEffect: optionalText,
    triggerOrCause: optionalText,
    correctionOrWorkaround: optionalText,
    prevention: optionalText,
    seen,
  }),
  z.object({ kind: z.literal("root-cause"), text: filled, explainsSymptoms: z.boolean(), seen }),
  z.object({ kind: z.literal("plan"), files: z.array(path).check(z.minLength(1)), confidence: z.enum(LEVELS), seen }),

  z.object({
    kind: z.literal("fix"),
    description: filled,
    files: z.array(path).check(z.minLength(1)),
    base: z.optional(id),
    commit: z.optional(id),
  }),
  z.object({ kind: z.literal("approve-scope") }),
  z.object({ kind: z.literal("fail-fix"), reason: filled }),
  z.object({
    kind: z.literal("echo"),
    summary: filled,
    bugs: z.array(
      z.object({
        id,
        /** The id under which the journal has it, where its code was edited or its file moved since. */
        formerId: z.optional(id),
        location: filled,
        status: z.enum(["open", "fixed", "skipped", "deferred", "gone"]),
        reason: optionalText,
      }),
    ),
  }),
  z.object({ kind: z.literal("skip-sibling"), id, reason: filled }),

  z.object({ kind: z.literal("move"), to: z.enum(STAGES), override: z.optional(filled) }),
  z.object({ kind: z.literal("confirm"), note: z.optional(filled) }),
  z.object({ kind: z.literal("question-design"), answer: filled }),
  z.object({ kind: z.literal("hand-off"), reason: filled }),
  z.object({ kind: z.literal("abandon"), reason: filled }),
]);
export type Step = z.infer<typeof Step>;
export type StepOf<Kind extends Step["kind"]> = Extract<Step, { kind: Kind }>;
