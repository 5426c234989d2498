import * as z from "zod/mini";
import type { Problem } from "../../ledger/model";
import { errorsIn, problemsOf, repaired, type Repaired } from "../../ledger/verify/verify";
import { countOf } from "../../platform/wording";
import { described, located, openLedger, today, whichFile, type LedgerAction, type Located } from "./context";
import { applyInput, basisOf, requireBasis, type Previewed } from "./preview";
import { aligned, lines, problemLines } from "./render";

const VerifyInput = z.object({
  repair: described(z.boolean(), "Also plan the repairs that have one right answer."),
  ...applyInput,
  ...whichFile,
});

export interface Verified extends Located, Previewed {
  /** No error stands in the file. */
  ok: boolean;
  rowsChecked: number;
  problems: Problem[];
  repairs: Repaired[];
}

export const verifyAction: LedgerAction<z.infer<typeof VerifyInput>, Verified> = {
  name: "ledger_verify",
  description: "Check the ledger for broken rows, duplicate ids and statuses that contradict their text.",
  input: VerifyInput,
  async run(input, context) {
    // A missing marker is one of the things that it repairs.
    const file = await openLedger(input, { ...context, acceptsUnmarked: true });
    const original = input.repair ? file.readWritable() : file.read();
    const basis = requireBasis(original, input.basis);
    const plan = input.repair ? repaired(original, today()) : { ledger: original, repairs: [] };
    const applied = Boolean(input.apply) && plan.repairs.length > 0;
    const ledger = applied ? await file.change((fresh) => requireBasis(fresh, basis) && plan.ledger.text) : original;
    const problems = problemsOf(ledger, file.archives());
    const ok = errorsIn(problems).length === 0;
    return {
      ...located(file),
      ok,
      rowsChecked: ledger.entries.length,
      problems,
      repairs: plan.repairs,
      applied,
      basis: basisOf(ledger),
    };
  },
  render(outcome, style) {
    const { problems, repairs, applied, rowsChecked } = outcome;
    const errors = errorsIn(problems).length;
    const found = `${countOf(errors, "error")}, ${countOf(problems.length - errors, "warning")}`;
    return lines(
      applied && `Made ${countOf(repairs.length, "repair")}.`,
      problemLines(outcome, problems, style),
      `Checked ${countOf(rowsChecked, "row")}: ${problems.length === 0 ? "no problems" : found}.`,
      !applied &&
        repairs.length > 0 && [
          "",
          "Repairs:",
          ...aligned(repairs.map(({ id, line, repair }) => [id ?? `Line ${line}`, repair])),
        ],
    );
  },
};
