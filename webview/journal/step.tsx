import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { currentFix } from "../../src/journal/machine/gates";
import { unmet } from "../../src/journal/machine/progress";
import type { Stage } from "../../src/journal/model";
import { countOf } from "../../src/platform/wording";
import { Button, Note } from "../common/controls";
import { useDesk } from "./desk";
import { FormSlot } from "./forms/form";
import { NeedRow } from "./needs";
import { FailureNote } from "./notes";
import { FormLink, Linked, LocationLink } from "./parts";

const PLACE = "step";

const MOVE_LABELS: Partial<Record<Stage, string>> = {
  investigating: "Start investigating",
  fixing: "Start fixing",
  diagnosed: "Finish the diagnosis",
  verifying: "Start verifying",
  awaiting_human_verify: "Ask for confirmation",
  resolved: "Confirm that the bug is gone",
};

function Gate({ next }: { next: Stage }): VNode {
  const { investigation, progress, take, form } = useDesk();
  const [wasTried, setTried] = useState(false);
  const needs = progress.needs.filter(({ optional, id }) => !optional && id !== "confirmation");
  const missing = unmet(needs).length;
  const isRefused = wasTried && missing > 0;
  const canFail = currentFix(investigation) !== undefined && (next === "resolved" || next === "awaiting_human_verify");
  function advance(): void {
    setTried(missing > 0);
    if (missing === 0) take(next === "resolved" ? { kind: "confirm" } : { kind: "move", to: next });
  }
  return (
    <>
      {next === "resolved" && <p>Try it as the person who reported it would.</p>}
      <ul class="stack" aria-label="What this step needs">
        {needs.map((need) => (
          <NeedRow key={need.id} need={need} isRefused={isRefused} />
        ))}
      </ul>
      {!investigation.readOnly && form?.place !== PLACE && (
        <>
          <div class="stack wide-buttons">
            <Button look={missing === 0 ? "primary" : "secondary"} onClick={advance}>
              {investigation.stage === "blocked" ? "Resume" : MOVE_LABELS[next]}
            </Button>
          </div>
          {isRefused && (
            <Note kind="error">
              Not yet: {countOf(missing, "thing is", "things are")} missing.{" "}
              <FormLink name="override" place={PLACE}>
                Override…
              </FormLink>
            </Note>
          )}
          {canFail && (
            <div class="links">
              <FormLink name="fail-fix" place={PLACE}>
                The fix did not work…
              </FormLink>
            </div>
          )}
        </>
      )}
    </>
  );
}

/** What is left to do once the search is over. */
function Aftermath(): VNode {
  const { investigation, progress, knowledge, subject, act, take, openForm } = useDesk();
  const { stage, readOnly } = investigation;
  return (
    <>
      {stage === "resolved" &&
        progress.concerns.map((concern) => (
          <Note key={concern} kind="warning">
            {concern}
          </Note>
        ))}
      {knowledge?.saved && (
        <Note kind="success">
          Saved in <LocationLink location={{ path: knowledge.path }} text="the knowledge base" />.
        </Note>
      )}
      <div class="stack wide-buttons">
        {knowledge && !knowledge.saved && (
          <Button look="primary" onClick={() => openForm({ name: "knowledge", place: PLACE })}>
            Add to the knowledge base…
          </Button>
        )}
        {stage === "resolved" && (
          <Button onClick={() => act({ kind: "commitMessage", subject })}>Draft the commit message</Button>
        )}
        {stage === "blocked" && (
          <>
            <Button onClick={() => act({ kind: "copyHandOff", subject })}>Copy the hand-off</Button>
            <Button onClick={() => act({ kind: "defer", subject })}>Add to the ledger</Button>
          </>
        )}
        {!progress.next && !readOnly && progress.moves.includes("investigating") && (
          <Button onClick={() => take({ kind: "move", to: "investigating" })}>Reopen</Button>
        )}
      </div>
    </>
  );
}

export function CurrentStep(): VNode {
  const { investigation, progress, isEditable, isUnsaved } = useDesk();
  const { readOnly, problems, path, focus } = investigation;
  return (
    <section class="block stack step" aria-label="Current step">
      {readOnly && <FailureNote failure={readOnly} />}
      {isUnsaved && (
        <Note kind="warning">
          <LocationLink location={{ path }} text="The journal file" /> has changes that are not saved. Your next step
          here saves them.
        </Note>
      )}
      {problems.slice(0, 3).map(({ line, message }) => (
        <Note key={line} kind="warning">
          <LocationLink location={{ path, line }} text={`Line ${line}`} />: {message}
        </Note>
      ))}
      {isEditable && focus.nextAction && (
        <p>
          <span class="muted">Next: </span>
          <Linked text={focus.nextAction} />
        </p>
      )}
      {progress.next && <Gate next={progress.next} />}
      <Aftermath />
      <FormSlot place={PLACE} />
    </section>
  );
}
