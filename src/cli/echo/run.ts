import { resolve } from "node:path";
import { runAction } from "../../actions/action";
import { echoAction } from "../../actions/echo/action";
import type { EchoInput } from "../../actions/echo/input";
import { renderExplanation } from "../../actions/echo/render-groups";
import type { EchoSession } from "../../actions/echo/session";
import { resultAsSarif, resultAsJson, type Finding } from "../../echo";
import { relativePath } from "../../platform/paths";
import { UserError } from "../../platform/user-error";
import { countOf } from "../../platform/wording";
import { EXIT, print, printJson, setExitCode, styleFor, tell, withProgress } from "../terminal";
import { applyFixes, applyInteractively, idsFrom } from "./apply";
import type { EchoFlags } from "./flags";

export async function runEcho(input: EchoInput, flags: EchoFlags, version: string): Promise<void> {
  const cwd = process.cwd();
  const ledger = { file: flags.ledger && resolve(cwd, flags.ledger) };
  const context = { cwd, ledger, mayRunRepositoryCode: true };
  const session = await withProgress((onProgress) => runAction(echoAction, input, { ...context, onProgress }));
  for (const note of session.result().notes) tell(`note: ${note}`);

  let apply: object | undefined;
  try {
    if (flags.intentional) await markIntentional(session, flags.intentional, flags.reason ?? "");
    if (flags.defer) await defer(session, idsFrom(flags.defer, session), flags.reason);
    if (flags.interactive) apply = await applyInteractively(session, flags);
    else if (flags.apply) apply = await applyFixes(session, flags.apply, flags);
  } finally {
    // Also after a failure: what was done before it stays done.
    await session.syncReport().catch(warn);
  }
  const report = flags.report && (await session.saveReport());

  const result = session.result();
  const explanation = flags.explain && session.explain(resolve(cwd, flags.explain.path), flags.explain.line);
  if (flags.json) {
    printJson({ ...resultAsJson(result), explanation, apply, report: report && relativePath(session.root, report) });
  } else if (explanation) {
    print(renderExplanation(explanation, styleFor(process.stdout)));
  } else if (flags.sarif) {
    printJson(resultAsSarif(result, session.root, version));
  } else if (!apply) {
    print(echoAction.render(session, styleFor(process.stdout)));
    if (process.stdout.isTTY && result.findings.some(({ verdict, fix }) => verdict === "BUG" && fix)) {
      tell("To fix them, run this again with --apply bug, or with --interactive to go one by one.");
    }
  }
  if (report) tell(`Saved the report as ${relativePath(cwd, report)}`);

  const isGated = ({ verdict, status }: Finding): boolean =>
    status === "Open" && (verdict === "BUG" || (verdict === "REVIEW" && flags.failOn === "review"));
  if (flags.failOn && result.findings.some(isGated)) setExitCode(EXIT.gateSaidNo);
}

async function markIntentional(session: EchoSession, ids: string[], reason: string): Promise<void> {
  // Every id is checked before the first is written.
  const findings = [...new Set(ids)].map((id) => session.finding(id));
  for (const { id } of findings) await session.markIntentional(id, reason);
  tell(`Marked ${countOf(findings.length, "finding")} intentional in .echofix/known-intentional.yaml`);
}

async function defer(session: EchoSession, ids: string[], note: string | undefined): Promise<void> {
  if (ids.length === 0) {
    tell("No BUG findings are open, so nothing was deferred.");
    return;
  }
  const { file, deferred } = await session.defer(ids, { note }).catch((error: unknown) => {
    if (!(error instanceof UserError) || error.code !== "several-ledgers") throw error;
    throw new UserError(error.code, { message: error.message, nextStep: "Name one with --ledger FILE." });
  });
  for (const { findingId, row, added } of deferred)
    tell(added ? `Deferred ${findingId} as ${row.id} in ${file}` : `${findingId} is ${row.id} in ${file} already`);
}

function warn(error: unknown): void {
  if (!(error instanceof UserError)) throw error;
  tell(`warning: ${error.message} ${error.nextStep}`);
}
