import { diffOfEdits } from "../../../echo";
import { currentFix } from "../../../journal/machine/gates";
import { isOpen as isUnfinished } from "../../../journal/machine/progress";
import { shortHash } from "../../../platform/git-objects";
import { LineIndex } from "../../../platform/positions";
import { UserError } from "../../../platform/user-error";
import { countOf } from "../../../platform/wording";
import { runAction } from "../../action";
import { echoAction } from "../../echo/action";
import type { SkippedFix } from "../../echo/fix-model";
import type { PlannedFile } from "../../echo/fix-plan";
import type { EchoSession } from "../../echo/session";
import { historyAction } from "../../history/action";
import { recordEchoAction } from "../../journal/echo";
import { showAction } from "../../journal/investigations";
import { brief, clip, few, paged } from "../reply";
import { ECHO_APPLY, ECHO_DEFER, ECHO_FIX, ECHO_HISTORY } from "../specs/echo";
import { implement } from "../tool";
import { pathIn } from "../workspace";
import { applyPlan } from "./apply-plan";
import { echoContextOf, type ParsingContext } from "./echoes";
import { describeEcho, echoInputOf, isOpen, listed, placeOf, tally } from "./findings";
import { standingOf } from "./progress";

const LONGEST_DIFF = 3000;

export const echoFix = implement(ECHO_FIX, async (input, context: ParsingContext) => {
  const paths = input.paths?.map((path) => pathIn(context.cwd, path));
  const { types, all, accept, reject } = input;
  const session = await runAction(
    echoAction,
    { ...echoInputOf(input), paths, types, all, accept, reject },
    echoContextOf(context),
  );
  context.echoes.keep({ session });
  const result = session.result();
  return paged(listed(result, input.showOk), input.offset, (page) => describeEcho(result, page, session));
});

const unsavedText = (path: string, { unsaved, files }: ParsingContext): string | undefined =>
  unsaved?.has(path) ? files.read(path) : undefined;

/** Matches the files of the findings again, since the agent edits and moves them between calls. */
async function catchUp(session: EchoSession, context: ParsingContext): Promise<void> {
  await session.followMoves();
  for (const path of new Set(session.result().findings.map((finding) => session.absolutePath(finding)))) {
    session.refresh(path, unsavedText(path, context));
  }
}

/** The agent holds the ids from before a file was moved. */
function currentIds(session: EchoSession, ids: readonly string[]): string[] {
  const { findings } = session.result();
  return ids.map(
    (id) =>
      (findings.find((each) => each.id === id) ?? findings.find((each) => each.formerIds?.includes(id)))?.id ?? id,
  );
}

/** Brings saved reports and the investigation up to date, and gives the way on. */
async function settle(session: EchoSession, context: ParsingContext, ids: readonly string[]): Promise<string> {
  await session.syncReport();
  const { findings } = session.result();
  const left = findings.some(isOpen) ? `Still open: ${tally(findings)}.` : "No finding is open.";
  const recorded = context.echoes.ofJournal(session.root);
  if (recorded) await catchUp(recorded.session, context);
  const concernsIt = recorded?.session.result().findings.some(({ id }) => ids.includes(id));
  if (recorded?.journal && concernsIt) {
    const { path: slug, fixId } = recorded.journal;
    const view = await runAction(showAction, { slug }, context).catch(() => undefined);
    // The echo of an earlier fix must not pass for that of the current one.
    if (view && isUnfinished(view.progress.stage) && currentFix(view.investigation)?.id === fixId) {
      await recorded.session.readLedger();
      const outcome = await runAction(recordEchoAction, { slug, result: recorded.session.result() }, context);
      const { needs = [], next } = standingOf(outcome);
      return [left, ...needs, next].join(" ");
    }
  }
  return findings.some(isOpen) ? left : `${left} Run the tests, and call guard_add to keep the bug from coming back.`;
}

function diffOf({ path, before, edits }: PlannedFile): string {
  const lines = diffOfEdits(new LineIndex(before), edits, 0).flat();
  return [
    path,
    ...lines.map(({ sign, line, text }) => `${String(line ?? "").padStart(4)} ${sign} ${clip(text, 200)}`),
  ].join("\n");
}

function noteOn({ id, path, reason, unsafe, takenBack }: SkippedFix): string {
  if (takenBack) return `Took back ${id} in ${path}, which made the check worse: ${reason}`;
  return `Skipped ${id} in ${path}${unsafe ? " as unsafe" : ""}: ${reason}`;
}

const caveatsIn = ({ path, fixes }: PlannedFile): string[] =>
  fixes.flatMap(({ range, caveat }) => (caveat ? `Unsafe edit at ${path}:${range.start.line}: ${caveat}` : []));

