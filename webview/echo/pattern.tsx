import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { EchoResult, Pattern } from "../../src/echo/model";
import { diffLines, unchangedLines } from "../../src/protocol/diff-lines";
import type { PanelState } from "../../src/protocol/echo-panel";
import { Button, CodeField, Note, Prose } from "../common/controls";
import { Diff } from "../common/diff";
import { send } from "./host";
import { GuardsOf } from "./memory";
import { FailureNote } from "./reasons";

interface Props {
  pattern: Pattern;
  result: EchoResult;
  problem: PanelState["patternProblem"];
}

function Validation({ pattern }: { pattern: Pattern }): VNode {
  return (
    <Note kind={pattern.validated ? "success" : "info"}>
      <span class="muted">
        <Prose text={pattern.validation} />
      </span>
    </Note>
  );
}

function PatternEditor({ pattern, result, problem }: Props): VNode {
  const [query, setQuery] = useState(pattern.query);
  const [rewrite, setRewrite] = useState(pattern.rewrite ?? "");
  const isEdited = query !== pattern.query || rewrite !== (pattern.rewrite ?? "");
  const search = (): void => {
    if (query.trim()) send({ kind: "editPattern", patternId: pattern.id, query, rewrite });
  };
  const revert = (): void => {
    setQuery(pattern.query);
    setRewrite(pattern.rewrite ?? "");
  };
  const tool = pattern.tool === "regex" ? "regular expression" : pattern.language;
  return (
    <div class="stack" onKeyDown={(event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && search()}>
      <div class="side-by-side">
        <CodeField label={`Find (${tool})`} value={query} onInput={setQuery} />
        <CodeField label="Rewrite" value={rewrite} placeholder="None" onInput={setRewrite} />
      </div>
      {!isEdited && <Validation pattern={pattern} />}
      {isEdited && problem?.patternId === pattern.id && <FailureNote failure={problem.failure} />}
      {isEdited && (
        <div class="row">
          <Button look="primary" disabled={!query.trim()} onClick={search}>
            {result.patterns.length > 1 ? "Validate and search with this alone" : "Validate and search"}
          </Button>
          <Button onClick={revert}>Revert</Button>
        </div>
      )}
    </div>
  );
}

/** The fix, and the pattern that was learnt from it. */
export function PatternCard(props: Props): VNode {
  const { pattern, result } = props;
  const hasExample = pattern.origins.length > 0 || pattern.after !== "";
  const fix = hasExample ? diffLines(pattern.before, pattern.after, 3) : [];
  return (
    <div class="pattern stack">
      <div class="row">
        <span>{pattern.name}</span>
        {pattern.origins.map(({ path, range }, origin) => (
          <Button
            key={origin}
            look="link"
            title="Go to the original fix"
            onClick={() => send({ kind: "revealOrigin", patternId: pattern.id, origin })}
          >
            {path}:{range.start.line}
          </Button>
        ))}
        {result.source.kind === "described" && (
          <Button look="link" onClick={() => send({ kind: "describe" })}>
            Edit the description
          </Button>
        )}
      </div>
      {fix.length > 0 && <Diff lines={fix} numbered={false} />}
      {pattern.searchedFor && (
        <span class="muted">
          <Prose text={`Searched for: ${pattern.searchedFor.join(" ")}`} />
          {result.source.kind !== "described" && " To search for something else, edit it below."}
        </span>
      )}
      {result.source.kind === "described" ? (
        <>
          {fix.length === 0 && <Diff lines={unchangedLines(pattern.query, 1)} numbered={false} />}
          <Validation pattern={pattern} />
        </>
      ) : (
        <PatternEditor {...props} />
      )}
      <GuardsOf patternId={pattern.id} result={result} />
    </div>
  );
}
