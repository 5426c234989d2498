import * as z from "zod/mini";
import { LEVELS, TRACKS, VERDICTS } from "../../../journal/model";
import { defineTool } from "../tool";
import { about, anywhere, filled, Findings, maybe, pagedReply, paging, reply, text, texts } from "./fields";

const slug = about(filled, "The investigation, from journal_start.");
const words = z.optional(filled);
const symptoms = { expected: words, actual: words, reproduction: maybe(filled, "The steps, in words.") };
const link = {
  evidence: maybe(z.array(filled), "Ids such as E2."),
  necessary: maybe(z.boolean(), "Would the bug be gone without this?"),
};

const progress = { slug: text, stage: text, needs: about(texts, "What the next gate lacks, each with its call.") };

export const JOURNAL_START = defineTool({
  name: "journal_start",
  title: "Start an investigation",
  description:
    "Start here for a bug whose cause you do not know. Opens a journal in .planning/debug, which the user follows " +
    "live, and recalls similar past bugs. Its stages are gathering, investigating, fixing, verifying and " +
    "awaiting_human_verify, each behind a gate. Every reply says what the next gate needs and which call supplies it. " +
    "Do not change the code under suspicion before the stage fixing.",
  effect: "records",
  usesGitHub: true,
  input: z.strictObject({
    trigger: maybe(filled, "The report in one line. Needed unless you give `issue`."),
    ...symptoms,
    error: maybe(filled, "A stack trace or log. You get its frames in this project, and suspect commits."),
    track: maybe(z.enum(TRACKS), "quick is the default; deep also asks for a chain of whys."),
    diagnoseOnly: maybe(z.boolean(), "End at the root cause, with no fix."),
    issue: maybe(z.int().check(z.minimum(1)), "In place of all those: the number of a GitHub issue."),
    ...anywhere,
  }),
  output: z.object({ ...reply, ...progress, found: text, similar: texts }),
});

export const JOURNAL_SHOW = defineTool({
  name: "journal_show",
  title: "Read investigations",
  description:
    "Read an investigation to resume it: its symptoms, what is ruled out, and what its next gate needs. With no slug, " +
    "list the investigations.",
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
    "Record your reasoning in an investigation, and move it on. Give any of the parts: they apply in the order " +
    "listed, and if one is refused none is recorded. Ids count up: H1, H2 for hypotheses, E1 for evidence, W1 for " +
    "whys. Only the user can override a gate, approve a fix that outgrows its plan, or resolve.",
  effect: "records",
  input: z.strictObject({
    slug,
    symptoms: z.optional(z.strictObject(symptoms)),
    skip: maybe(
      z.strictObject({ check: z.enum(["reproduction", "suite", "echo"]), reason: filled }),
      "Only for a check that cannot be made. The user sees it as a concern.",
    ),
    design: maybe(filled, "At a stop: whether the design itself is at fault, and why."),
    hypotheses: maybe(z.array(z.strictObject({ claim: filled, prediction: words, test: words })), "New ones."),
    testing: maybe(filled, "The id of the hypothesis that you now test."),
    evidence: z.optional(
      z.array(
        z.strictObject({
          checked: filled,
          found: filled,
          at: maybe(filled, "path:line"),
          supports: maybe(filled, "The id of a hypothesis."),
          refutes: words,
        }),
      ),
    ),
    conclude: z.optional(
      z.strictObject({ id: filled, verdict: z.enum(VERDICTS), found: maybe(filled, "The evidence, if it is new.") }),
    ),
    whys: maybe(
      z.array(
        z.strictObject({
          answer: words,
          parent: maybe(filled, "The why that this one explains."),
          ...link,
          id: maybe(filled, "Only to amend a why."),
        }),
      ),
      "For the deep track: a chain of three to five.",
    ),
    rootCause: z.optional(
      z.strictObject({ text: about(filled, 'As "X, at file:line, because Y".'), explainsSymptoms: z.boolean() }),
    ),
    plan: z.optional(
      z.strictObject({
        files: about(z.array(filled).check(z.minLength(1)), "Every file that the fix will change, tests included."),
        confidence: z.enum(LEVELS),
      }),
    ),
    fix: maybe(filled, "What you changed, once the code is edited. Git supplies the files."),
    fixFiles: maybe(z.array(filled).check(z.minLength(1)), "Only for a fix that is older than the investigation."),
    fixFailed: maybe(filled, "Why the fix did not work. It goes back to investigating."),
    handOff: maybe(filled, "Why you are stuck. It writes a hand-off, and blocks the investigation."),
    moveTo: z.optional(z.enum(["investigating", "fixing", "diagnosed", "verifying", "awaiting_human_verify"])),
    ...anywhere,
  }),
  output: z.object({ ...reply, ...progress }),
});

export const JOURNAL_CHECK = defineTool({
  name: "journal_check",
  title: "Run a check of an investigation",
  description:
    "Make a check that a gate needs, and record its real result. It runs only the project's own test command, so " +
    "first add a test that fails because of the bug. reproduction: the tests fail now. After the fix is recorded, " +
    "red-green: they fail without the fix and pass with it; suite: they pass; logging: the fix adds no debug output; " +
    "echo: as echo_fix, and each BUG must then go through echo_apply or echo_defer.",
  effect: "runs",
  input: z.strictObject({
    slug,
    check: z.enum(["reproduction", "red-green", "suite", "logging", "echo"]),
    expectOutput: maybe(filled, "For reproduction and red-green: a failure counts only if it prints this."),
    times: maybe(z.int().check(z.minimum(1), z.maximum(100)), "For reproduction of a flaky bug: how many runs."),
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
