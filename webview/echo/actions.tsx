import type { VNode } from "preact";
import type { EchoResult, Finding } from "../../src/echo/model";
import { fixableBugs, hasSafeFix, isFixable, isOpen } from "../../src/protocol/findings";
import { type Phase, isRunning } from "../../src/protocol/phase";
import { Button } from "../common/controls";
import { send } from "./host";
import { GuardButton } from "./memory";

const idsOf = (findings: readonly Finding[]): string[] => findings.map(({ id }) => id);

function OnSelection({
  verb,
  kind,
  findings,
}: {
  verb: string;
  kind: "preview" | "defer";
  findings: Finding[];
}): VNode {
  const ids = idsOf(findings);
  // One finding is a pick, and several are bulk.
  const act = (): void => send(kind === "preview" ? { kind, ids, unsafe: ids.length === 1 } : { kind, ids });
  return (
    <Button disabled={findings.length === 0} onClick={act}>
      {verb} selected{findings.length > 0 && ` (${findings.length})`}
    </Button>
  );
}

function WaysToStart({ isFirst }: { isFirst: boolean }): VNode {
  return (
    <div class="row">
      <Button look="primary" onClick={() => send({ kind: isFirst ? "echo" : "rescan" })}>
        {isFirst ? "Echo this fix" : "Try again"}
      </Button>
      <Button onClick={() => send({ kind: "chooseSource" })}>Choose the fix…</Button>
      <Button onClick={() => send({ kind: "describe" })}>Describe the bug…</Button>
    </div>
  );
}

export function MainActions({
  phase,
  result,
  selected,
}: {
  phase: Phase;
  result: EchoResult | null;
  selected: Finding[];
}): VNode {
  if (isRunning(phase)) {
    return (
      <div class="row">
        <Button onClick={() => send({ kind: "cancel" })}>Cancel</Button>
      </div>
    );
  }
  if (phase.kind === "confirming") {
    return (
      <div class="row">
        <Button look="primary" takesFocus onClick={() => send({ kind: "scan" })}>
          Search with this pattern
        </Button>
      </div>
    );
  }
  const findings = result?.findings ?? [];
  const canFix = findings.some(isFixable);
  if (!canFix && phase.kind !== "done") return <WaysToStart isFirst={phase.kind === "idle"} />;
  const bugs = fixableBugs(findings);
  const safe = bugs.filter(hasSafeFix).length;
  return (
    <div class="row">
      {canFix && (
        <>
          <Button
            look={safe > 0 || bugs.length === 0 ? "primary" : undefined}
            disabled={bugs.length === 0}
            title="Preview the safe fix of every BUG"
            onClick={() => send({ kind: "preview", ids: idsOf(bugs) })}
          >
            Fix all ({safe === bugs.length ? safe : `${safe} of ${bugs.length} safe`})
          </Button>
          <OnSelection verb="Fix" kind="preview" findings={selected.filter(isFixable)} />
        </>
      )}
      {findings.some(isOpen) && <OnSelection verb="Defer" kind="defer" findings={selected} />}
      {result && phase.kind === "done" && <GuardButton result={result} />}
    </div>
  );
}
