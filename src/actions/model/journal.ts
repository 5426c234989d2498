import * as z from "zod/mini";
import { causalWhys, flattenWhys, MAX_WHY_DEPTH } from "../../journal/machine/whys";
import { CATEGORIES, type Investigation, LEVELS } from "../../journal/model";
import type { StepOf } from "../../journal/step";
import { maskSecrets } from "../../journal/tools/secrets";
import { ask, type Asker } from "../../model/ask";
import { Citation, Sentence } from "../../model/reply";
import { type Material, textMaterial } from "../../model/material";
import { mentionedFiles } from "../../model/mentioned-files";
import { listOr, remark, report } from "../../model/report";
import { prose } from "../../platform/markdown";
import { UserError } from "../../platform/user-error";
import type { JournalView } from "../journal/view";

const some = <Item>(item: z.ZodMiniType<Item>): z.ZodMiniType<Item[]> =>
  z.array(item).check(z.minLength(1), z.maxLength(5));

// No reply has a field for a verdict, evidence, a probe or a command: those open gates, or run.
const Hypotheses = z.strictObject({
  hypotheses: some(
    z.strictObject({
      claim: Sentence,
      prediction: Sentence,
      test: Sentence,
      likelihood: z.enum(LEVELS),
      category: z.enum(CATEGORIES),
    }),
  ),
});
const Whys = z.strictObject({ answers: some(Sentence) });
const PlanReview = z.strictObject({
  summary: Sentence,
  concerns: z.array(z.strictObject({ severity: z.enum(LEVELS), concern: Sentence, cites: z.array(Citation) })),
});

/** For text that goes into the journal, where later readers must see whose it is. */
export const credited = (text: string): string => `${text} (suggested by a model)`;

async function materialsOf({ root, investigation }: JournalView): Promise<Material[]> {
  const { trigger, symptoms, environment, hypotheses, evidence, whys, reflection, resolution, plan, fixAttempts } =
    investigation;
  const parts = { trigger, symptoms, environment, hypotheses, evidence, whys, reflection, resolution, plan };
  const masked = (_key: string, value: unknown): unknown =>
    typeof value === "string" ? maskSecrets(value) || undefined : value;
  const text = JSON.stringify({ ...parts, fixAttempts }, masked, 1).replaceAll("\\n", "\n");
  return [textMaterial("debug journal", text), ...(await mentionedFiles(root, text))];
}

export async function suggestHypotheses(view: JournalView, asker: Asker): Promise<StepOf<"add-hypothesis">[]> {
  const { reply } = await ask(asker, {
    task:
      "Suggest causes of the bug in this debug journal, likeliest first, and none that it already lists. " +
      "Each needs a prediction that could prove it wrong, and a test that a person can make.",
    materials: await materialsOf(view),
    reply: Hypotheses,
  });
  return reply.hypotheses.map((hypothesis) => ({ kind: "add-hypothesis", ...hypothesis }));
}

/** The end of the deepest chain that is still thought to be the cause. Undefined before the first why. */
export function lastWhy({ whys }: Investigation): { id: string; answer: string } | undefined {
  const deepest = flattenWhys(causalWhys(whys))
    .toSorted((a, b) => a.depth - b.depth)
    .at(-1);
  if (!deepest || deepest.depth < MAX_WHY_DEPTH) return deepest?.why;
  throw new UserError("whys-complete", {
    message: `${deepest.why.id} is already ${MAX_WHY_DEPTH} whys deep.`,
    nextStep: "State the root cause, or branch higher up.",
  });
}

export async function suggestWhys(view: JournalView, asker: Asker): Promise<string[]> {
  const question = lastWhy(view.investigation)?.answer ?? view.investigation.trigger;
  const { reply } = await ask(asker, {
    task: 'Why does the thing in the block "effect" happen? Give its likeliest direct causes, one sentence each.',
    materials: [textMaterial("effect", maskSecrets(question)), ...(await materialsOf(view))],
    reply: Whys,
  });
  return reply.answers;
}

/** A report in Markdown. */
export async function reviewFixPlan(view: JournalView, asker: Asker): Promise<string> {
  if (view.investigation.plan.files.length === 0) {
    throw new UserError("no-plan", {
      message: "This investigation has no fix plan yet.",
      nextStep: "Name the files that the fix will change, in the Debug Journal.",
    });
  }
  const { reply, shortened } = await ask(asker, {
    task:
      "Review the fix plan in this debug journal. Does it remove the root cause or only a trigger? " +
      "Does the evidence bear that cause out? Is a file missing or needless? What could it break?",
    materials: await materialsOf(view),
    reply: PlanReview,
  });
  const concerns = reply.concerns.map(({ severity, concern, cites }) => remark(`${severity}:`, concern, cites));
  const parts = [prose(reply.summary), "## Concerns", listOr(concerns, "The model names none.")];
  return report("Review of the fix plan", asker.model, parts, shortened);
}
