import * as z from "zod/mini";
import { LEVELS, TRACKS, VERDICTS } from "../../../journal/model";
import { defineTool } from "../tool";
import { about, anywhere, filled, Findings, maybe, pagedReply, paging, reply, text, texts } from "./fields";

const slug = filled;
const words = z.optional(filled);
const symptoms = { expected: words, actual: words, reproduction: z.optional(filled) };
const link = {
  evidence: z.optional(z.array(filled)),
  necessary: maybe(z.boolean(), "Would the bug be gone without this?"),
};

const progress = { slug: text, stage: text, needs: about(texts, "What the next gate lacks, each with its call.") };

export const JOURNAL_START = defineTool({
  name: "journal_start",
  title: "Start an investigation",
  description:
    "Start here for a bug whose cause you do not know. Each reply says what the next stage needs. Change no " +
    "suspect code before the stage fixing.",
  effect: "records",
  usesGitHub: true,
  input: z.strictObject({
    trigger: maybe(filled, "The report in one line."),
    ...symptoms,
    error: maybe(filled, "A stack trace or log."),
    track: z.optional(z.enum(TRACKS)),
    diagnoseOnly: z.optional(z.boolean()),
    issue: maybe(z.int().check(z.minimum(1)), "Or a GitHub issue."),
    ...anywhere,
  }),
  output: z.object({ ...reply, ...progress, found: text, similar: texts }),
});

export const JOURNAL_SHOW = defineTool({
  name: "journal_show",
  title: "Read investigations",
  description: "Read an investigation to resume it, or with no slug list them.",
  effect: "reads",
  input: z.strictObject({ slug: words, ...paging, ...anywhere }),
  output: z.object({
    ...pagedReply,
    ...progress,
    journal: text,
    investigations: z.optional(z.array(z.object({ slug: z.string(), stage: z.string(), title: z.string() }))),
  }),
});

/**
 * The steps that an agent may take, and no others: there is no override, no result of a check, no approval, no
 * confirmation, no change of track or depth, and no command or expression that something might later run.
 */
export const JOURNAL_RECORD = defineTool({
  name: "journal_record",
  title: "Record in an investigation",
  description:
    "Record reasoning in an investigation and move it on. Parts apply in order, all or none. Ids count up: H1 " +
    "(hypothesis), E1 (evidence), W1 (why).",
  effect: "records",
  input: z.strictObject({
    slug,
    symptoms: z.optional(z.strictObject(symptoms)),
    skip: maybe(
      z.strictObject({ check: z.enum(["reproduction", "suite", "echo"]), reason: filled }),
      "Only if it cannot be made.",
    ),
    design: maybe(filled, "At a stop: is the design at fault?"),
    hypotheses: z.optional(z.array(z.strictObject({ claim: filled, prediction: words, test: words }))),
    testing: maybe(filled, "A hypothesis id."),
    evidence: z.optional(
      z.array(
        z.strictObject({
          checked: filled,
          found: filled,
          at: maybe(filled, "path:line"),
          supports: maybe(filled, "A hypothesis id."),
          refutes: words,
        }),
      ),
    ),
    conclude: z.optional(z.strictObject({ id: filled, verdict: z.enum(VERDICTS), found: z.optional(filled) })),
    whys: maybe(
      z.array(
        z.strictObject({
          answer: words,
          parent: z.optional(filled),
          ...link,
          id: maybe(filled, "To amend one."),
        }),
      ),
      "Deep track: three to five.",
    ),
    rootCause: z.optional(
      z.strictObject({ text: about(filled, 'As "X, at file:line, because Y".'), explainsSymptoms: z.boolean() }),
    ),
    plan: z.optional(
      z.strictObject({
        files: about(z.array(filled).check(z.minLength(1)), "All to change, tests too."),
        confidence: z.enum(LEVELS),
      }),
    ),
    fix: maybe(filled, "What you changed, once edited."),
    fixFiles: maybe(z.array(filled).check(z.minLength(1)), "Only for a fix made before the start."),
    fixFailed: z.optional(filled),
    handOff: maybe(filled, "Why you are stuck."),
    moveTo: z.optional(z.enum(["investigating", "fixing", "diagnosed", "verifying", "awaiting_human_verify"])),
    ...anywhere,
  }),
  output: z.object({ ...reply, ...progress }),
});

export const JOURNAL_CHECK = defineTool({
  name: "journal_check",
  title: "Run a check of an investigation",
  description:
    "Run a gate's check with the project's tests; first add one that fails by the bug. reproduction: they fail " +
    "now; red-green: they pass only with the fix; suite: they pass; logging: no debug output is left; echo: as " +
    "echo_fix.",
  effect: "runs",
  input: z.strictObject({
    slug,
    check: z.enum(["reproduction", "red-green", "suite", "logging", "echo"]),
    expectOutput: maybe(filled, "What the failure must print."),
    times: maybe(z.int().check(z.minimum(1), z.maximum(100)), "Runs, for a flaky bug."),
    ...paging,
    ...anywhere,
  }),
  output: z.object({
    ...pagedReply,
    ...progress,
    passed: z.boolean(),
    found: text,
    patterns: texts,
    findings: z.optional(Findings),
  }),
});
