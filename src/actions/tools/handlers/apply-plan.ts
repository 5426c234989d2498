// How echo_apply carries out a plan.
import { mergeFixes } from "../../../echo";
import { loadConfig } from "../../../platform/config";
import { UserError } from "../../../platform/user-error";
import { CHANGED_SINCE_SCAN, type FixPlan, type PlannedFile } from "../../echo/fix-plan";
import { ALREADY_FAILING, checkBy, formatFiles } from "../../echo/project-commands";
import { verifyPlan } from "../../echo/verify/verify";
import type { ParsingContext } from "./echoes";

/** What was carried out, and what the agent should know of it. */
export interface Applied extends FixPlan {
  notes: string[];
}

/** Gives the reason where it did not write. */
async function write(
  { absolutePath, before, after }: PlannedFile,
  { files }: ParsingContext,
): Promise<string | undefined> {
  let obstacle: string | undefined;
  try {
    const change = (text: string | undefined): string | undefined => {
      if (text !== before) obstacle = CHANGED_SINCE_SCAN;
      return text === before ? after : undefined;
    };
    // Half-written code is the user's to save.
    await files.updateAll([{ path: absolutePath, change, staysUnsaved: true }]);
    return obstacle;
  } catch (error) {
    if (error instanceof UserError) return error.message;
    throw error;
  }
}

/** One file that cannot be written does not stop the others. */
async function writeEach(plan: FixPlan, context: ParsingContext): Promise<Applied> {
  const done: Applied = { files: [], skipped: [...plan.skipped], notes: [] };
  for (const file of plan.files) {
    const reason = await write(file, context);
    if (reason === undefined) done.files.push(file);
    else done.skipped.push(...file.findingIds.map((id) => ({ id, path: file.path, reason })));
  }
  return done;
}

/** Runs only the commands that the user gave the server. An agent can write the configuration, so never those. */
export async function applyPlan(plan: FixPlan, context: ParsingContext): Promise<Applied> {
  const { cwd: root, files, signal, commands: { verify, formatter } = {} } = context;
  if (plan.files.length === 0) return { ...plan, notes: [] };
  const { apply: configured } = await loadConfig(root);
  const options = { root, signal, timeoutSeconds: configured.timeoutSeconds };
  let done: Applied;
  if (verify) {
    const verified = await verifyPlan(plan, { files, merge: mergeFixes, check: checkBy(verify, options) });
    done = { ...verified, notes: [verified.failedBefore ? ALREADY_FAILING : "The check passes."] };
  } else {
    done = await writeEach(plan, context);
    if (configured.verify)
      done.notes.push("The check in .echofix/config.yaml was not run: no tool runs a command of that file.");
  }
  const warning = formatter && (await formatFiles(formatter, done.files, options));
  if (warning) done.notes.push(warning);
  return done;
}
