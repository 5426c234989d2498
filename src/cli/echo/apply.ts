import { namesOf, writePlan, type FixPlan } from "../../actions/echo/fix-plan";
import type { ProjectCommands } from "../../actions/echo/fix-model";
import { ALREADY_FAILING, checkBy, formatFiles } from "../../actions/echo/project-commands";
import { renderPlan, renderTakenBack, sizeOfPlan } from "../../actions/echo/render";
import type { EchoSession } from "../../actions/echo/session";
import { verifyPlan, type Verified } from "../../actions/echo/verify/verify";
import { caveatOf, mergeFixes } from "../../echo";
import { loadConfig } from "../../platform/config";
import { diskFiles } from "../../platform/file-access";
import { catchingSignals, endBy } from "../../platform/signals";
import { UserError } from "../../platform/user-error";
import { countOf } from "../../platform/wording";
import { isOpen } from "../../protocol/findings";
import { canAsk, confirm, styleFor, tell } from "../terminal";
import type { EchoFlags } from "./flags";
import { chooseEdits, type Screen } from "./interactive";

/** What was carried out of a plan. */
type Done = FixPlan & Partial<Verified> & { failures?: UserError[]; formatted?: boolean };

/** Under --json or --sarif, standard output holds nothing else. */
const screenFor = (flags: EchoFlags): Screen => (flags.json || flags.sarif ? process.stderr : process.stdout);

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

  const screen = screenFor(flags);
  screen.write(renderPlan(session, plan, styleFor(screen)));
  tellSkipped(plan.skipped.filter(({ unsafe }) => !unsafe));
  if (plan.files.length === 0) {
    const text = ids.length === 0 ? "No BUG findings are open, so nothing was changed." : "Nothing was changed.";
    return unchanged(plan, text, screen);
  }
  if (flags.dryRun || !(flags.yes || (await ask(plan, screen))))
    return unchanged(plan, `Would fix ${sizeOfPlan(plan)}. Nothing was changed.`, screen);
  return carryOut(session, plan, await commandsFor(session.root, flags), screen);
}

/** As `applyFixes`, edit by edit. Without --apply it offers every open finding's edit. */
export async function applyInteractively(session: EchoSession, flags: EchoFlags): Promise<object> {
  const screen = screenFor(flags);
  const { findings } = session.result();
  const named = flags.apply && new Set(idsFrom(flags.apply, session));
  const wanted = findings.filter((finding) => named?.has(finding.id) ?? isOpen(finding));
  const offered = wanted.filter(({ fix, verdict }) => fix && verdict !== "OK");
  if (offered.length === 0)
    return unchanged({ files: [], skipped: [] }, "No edit is ready, so nothing was changed.", screen);

  // Before the questions, so that a refusal does not waste the answers.
  const commands = await commandsFor(session.root, flags);
  const { toFix, intentional } = await chooseEdits(session, offered, { screen, unsafe: flags.unsafe });
  const ids = toFix.map(({ id }) => id);
  // An edit that was shown as safe may no longer be.
  const onlyIfSafe = toFix.filter((finding) => caveatOf(finding) === undefined).map(({ id }) => id);
  const plan = await session.planFixes(ids, { onlyIfSafe });
  for (const { id, reason } of intentional) await session.markIntentional(id, reason);
  if (intentional.length > 0)
    tell(`Marked ${countOf(intentional.length, "finding")} intentional in .echofix/known-intentional.yaml`);
  tellSkipped(plan.skipped);
  if (plan.files.length === 0) return unchanged(plan, "No edit was made.", screen);
  return carryOut(session, plan, commands, screen).catch((error: unknown) => {
    tell(`To make the same choices again: --apply ${ids.join(",")}`);
    throw error;
  });
}

function unchanged(plan: FixPlan, text: string, screen: Screen): object {
  screen.write(`\n${text}\n`);
  return asJson(plan, false);
}

/** Anyone may have written the configuration, and `--yes` is given before its command is seen. */
async function approved(command: string, flag: "verify" | "formatter"): Promise<string> {
  const nextStep = `Read it, then pass it with --${flag}, or go without it with --no-${flag}.`;
  if (!canAsk(process.stderr)) {
    const message = `Nothing was changed: .echofix/config.yaml has a command, and there is no terminal on which to approve it: ${command}`;
    throw new UserError("confirmation-required", { message, nextStep });
  }
  tell(`.echofix/config.yaml has this command to ${flag === "verify" ? "check" : "format"} the fixes:`);
  tell(`  ${command}`);
  if (await confirm("Run it?", process.stderr)) return command;
  throw new UserError("not-approved", { message: "The command was not approved, so nothing was changed.", nextStep });
}

