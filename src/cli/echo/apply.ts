import { writePlan, type FixPlan } from "../../actions/echo/fix-plan";
import { renderPlan, sizeOfPlan } from "../../actions/echo/render";
import type { EchoSession } from "../../actions/echo/session";
import { catchingSignals, endBy } from "../../platform/signals";
import { UserError } from "../../platform/user-error";
import { countOf } from "../../platform/wording";
import { canAsk, confirm, styleFor, tell } from "../terminal";
import type { EchoFlags } from "./flags";

const NAMED_FILES = 10;

/** The word "bug" stands for every open BUG. Throws for an id that the echo does not have. */
export function idsFrom(wanted: readonly string[], session: EchoSession): string[] {
  const { findings } = session.result();
  const known = new Set(findings.map(({ id }) => id));
  const bugs = findings.filter(({ verdict, status }) => verdict === "BUG" && status === "Open").map(({ id }) => id);
  return wanted.flatMap((id) => (id.toLowerCase() === "bug" ? bugs : known.has(id) ? id : session.finding(id).id));
}

/** Previews, asks and writes. Gives the `apply` field of the JSON output. */
export async function applyFixes(session: EchoSession, wanted: string[], flags: EchoFlags): Promise<object> {
  const ids = idsFrom(wanted, session);
  const onlyIfSafe = flags.unsafe ? [] : ids.filter((id) => !wanted.includes(id));
  const plan = await session.planFixes(ids, { onlyIfSafe });

  // Under --json or --sarif, standard output holds nothing else.
  const screen = flags.json || flags.sarif ? process.stderr : process.stdout;
  const say = (text: string): void => void screen.write(`\n${text}\n`);
  screen.write(renderPlan(session, plan, styleFor(screen)));
  tellSkipped(plan.skipped.filter(({ unsafe }) => !unsafe));

  if (plan.files.length === 0) {
    say(ids.length === 0 ? "No BUG findings are open, so nothing was changed." : "Nothing was changed.");
    return asJson(plan, false);
  }
  if (flags.dryRun || !(flags.yes || (await ask(plan, screen)))) {
    say(`Would fix ${sizeOfPlan(plan)}. Nothing was changed.`);
    return asJson(plan, false);
  }

  const [done, stop] = await catchingSignals(async (signal) => [await writePlan(plan, signal), signal] as const);
  for (const file of done.files) session.refresh(file.absolutePath, file.after);
  tellSkipped(done.skipped.slice(plan.skipped.length));
  if (stop.aborted) {
    process.once("exit", () => endBy(stop.reason as NodeJS.Signals));
    throw interrupted(plan, done);
  }
  const [failure] = done.failures;
  if (failure) {
    const message = [`Fixed only ${sizeOfPlan(done)}.`, ...done.failures.map((each) => each.message)].join(" ");
    throw new UserError(failure.code, { message, nextStep: failure.nextStep, cause: failure });
  }
  const open = session.result().findings.filter(({ verdict, status }) => verdict !== "OK" && status === "Open");
  say(
    `Fixed ${sizeOfPlan(done)}.${open.length > 0 ? ` ${countOf(open.length, "finding is", "findings are")} still open.` : ""}`,
  );
  return asJson(done, done.files.length > 0);
}

function interrupted(plan: FixPlan, done: FixPlan): UserError {
  const written = new Set(done.files);
  const rest = plan.files.filter((file) => !written.has(file));
  const namesOf = (files: FixPlan["files"]): string =>
    files
      .slice(0, NAMED_FILES)
      .map(({ path }) => path)
      .join(", ") + (files.length > NAMED_FILES ? ` and ${files.length - NAMED_FILES} more` : "");
  const message = [
    done.files.length > 0
      ? `Stopped after fixing ${sizeOfPlan(done)}: ${namesOf(done.files)}.`
      : "Stopped before any file was changed.",
    ...(rest.length > 0 ? [`Not written: ${namesOf(rest)}.`] : []),
  ].join(" ");
  return new UserError("interrupted", { message, nextStep: "Each file is whole. Run this again to fix what is left." });
}

function ask(plan: FixPlan, screen: NodeJS.WriteStream): Promise<boolean> {
  if (canAsk(screen)) return confirm(`\nFix ${sizeOfPlan(plan)}?`, screen);
  throw new UserError("confirmation-required", {
    message: `This would change ${sizeOfPlan(plan)}, and there is no terminal to ask on.`,
    nextStep: "Add --yes to apply the fixes, or --dry-run to only preview them.",
  });
}

function tellSkipped(skipped: FixPlan["skipped"]): void {
  for (const { id, path, reason } of skipped) tell(`warning: skipped ${id} in ${path}: ${reason}`);
}

const asJson = ({ files, skipped }: FixPlan, written: boolean): object => ({
  written,
  files: files.map(({ path, findingIds, hasOwnChanges }) => ({ path, findingIds, hasOwnChanges })),
  skipped,
});
