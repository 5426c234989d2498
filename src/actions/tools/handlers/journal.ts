import { FIX_STAGES } from "../../../journal/machine/fix-steps";
import type { Location } from "../../../journal/model";
import { Refusal } from "../../../journal/need";
import type { Step } from "../../../journal/step";
import { UserError } from "../../../platform/user-error";
import { countOf } from "../../../platform/wording";
import { runAction } from "../../action";
import { analyseErrorAction } from "../../journal/evidence-tools";
import { listAction, newAction, showAction, stepAction } from "../../journal/investigations";
import { renderInvestigation } from "../../journal/render-investigation";
import { recordFixAction } from "../../journal/verification";
import type { JournalView, StepOutcome } from "../../journal/view";
import { investigateAction } from "../../triage/investigate";
import { brief, clip, few, paged, pagedText, plainStyle } from "../reply";
import { JOURNAL_RECORD, JOURNAL_SHOW, JOURNAL_START } from "../specs/journal";
import { implement, type HostContext, type InputOf, type ToolContext } from "../tool";
import { pathIn } from "../workspace";
import { standingOf } from "./progress";

const LONGEST_FOUND = 2000;

/** Without the gate at its end, which `standingOf` words for an agent. */
function journalText(view: JournalView): string {
  const text = renderInvestigation(view, plainStyle(view.root));
  return text.slice(0, text.lastIndexOf(`\nAt ${view.progress.stage}`));
}

export const journalStart = implement(JOURNAL_START, async ({ issue, error, ...details }, context: HostContext) => {
  if (issue !== undefined) {
    const view = await runAction(investigateAction, { issue }, context);
    const summary = `${view.isNew ? "Started" : "This issue has a journal already:"} ${view.investigation.path}`;
    return { summary, found: clip(journalText(view), LONGEST_FOUND), ...standingOf(view) };
  }
  if (details.trigger === undefined) {
    throw new UserError("bad-input", { message: "There is no report.", nextStep: "Give `trigger`, or `issue`." });
  }
  const started = await runAction(newAction, details, context);
  const { path } = started.investigation;
  const analysed =
    error === undefined ? undefined : await runAction(analyseErrorAction, { slug: path, text: error }, context);
  return {
    summary: `Started ${path}`,
    found: analysed && clip(analysed.found, LONGEST_FOUND),
    similar: few(
      started.similar.map((past) => `${past.path}:${past.line} ${brief(past.title, 60)}: ${past.rootCause}`),
    ),
    ...standingOf(analysed ?? started),
  };
});

export const journalShow = implement(JOURNAL_SHOW, async ({ slug, offset }, context: ToolContext) => {
  if (slug !== undefined) {
    const view = await runAction(showAction, { slug }, context);
    return pagedText(journalText(view), offset, (journal) => ({
      summary: view.investigation.path,
      journal,
      ...standingOf(view),
    }));
  }
  const { investigations } = await runAction(listAction, { all: true }, context);
  return paged(investigations, offset, (page) => ({
    summary: `${countOf(investigations.length, "investigation")}.`,
    investigations: page.map(({ slug, stage, title, problem }) => ({ slug, stage, title: brief(problem ?? title) })),
    next: investigations.length === 0 ? "journal_start opens one." : undefined,
  }));
});

function locationOf(root: string, at: string): Location {
  const [, path = at, line] = /^(.+?):(\d+)(?:[:-]\d+)?$/.exec(at) ?? [];
  return { path: pathIn(root, path), line: line === undefined ? undefined : Number(line) };
}

type Parts = InputOf<typeof JOURNAL_RECORD>;

/** They go through the schema of `stepAction` like anybody's. */
function stepsOf(parts: Parts, root: string): ({ kind: Step["kind"] } & Record<string, unknown>)[] {
  const { symptoms, skip, design, hypotheses = [], testing, evidence = [], conclude, whys = [] } = parts;
  const { rootCause, plan, fixFailed, handOff } = parts;
  const step = (kind: Step["kind"], fields: object | "" | undefined): { kind: Step["kind"] }[] =>
    fields ? [{ ...fields, kind }] : [];
  return [
    ...step("symptoms", symptoms),
    ...step("check", skip && { check: skip.check, result: "SKIPPED", found: skip.reason }),
    ...step("question-design", design && { answer: design }),
    ...hypotheses.flatMap((hypothesis) => step("add-hypothesis", hypothesis)),
    ...step("test-hypothesis", testing && { id: testing }),
    ...evidence.flatMap((seen) => step("evidence", { ...seen, location: seen.at && locationOf(root, seen.at) })),
    ...step("conclude", conclude),
    ...whys.flatMap((why) => step(why.id === undefined ? "add-why" : "edit-why", why)),
    ...step("root-cause", rootCause),
    ...step("plan", plan && { ...plan, files: plan.files.map((file) => pathIn(root, file)) }),
    ...step("fail-fix", fixFailed && { reason: fixFailed }),
    ...step("hand-off", handOff && { reason: handOff }),
  ];
}

/** Widening the plan afterwards would stand in for the user's yes to a fix that outgrows it. */
async function refuseLatePlan(slug: string, context: ToolContext): Promise<void> {
  const { stage } = (await runAction(showAction, { slug }, context)).investigation;
  if (!FIX_STAGES.some((each) => each === stage)) return;
  throw new Refusal({
    message: "The plan stays as it is once fixing has begun.",
    nextStep: "Record the fix. If it changes other files, the user will be asked to approve that.",
  });
}

export const journalRecord = implement(JOURNAL_RECORD, async (parts, context: ToolContext) => {
  const { slug, fix, moveTo } = parts;
  const steps = stepsOf(parts, context.cwd);
  const move = moveTo ? [{ kind: "move", to: moveTo }] : [];
  if (fix === undefined ? steps.length + move.length === 0 : steps.length > 0) {
    throw new UserError("bad-input", {
      message: fix === undefined ? "There is nothing to record." : "A fix is recorded in a call of its own.",
      nextStep:
        fix === undefined ? "Give a part, such as `hypotheses` or `moveTo`." : "Give `fix` with nothing but `moveTo`.",
    });
  }
  if (parts.plan) await refuseLatePlan(slug, context);
  const take = (all: object[]): Promise<StepOutcome> =>
    runAction(stepAction, { slug, steps: all }, { ...context, isNamed: true });

  const files = parts.fixFiles?.map((file) => pathIn(context.cwd, file));
  let outcome =
    fix === undefined
      ? await take([...steps, ...move])
      : await runAction(recordFixAction, { slug, description: fix, files }, context);
  const { added, warnings } = outcome;
  if (fix !== undefined && moveTo) {
    // The fix is made whatever the gate says, and the user can approve only one that is recorded.
    outcome = await take(move).catch((error: unknown) => {
      if (!(error instanceof Refusal)) throw error;
      warnings.push(`The fix is recorded, but the move was refused: ${error.message}`);
      return outcome;
    });
  }
  return {
    summary: brief(`Recorded${added.length > 0 ? ` ${added.join(", ")}` : ""}.`, 500),
    notes: few(warnings),
    ...standingOf(outcome),
  };
});
