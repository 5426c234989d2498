import { Fragment, type VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { caveatOf, type Finding } from "../../src/echo/model";
import type { DiffLine } from "../../src/protocol/diff-lines";
import { isDeferred, isOpen } from "../../src/protocol/findings";
import { AXIS_TITLES, type Axis, RATING_SCALES } from "../../src/rating/rating";
import { Button, Prose, Select } from "../common/controls";
import { Diff } from "../common/diff";
import { listen, send } from "./host";
import { Caveat } from "./reasons";

export const AXES = Object.keys(AXIS_TITLES) as Axis[];

/** Fetched when a row opens and when its finding moves: a thousand diffs would slow every update. */
function useExcerpt({ id, status, range, fix }: Finding): DiffLine[] {
  const [lines, setLines] = useState<DiffLine[]>([]);
  useEffect(() => {
    send({ kind: "excerpt", id });
    return listen((message) => {
      if (message.kind === "excerpt" && message.id === id) setLines(message.lines);
    });
  }, [id, status, JSON.stringify([range, fix])]);
  return lines;
}

function Evidence({ finding: { id, rating, ratingEvidence } }: { finding: Finding }): VNode | null {
  if (!rating) return null;
  return (
    <div class="evidence">
      {AXES.map((axis) => (
        <Fragment key={axis}>
          <Select
            label={AXIS_TITLES[axis]}
            value={rating[axis]}
            options={RATING_SCALES[axis].map((value) => [value, value] as const)}
            onChange={(value) => send({ kind: "rate", id, axis, value })}
          />
          <span class="muted">
            <Prose text={ratingEvidence?.[axis] ?? ""} />
          </span>
        </Fragment>
      ))}
    </div>
  );
}

export function FindingDetail({ finding, place }: { finding: Finding; place: string }): VNode {
  const excerpt = useExcerpt(finding);
  const { id, ledgerRow } = finding;
  const isPending = isOpen(finding) || isDeferred(finding);
  const caveat = caveatOf(finding);
  return (
    <>
      <p>
        <Button look="link" onClick={() => send({ kind: "reveal", id })}>
          {place}
        </Button>
        {finding.symbol && <span class="muted"> in {finding.symbol}</span>}
      </p>
      <p>
        <Prose text={finding.reason} />
      </p>
      {isPending && caveat && <Caveat text={caveat} />}
      {excerpt.length > 0 && <Diff lines={excerpt} />}
      {isPending && (
        <div class="row">
          {finding.fix && (
            <Button look={caveat ? undefined : "primary"} onClick={() => send({ kind: "fix", id })}>
              {caveat ? "Fix anyway" : "Fix"}
            </Button>
          )}
          <Button onClick={() => send({ kind: "markIntentional", id })}>Intentional…</Button>
          {!ledgerRow && (
            <Button title="Put it in the ledger for later" onClick={() => send({ kind: "defer", ids: [id] })}>
              Defer
            </Button>
          )}
          {!finding.fix && <span class="muted">No edit is ready for this place.</span>}
        </div>
      )}
      {ledgerRow && (
        <p>
          <span class="muted">{isDeferred(finding) ? "Deferred as " : "Still open in the ledger as "}</span>
          <Button look="link" title="Show in the ledger" onClick={() => send({ kind: "showRow", id: ledgerRow })}>
            {ledgerRow}
          </Button>
        </p>
      )}
      <Evidence finding={finding} />
    </>
  );
}
