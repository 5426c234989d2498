import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { caveatOf, type Finding, fileKey } from "../../src/echo/model";
import { oneLine } from "../../src/platform/wording";
import { isOpen } from "../../src/protocol/findings";
import { Icon } from "../common/controls";
import { AXES, FindingDetail } from "./detail";
import { send } from "./host";

const LEVELS: Record<string, string> = { CRITICAL: "severe", Critical: "severe", HIGH: "raised", High: "raised" };

interface Props {
  finding: Finding;
  isTabStop: boolean;
  isExpanded: boolean;
  isSelected: boolean;
  onFocus: () => void;
  onExpand: (isExpanded: boolean) => void;
  onSelect: (isSelected: boolean) => void;
}

function VerdictIcon({ finding }: { finding: Finding }): VNode {
  if (finding.isUnsaved) return <Icon name="circle-filled" label="Not saved" />;
  if (finding.status === "Gone") return <Icon name="trash" label="Its file is gone" />;
  if (finding.status === "Fixed") return <Icon name="pass" label="Fixed" />;
  if (finding.status === "Deferred") return <Icon name="history" label={`${finding.verdict}, deferred`} />;
  return <Icon name={finding.verdict === "BUG" ? "warning" : "info"} label={finding.verdict} />;
}

export function FindingRow({ finding, isTabStop, isExpanded, isSelected, onFocus, onExpand, onSelect }: Props): VNode {
  const place = `${fileKey(finding)}:${finding.range.start.line}`;
  const caveat = isOpen(finding) && caveatOf(finding);
  const row = useRef<HTMLDivElement>(null);
  useEffect(() => {
    // Fixing or deferring removes the button that had the focus.
    if (isTabStop && finding.status !== "Open" && document.hasFocus() && document.activeElement === document.body)
      row.current?.focus();
  }, [finding.status]);
  const reveal = (): void => send({ kind: "reveal", id: finding.id });
  const keys: Record<string, () => void> = {
    ArrowRight: () => onExpand(true),
    ArrowLeft: () => onExpand(false),
    Enter: reveal,
    " ": () => onSelect(!isSelected),
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const action = event.ctrlKey || event.metaKey || event.altKey ? undefined : keys[event.key];
    if (action) event.preventDefault();
    action?.();
  };
  return (
    <>
      <div
        ref={row}
        role="row"
        class={isOpen(finding) ? "cells" : "cells closed"}
        tabIndex={isTabStop ? 0 : -1}
        aria-expanded={isExpanded}
        aria-selected={isSelected}
        onFocus={onFocus}
        onKeyDown={onKeyDown}
        onClick={() => onExpand(!isExpanded)}
        onDblClick={reveal}
      >
        <div role="gridcell" class="handles">
          <Icon name={isExpanded ? "chevron-down" : "chevron-right"} />
          <input
            type="checkbox"
            tabIndex={-1}
            aria-label={`Select ${place}`}
            disabled={!isOpen(finding)}
            checked={isSelected}
            onClick={(event) => event.stopPropagation()}
            onChange={(event) => onSelect(event.currentTarget.checked)}
          />
        </div>
        <div role="gridcell" class="finding" title={place}>
          <VerdictIcon finding={finding} />
          <span class="place">{place.slice(place.lastIndexOf("/") + 1)}</span>
          <code>{oneLine(finding.code)}</code>
          {caveat && (
            <span class="unsafe" title={caveat}>
              unsafe edit
            </span>
          )}
        </div>
        {AXES.map((axis) => {
          const value = finding.rating?.[axis] ?? "";
          return (
            <div
              key={axis}
              role="gridcell"
              class={`rating ${axis}`}
              title={finding.ratingEvidence?.[axis]}
              data-level={isOpen(finding) ? LEVELS[value] : undefined}
            >
              {value}
            </div>
          );
        })}
        <div role="gridcell" class="status">
          {finding.isUnsaved ? "Not saved" : finding.status}
        </div>
      </div>
      {isExpanded && (
        <div role="row">
          <div role="gridcell" class="detail stack" aria-colspan={AXES.length + 3}>
            <FindingDetail finding={finding} place={place} />
          </div>
        </div>
      )}
    </>
  );
}