async function commandsFor(root: string, flags: EchoFlags): Promise<ProjectCommands> {
  const { apply: configured } = await loadConfig(root);
  const commands: ProjectCommands = { timeoutSeconds: flags.timeout ?? configured.timeoutSeconds };
  for (const flag of ["verify", "formatter"] as const) {
    const [typed, shared] = [flags[flag], configured[flag]];
    if (typed) commands[flag] = typed;
    else if (typed === undefined && shared) commands[flag] = await approved(shared, flag);
  }
  return commands;
}

async function write(root: string, plan: FixPlan, commands: ProjectCommands, signal: AbortSignal): Promise<Done> {
  const { verify, formatter, timeoutSeconds } = commands;
  const options = { root, timeoutSeconds, signal };
  const onRun = (run: number, edits: number): void =>
    tell(`Check ${run}: ${edits > 0 ? `with ${countOf(edits, "edit")}` : "with no edit"}`);
  const done: Done = verify
    ? await verifyPlan(plan, { files: diskFiles, merge: mergeFixes, check: checkBy(verify, options), onRun })
    : await writePlan(plan, signal);
  if (done.failedBefore) tell(`warning: ${ALREADY_FAILING}`);
  if (!formatter || done.files.length === 0 || signal.aborted) return done;
  const warning = await formatFiles(formatter, done.files, options);
  if (warning) tell(`warning: ${warning}`);
  return { ...done, formatted: warning === undefined };
}

async function carryOut(
  session: EchoSession,
  plan: FixPlan,
  commands: ProjectCommands,
  screen: Screen,
): Promise<object> {
  const [done, stop] = await catchingSignals(async (signal) => {
    signal.addEventListener("abort", () => process.once("exit", () => endBy(signal.reason as NodeJS.Signals)));
    return [await write(session.root, plan, commands, signal), signal] as const;
  });
  for (const file of done.files) session.refresh(file.absolutePath);
  tellSkipped(done.skipped.slice(plan.skipped.length).filter(({ takenBack }) => !takenBack));
  screen.write(renderTakenBack(session, done, styleFor(screen)));
  if (stop.aborted) throw interrupted(plan, done);
  const [failure] = done.failures ?? [];
  if (failure) {
    const message = [`Fixed only ${sizeOfPlan(done)}.`, ...(done.failures ?? []).map((each) => each.message)].join(" ");
    throw new UserError(failure.code, { message, nextStep: failure.nextStep, cause: failure });
  }
  const open = session.result().findings.filter(isOpen).length;
  const isChecked = done.runs !== undefined && done.files.length > 0;
  const sentences = [
    done.files.length > 0 ? `Fixed ${sizeOfPlan(done)}.` : "Nothing was fixed.",
    isChecked && (done.failedBefore ? "The check has no new error." : "The check passes."),
    open > 0 && `${countOf(open, "finding is", "findings are")} still open.`,
  ];
  screen.write(`\n${sentences.filter(Boolean).join(" ")}\n`);
  return asJson(done, done.files.length > 0);
}

function interrupted(plan: FixPlan, done: FixPlan): UserError {
  const written = new Set(done.files.map(({ path }) => path));
  const rest = plan.files.filter(({ path }) => !written.has(path));
  const message = [
    done.files.length > 0
      ? `Stopped after fixing ${sizeOfPlan(done)}: ${namesOf(done.files)}.`
      : "Stopped before any file was changed.",
    ...(rest.length > 0 ? [`Not written: ${namesOf(rest)}.`] : []),
  ].join(" ");
  return new UserError("interrupted", { message, nextStep: "Each file is whole. Run this again to fix what is left." });
}

function ask(plan: FixPlan, screen: Screen): Promise<boolean> {
  if (canAsk(screen)) return confirm(`\nFix ${sizeOfPlan(plan)}?`, screen);
  throw new UserError("confirmation-required", {
    message: `This would change ${sizeOfPlan(plan)}, and there is no terminal to ask on.`,
    nextStep: "Add --yes to apply the fixes, or --dry-run to only preview them.",
  });
}

function tellSkipped(skipped: FixPlan["skipped"]): void {
  for (const { id, path, reason } of skipped) tell(`warning: skipped ${id} in ${path}: ${reason}`);
}

const asJson = ({ files, skipped, runs, failedBefore, formatted }: Done, written: boolean): object => ({
  written,
  files: files.map(({ path, findingIds, hasOwnChanges }) => ({ path, findingIds, hasOwnChanges })),
  skipped,
  verify: runs && { runs, failedBefore },
  formatted,
});
