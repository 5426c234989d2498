import type { VNode } from "preact";
import { type EchoResult, type Finding, fileKey } from "../../src/echo/model";
import { countOf } from "../../src/platform/wording";
import type { PanelState } from "../../src/protocol/echo-panel";
import { type Phase, hasSearched, isRunning } from "../../src/protocol/phase";
import { isOpen } from "../../src/protocol/findings";
import { IconButton, Note, Prose, Section } from "../common/controls";
import { useKeptState } from "../common/host";
import { MainActions } from "./actions";
import { send } from "./host";
import { Recurrences } from "./memory";
import { PatternCard } from "./pattern";
import { FailureNote, Reasons, SkippedFixes } from "./reasons";
import { facts, headline } from "./summary";
import { FindingsTable } from "./table";

/** More would push the findings out of sight. */
const MAX_OPEN_PATTERNS = 2;

function ProgressBar({ phase }: { phase: Phase }): VNode {
  const percent = phase.kind === "scanning" && phase.total > 0 ? (100 * phase.done) / phase.total : undefined;
  return (
    <div
      class={percent === undefined ? "progress endless" : "progress"}
      role="progressbar"
      aria-label="Searching"
      aria-valuenow={percent}
      style={percent === undefined ? undefined : { width: `${percent}%` }}
    />
  );
}

function Applied({ applied, findings }: { applied: NonNullable<PanelState["applied"]>; findings: Finding[] }): VNode {
  const { findingIds, files, skipped, notes, isChecking, isFormatted } = applied;
  const left = skipped.filter(({ id }) => !findings.some((each) => each.id === id && each.status === "Fixed"));
  const takenBack = left.filter((each) => each.takenBack);
  const unsafe = left.filter((each) => each.unsafe);
  const isStillApplied = findings.some(({ id, status }) => status === "Fixed" && findingIds.includes(id));
  const unsaved = findings.filter(({ id, isUnsaved }) => isUnsaved && findingIds.includes(id)).length;
  return (
    <>
      {isStillApplied && (
        <Note kind={unsaved > 0 ? "info" : "success"}>
          Fixed {countOf(findingIds.length, "echo", "echoes")} in {countOf(files, "file")}
          {unsaved > 0 && `; ${countOf(unsaved, "is", "are")} not saved yet`}.{" "}
          {isFormatted ? "Undo in the editor reverts the formatting first." : "One Undo in the editor reverts it."}
          {isChecking && <p class="muted">Watching for new errors…</p>}
        </Note>
      )}
      {notes.map((note) => (
        <Note key={note} kind="warning">
          <Prose text={note} />
        </Note>
      ))}
      <SkippedFixes title={`Took back ${countOf(takenBack.length, "edit")} that brought errors:`} items={takenBack} />
      <SkippedFixes title={`Left ${countOf(unsafe.length, "unsafe edit")}:`} items={unsafe} />
      <SkippedFixes title="Not fixed:" items={skipped.filter((each) => !each.takenBack && !each.unsafe)} />
    </>
  );
}

function LeftOut({ result }: { result: EchoResult }): VNode {
  const fine = result.findings.filter(({ verdict }) => verdict === "OK");
  const lists = {
    "Fine as they are": fine.map((finding) => ({
      path: `${fileKey(finding)}:${finding.range.start.line}`,
      reason: finding.reason,
      open: () => send({ kind: "reveal", id: finding.id }),
    })),
    "Unlikely places, not listed": (result.groups ?? [])
      .filter(({ folded }) => folded)
      .map(({ count, description }) => ({ path: countOf(count, "place"), reason: description })),
    "Set aside from the fix": result.setAside,
    "Files not searched": result.skipped,
  };
  return (
    <>
      {Object.entries(lists).map(
        ([title, items]) =>
          items.length > 0 && (
            <Section key={title} title={title} count={items.length}>
              <Reasons items={items} />
            </Section>
          ),
      )}
    </>
  );
}

export function Results({ state: { phase, result, applied, patternProblem } }: { state: PanelState }): VNode {
  const [ticked, setTicked] = useKeptState<string[]>("selected", []);
  const findings = result?.findings ?? [];
  const rows = findings.filter(({ verdict }) => verdict !== "OK");
  const selected = rows.filter((finding) => isOpen(finding) && ticked.includes(finding.id));
  const patternCount = result?.patterns.length ?? 0;
  const patternsTitle = patternCount === 1 ? "Pattern" : countOf(patternCount, "pattern");
  const hasResult = result && hasSearched(phase);
  return (
    <>
      {isRunning(phase) && <ProgressBar phase={phase} />}
      <header class="stack">
        <div class="title-bar">
          <div>
            <h1 aria-live="polite">{headline(phase, result)}</h1>
            {result && <p class="muted">{facts(phase, result)}</p>}
          </div>
          {hasResult && <IconButton icon="refresh" label="Echo again" onClick={() => send({ kind: "rescan" })} />}
          {hasResult && <IconButton icon="save" label="Save report" onClick={() => send({ kind: "saveReport" })} />}
        </div>
        {phase.kind === "idle" && <p>Fix a bug, then echo the fix to find everywhere else that the bug lives.</p>}
        {phase.kind === "failed" && <FailureNote failure={phase.failure} />}
        {phase.kind === "cancelled" && (
          <Note kind="warning">Not every file was searched, so there may be more echoes.</Note>
        )}
        <MainActions phase={phase} result={result} selected={selected} />
        {applied && <Applied applied={applied} findings={findings} />}
        {result && <Recurrences result={result} />}
        {result?.notes.map((note) => (
          <Note key={note} kind="info">
            <Prose text={note} />
          </Note>
        ))}
      </header>
      {result && (
        <Section
          key={patternsTitle}
          title={patternsTitle}
          startsOpen={patternCount <= MAX_OPEN_PATTERNS || phase.kind === "confirming"}
        >
          {result.patterns.map((pattern) => (
            <PatternCard
              key={`${pattern.id} ${pattern.query} ${pattern.rewrite ?? ""}`}
              pattern={pattern}
              result={result}
              problem={patternProblem}
            />
          ))}
        </Section>
      )}
      {rows.length > 0 && (
        <FindingsTable findings={rows} selected={selected.map(({ id }) => id)} onSelect={setTicked} />
      )}
      {result && <LeftOut result={result} />}
    </>
  );
}
