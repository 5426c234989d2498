import { runAction } from "../../actions/action";
import { Objection, type TriageAction } from "../../actions/triage/context";
import { countOf } from "../../platform/wording";
import type { Proposal } from "../../triage/drafts/sheet";
import { canAsk, confirm, EXIT, setExitCode, tell, withProgress } from "../terminal";
import { offerDrafts, printObject, triageContext } from "./offer";
import type { DraftOptions } from "./options";

export const perform = <Input, Output>(action: TriageAction<Input, Output>, input: object): Promise<Output> =>
  withProgress(
    (onProgress) => runAction(action, input, triageContext(onProgress)),
    (count) => `Read ${countOf(count, "item")} from GitHub`,
  );

/** Runs an action that drafts, on `input` and the options of the same names, and offers its drafts. */
export async function propose<Input>(
  action: TriageAction<Input, Proposal>,
  input: object,
  options: DraftOptions,
): Promise<void> {
  try {
    await offerDrafts(await perform(action, { ...options, ...input }), options);
  } catch (error) {
    if (!(error instanceof Objection)) throw error;
    const { code, message, nextStep } = error;
    tell(message);
    // --yes agrees to a preview, not to overriding a gate.
    const mayAsk = !options.yes && !options.json && canAsk(process.stderr);
    if (mayAsk && (await confirm("Draft it all the same?", process.stderr)))
      return propose(action, { ...input, override: true }, options);
    if (!mayAsk) tell(nextStep);
    if (options.json) printObject({ error: { code, message, nextStep } });
    setExitCode(EXIT.gateSaidNo);
  }
}