/** Sentences to end a summary with, since its notes list only a few. */
function countsOf(skipped: readonly SkippedFix[]): string {
  const unsafe = skipped.filter((each) => each.unsafe).length;
  const takenBack = skipped.filter((each) => each.takenBack).length;
  return (
    (takenBack > 0 ? ` Took back ${countOf(takenBack, "edit")}.` : "") +
    (unsafe > 0 ? ` Left ${countOf(unsafe, "unsafe edit")}: to make one anyway, name its id or set unsafe.` : "")
  );
}

export const echoApply = implement(ECHO_APPLY, ({ ids: wanted, dryRun, unsafe }, context: ParsingContext) =>
  context.echoes.inTurn(async () => {
    const named = wanted.filter((id) => id.toLowerCase() !== "bug");
    const { session } = context.echoes.having(context.cwd, named);
    await session.followMoves();
    const bugs = session.result().findings.filter((each) => isOpen(each) && each.verdict === "BUG");
    const picked = currentIds(session, named);
    const inBulk = named.length < wanted.length ? bugs.map(({ id }) => id).filter((id) => !picked.includes(id)) : [];
    const plan = await session.planFixes([...picked, ...inBulk], {
      currentText: (path) => unsavedText(path, context),
      onlyIfSafe: unsafe ? [] : inBulk,
    });
    context.signal?.throwIfAborted();

    const applied = dryRun ? { ...plan, notes: [] } : await applyPlan(plan, context);
    const [done, skipped, left] = [applied.files, applied.skipped.map(noteOn), countsOf(applied.skipped)];
    if (done.length === 0 && skipped.length > 0) {
      const nextStep = "Echo again to see what is left, and edit by hand what has no edit." + left;
      throw new UserError("nothing-fixed", {
        message: `Nothing was fixed. ${few(skipped)?.join("; ") ?? ""}.`,
        nextStep,
      });
    }
    const fixed = done.flatMap(({ findingIds }) => findingIds);
    const size = `${countOf(fixed.length, "place")} in ${countOf(done.length, "file")}`;
    const notes = few([...applied.notes, ...done.flatMap(caveatsIn), ...skipped]);
    const shown = { diff: clip(done.map(diffOf).join("\n"), LONGEST_DIFF), notes };
    if (dryRun) return { summary: `Would fix ${size}. Nothing was changed.${left}`, ...shown };
    session.accept(fixed);
    for (const { absolutePath } of done) session.refresh(absolutePath, context.files.read(absolutePath));
    const unsaved = few(done.filter(({ absolutePath }) => context.unsaved?.has(absolutePath)).map(({ path }) => path));
    const caveat = unsaved ? ` Not saved, since the editor has unsaved changes there: ${unsaved.join(", ")}.` : "";
    return { summary: `Fixed ${size}.${caveat}${left}`, ...shown, next: await settle(session, context, fixed) };
  }),
);

export const echoDefer = implement(
  ECHO_DEFER,
  ({ ids: wanted, reason, intentional, target }, context: ParsingContext) =>
    context.echoes.inTurn(async () => {
      const { session } = context.echoes.having(context.cwd, wanted);
      await catchUp(session, context);
      const ids = currentIds(session, wanted);
      let summary = `Marked ${countOf(new Set(ids).size, "finding")} intentional in .echofix/known-intentional.yaml.`;
      if (intentional) {
        for (const id of new Set(ids)) await session.markIntentional(id, reason, context.files);
      } else {
        const { file, deferred } = await session.defer(ids, { target, note: reason });
        summary = brief(`Deferred in ${file} as ${deferred.map(({ row }) => row.id).join(", ")}.`, 1000);
      }
      return { summary, next: await settle(session, context, ids) };
    }),
);

export const echoHistory = implement(ECHO_HISTORY, async ({ since, limit, offset }, context: ParsingContext) => {
  const { result } = await runAction(historyAction, { since, limit }, echoContextOf(context));
  return paged(result.fixes, offset, (page) => ({
    summary: `Echoed ${countOf(result.fixesEchoed, "past fix", "past fixes")}; ${result.fixes.length} left siblings.`,
    fixes: page.map(({ commit, subject, findings }) => ({
      commit: shortHash(commit),
      subject: brief(subject, 80),
      siblings: tally(findings),
      best: findings[0] ? placeOf(findings[0]) : "",
    })),
    notes: few(result.notes),
    next: page.length > 0 ? "Call echo_fix with a `commit`, to see and fix its siblings." : undefined,
  }));
});
